// RUN: arr-opt %s --arr-import-linalg | FileCheck %s --implicit-check-not=linalg.
// RUN: arr-agree %s --stock --each-pass --native --threads 1 --tolerance 1e-6
// RUN: arr-opt %s --arr-configure=fp=strict --arr-import-linalg | FileCheck %s --check-prefix=STRICT

#both = affine_map<(i, j) -> (i, j)>
#row = affine_map<(i, j) -> (i)>
#column = affine_map<(i, j) -> (j)>

// A broadcast is an orientation, and a transpose an affine select.
// CHECK-LABEL: @views(
// CHECK: %[[WIDE:.*]] = arr.orient %arg0 [1, 0] to [2]
// CHECK: arr.select %[[WIDE]][
func.func @views(%v: tensor<3xi32>) -> tensor<2x3xi32> {
  %e = tensor.empty() : tensor<3x2xi32>
  %wide = linalg.broadcast ins(%v : tensor<3xi32>) outs(%e : tensor<3x2xi32>) dimensions = [1]
  %f = tensor.empty() : tensor<2x3xi32>
  %t = linalg.transpose ins(%wide : tensor<3x2xi32>) outs(%f : tensor<2x3xi32>) permutation = [1, 0]
  return %t : tensor<2x3xi32>
}

// Skeletons would take the smaller extent, so equality is checked, once.
// CHECK-LABEL: @equal_extents(
// CHECK: arr.check {{.*}} "expected extent {}, but got {}"
// CHECK-NOT: arr.check
// CHECK-COUNT-2: arr.map
func.func @equal_extents(%a: tensor<?xi32>, %b: tensor<?xi32>) -> tensor<?xi32> {
  %sum = linalg.map { arith.addi } ins(%a, %b : tensor<?xi32>, tensor<?xi32>) outs(%a : tensor<?xi32>)
  %product = arith.muli %sum, %b : tensor<?xi32>
  return %product : tensor<?xi32>
}

// CHECK-LABEL: @float_sum(
// CHECK: arr.reduce commutative [0, 1]
// STRICT-LABEL: @float_sum(
// STRICT: arr.reduce ordered [0, 1]
func.func @float_sum(%a: tensor<?x?xf32>, %start: tensor<?xf32>) -> tensor<?xf32> {
  %sums = linalg.reduce { arith.addf } ins(%a : tensor<?x?xf32>) outs(%start : tensor<?xf32>) dimensions = [1]
  return %sums : tensor<?xf32>
}

// A maximum that is spelt out is recognised, and a difference is a sum. `term - total` is neither.
// CHECK-LABEL: @combiners(
// CHECK: arr.reduce commutative [0, 1]
// CHECK: arith.maxsi
// CHECK: arith.addi
// CHECK: arr.reduce ordered [1, 0]
func.func @combiners(%a: tensor<4x5xi32>, %r: tensor<4xi32>, %c: tensor<5xi32>)
    -> (tensor<4xi32>, tensor<4xi32>, tensor<5xi32>) {
  %all:3 = linalg.generic {indexing_maps = [#both, #row, #row, #column], iterator_types = ["reduction", "reduction"]}
      ins(%a : tensor<4x5xi32>) outs(%r, %r, %c : tensor<4xi32>, tensor<4xi32>, tensor<5xi32>) {
  ^bb0(%x: i32, %most: i32, %rest: i32, %alternating: i32):
    %above = arith.cmpi sgt, %x, %most : i32
    %0 = arith.select %above, %x, %most : i32
    %1 = arith.subi %rest, %x : i32
    %2 = arith.subi %x, %alternating : i32
    linalg.yield %0, %1, %2 : i32, i32, i32
  } -> (tensor<4xi32>, tensor<4xi32>, tensor<5xi32>)
  return %all#0, %all#1, %all#2 : tensor<4xi32>, tensor<4xi32>, tensor<5xi32>
}

// CHECK-LABEL: @first_minimum(
// CHECK: arr.affine
// CHECK: arr.reduce ordered
func.func @first_minimum(%a: tensor<?x?xi8>, %least: tensor<?xi8>, %at: tensor<?xindex>) -> tensor<?xindex> {
  %r:2 = linalg.generic {indexing_maps = [#both, #row, #row], iterator_types = ["parallel", "reduction"]}
      ins(%a : tensor<?x?xi8>) outs(%least, %at : tensor<?xi8>, tensor<?xindex>) {
  ^bb0(%x: i8, %best: i8, %where: index):
    %j = linalg.index 1 : index
    %better = arith.cmpi slt, %x, %best : i8
    %0 = arith.select %better, %x, %best : i8
    %1 = arith.select %better, %j, %where : index
    linalg.yield %0, %1 : i8, index
  } -> (tensor<?xi8>, tensor<?xindex>)
  return %r#1 : tensor<?xindex>
}

// No skeleton writes at `i + j`, so this one becomes its loops.
// CHECK-LABEL: @polynomial_product(
// CHECK-COUNT-2: scf.for
// CHECK: arr.update
func.func @polynomial_product(%p: tensor<3xi32>, %q: tensor<4xi32>, %r: tensor<6xi32>) -> tensor<6xi32> {
  %0 = linalg.generic {indexing_maps = [#row, #column, affine_map<(i, j) -> (i + j)>],
                       iterator_types = ["reduction", "reduction"]}
      ins(%p, %q : tensor<3xi32>, tensor<4xi32>) outs(%r : tensor<6xi32>) {
  ^bb0(%x: i32, %y: i32, %sum: i32):
    %term = arith.muli %x, %y : i32
    %next = arith.addi %sum, %term : i32
    linalg.yield %next : i32
  } -> tensor<6xi32>
  return %0 : tensor<6xi32>
}

// CHECK-LABEL: @with_own_maps(
func.func @with_own_maps(%a: tensor<3x2xf32>, %b: tensor<3x4xf32>, %c: tensor<2x4xf32>, %v: tensor<4xf32>)
    -> tensor<2x4xf32> {
  %0 = linalg.matmul indexing_maps = [affine_map<(m, n, k) -> (k, m)>, affine_map<(m, n, k) -> (k, n)>,
                                      affine_map<(m, n, k) -> (m, n)>]
      ins(%a, %b : tensor<3x2xf32>, tensor<3x4xf32>) outs(%c : tensor<2x4xf32>) -> tensor<2x4xf32>
  %1 = linalg.contract indexing_maps = [affine_map<(k, n, m) -> (k, m)>, affine_map<(k, n, m) -> (k, n)>,
                                        affine_map<(k, n, m) -> (m, n)>]
      ins(%a, %b : tensor<3x2xf32>, tensor<3x4xf32>) outs(%0 : tensor<2x4xf32>) -> tensor<2x4xf32>
  %2 = linalg.elementwise kind = #linalg.elementwise_kind<sub> indexing_maps = [#both, #column, #both]
      ins(%1, %v : tensor<2x4xf32>, tensor<4xf32>) outs(%c : tensor<2x4xf32>) -> tensor<2x4xf32>
  return %2 : tensor<2x4xf32>
}

// CHECK-LABEL: @random(
func.func @random(%low: f64, %high: f64, %seed: i32, %out: tensor<3x4xf32>) -> tensor<3x4xf32> {
  %0 = linalg.fill_rng_2d ins(%low, %high, %seed : f64, f64, i32) outs(%out : tensor<3x4xf32>) -> tensor<3x4xf32>
  return %0 : tensor<3x4xf32>
}
