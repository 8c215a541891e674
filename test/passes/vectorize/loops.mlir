// Each pass follows its own part of a schedule, and leaves the others.

// RUN: arr-opt %s --arr-lower-nests -o %t.lowered
// RUN: FileCheck %s --input-file %t.lowered --check-prefix LOWERED
// RUN: arr-opt %t.lowered --arr-parallelize | FileCheck %s --check-prefix TASKS
// RUN: arr-opt %t.lowered --arr-parallelize --arr-tile | FileCheck %s --check-prefix TILES
// RUN: arr-opt %t.lowered --arr-parallelize --arr-tile --arr-unroll-and-jam --arr-linearize | FileCheck %s --check-prefix JAM
// RUN: arr-agree %s --native --threads 1,3

// LOWERED-LABEL: func.func @tasks(
// LOWERED:       arr.build -> tensor<20x24xi32>
// LOWERED:         arr.fold commutative (%{{.+}} < 20, %{{.+}} < 24) from () schedule <tasks = [5, 8]>
// LOWERED:           arr.store
// TASKS-LABEL:   func.func @tasks(
// TASKS:         arr.parallel %c12
// TASKS:           arr.fold commutative (%{{.+}} < 5, %{{.+}} < 8) from ()
func.func @tasks(%a: tensor<24x20xi32>) -> tensor<20x24xi32> {
  %r = arr.generate (%i < 20, %j < 24) -> tensor<20x24xi32> schedule <tasks = [5, 8]> {
    %x = arr.extract %a[%j, %i] : tensor<24x20xi32>
    arr.yield %x : i32
  }
  return %r : tensor<20x24xi32>
}

// TASKS-LABEL:   func.func @tiles(
// TASKS-NOT:     arr.parallel
// TASKS-LABEL:   func.func @jam(
// TILES-LABEL:   func.func @tiles(
// TILES:         arr.fold commutative (%{{[a-z0-9]+}} < 3)
// TILES:           arr.fold commutative (%{{[a-z0-9]+}} < 2)
// TILES:             arr.fold commutative (%{{[a-z0-9]+}} < 8)
// TILES:               arr.fold commutative (%{{[a-z0-9]+}} < 10)
func.func @tiles(%a: tensor<24x20xi32>) -> tensor<20x24xi32> {
  %r = arr.generate (%i < 20, %j < 24) -> tensor<20x24xi32> schedule <order = [1, 0], tiles = [[10, 8]]> {
    %x = arr.extract %a[%j, %i] : tensor<24x20xi32>
    arr.yield %x : i32
  }
  return %r : tensor<20x24xi32>
}

// JAM-LABEL:     func.func @jam(
// JAM:           scf.for %{{.+}} to %c5
// JAM:             scf.for %{{.+}} to %c24
// JAM-COUNT-4:       arr.store
// JAM-NOT:           arr.store
// JAM-LABEL:     func.func @ragged(
func.func @jam(%a: tensor<24x20xi32>) -> tensor<20x24xi32> {
  %r = arr.generate (%i < 20 jam 4, %j < 24) -> tensor<20x24xi32> schedule <> {
    %x = arr.extract %a[%j, %i] : tensor<24x20xi32>
    arr.yield %x : i32
  }
  return %r : tensor<20x24xi32>
}

// No size divides the one around it.
func.func @ragged(%a: tensor<24x20xi32>) -> tensor<20x24xi32> {
  %r = arr.generate (%i < 20 jam 3, %j < 24 lanes 4) -> tensor<20x24xi32> schedule <order = [1, 0], tasks = [13, 17], tiles = [[7, 9], [2, 5]]> {
    %x = arr.extract %a[%j, %i] : tensor<24x20xi32>
    arr.yield %x : i32
  }
  return %r : tensor<20x24xi32>
}
