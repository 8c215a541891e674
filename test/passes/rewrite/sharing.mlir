// A shared array counts once.

// RUN: arr-opt %s --arr-import-linalg --arr-rewrite | FileCheck %s
// RUN: arr-agree %s --passes arr-import-linalg,arr-rewrite

!matrix = tensor<16x16xi32>
!vector = tensor<16xi32>

// The product goes only if both its readers change.
// CHECK-LABEL: @two_readers
// CHECK-NOT: tensor<16x16x16
// CHECK: return
func.func @two_readers(%a: !matrix, %b: !matrix, %x: !vector, %y: !vector) -> (!vector, !vector) {
  %square = tensor.empty() : !matrix
  %zeros = tensor.empty() : !vector
  %ab = linalg.matmul ins(%a, %b : !matrix, !matrix) outs(%square : !matrix) -> !matrix
  %first = linalg.matvec ins(%ab, %x : !matrix, !vector) outs(%zeros : !vector) -> !vector
  %second = linalg.matvec ins(%ab, %y : !matrix, !vector) outs(%zeros : !vector) -> !vector
  return %first, %second : !vector, !vector
}

// A product that is needed anyway is free, so A (B x) would be a loss.
// CHECK-LABEL: @needed_anyway
// CHECK: %[[AB:.*]] = arr.reduce {{.*}} -> tensor<16x16xi32>
// CHECK: arr.map (%{{.*}} = %[[AB]] :
// CHECK: %[[Y:.*]] = arr.reduce
// CHECK: return %[[AB]], %[[Y]]
func.func @needed_anyway(%a: !matrix, %b: !matrix, %x: !vector) -> (!matrix, !vector) {
  %square = tensor.empty() : !matrix
  %zeros = tensor.empty() : !vector
  %ab = linalg.matmul ins(%a, %b : !matrix, !matrix) outs(%square : !matrix) -> !matrix
  %y = linalg.matvec ins(%ab, %x : !matrix, !vector) outs(%zeros : !vector) -> !vector
  return %ab, %y : !matrix, !vector
}

// The first result is rewritten in terms of what the second computes.
// CHECK-LABEL: @found_later
// CHECK: %[[BX:.*]] = arr.reduce
// CHECK: %[[Y:.*]] = arr.reduce
// CHECK-NOT: arr.reduce
// CHECK: return %[[Y]], %[[BX]]
func.func @found_later(%a: !matrix, %b: !matrix, %x: !vector) -> (!vector, !vector) {
  %square = tensor.empty() : !matrix
  %zeros = tensor.empty() : !vector
  %ab = linalg.matmul ins(%a, %b : !matrix, !matrix) outs(%square : !matrix) -> !matrix
  %y = linalg.matvec ins(%ab, %x : !matrix, !vector) outs(%zeros : !vector) -> !vector
  %bx = linalg.matvec ins(%b, %x : !matrix, !vector) outs(%zeros : !vector) -> !vector
  return %y, %bx : !vector, !vector
}
