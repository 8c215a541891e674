// RUN: arr-opt %s --arr-rewrite='force=join-slices explain' --verify-diagnostics -o /dev/null
// RUN: arr-agree %s --passes 'arr-rewrite{force=join-slices}' --extents 0,1,3,6

func.func @all(%a: tensor<8x?xf32> {test.special}) -> tensor<5x?xf32> {
  %c7 = arith.constant 7 : index
  %cm1 = arith.constant -1 : index
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c6 = arith.constant 6 : index
  %a_1 = arr.dim %a, 1 : tensor<8x?xf32>
  %0 = arr.affine %c7 + [%cm1 : 1, %c0 : %a_1] : index -> tensor<1x?xindex>
  %1 = arr.affine %c0 + [%c0 : 1, %c1 : %a_1] : index -> tensor<1x?xindex>
  %2 = arr.select %a[%0, %1] : (tensor<8x?xf32>, tensor<1x?xindex>, tensor<1x?xindex>) -> tensor<1x?xf32>
  %3 = arr.affine %c6 + [%cm1 : 4, %c0 : %a_1] : index -> tensor<4x?xindex>
  %4 = arr.affine %c0 + [%c0 : 4, %c1 : %a_1] : index -> tensor<4x?xindex>
  %5 = arr.select %a[%3, %4] : (tensor<8x?xf32>, tensor<4x?xindex>, tensor<4x?xindex>) -> tensor<4x?xf32>
  // expected-remark @below {{join-slices}}
  %6 = arr.concatenate %2, %5 along 0 : (tensor<1x?xf32>, tensor<4x?xf32>) -> tensor<5x?xf32>
  return %6 : tensor<5x?xf32>
}

func.func @some(%a: tensor<9xf32> {test.special}, %b: tensor<?xf32> {test.special}) -> tensor<?xf32> {
  %c0 = arith.constant 0 : index
  %c2 = arith.constant 2 : index
  %c4 = arith.constant 4 : index
  %0 = arr.affine %c0 + [%c2 : 2] : index -> tensor<2xindex>
  %1 = arr.select %a[%0] : (tensor<9xf32>, tensor<2xindex>) -> tensor<2xf32>
  %2 = arr.affine %c4 + [%c2 : 3] : index -> tensor<3xindex>
  %3 = arr.select %a[%2] : (tensor<9xf32>, tensor<3xindex>) -> tensor<3xf32>
  // expected-remark @below {{join-slices}}
  %4 = arr.concatenate %b, %1, %3 along 0 : (tensor<?xf32>, tensor<2xf32>, tensor<3xf32>) -> tensor<?xf32>
  return %4 : tensor<?xf32>
}

func.func @gap(%a: tensor<9xi32> {test.special}) -> tensor<5xi32> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c3 = arith.constant 3 : index
  %0 = arr.affine %c0 + [%c1 : 2] : index -> tensor<2xindex>
  %1 = arr.select %a[%0] : (tensor<9xi32>, tensor<2xindex>) -> tensor<2xi32>
  %2 = arr.affine %c3 + [%c1 : 3] : index -> tensor<3xindex>
  %3 = arr.select %a[%2] : (tensor<9xi32>, tensor<3xindex>) -> tensor<3xi32>
  %4 = arr.concatenate %1, %3 along 0 : (tensor<2xi32>, tensor<3xi32>) -> tensor<5xi32>
  return %4 : tensor<5xi32>
}

func.func @other_step(%a: tensor<9xi32> {test.special}) -> tensor<5xi32> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %0 = arr.affine %c0 + [%c1 : 2] : index -> tensor<2xindex>
  %1 = arr.select %a[%0] : (tensor<9xi32>, tensor<2xindex>) -> tensor<2xi32>
  %2 = arr.affine %c2 + [%c2 : 3] : index -> tensor<3xindex>
  %3 = arr.select %a[%2] : (tensor<9xi32>, tensor<3xindex>) -> tensor<3xi32>
  %4 = arr.concatenate %1, %3 along 0 : (tensor<2xi32>, tensor<3xi32>) -> tensor<5xi32>
  return %4 : tensor<5xi32>
}

func.func @other_array(%a: tensor<9xi32> {test.special}, %b: tensor<9xi32> {test.special}) -> tensor<5xi32> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %0 = arr.affine %c0 + [%c1 : 2] : index -> tensor<2xindex>
  %1 = arr.select %a[%0] : (tensor<9xi32>, tensor<2xindex>) -> tensor<2xi32>
  %2 = arr.affine %c2 + [%c1 : 3] : index -> tensor<3xindex>
  %3 = arr.select %b[%2] : (tensor<9xi32>, tensor<3xindex>) -> tensor<3xi32>
  %4 = arr.concatenate %1, %3 along 0 : (tensor<2xi32>, tensor<3xi32>) -> tensor<5xi32>
  return %4 : tensor<5xi32>
}
