// Inference looks into scalar bodies: a comparison of two imported index arrays is a half-space.

// RUN: arr-opt %s --arr-import-linalg --arr-infer-symmetry | FileCheck %s
// RUN: arr-opt %s --arr-configure=disable=symmetry --arr-import-linalg --arr-infer-symmetry \
// RUN:   | FileCheck %s --check-prefix=OFF
// RUN: arr-agree %s --passes arr-infer-symmetry --native

// OFF-NOT: arr.facts

#id = affine_map<(i, j) -> (i, j)>

// CHECK-DAG: <symmetry = [as, ts], range = [0, 7]>
// CHECK-DAG: <symmetry = [ts, as], range = [0, 7]>
// CHECK: arr.upgrade {{.*}}<symmetry = [as, as], parts = [1]>> -> tensor<8x8xi1>
func.func @near_the_diagonal() -> tensor<8x8xi1> {
  %two = arith.constant 2 : i32
  %integers = tensor.empty() : tensor<8x8xi32>
  %rows, %columns = linalg.generic {indexing_maps = [#id, #id], iterator_types = ["parallel", "parallel"]}
      outs(%integers, %integers : tensor<8x8xi32>, tensor<8x8xi32>) {
  ^bb0(%a: i32, %b: i32):
    %i = linalg.index 0 : index
    %j = linalg.index 1 : index
    %x = arith.index_cast %i : index to i32
    %y = arith.index_cast %j : index to i32
    linalg.yield %x, %y : i32, i32
  } -> (tensor<8x8xi32>, tensor<8x8xi32>)
  %booleans = tensor.empty() : tensor<8x8xi1>
  %r = linalg.generic {indexing_maps = [#id, #id, #id], iterator_types = ["parallel", "parallel"]}
      ins(%rows, %columns : tensor<8x8xi32>, tensor<8x8xi32>) outs(%booleans : tensor<8x8xi1>) {
  ^bb0(%i: i32, %j: i32, %out: i1):
    %d = arith.subi %i, %j : i32
    %in = arith.cmpi sle, %d, %two : i32
    linalg.yield %in : i1
  } -> tensor<8x8xi1>
  return %r : tensor<8x8xi1>
}
