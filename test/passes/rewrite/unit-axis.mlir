// A sum over one point equals its own operand. Saturation must not go round that cycle.

// RUN: arr-opt %s --arr-import-linalg --arr-configure=remarks --arr-rewrite=iterations=8 2>&1 | FileCheck %s
// RUN: arr-agree %s --passes arr-import-linalg,arr-rewrite

// CHECK-NOT: stopped
// CHECK: func.func @main
func.func @main(%a: tensor<20xi32>, %b: tensor<20xi32>) -> tensor<20xi32> {
  %cube = tensor.empty() : tensor<20x20x1xi32>
  %square = tensor.empty() : tensor<20x20xi32>
  %zeros = tensor.empty() : tensor<20xi32>
  %columns = linalg.broadcast ins(%a : tensor<20xi32>) outs(%cube : tensor<20x20x1xi32>) dimensions = [1, 2]
  %rows = linalg.broadcast ins(%b : tensor<20xi32>) outs(%cube : tensor<20x20x1xi32>) dimensions = [0, 2]
  %terms = arith.addi %columns, %rows : tensor<20x20x1xi32>
  %m = linalg.reduce { arith.addi } ins(%terms : tensor<20x20x1xi32>) outs(%square : tensor<20x20xi32>) dimensions = [2]
  %sums = linalg.reduce { arith.addi } ins(%m : tensor<20x20xi32>) outs(%zeros : tensor<20xi32>) dimensions = [1]
  return %sums : tensor<20xi32>
}
