// RUN: arr-opt %s --arr-rewrite='force=negation-as-product explain' --verify-diagnostics -o /dev/null
// RUN: arr-agree %s --passes 'arr-rewrite{force=negation-as-product}' --extents 0,1,3,6

func.func @no_nan(%a: tensor<?xf32> {test.special}, %b: tensor<?xf32> {test.special}) -> tensor<?x?xf32> {
  %b_0 = arr.dim %b, 0 : tensor<?xf32>
  %0 = arr.orient %a [1, 0] to [%b_0] : tensor<?xf32> -> tensor<?x?xf32>
  %a_0 = arr.dim %a, 0 : tensor<?xf32>
  %1 = arr.orient %b [0, 1] to [%a_0] : tensor<?xf32> -> tensor<?x?xf32>
  %2 = arr.map (%x = %0 : tensor<?x?xf32>, %y = %1 : tensor<?x?xf32>) -> tensor<?x?xf32> {
    %z = arith.mulf %x, %y : f32
    arr.yield %z : f32
  }
  // expected-remark @below {{negation-as-product}}
  %3 = arr.map (%x = %2 : tensor<?x?xf32>) -> tensor<?x?xf32> {
    %z = arith.negf %x fastmath<nnan> : f32
    arr.yield %z : f32
  }
  return %3 : tensor<?x?xf32>
}

func.func @no_flags(%a: tensor<?xf32> {test.special}, %b: tensor<?xf32> {test.special}) -> tensor<?x?xf32> {
  %b_0 = arr.dim %b, 0 : tensor<?xf32>
  %0 = arr.orient %a [1, 0] to [%b_0] : tensor<?xf32> -> tensor<?x?xf32>
  %a_0 = arr.dim %a, 0 : tensor<?xf32>
  %1 = arr.orient %b [0, 1] to [%a_0] : tensor<?xf32> -> tensor<?x?xf32>
  %2 = arr.map (%x = %0 : tensor<?x?xf32>, %y = %1 : tensor<?x?xf32>) -> tensor<?x?xf32> {
    %z = arith.mulf %x, %y : f32
    arr.yield %z : f32
  }
  %3 = arr.map (%x = %2 : tensor<?x?xf32>) -> tensor<?x?xf32> {
    %z = arith.negf %x : f32
    arr.yield %z : f32
  }
  return %3 : tensor<?x?xf32>
}

func.func @not_separable(%a: tensor<?x?xf32> {test.special}) -> tensor<?x?xf32> {
  %0 = arr.map (%x = %a : tensor<?x?xf32>) -> tensor<?x?xf32> {
    %z = arith.negf %x fastmath<nnan> : f32
    arr.yield %z : f32
  }
  return %0 : tensor<?x?xf32>
}
