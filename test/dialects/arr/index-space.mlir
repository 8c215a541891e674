// The index-space ops, in each form of their syntax, through custom text, generic text and bytecode.

// RUN: arr-opt %s | FileCheck %s
// RUN: arr-opt %s | arr-opt | FileCheck %s
// RUN: arr-opt %s --mlir-print-op-generic | arr-opt | FileCheck %s
// RUN: arr-opt %s --mlir-print-debuginfo | arr-opt | FileCheck %s
// RUN: arr-opt %s --emit-bytecode | arr-opt | FileCheck %s

// CHECK-LABEL: func.func @generate(
// CHECK-SAME:  %[[N:.+]]: index, %[[X:.+]]: f32)
// CHECK-NEXT:  = arr.generate (%[[I:.+]] < %[[N]], %[[J:.+]] < 3) -> (tensor<?x3xf32>, tensor<?x?xindex>) {
// CHECK-NEXT:  arr.yield %[[X]], %[[J]] : f32, index
// CHECK-NEXT:  }
func.func @generate(%n: index, %x: f32) {
  %r:2 = arr.generate (%i < %n, %j < 3) -> (tensor<?x3xf32>, tensor<?x?xindex>) {
    arr.yield %x, %j : f32, index
  }
  return
}

// CHECK-LABEL: func.func @generate_of_rank_zero(
// CHECK-SAME:  %[[X:.+]]: f32)
// CHECK-NEXT:  = arr.generate () -> tensor<f32> attributes {test.note} {
// CHECK-NEXT:  arr.yield %[[X]] : f32
// CHECK-NEXT:  }
func.func @generate_of_rank_zero(%x: f32) {
  %r = arr.generate () -> tensor<f32> attributes {test.note} {
    arr.yield %x : f32
  }
  return
}

// CHECK-LABEL: func.func @generate_cells(
// CHECK-SAME:  %[[N:.+]]: index, %[[M:.+]]: index, %[[A:.+]]: tensor<?x2xf32>, %[[B:.+]]: tensor<5xi1>)
// CHECK-NEXT:  = arr.generate (%[[I:.+]] < %[[N]]) cell (%[[M]]) -> (tensor<?x?x2xf32>, tensor<?x5xi1>) {
// CHECK-NEXT:  arr.yield %[[A]], %[[B]] : tensor<?x2xf32>, tensor<5xi1>
// CHECK-NEXT:  }
func.func @generate_cells(%n: index, %m: index, %a: tensor<?x2xf32>, %b: tensor<5xi1>) {
  %r:2 = arr.generate (%i < %n) cell (%m) -> (tensor<?x?x2xf32>, tensor<?x5xi1>) {
    arr.yield %a, %b : tensor<?x2xf32>, tensor<5xi1>
  }
  return
}

// CHECK-LABEL: func.func @generate_with_layout(
// CHECK-SAME:  %[[N:.+]]: index, %[[M:.+]]: index)
// CHECK-NEXT:  = arr.generate (%[[I:.+]] < %[[N]] jam 32, %[[J:.+]] < 0, %[[K:.+]] < %[[M]] lanes 1024) -> tensor<?x0x?xindex> {
// CHECK-NEXT:  arr.yield %[[K]] : index
// CHECK-NEXT:  }
func.func @generate_with_layout(%n: index, %m: index) {
  %r = arr.generate (%i < %n jam 32, %j < 0, %k < %m lanes 1024) -> tensor<?x0x?xindex> {
    arr.yield %k : index
  }
  return
}

// A factor of 1 is the same as none.
// CHECK-LABEL: func.func @generate_with_one_lane(
// CHECK-NEXT:  %[[R:.+]] = arr.generate (%[[I:.+]] < 4) -> tensor<4xindex> {
// CHECK-NEXT:  arr.yield %[[I]] : index
// CHECK-NEXT:  }
func.func @generate_with_one_lane() {
  %r = arr.generate (%i < 4 lanes 1 jam 1) -> tensor<4xindex> {
    arr.yield %i : index
  }
  return
}

// CHECK-LABEL: func.func @commutative_fold(
// CHECK-SAME:  %[[N:.+]]: index, %[[ZERO:.+]]: index)
// CHECK-NEXT:  = arr.fold commutative (%[[I:.+]] < 2, %[[K:.+]] < %[[N]] lanes 8) from (%[[ZERO]] : index) {
// CHECK-NEXT:  arr.yield %[[K]] : index
// CHECK-NEXT:  } combine (%[[SUM:.+]]: index, %[[TERM:.+]]: index) {
// CHECK-NEXT:  %[[NEXT:.+]] = arith.addi %[[SUM]], %[[TERM]] : index
// CHECK-NEXT:  arr.yield %[[NEXT]] : index
// CHECK-NEXT:  }
func.func @commutative_fold(%n: index, %zero: index) {
  %r = arr.fold commutative (%i < 2, %k < %n lanes 8) from (%zero : index) {
    arr.yield %k : index
  } combine (%sum: index, %term: index) {
    %next = arith.addi %sum, %term : index
    arr.yield %next : index
  }
  return
}

