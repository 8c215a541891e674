// RUN: arr-opt %s --arr-import-linalg -o %t.mlir

// RUN: arr-opt %t.mlir --arr-rewrite 2>&1 -o /dev/null | count 0

// RUN: arr-opt %t.mlir --arr-rewrite=dot=%t.dot -o /dev/null
// RUN: FileCheck %s --check-prefix=DOT < %t.dot
// DOT: digraph egraph {
// DOT-DAG: label = "arg0 : i32[i < 40, j < 2]"
// DOT-DAG: label = "sum(j < 2, k < 40) mul(_[i, j], _[j, k], _[k]) : i32[i < 40]"

// RUN: arr-opt %t.mlir --arr-configure=remarks --arr-rewrite=nodes=0 2>&1 | FileCheck %s --check-prefix=NODES
// NODES: remark: rewriting stopped at nodes=0, and kept the best so far
// NODES: arr.reduce {{.*}} -> tensor<40x40xi32>

// A key alone is true.
// RUN: arr-opt %t.mlir --arr-rewrite=explain 2>&1 | grep 'remark: rewritten by these rules'

// The best so far is kept.
// RUN: arr-opt %t.mlir --arr-configure=remarks --arr-rewrite=iterations=2 2>&1 | FileCheck %s --check-prefix=ROUNDS
// ROUNDS: remark: rewriting stopped at iterations=2, and kept the best so far
// ROUNDS: remark: rewritten: the cost was 8.36e3, and is 6.84e2

// New ops have the locations of those that they come from.
// RUN: arr-opt %s --arr-import-linalg --arr-rewrite --mlir-print-debuginfo --mlir-print-local-scope \
// RUN:   | FileCheck %s --check-prefix=LOCATED

// RUN: %{expect-status} 1 arr-opt %s --arr-rewrite=nodes=-1 2>&1 | FileCheck %s --check-prefix=COUNT
// COUNT: error: option 'nodes': expected a count, but got '-1'
// RUN: %{expect-status} 1 arr-opt %s --arr-rewrite=explain= 2>&1 | FileCheck %s --check-prefix=FLAG
// FLAG: error: option 'explain': expected true or false, but got ''
// RUN: %{expect-status} 1 arr-opt %s --arr-rewrite=force=magic 2>&1 | FileCheck %s --check-prefix=RULE
// RULE: error: option 'force': expected one of select-map, {{.*}}, normalise, but got 'magic'
// RUN: %{expect-status} 1 arr-opt %s --arr-rewrite=dot=%t.missing/graph.dot 2>&1 | FileCheck %s --check-prefix=FOLDER
// FOLDER: error: option 'dot': {{.*}}graph.dot: cannot write: the folder {{.*}} does not exist

func.func @main(%a: tensor<40x2xi32>, %b: tensor<2x40xi32>, %x: tensor<40xi32>) -> tensor<40xi32> {
  %square = tensor.empty() : tensor<40x40xi32>
  %zeros = tensor.empty() : tensor<40xi32>
  %ab = linalg.matmul ins(%a, %b : tensor<40x2xi32>, tensor<2x40xi32>) outs(%square : tensor<40x40xi32>) -> tensor<40x40xi32>
  // LOCATED-COUNT-2: arith.muli {{.*}}options.mlir":[[@LINE+1]]:8)
  %y = linalg.matvec ins(%ab, %x : tensor<40x40xi32>, tensor<40xi32>) outs(%zeros : tensor<40xi32>) -> tensor<40xi32>
  return %y : tensor<40xi32>
}
