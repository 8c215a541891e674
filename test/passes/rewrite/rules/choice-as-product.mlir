// RUN: arr-opt %s --arr-rewrite='force=choice-as-product explain' --verify-diagnostics -o /dev/null
// RUN: arr-agree %s --passes 'arr-rewrite{force=choice-as-product}' --extents 0,1,3,6

func.func @otherwise_zero(%a: tensor<?xi8> {test.special}, %c: tensor<?xi1>) -> tensor<?x?xi8> {
  %c0_i8 = arith.constant 0 : i8
  %a_0 = arr.dim %a, 0 : tensor<?xi8>
  %0 = arr.orient %a [1, 0] to [%a_0] : tensor<?xi8> -> tensor<?x?xi8>
  %1 = arr.orient %a [0, 1] to [%a_0] : tensor<?xi8> -> tensor<?x?xi8>
  %2 = arr.map (%x = %0 : tensor<?x?xi8>, %y = %1 : tensor<?x?xi8>) -> tensor<?x?xi8> {
    %z = arith.muli %x, %y : i8
    arr.yield %z : i8
  }
  %3 = arr.orient %c [0, 1] to [%a_0] : tensor<?xi1> -> tensor<?x?xi1>
  // expected-remark @below {{choice-as-product}}
  %4 = arr.map (%x = %3 : tensor<?x?xi1>, %y = %2 : tensor<?x?xi8>) -> tensor<?x?xi8> {
    %z = arith.select %x, %y, %c0_i8 : i8
    arr.yield %z : i8
  }
  return %4 : tensor<?x?xi8>
}

func.func @then_zero(%a: tensor<?xi8> {test.special}, %c: tensor<?xi1>) -> tensor<?x?xi8> {
  %c0_i8 = arith.constant 0 : i8
  %a_0 = arr.dim %a, 0 : tensor<?xi8>
  %0 = arr.orient %a [1, 0] to [%a_0] : tensor<?xi8> -> tensor<?x?xi8>
  %1 = arr.orient %a [0, 1] to [%a_0] : tensor<?xi8> -> tensor<?x?xi8>
  %2 = arr.map (%x = %0 : tensor<?x?xi8>, %y = %1 : tensor<?x?xi8>) -> tensor<?x?xi8> {
    %z = arith.muli %x, %y : i8
    arr.yield %z : i8
  }
  %3 = arr.orient %c [0, 1] to [%a_0] : tensor<?xi1> -> tensor<?x?xi1>
  // expected-remark @below {{choice-as-product}}
  %4 = arr.map (%x = %3 : tensor<?x?xi1>, %y = %2 : tensor<?x?xi8>) -> tensor<?x?xi8> {
    %z = arith.select %x, %c0_i8, %y : i8
    arr.yield %z : i8
  }
  return %4 : tensor<?x?xi8>
}

func.func @otherwise_one(%a: tensor<?xi8> {test.special}, %c: tensor<?xi1>) -> tensor<?x?xi8> {
  %c1_i8 = arith.constant 1 : i8
  %a_0 = arr.dim %a, 0 : tensor<?xi8>
  %0 = arr.orient %a [1, 0] to [%a_0] : tensor<?xi8> -> tensor<?x?xi8>
  %1 = arr.orient %a [0, 1] to [%a_0] : tensor<?xi8> -> tensor<?x?xi8>
  %2 = arr.map (%x = %0 : tensor<?x?xi8>, %y = %1 : tensor<?x?xi8>) -> tensor<?x?xi8> {
    %z = arith.muli %x, %y : i8
    arr.yield %z : i8
  }
  %3 = arr.orient %c [0, 1] to [%a_0] : tensor<?xi1> -> tensor<?x?xi1>
  %4 = arr.map (%x = %3 : tensor<?x?xi1>, %y = %2 : tensor<?x?xi8>) -> tensor<?x?xi8> {
    %z = arith.select %x, %y, %c1_i8 : i8
    arr.yield %z : i8
  }
  return %4 : tensor<?x?xi8>
}

// Zero times an infinity is NaN.
func.func @floats(%a: tensor<?xf32> {test.special}, %c: tensor<?xi1>) -> tensor<?x?xf32> {
  %c0_f32 = arith.constant 0.0 : f32
  %a_0 = arr.dim %a, 0 : tensor<?xf32>
  %0 = arr.orient %a [1, 0] to [%a_0] : tensor<?xf32> -> tensor<?x?xf32>
  %1 = arr.orient %a [0, 1] to [%a_0] : tensor<?xf32> -> tensor<?x?xf32>
  %2 = arr.map (%x = %0 : tensor<?x?xf32>, %y = %1 : tensor<?x?xf32>) -> tensor<?x?xf32> {
    %z = arith.mulf %x, %y : f32
    arr.yield %z : f32
  }
  %3 = arr.orient %c [0, 1] to [%a_0] : tensor<?xi1> -> tensor<?x?xi1>
  %4 = arr.map (%x = %3 : tensor<?x?xi1>, %y = %2 : tensor<?x?xf32>) -> tensor<?x?xf32> {
    %z = arith.select %x, %y, %c0_f32 : f32
    arr.yield %z : f32
  }
  return %4 : tensor<?x?xf32>
}

func.func @whole_condition(%a: tensor<?xi8> {test.special}, %c: tensor<?x?xi1>) -> tensor<?x?xi8> {
  %c0_i8 = arith.constant 0 : i8
  %a_0 = arr.dim %a, 0 : tensor<?xi8>
  %0 = arr.orient %a [1, 0] to [%a_0] : tensor<?xi8> -> tensor<?x?xi8>
  %1 = arr.orient %a [0, 1] to [%a_0] : tensor<?xi8> -> tensor<?x?xi8>
  %2 = arr.map (%x = %0 : tensor<?x?xi8>, %y = %1 : tensor<?x?xi8>) -> tensor<?x?xi8> {
    %z = arith.muli %x, %y : i8
    arr.yield %z : i8
  }
  %3 = arr.map (%x = %c : tensor<?x?xi1>, %y = %2 : tensor<?x?xi8>) -> tensor<?x?xi8> {
    %z = arith.select %x, %y, %c0_i8 : i8
    arr.yield %z : i8
  }
  return %3 : tensor<?x?xi8>
}
