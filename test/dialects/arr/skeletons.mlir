// The skeletons, in each form of their syntax, through custom text, generic text and bytecode.

// RUN: arr-opt %s | FileCheck %s
// RUN: arr-opt %s | arr-opt | FileCheck %s
// RUN: arr-opt %s --mlir-print-op-generic | arr-opt | FileCheck %s
// RUN: arr-opt %s --mlir-print-debuginfo | arr-opt | FileCheck %s
// RUN: arr-opt %s --emit-bytecode | arr-opt | FileCheck %s

// CHECK-LABEL: func.func @map(
// CHECK-SAME:  %[[A:.+]]: tensor<?xf32>, %[[B:.+]]: tensor<4xi32>, %[[S:.+]]: i1)
// CHECK-NEXT:  = arr.map (%[[X:.+]] = %[[A]] : tensor<?xf32>, %[[Y:.+]] = %[[B]] : tensor<4xi32>, %[[Z:.+]] = %[[S]] : i1) -> (tensor<?xi32>, tensor<?xf32>) {
// CHECK-NEXT:  arr.yield %[[Y]], %[[X]] : i32, f32
// CHECK-NEXT:  }
func.func @map(%a: tensor<?xf32>, %b: tensor<4xi32>, %s: i1) {
  %r:2 = arr.map (%x = %a : tensor<?xf32>, %y = %b : tensor<4xi32>, %z = %s : i1) -> (tensor<?xi32>, tensor<?xf32>) {
    arr.yield %y, %x : i32, f32
  }
  return
}

// CHECK-LABEL: func.func @map_of_rank_zero(
// CHECK-SAME:  %[[A:.+]]: tensor<f64>)
// CHECK-NEXT:  = arr.map (%[[X:.+]] = %[[A]] : tensor<f64>) -> tensor<f64> attributes {test.note = 1 : i32} {
// CHECK-NEXT:  arr.yield %[[X]] : f64
// CHECK-NEXT:  }
func.func @map_of_rank_zero(%a: tensor<f64>) {
  %r = arr.map (%x = %a : tensor<f64>) -> tensor<f64> attributes {test.note = 1 : i32} {
    arr.yield %x : f64
  }
  return
}

// CHECK-LABEL: func.func @oriented_map(
// CHECK-SAME:  %[[A:.+]]: tensor<4x3xf32>, %[[S:.+]]: index)
// CHECK-NEXT:  = arr.map [0, 1] (%[[ROW:.+]] = %[[A]] : tensor<4x3xf32>, %[[I:.+]] = %[[S]] : index) -> tensor<4xf32> {
// CHECK-NEXT:  %[[X:.+]] = arr.extract %[[ROW]][%[[I]]] : tensor<3xf32>
// CHECK-NEXT:  arr.yield %[[X]] : f32
// CHECK-NEXT:  }
func.func @oriented_map(%a: tensor<4x3xf32>, %s: index) {
  %r = arr.map [0, 1] (%row = %a : tensor<4x3xf32>, %i = %s : index) -> tensor<4xf32> {
    %x = arr.extract %row[%i] : tensor<3xf32>
    arr.yield %x : f32
  }
  return
}

// An empty axis is the smallest, whatever the other is.
// CHECK-LABEL: func.func @juxtapose(
// CHECK-SAME:  %[[A:.+]]: tensor<3x?x0xf32>, %[[B:.+]]: tensor<5x2x?xi32>, %[[S:.+]]: i8)
// CHECK-NEXT:  = arr.juxtapose %[[A]], %[[B]] : (tensor<3x?x0xf32>, tensor<5x2x?xi32>) -> (tensor<3x?x0xf32>, tensor<3x?x0xi32>)
// CHECK-NEXT:  = arr.juxtapose %[[S]], %[[B]] {test.note} : (i8, tensor<5x2x?xi32>) -> (tensor<?x?x?xi8>, tensor<5x2x?xi32>)
func.func @juxtapose(%a: tensor<3x?x0xf32>, %b: tensor<5x2x?xi32>, %s: i8) {
  %r:2 = arr.juxtapose %a, %b : (tensor<3x?x0xf32>, tensor<5x2x?xi32>) -> (tensor<3x?x0xf32>, tensor<3x?x0xi32>)
  %q:2 = arr.juxtapose %s, %b {test.note} : (i8, tensor<5x2x?xi32>) -> (tensor<?x?x?xi8>, tensor<5x2x?xi32>)
  return
}

