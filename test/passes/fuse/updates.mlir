// An update of a large box becomes one pass that chooses; a small one stays, to be done in place.

// RUN: arr-opt %s --arr-import-linalg --arr-fuse | FileCheck %s
// RUN: arr-agree %s --passes arr-fuse --native

// CHECK-LABEL: func.func @large(
// CHECK-NOT:   arr.update
// CHECK:       arr.generate
// CHECK:         scf.if
// CHECK-NOT:   arr.generate
func.func @large(%a: tensor<20x30xi32>) -> tensor<20x30xi32> {
  %corner = tensor.extract_slice %a[0, 0] [18, 28] [1, 1] : tensor<20x30xi32> to tensor<18x28xi32>
  %twice = arith.addi %corner, %corner : tensor<18x28xi32>
  %b = tensor.insert_slice %twice into %a[1, 1] [18, 28] [1, 1] : tensor<18x28xi32> into tensor<20x30xi32>
  return %b : tensor<20x30xi32>
}

// CHECK-LABEL: func.func @small(
// CHECK-NOT:   arr.generate
// CHECK:       arr.update
func.func @small(%a: tensor<20x30xi32>) -> tensor<20x30xi32> {
  %row = tensor.extract_slice %a[3, 0] [1, 29] [1, 1] : tensor<20x30xi32> to tensor<1x29xi32>
  %b = tensor.insert_slice %row into %a[3, 1] [1, 29] [1, 1] : tensor<1x29xi32> into tensor<20x30xi32>
  return %b : tensor<20x30xi32>
}
