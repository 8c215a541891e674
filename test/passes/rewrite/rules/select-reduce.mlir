// RUN: arr-opt %s --arr-rewrite='force=select-reduce explain' --verify-diagnostics -o /dev/null
// RUN: arr-agree %s --passes 'arr-rewrite{force=select-reduce}' --extents 0,1,3,6

func.func @ordered_from_an_array(%a: tensor<8x?xf32> {test.special}, %start: tensor<7xf32> {test.special})
    -> tensor<3xf32> {
  %c6 = arith.constant 6 : index
  %cm2 = arith.constant -2 : index
  %0 = arr.reduce ordered [0, 1] (%x = %a : tensor<8x?xf32>) from (%s = %start : tensor<7xf32>) -> tensor<7xf32> {
    %z = arith.subf %s, %x : f32
    arr.yield %z : f32
  }
  %1 = arr.affine %c6 + [%cm2 : 3] : index -> tensor<3xindex>
  // expected-remark @below {{select-reduce}}
  %2 = arr.select %0[%1] : (tensor<7xf32>, tensor<3xindex>) -> tensor<3xf32>
  return %2 : tensor<3xf32>
}

func.func @diagonal_of_a_product(%a: tensor<4x?xi8> {test.special}, %b: tensor<?x4xi8> {test.special})
    -> tensor<4xi8> {
  %c0_i8 = arith.constant 0 : i8
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %0 = arr.orient %a [1, 1, 0] to [4] : tensor<4x?xi8> -> tensor<4x?x4xi8>
  %1 = arr.orient %b [0, 1, 1] to [4] : tensor<?x4xi8> -> tensor<4x?x4xi8>
  %2 = arr.map (%x = %0 : tensor<4x?x4xi8>, %y = %1 : tensor<4x?x4xi8>) -> tensor<4x?x4xi8> {
    %z = arith.muli %x, %y : i8
    arr.yield %z : i8
  }
  %3 = arr.reduce commutative [0, 1, 0] (%x = %2 : tensor<4x?x4xi8>) from (%s = %c0_i8 : i8) -> tensor<4x4xi8> {
    %z = arith.addi %s, %x : i8
    arr.yield %z : i8
  }
  %4 = arr.affine %c0 + [%c1 : 4] : index -> tensor<4xindex>
  %5 = arr.affine %c0 + [%c1 : 4] : index -> tensor<4xindex>
  // expected-remark @below {{select-reduce}}
  %6 = arr.select %3[%4, %5] : (tensor<4x4xi8>, tensor<4xindex>, tensor<4xindex>) -> tensor<4xi8>
  return %6 : tensor<4xi8>
}

func.func @most_of_it(%a: tensor<8x?xi32> {test.special}) -> tensor<7xi32> {
  %c0_i32 = arith.constant 0 : i32
  %c1 = arith.constant 1 : index
  %0 = arr.reduce commutative [0, 1] (%x = %a : tensor<8x?xi32>) from (%s = %c0_i32 : i32) -> tensor<8xi32> {
    %z = arith.addi %s, %x : i32
    arr.yield %z : i32
  }
  %1 = arr.affine %c1 + [%c1 : 7] : index -> tensor<7xindex>
  %2 = arr.select %0[%1] : (tensor<8xi32>, tensor<7xindex>) -> tensor<7xi32>
  return %2 : tensor<7xi32>
}