// CHECK-LABEL: func.func @commutative_reduce(
// CHECK-SAME:  %[[A:.+]]: tensor<?x3xf32>, %[[ZERO:.+]]: f32)
// CHECK-NEXT:  = arr.reduce commutative [0, 1] (%[[X:.+]] = %[[A]] : tensor<?x3xf32>) from (%[[SUM:.+]] = %[[ZERO]] : f32) -> tensor<?xf32> {
// CHECK-NEXT:  %[[NEXT:.+]] = arith.addf %[[SUM]], %[[X]] : f32
// CHECK-NEXT:  arr.yield %[[NEXT]] : f32
// CHECK-NEXT:  }
func.func @commutative_reduce(%a: tensor<?x3xf32>, %zero: f32) {
  %r = arr.reduce commutative [0, 1] (%x = %a : tensor<?x3xf32>) from (%sum = %zero : f32) -> tensor<?xf32> {
    %next = arith.addf %sum, %x : f32
    arr.yield %next : f32
  }
  return
}

// CHECK-LABEL: func.func @associative_reduce(
// CHECK-SAME:  %[[A:.+]]: tensor<2x3xf32>, %[[S:.+]]: i32, %[[B:.+]]: tensor<3xf32>)
// CHECK-NEXT:  = arr.reduce associative [1, 0] (%[[X:.+]] = %[[A]] : tensor<2x3xf32>, %[[Y:.+]] = %[[S]] : i32) from (%[[P:.+]] = %[[B]] : tensor<3xf32>, %[[Q:.+]] = %[[S]] : i32) -> (tensor<3xf32>, tensor<3xi32>) {
// CHECK-NEXT:  arr.yield %[[X]], %[[Q]] : f32, i32
// CHECK-NEXT:  }
func.func @associative_reduce(%a: tensor<2x3xf32>, %s: i32, %b: tensor<3xf32>) {
  %r:2 = arr.reduce associative [1, 0] (%x = %a : tensor<2x3xf32>, %y = %s : i32) from (%p = %b : tensor<3xf32>, %q = %s : i32) -> (tensor<3xf32>, tensor<3xi32>) {
    arr.yield %x, %q : f32, i32
  }
  return
}

// CHECK-LABEL: func.func @ordered_reduce(
// CHECK-SAME:  %[[A:.+]]: tensor<?xi8>, %[[B:.+]]: tensor<?xi64>, %[[START:.+]]: i64)
// CHECK-NEXT:  = arr.reduce ordered [1] (%[[X:.+]] = %[[A]] : tensor<?xi8>, %[[Y:.+]] = %[[B]] : tensor<?xi64>) from (%[[LAST:.+]] = %[[START]] : i64) -> tensor<i64> attributes {test.note} {
// CHECK-NEXT:  arr.yield %[[Y]] : i64
// CHECK-NEXT:  }
func.func @ordered_reduce(%a: tensor<?xi8>, %b: tensor<?xi64>, %start: i64) {
  %r = arr.reduce ordered [1] (%x = %a : tensor<?xi8>, %y = %b : tensor<?xi64>) from (%last = %start : i64) -> tensor<i64> attributes {test.note} {
    arr.yield %y : i64
  }
  return
}

// CHECK-LABEL: func.func @select(
// CHECK-SAME:  %[[A:.+]]: tensor<4x4xf32>, %[[Z:.+]]: tensor<f32>, %[[I:.+]]: tensor<7xi32>, %[[J:.+]]: index)
// CHECK-NEXT:  = arr.select %[[A]][%[[I]], %[[J]]] : (tensor<4x4xf32>, tensor<7xi32>, index) -> tensor<7xf32>
// CHECK-NEXT:  = arr.select %[[A]][%[[J]], %[[J]]] {test.note} : (tensor<4x4xf32>, index, index) -> tensor<f32>
// CHECK-NEXT:  = arr.select %[[Z]][] : (tensor<f32>) -> tensor<f32>
func.func @select(%a: tensor<4x4xf32>, %z: tensor<f32>, %i: tensor<7xi32>, %j: index) {
  %r = arr.select %a[%i, %j] : (tensor<4x4xf32>, tensor<7xi32>, index) -> tensor<7xf32>
  %q = arr.select %a[%j, %j] {test.note} : (tensor<4x4xf32>, index, index) -> tensor<f32>
  %p = arr.select %z[] : (tensor<f32>) -> tensor<f32>
  return
}

