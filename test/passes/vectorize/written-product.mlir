// A matrix product follows the schedule that is written on it, part by part.

// RUN: arr-opt %s --arr-schedule | FileCheck %s --check-prefix KEPT
// RUN: arr-opt %s --arr-schedule --arr-vectorize | FileCheck %s
// RUN: arr-agree %s --native --threads 1,3

// KEPT: arr.generate (%{{.+}} < 96 jam 3, %{{.+}} < 128 lanes 16) {{.+}} schedule <order = [1, 0], tasks = [48, 64], tiles = {{\[}}[24, 32]], pack = true
// KEPT:   arr.fold {{.+}} schedule <block = 50

// Three blocks leave their sums for the last. Each has 2 x 2 tasks, of 2 x 2 tiles, of 2 panels that 8 x 3 rows share.
// CHECK-LABEL: func.func @scheduled(
// CHECK:       scf.for %{{.+}} = %c0 to %c3 {{.+}} -> (tensor<?x?xi32>)
// CHECK:         arr.parallel %c4
// CHECK-COUNT-2:   scf.for %{{.+}} = %c0 to %c2 step %c1
// CHECK:           scf.for %{{.+}} = %c0 to %c32 step %c16
// CHECK:             %[[PANEL:.+]] = arr.build -> tensor<50x16xi32>
// CHECK:             scf.for %{{.+}} = %c0 to %c8 step %c1
// CHECK:               scf.for %{{.+}} to %c50 {{.+}} -> (vector<16xi32>, vector<16xi32>, vector<16xi32>) {
// CHECK:                 arr.load %[[PANEL]]
// CHECK-NOT:             arr.load %[[PANEL]]
// CHECK:                 scf.yield
func.func @scheduled(%a: tensor<96x200xi32>, %b: tensor<200x128xi32>) -> tensor<96x128xi32> {
  %zero = arith.constant 0 : i32
  %c = arr.generate (%i < 96 jam 3, %j < 128 lanes 16) -> tensor<96x128xi32>
      schedule <order = [1, 0], tasks = [48, 64], tiles = [[24, 32]], pack = true> {
    %sum = arr.fold commutative (%k < 200) from (%zero : i32) schedule <block = 50> {
      %x = arr.extract %a[%i, %k] : tensor<96x200xi32>
      %y = arr.extract %b[%k, %j] : tensor<200x128xi32>
      %term = arith.muli %x, %y : i32
      arr.yield %term : i32
    } combine (%s: i32, %t: i32) {
      %next = arith.addi %s, %t : i32
      arr.yield %next : i32
    }
    arr.yield %sum : i32
  }
  return %c : tensor<96x128xi32>
}

// What a schedule leaves out is not done.
// CHECK-LABEL: func.func @plain(
// CHECK-NOT:   {{vector|arr.parallel}}
func.func @plain(%a: tensor<96x200xi32>, %b: tensor<200x128xi32>) -> tensor<96x128xi32> {
  %zero = arith.constant 0 : i32
  %c = arr.generate (%i < 96, %j < 128) -> tensor<96x128xi32> schedule <> {
    %sum = arr.fold commutative (%k < 200) from (%zero : i32) schedule <> {
      %x = arr.extract %a[%i, %k] : tensor<96x200xi32>
      %y = arr.extract %b[%k, %j] : tensor<200x128xi32>
      %term = arith.muli %x, %y : i32
      arr.yield %term : i32
    } combine (%s: i32, %t: i32) {
      %next = arith.addi %s, %t : i32
      arr.yield %next : i32
    }
    arr.yield %sum : i32
  }
  return %c : tensor<96x128xi32>
}
