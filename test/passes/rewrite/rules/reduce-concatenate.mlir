// RUN: arr-opt %s --arr-rewrite='force=reduce-concatenate explain' --verify-diagnostics -o /dev/null
// RUN: arr-agree %s --passes 'arr-rewrite{force=reduce-concatenate}' --extents 0,1,3,6

func.func @ordered(%a: tensor<?x?xf32> {test.special}, %b: tensor<?x?xf32> {test.special}) -> tensor<f32> {
  %c3_f32 = arith.constant 3.0 : f32
  %0 = arr.concatenate %a, %b along 0 : (tensor<?x?xf32>, tensor<?x?xf32>) -> tensor<?x?xf32>
  // expected-remark @below {{reduce-concatenate}}
  %1 = arr.reduce ordered [1, 1] (%x = %0 : tensor<?x?xf32>) from (%s = %c3_f32 : f32) -> tensor<f32> {
    %z = arith.subf %s, %x : f32
    arr.yield %z : f32
  }
  return %1 : tensor<f32>
}

func.func @commutative_inner_axis(%a: tensor<?x?xi8> {test.special}, %b: tensor<?x?xi8> {test.special})
    -> tensor<i8> {
  %c3_i8 = arith.constant 3 : i8
  %0 = arr.concatenate %a, %b along 1 : (tensor<?x?xi8>, tensor<?x?xi8>) -> tensor<?x?xi8>
  // expected-remark @below {{reduce-concatenate}}
  %1 = arr.reduce commutative [1, 1] (%x = %0 : tensor<?x?xi8>) from (%s = %c3_i8 : i8) -> tensor<i8> {
    %z = arith.addi %s, %x : i8
    arr.yield %z : i8
  }
  return %1 : tensor<i8>
}

func.func @contraction(
    %a: tensor<?x2xi8> {test.special},
    %b: tensor<?x3xi8> {test.special},
    %v: tensor<7xi8> {test.special}) -> tensor<?xi8> {
  %c0_i8 = arith.constant 0 : i8
  %0 = arr.concatenate %a, %b along 1 : (tensor<?x2xi8>, tensor<?x3xi8>) -> tensor<?x5xi8>
  %v0_0 = arr.dim %0, 0 : tensor<?x5xi8>
  %1 = arr.orient %v [0, 1] to [%v0_0] : tensor<7xi8> -> tensor<?x7xi8>
  %2 = arr.map (%x = %0 : tensor<?x5xi8>, %y = %1 : tensor<?x7xi8>) -> tensor<?x5xi8> {
    %z = arith.muli %x, %y : i8
    arr.yield %z : i8
  }
  // expected-remark @below {{reduce-concatenate}}
  %3 = arr.reduce commutative [0, 1] (%x = %2 : tensor<?x5xi8>) from (%s = %c0_i8 : i8) -> tensor<?xi8> {
    %z = arith.addi %s, %x : i8
    arr.yield %z : i8
  }
  return %3 : tensor<?xi8>
}

// The rows of the two parts alternate.
func.func @associative_inner_axis(%a: tensor<?x?xi32> {test.special}, %b: tensor<?x?xi32> {test.special})
    -> tensor<i32> {
  %c0_i32 = arith.constant 0 : i32
  %0 = arr.concatenate %a, %b along 1 : (tensor<?x?xi32>, tensor<?x?xi32>) -> tensor<?x?xi32>
  %1 = arr.reduce associative [1, 1] (%x = %0 : tensor<?x?xi32>) from (%s = %c0_i32 : i32) -> tensor<i32> {
    %z = arith.addi %s, %x : i32
    arr.yield %z : i32
  }
  return %1 : tensor<i32>
}

// The vector may end before the join does.
func.func @cut_short(
    %a: tensor<?x2xi32> {test.special},
    %b: tensor<?x3xi32> {test.special},
    %v: tensor<?xi32> {test.special}) -> tensor<?xi32> {
  %c0_i32 = arith.constant 0 : i32
  %0 = arr.concatenate %a, %b along 1 : (tensor<?x2xi32>, tensor<?x3xi32>) -> tensor<?x5xi32>
  %v0_0 = arr.dim %0, 0 : tensor<?x5xi32>
  %1 = arr.orient %v [0, 1] to [%v0_0] : tensor<?xi32> -> tensor<?x?xi32>
  %2 = arr.map (%x = %0 : tensor<?x5xi32>, %y = %1 : tensor<?x?xi32>) -> tensor<?x?xi32> {
    %z = arith.muli %x, %y : i32
    arr.yield %z : i32
  }
  %3 = arr.reduce commutative [0, 1] (%x = %2 : tensor<?x?xi32>) from (%s = %c0_i32 : i32) -> tensor<?xi32> {
    %z = arith.addi %s, %x : i32
    arr.yield %z : i32
  }
  return %3 : tensor<?xi32>
}