// CHECK-LABEL: func.func @concatenate(
// CHECK-SAME:  %[[A:.+]]: tensor<2x3xi32>, %[[B:.+]]: tensor<5x4xi32>)
// CHECK-NEXT:  = arr.concatenate %[[A]], %[[B]] along 0 : (tensor<2x3xi32>, tensor<5x4xi32>) -> tensor<7x3xi32>
// CHECK-NEXT:  = arr.concatenate %[[A]] along 1 {test.note} : (tensor<2x3xi32>) -> tensor<2x?xi32>
func.func @concatenate(%a: tensor<2x3xi32>, %b: tensor<5x4xi32>) {
  %r = arr.concatenate %a, %b along 0 : (tensor<2x3xi32>, tensor<5x4xi32>) -> tensor<7x3xi32>
  %q = arr.concatenate %a along 1 {test.note} : (tensor<2x3xi32>) -> tensor<2x?xi32>
  return
}

// CHECK-LABEL: func.func @orient(
// CHECK-SAME:  %[[V:.+]]: tensor<3xf32>, %[[S:.+]]: f32, %[[N:.+]]: index)
// CHECK-NEXT:  = arr.orient %[[V]] [0, 1] : tensor<3xf32> -> tensor<?x3xf32>
// CHECK-NEXT:  = arr.orient %[[S]] [0, 0, 0] to [%[[N]], 4, inf] {test.note} : f32 -> tensor<?x4x?xf32>
// CHECK-NEXT:  = arr.orient %[[S]] [] : f32 -> tensor<f32>
func.func @orient(%v: tensor<3xf32>, %s: f32, %n: index) {
  %r = arr.orient %v [0, 1] : tensor<3xf32> -> tensor<?x3xf32>
  %q = arr.orient %s [0, 0, 0] to [%n, 4, inf] {test.note} : f32 -> tensor<?x4x?xf32>
  %p = arr.orient %s [] : f32 -> tensor<f32>
  return
}

// The printer leaves out what says nothing.
// CHECK-LABEL: func.func @unbounded_orient(
// CHECK-SAME:  %[[V:.+]]: tensor<3xf32>)
// CHECK-NEXT:  %[[R:.+]] = arr.orient %[[V]] [1, 0] : tensor<3xf32> -> tensor<3x?xf32>
func.func @unbounded_orient(%v: tensor<3xf32>) {
  %r = arr.orient %v [1, 0] to [inf] : tensor<3xf32> -> tensor<3x?xf32>
  return
}

// CHECK-LABEL: func.func @project(
// CHECK-SAME:  %[[A:.+]]: tensor<?x3xf32>, %[[Z:.+]]: tensor<i1>)
// CHECK-NEXT:  = arr.project %[[A]] [0, 1] : tensor<?x3xf32> -> tensor<3xf32>
// CHECK-NEXT:  = arr.project %[[Z]] [] {test.note} : tensor<i1> -> tensor<i1>
func.func @project(%a: tensor<?x3xf32>, %z: tensor<i1>) {
  %r = arr.project %a [0, 1] : tensor<?x3xf32> -> tensor<3xf32>
  %q = arr.project %z [] {test.note} : tensor<i1> -> tensor<i1>
  return
}

// CHECK-LABEL: func.func @affine(
// CHECK-SAME:  %[[C:.+]]: index, %[[D:.+]]: index, %[[N:.+]]: index)
// CHECK-NEXT:  = arr.affine %[[C]] + [%[[D]] : %[[N]], %[[C]] : 4, %[[D]] : inf] : index -> tensor<?x4x?xindex>
// CHECK-NEXT:  = arr.affine %[[C]] + [] {test.note} : index -> tensor<index>
func.func @affine(%c: index, %d: index, %n: index) {
  %r = arr.affine %c + [%d : %n, %c : 4, %d : inf] : index -> tensor<?x4x?xindex>
  %q = arr.affine %c + [] {test.note} : index -> tensor<index>
  return
}

// CHECK-LABEL: func.func @partially_affine(
// CHECK-SAME:  %[[STARTS:.+]]: tensor<3xi32>, %[[SLOPES:.+]]: tensor<3xi32>)
// CHECK-NEXT:  = arr.affine %[[STARTS]] + [_, %[[SLOPES]] : 8] : tensor<3xi32> -> tensor<3x8xi32>
func.func @partially_affine(%starts: tensor<3xi32>, %slopes: tensor<3xi32>) {
  %r = arr.affine %starts + [_, %slopes : 8] : tensor<3xi32> -> tensor<3x8xi32>
  return
}
