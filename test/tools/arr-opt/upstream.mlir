// Upstream's dialects and their extensions are all there: we give what mlir-opt gives.

// DEFINE: %{passes} = --inline --one-shot-bufferize=bufferize-function-boundaries --convert-linalg-to-loops \
// DEFINE:   --convert-scf-to-cf --convert-to-llvm --reconcile-unrealized-casts
// RUN: arr-opt %s %{passes} -o %t.ours
// RUN: mlir-opt %s %{passes} -o %t.theirs
// RUN: diff %t.ours %t.theirs
// RUN: mlir-translate --mlir-to-llvmir %t.ours | FileCheck %s

// CHECK: define {{.*}} @main(
// CHECK: fadd float

func.func private @double(%a: tensor<4xf32>) -> tensor<4xf32> {
  %r = linalg.add ins(%a, %a : tensor<4xf32>, tensor<4xf32>) outs(%a : tensor<4xf32>) -> tensor<4xf32>
  return %r : tensor<4xf32>
}

func.func @main(%a: tensor<4xf32>) -> tensor<4xf32> {
  %r = call @double(%a) : (tensor<4xf32>) -> tensor<4xf32>
  return %r : tensor<4xf32>
}
