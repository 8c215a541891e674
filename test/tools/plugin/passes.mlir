// RUN: sh %S/Inputs/compare.sh %{bin}/libArrPlugin.so %s %t | FileCheck %s
// RUN: arr-translate --import-sac %{root}/docs/examples/mandelbrot.sac -o %t.mlir
// RUN: sh %S/Inputs/compare.sh %{bin}/libArrPlugin.so %t.mlir %t | FileCheck %s
//
// CHECK: same after arr-import-linalg
// CHECK: same after arr-lower-to-llvm
// CHECK: same after arr-pipeline

// The verifiers, which are in Rust, run there too.
// RUN: echo 'func.func @f(%%a: tensor<3xf32>) { %%n = arr.dim %%a, 1 : tensor<3xf32> return }' \
// RUN:   | not mlir-opt --load-dialect-plugin=%{bin}/libArrPlugin.so 2>&1 | FileCheck %s --check-prefix INVALID
// INVALID: error: 'arr.dim' op expected an axis below the rank 1, but got 1

func.func @main(%a: tensor<?x?xf32>, %x: tensor<?xf32>, %y: tensor<?xf32>) -> tensor<?xf32> {
  %product = linalg.matvec ins(%a, %x : tensor<?x?xf32>, tensor<?xf32>) outs(%y : tensor<?xf32>) -> tensor<?xf32>
  %result = linalg.exp ins(%product : tensor<?xf32>) outs(%y : tensor<?xf32>) -> tensor<?xf32>
  return %result : tensor<?xf32>
}
