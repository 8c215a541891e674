// RUN: arr-opt %s --arr-rewrite='force=reduce-by-parts explain' --verify-diagnostics -o /dev/null
// RUN: arr-agree %s --passes 'arr-rewrite{force=reduce-by-parts}' --extents 0,1,3,6

func.func @ordered_from_an_array(
    %a: tensor<2x?xf32> {test.special},
    %b: tensor<3x?xf32> {test.special},
    %start: tensor<6xf32> {test.special}) -> tensor<5xf32> {
  %0 = arr.concatenate %a, %b along 0 : (tensor<2x?xf32>, tensor<3x?xf32>) -> tensor<5x?xf32>
  // expected-remark @below {{reduce-by-parts}}
  %1 = arr.reduce ordered [0, 1] (%x = %0 : tensor<5x?xf32>) from (%s = %start : tensor<6xf32>) -> tensor<5xf32> {
    %z = arith.subf %s, %x : f32
    arr.yield %z : f32
  }
  return %1 : tensor<5xf32>
}

func.func @dynamic(%a: tensor<?x?xi8> {test.special}, %b: tensor<?x?xi8> {test.special}) -> tensor<?xi8> {
  %c0_i8 = arith.constant 0 : i8
  %0 = arr.concatenate %a, %b along 0 : (tensor<?x?xi8>, tensor<?x?xi8>) -> tensor<?x?xi8>
  // expected-remark @below {{reduce-by-parts}}
  %1 = arr.reduce commutative [0, 1] (%x = %0 : tensor<?x?xi8>) from (%s = %c0_i8 : i8) -> tensor<?xi8> {
    %z = arith.addi %s, %x : i8
    arr.yield %z : i8
  }
  return %1 : tensor<?xi8>
}

// The start values may end before the join does.
func.func @cut_short(
    %a: tensor<2x?xi32> {test.special},
    %b: tensor<3x?xi32> {test.special},
    %start: tensor<?xi32> {test.special}) -> tensor<?xi32> {
  %0 = arr.concatenate %a, %b along 0 : (tensor<2x?xi32>, tensor<3x?xi32>) -> tensor<5x?xi32>
  %1 = arr.reduce commutative [0, 1] (%x = %0 : tensor<5x?xi32>) from (%s = %start : tensor<?xi32>) -> tensor<?xi32> {
    %z = arith.addi %s, %x : i32
    arr.yield %z : i32
  }
  return %1 : tensor<?xi32>
}