// CHECK-LABEL: func.func @associative_fold(
// CHECK-SAME:  %[[A:.+]]: tensor<3xf32>, %[[S:.+]]: i8)
// CHECK-NEXT:  = arr.fold associative () from (%[[A]] : tensor<3xf32>, %[[S]] : i8) attributes {test.note} {
// CHECK-NEXT:  arr.yield %[[A]], %[[S]] : tensor<3xf32>, i8
// CHECK-NEXT:  } combine (%[[P:.+]]: tensor<3xf32>, %[[Q:.+]]: i8, %[[X:.+]]: tensor<3xf32>, %[[Y:.+]]: i8) {
// CHECK-NEXT:  arr.yield %[[X]], %[[Q]] : tensor<3xf32>, i8
// CHECK-NEXT:  }
func.func @associative_fold(%a: tensor<3xf32>, %s: i8) {
  %r:2 = arr.fold associative () from (%a : tensor<3xf32>, %s : i8) attributes {test.note} {
    arr.yield %a, %s : tensor<3xf32>, i8
  } combine (%p: tensor<3xf32>, %q: i8, %x: tensor<3xf32>, %y: i8) {
    arr.yield %x, %q : tensor<3xf32>, i8
  }
  return
}

// CHECK-LABEL: func.func @ordered_fold(
// CHECK-SAME:  %[[START:.+]]: f64)
// CHECK-NEXT:  = arr.fold ordered (%[[K:.+]] < 5) from (%[[START]] : f64) {
// CHECK-NEXT:  arr.yield %[[K]], %[[START]] : index, f64
// CHECK-NEXT:  } combine (%[[LAST:.+]]: f64, %[[POSITION:.+]]: index, %[[X:.+]]: f64) {
// CHECK-NEXT:  arr.yield %[[X]] : f64
// CHECK-NEXT:  }
func.func @ordered_fold(%start: f64) {
  %r = arr.fold ordered (%k < 5) from (%start : f64) {
    arr.yield %k, %start : index, f64
  } combine (%last: f64, %position: index, %x: f64) {
    arr.yield %x : f64
  }
  return
}

// CHECK-LABEL: func.func @extract(
// CHECK-SAME:  %[[A:.+]]: tensor<?x3xf32>, %[[Z:.+]]: tensor<i16>, %[[I:.+]]: index, %[[J:.+]]: index)
// CHECK-NEXT:  = arr.extract %[[A]][%[[I]], %[[J]]] : tensor<?x3xf32>
// CHECK-NEXT:  = arr.extract %[[A]][%[[J]], %[[I]]] in_bounds {test.note} : tensor<?x3xf32>
// CHECK-NEXT:  = arr.extract %[[Z]][] : tensor<i16>
func.func @extract(%a: tensor<?x3xf32>, %z: tensor<i16>, %i: index, %j: index) {
  %x = arr.extract %a[%i, %j] : tensor<?x3xf32>
  %y = arr.extract %a[%j, %i] in_bounds {test.note} : tensor<?x3xf32>
  %w = arr.extract %z[] : tensor<i16>
  return
}

// CHECK-LABEL: func.func @update(
// CHECK-SAME:  %[[A:.+]]: tensor<?x?xf32>, %[[N:.+]]: index, %[[X:.+]]: f32)
// CHECK-NEXT:  = arr.update %[[A]] (%[[I:.+]] < %[[N]] lanes 4, %[[J:.+]] < 2) : tensor<?x?xf32> {
// CHECK-NEXT:  arr.assign %[[X]] at [%[[J]], %[[I]]] : f32
// CHECK-NEXT:  }
func.func @update(%a: tensor<?x?xf32>, %n: index, %x: f32) {
  %r = arr.update %a (%i < %n lanes 4, %j < 2) : tensor<?x?xf32> {
    arr.assign %x at [%j, %i] : f32
  }
  return
}

// CHECK-LABEL: func.func @update_to_dynamic_extents(
// CHECK-SAME:  %[[A:.+]]: tensor<4xf32>, %[[I:.+]]: index, %[[X:.+]]: f32)
// CHECK-NEXT:  = arr.update %[[A]] () : tensor<4xf32> -> tensor<?xf32> attributes {test.note} {
// CHECK-NEXT:  arr.assign %[[X]] at [%[[I]]] {test.note} : f32
// CHECK-NEXT:  }
func.func @update_to_dynamic_extents(%a: tensor<4xf32>, %i: index, %x: f32) {
  %r = arr.update %a () : tensor<4xf32> -> tensor<?xf32> attributes {test.note} {
    arr.assign %x at [%i] {test.note} : f32
  }
  return
}

// CHECK-LABEL: func.func @update_of_rank_zero(
// CHECK-SAME:  %[[A:.+]]: tensor<f32>, %[[X:.+]]: f32)
// CHECK-NEXT:  = arr.update %[[A]] () : tensor<f32> {
// CHECK-NEXT:  arr.assign %[[X]] at [] : f32
// CHECK-NEXT:  }
func.func @update_of_rank_zero(%a: tensor<f32>, %x: f32) {
  %r = arr.update %a () : tensor<f32> {
    arr.assign %x at [] : f32
  }
  return
}
