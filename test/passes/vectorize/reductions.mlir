// Reductions in lanes and on threads. A start value counts once, and order is kept where the kind demands it.

// RUN: arr-opt %s --arr-vectorize | FileCheck %s
// RUN: arr-agree %s --native --threads 1,3 --extents 0,1,7,8,9,100001

// CHECK-LABEL: func.func @start_counts_once(
// CHECK:       arr.parallel
// CHECK:         arith.addi {{.+}} : vector<8xi32>
// CHECK:         arith.addi {{.+}} : vector<4xi32>
func.func @start_counts_once(%a: tensor<?xi32>, %start: i32) -> i32 {
  %n = arr.dim %a, 0 : tensor<?xi32>
  %total = arr.fold commutative (%i < %n lanes 8) from (%start : i32) {
    %x = arr.extract %a[%i] : tensor<?xi32>
    arr.yield %x : i32
  } combine (%sum: i32, %x: i32) {
    %next = arith.addi %sum, %x : i32
    arr.yield %next : i32
  }
  return %total : i32
}

// x + y + xy has an identity, but not one that we know, so a flag says which lanes have a value yet.
// CHECK-LABEL: func.func @unknown_identity(
// CHECK:       scf.for {{.+}} -> (vector<4xi32>, vector<4xi1>)
func.func @unknown_identity(%a: tensor<?xi32>, %start: i32) -> i32 {
  %n = arr.dim %a, 0 : tensor<?xi32>
  %total = arr.fold commutative (%i < %n lanes 4) from (%start : i32) {
    %x = arr.extract %a[%i] : tensor<?xi32>
    %even = arith.addi %x, %x : i32
    arr.yield %even : i32
  } combine (%x: i32, %y: i32) {
    %sum = arith.addi %x, %y : i32
    %product = arith.muli %x, %y : i32
    %next = arith.addi %sum, %product : i32
    arr.yield %next : i32
  }
  return %total : i32
}

// Composing affine maps is associative only: threads take stretches, and there are no lanes.
// CHECK-LABEL: func.func @associative(
// CHECK:       arr.parallel
// CHECK-NOT:   vector<
func.func @associative(%a: tensor<?xi32>, %scale: i32, %shift: i32) -> (i32, i32) {
  %one = arith.constant 1 : i32
  %n = arr.dim %a, 0 : tensor<?xi32>
  %map:2 = arr.fold associative (%i < %n) from (%scale : i32, %shift : i32) {
    %x = arr.extract %a[%i] : tensor<?xi32>
    %odd = arith.ori %x, %one : i32
    arr.yield %odd, %x : i32, i32
  } combine (%m: i32, %c: i32, %then_m: i32, %then_c: i32) {
    %both_m = arith.muli %m, %then_m : i32
    %moved = arith.muli %c, %then_m : i32
    %both_c = arith.addi %moved, %then_c : i32
    arr.yield %both_m, %both_c : i32, i32
  }
  return %map#0, %map#1 : i32, i32
}

// CHECK-LABEL: func.func @ordered(
// CHECK-NOT:   arr.parallel
// CHECK-NOT:   vector<
func.func @ordered(%a: tensor<?xf32>, %start: f32) -> f32 {
  %n = arr.dim %a, 0 : tensor<?xf32>
  %total = arr.fold ordered (%i < %n) from (%start : f32) {
    %x = arr.extract %a[%i] : tensor<?xf32>
    arr.yield %x : f32
  } combine (%sum: f32, %x: f32) {
    %next = arith.addf %sum, %x : f32
    arr.yield %next : f32
  }
  return %total : f32
}
