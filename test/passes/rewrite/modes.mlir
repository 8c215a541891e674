// RUN: arr-opt %s --arr-configure=fp=fast --arr-import-linalg --arr-rewrite | FileCheck %s --check-prefix=FAST
// RUN: arr-opt %s --arr-configure=fp=strict --arr-import-linalg --arr-rewrite | FileCheck %s --check-prefix=KEPT
// RUN: arr-opt %s --arr-configure=fp=contract --arr-import-linalg --arr-rewrite | FileCheck %s --check-prefix=KEPT
// RUN: arr-opt %s --arr-configure='fp=fast disable=rewrite' --arr-import-linalg --arr-rewrite \
// RUN:   | FileCheck %s --check-prefix=KEPT
// RUN: arr-opt %s --arr-configure=remarks --arr-import-linalg --arr-rewrite 2>&1 | FileCheck %s --check-prefix=ADVICE
// RUN: arr-agree %s --passes arr-import-linalg,arr-rewrite --fp strict
// RUN: arr-agree %s --passes arr-import-linalg,arr-rewrite --native --threads 1 --fp fast --tolerance 1e-12

// FAST-LABEL: @chain
// FAST-NOT: tensor<40x40
// KEPT-LABEL: @chain
// KEPT: arr.reduce {{.*}} -> tensor<40x40xf64>
func.func @chain(%a: tensor<40x2xf64>, %b: tensor<2x40xf64>, %x: tensor<40xf64>) -> tensor<40xf64> {
  %square = tensor.empty() : tensor<40x40xf64>
  %zeros = tensor.empty() : tensor<40xf64>
  %ab = linalg.matmul ins(%a, %b : tensor<40x2xf64>, tensor<2x40xf64>) outs(%square : tensor<40x40xf64>) -> tensor<40x40xf64>
  // ADVICE: modes.mlir:[[@LINE+1]]:8: remark: the cost is {{.*}}e3, and would be {{.*}}e3 with --fp fast
  %y = linalg.matvec ins(%ab, %x : tensor<40x40xf64>, tensor<40xf64>) outs(%zeros : tensor<40xf64>) -> tensor<40xf64>
  return %y : tensor<40xf64>
}

// Squared distances are not turned into a difference of squares, which saves a third and loses the small ones.
// FAST-LABEL: @distances
// FAST: arith.subf
// FAST-NEXT: arr.yield
// FAST-COUNT-1: arr.reduce
// FAST-NOT: arr.reduce
func.func @distances(%p: tensor<12x64xf64>) -> tensor<12x12xf64> {
  %pairs = tensor.empty() : tensor<12x12x64xf64>
  %zeros = tensor.empty() : tensor<12x12xf64>
  %from = linalg.broadcast ins(%p : tensor<12x64xf64>) outs(%pairs : tensor<12x12x64xf64>) dimensions = [1]
  %to = linalg.broadcast ins(%p : tensor<12x64xf64>) outs(%pairs : tensor<12x12x64xf64>) dimensions = [0]
  %d = arith.subf %to, %from : tensor<12x12x64xf64>
  %squares = arith.mulf %d, %d : tensor<12x12x64xf64>
  %sums = linalg.reduce { arith.addf } ins(%squares : tensor<12x12x64xf64>) outs(%zeros : tensor<12x12xf64>) dimensions = [2]
  return %sums : tensor<12x12xf64>
}
