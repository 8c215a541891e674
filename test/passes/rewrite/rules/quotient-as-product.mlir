// RUN: arr-opt %s --arr-rewrite='force=quotient-as-product explain' --verify-diagnostics -o /dev/null
// RUN: arr-agree %s --passes 'arr-rewrite{force=quotient-as-product}' --extents 0,1,3,6 --tolerance 1e-9

func.func @reciprocal(%a: tensor<?xf64> {test.special}, %b: tensor<?xf64> {test.special}) -> tensor<?x?xf64> {
  %b_0 = arr.dim %b, 0 : tensor<?xf64>
  %0 = arr.orient %a [1, 0] to [%b_0] : tensor<?xf64> -> tensor<?x?xf64>
  %a_0 = arr.dim %a, 0 : tensor<?xf64>
  %1 = arr.orient %b [0, 1] to [%a_0] : tensor<?xf64> -> tensor<?x?xf64>
  // expected-remark @below {{quotient-as-product}}
  %2 = arr.map (%x = %0 : tensor<?x?xf64>, %y = %1 : tensor<?x?xf64>) -> tensor<?x?xf64> {
    %z = arith.divf %x, %y fastmath<arcp> : f64
    arr.yield %z : f64
  }
  return %2 : tensor<?x?xf64>
}

func.func @no_flags(%a: tensor<?xf64> {test.special}, %b: tensor<?xf64> {test.special}) -> tensor<?x?xf64> {
  %b_0 = arr.dim %b, 0 : tensor<?xf64>
  %0 = arr.orient %a [1, 0] to [%b_0] : tensor<?xf64> -> tensor<?x?xf64>
  %a_0 = arr.dim %a, 0 : tensor<?xf64>
  %1 = arr.orient %b [0, 1] to [%a_0] : tensor<?xf64> -> tensor<?x?xf64>
  %2 = arr.map (%x = %0 : tensor<?x?xf64>, %y = %1 : tensor<?x?xf64>) -> tensor<?x?xf64> {
    %z = arith.divf %x, %y : f64
    arr.yield %z : f64
  }
  return %2 : tensor<?x?xf64>
}

func.func @whole_divisor(%a: tensor<?xf64> {test.special}, %m: tensor<?x?xf64> {test.special})
    -> tensor<?x?xf64> {
  %a_0 = arr.dim %a, 0 : tensor<?xf64>
  %0 = arr.orient %a [1, 0] to [%a_0] : tensor<?xf64> -> tensor<?x?xf64>
  %1 = arr.orient %a [0, 1] to [%a_0] : tensor<?xf64> -> tensor<?x?xf64>
  %2 = arr.map (%x = %0 : tensor<?x?xf64>, %y = %1 : tensor<?x?xf64>) -> tensor<?x?xf64> {
    %z = arith.mulf %x, %y : f64
    arr.yield %z : f64
  }
  %3 = arr.map (%x = %2 : tensor<?x?xf64>, %y = %m : tensor<?x?xf64>) -> tensor<?x?xf64> {
    %z = arith.divf %x, %y fastmath<arcp> : f64
    arr.yield %z : f64
  }
  return %3 : tensor<?x?xf64>
}
