// Σ(j) (a[i] - b[j])² takes linear time, but only once both factors are multiplied out. Multiplying out the first
// costs more than the sum as written, so a greedy rewriter would not begin.

// RUN: arr-opt %s --arr-import-linalg --arr-configure=remarks --arr-rewrite='force=distribute iterations=2' \
// RUN:   2>&1 -o /dev/null | FileCheck %s --check-prefix=UPHILL
// RUN: arr-opt %s --arr-import-linalg --arr-configure=remarks --arr-rewrite=iterations=2 \
// RUN:   2>&1 -o /dev/null | FileCheck %s --check-prefix=SHORT
// RUN: arr-opt %s --arr-import-linalg --arr-configure=remarks --arr-rewrite=explain 2>&1 | FileCheck %s
// RUN: arr-agree %s --passes arr-import-linalg,arr-rewrite

// UPHILL: rewritten: the cost was 3.03e4, and is 5.07e4

// SHORT: remark: rewriting stopped at iterations=2, and kept the best so far
// SHORT-NOT: rewritten

// CHECK: rewritten: the cost was 3.03e4, and is {{.*}}e3
// CHECK: rewritten by these rules:
// CHECK-NEXT: [i < 100] = reduce(j < 100) add(0, t{{[0-9]+}}[i, j])
// CHECK-NEXT: = {sum-of-products} sum(j < 100) mul([[D:t[0-9]+]][i, j], [[D]][i, j])
// CHECK-NEXT: = {distribute} sub(
// CHECK-COUNT-2: = {distribute} sub(
// CHECK: = {rebracket} mul(arg0[i], t{{[0-9]+}})
func.func @main(%a: tensor<100xi32> {test.special}, %b: tensor<100xi32> {test.special}) -> tensor<100xi32> {
  %square = tensor.empty() : tensor<100x100xi32>
  %zeros = tensor.empty() : tensor<100xi32>
  %columns = linalg.broadcast ins(%a : tensor<100xi32>) outs(%square : tensor<100x100xi32>) dimensions = [1]
  %rows = linalg.broadcast ins(%b : tensor<100xi32>) outs(%square : tensor<100x100xi32>) dimensions = [0]
  %d = arith.subi %columns, %rows : tensor<100x100xi32>
  %squares = arith.muli %d, %d : tensor<100x100xi32>
  %sums = linalg.reduce { arith.addi } ins(%squares : tensor<100x100xi32>) outs(%zeros : tensor<100xi32>) dimensions = [1]
  return %sums : tensor<100xi32>
}
