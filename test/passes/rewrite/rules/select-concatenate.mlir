// RUN: arr-opt %s --arr-rewrite='force=select-concatenate explain' --verify-diagnostics -o /dev/null
// RUN: arr-agree %s --passes 'arr-rewrite{force=select-concatenate}' --extents 0,1,3,6

func.func @within_one_part(%a: tensor<3xf32> {test.special}, %b: tensor<?xf32> {test.special})
    -> tensor<?xf32> {
  %c3 = arith.constant 3 : index
  %c1 = arith.constant 1 : index
  %0 = arr.concatenate %a, %b along 0 : (tensor<3xf32>, tensor<?xf32>) -> tensor<?xf32>
  %b_0 = arr.dim %b, 0 : tensor<?xf32>
  %1 = arr.affine %c3 + [%c1 : %b_0] : index -> tensor<?xindex>
  // expected-remark @below {{select-concatenate}}
  %2 = arr.select %0[%1] : (tensor<?xf32>, tensor<?xindex>) -> tensor<?xf32>
  return %2 : tensor<?xf32>
}

func.func @backwards_across_parts(
    %a: tensor<3x4xf32> {test.special},
    %b: tensor<1x2xf32> {test.special},
    %c: tensor<6x3xf32> {test.special}) -> tensor<2x4xf32> {
  %c8 = arith.constant 8 : index
  %c0 = arith.constant 0 : index
  %cm2 = arith.constant -2 : index
  %c1 = arith.constant 1 : index
  %0 = arr.concatenate %a, %b, %c along 0 : (tensor<3x4xf32>, tensor<1x2xf32>, tensor<6x3xf32>) -> tensor<10x2xf32>
  %1 = arr.affine %c8 + [%c0 : 2, %cm2 : 4] : index -> tensor<2x4xindex>
  %2 = arr.affine %c0 + [%c1 : 2, %c0 : 4] : index -> tensor<2x4xindex>
  // expected-remark @below {{select-concatenate}}
  %3 = arr.select %0[%1, %2] : (tensor<10x2xf32>, tensor<2x4xindex>, tensor<2x4xindex>) -> tensor<2x4xf32>
  return %3 : tensor<2x4xf32>
}

func.func @unknown_part(%a: tensor<?xi32> {test.special}, %b: tensor<4xi32> {test.special}) -> tensor<2xi32> {
  %c1 = arith.constant 1 : index
  %0 = arr.concatenate %a, %b along 0 : (tensor<?xi32>, tensor<4xi32>) -> tensor<?xi32>
  %1 = arr.affine %c1 + [%c1 : 2] : index -> tensor<2xindex>
  %2 = arr.select %0[%1] : (tensor<?xi32>, tensor<2xindex>) -> tensor<2xi32>
  return %2 : tensor<2xi32>
}
