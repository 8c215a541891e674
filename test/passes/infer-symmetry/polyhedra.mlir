// Affine Booleans and polyhedra, from section 10 of Shafarenko's paper.

// RUN: arr-opt %s --arr-infer-symmetry | FileCheck %s
// RUN: arr-agree %s --passes arr-infer-symmetry --passes arr-infer-symmetry,arr-fuse --native

!mask = tensor<9x9xi1>

// The bound is a run-time value, and may be any.
// CHECK-LABEL: @half_space(
// CHECK: arr.generate {{.*}}<symmetry = [as, as], parts = [1]>>
func.func @half_space(%k: index {test.special}) -> !mask {
  %r = arr.generate (%i < 9, %j < 9) -> !mask {
    %d = arith.subi %i, %j : index
    %in = arith.cmpi sle, %d, %k : index
    arr.yield %in : i1
  }
  return %r : !mask
}

// A run-time step is known not to wrap by its width.
// CHECK-LABEL: @run_time_slope(
// CHECK: arr.generate {{.*}}<symmetry = [as, as], parts = [1]>>
func.func @run_time_slope(%slope: i32 {test.special}) -> !mask {
  %a = arith.index_cast %slope : i32 to index
  %r = arr.generate (%i < 9, %j < 9) -> !mask {
    %ai = arith.muli %a, %i : index
    %in = arith.cmpi sge, %ai, %j : index
    arr.yield %in : i1
  }
  return %r : !mask
}

// The form is affine in wrapping arithmetic, but its sign changes more than once.
// CHECK-LABEL: @wraps(
// CHECK: arr.affine {{.*}}<symmetry = [as]>>
// CHECK: arr.map {{.*}} -> tensor<9xi1> {
func.func @wraps() -> tensor<9xi1> {
  %zero = arith.constant 0 : i8
  %step = arith.constant 100 : i8
  %form = arr.affine %zero + [%step : 9] : i8 -> tensor<9xi8>
  %r = arr.map (%x = %form : tensor<9xi8>) -> tensor<9xi1> {
    %in = arith.cmpi sge, %x, %zero : i8
    arr.yield %in : i1
  }
  return %r : tensor<9xi1>
}

// CHECK-LABEL: @connectives(
// CHECK: arr.generate {{.*}}parts = [2]>>, {{.*}}parts = [1]>>)
// CHECK: arr.map {{.*}} -> ({{.*}}parts = [3]>>, {{.*}}parts = [2, 1]>>, {{.*}}parts = [1, 1]>>)
func.func @connectives(%k: index) -> (!mask, !mask, !mask) {
  %diagonal, %top = arr.generate (%i < 9, %j < 9) -> (!mask, !mask) {
    %on = arith.cmpi eq, %i, %j : index
    %above = arith.cmpi slt, %i, %k : index
    arr.yield %on, %above : i1, i1
  }
  %true = arith.constant true
  %r:3 = arr.map (%p = %diagonal : !mask, %q = %top : !mask) -> (!mask, !mask, !mask) {
    %and = arith.andi %p, %q : i1
    %or = arith.ori %p, %q : i1
    %not = arith.xori %p, %true : i1
    arr.yield %and, %or, %not : i1, i1, i1
  }
  return %r#0, %r#1, %r#2 : !mask, !mask, !mask
}

// Each trip adds a part, so the type widens to a plain array.
// CHECK-LABEL: @widens(
// CHECK: scf.for {{.*}} -> (tensor<9x9xi1>)
func.func @widens(%n: index) -> !mask {
  %c0 = arith.constant 0 : index
  %c2 = arith.constant 2 : index
  %none = arith.constant dense<false> : !mask
  %r = scf.for %k = %c0 to %n step %c2 iter_args(%union = %none) -> !mask {
    %line = arr.generate (%i < 9, %j < 9) -> !mask {
      %d = arith.addi %i, %j : index
      %on = arith.cmpi eq, %d, %k : index
      arr.yield %on : i1
    }
    %next = arr.map (%p = %union : !mask, %q = %line : !mask) -> !mask {
      %or = arith.ori %p, %q : i1
      arr.yield %or : i1
    }
    scf.yield %next : !mask
  }
  return %r : !mask
}

// P(k, m) := I >= 0 adds or replaces a hyperplane, true removes it, and false wipes out its part.
// CHECK-LABEL: @edits(
// CHECK-COUNT-4: arr.replace {{.*}} -> {{.*}}<symmetry = [ns, ns, as, as], parts = [1]
// CHECK: arr.polyhedron {{.*}} -> {{.*}}<symmetry = [as, as], parts = [2, 2]>>
// CHECK: arr.replace {{.*}} -> {{.*}}<symmetry = [ns, ns, as, as], parts = [1]
// CHECK: arr.concatenate {{.*}} -> {{.*}}<symmetry = [ns, ns, as, as], parts = [1]
// CHECK: arr.polyhedron {{.*}} -> {{.*}}<symmetry = [as, as], parts = [2, 2, 2, 2]>>
func.func @edits(%part: index {test.range = [0, 1]}, %plane: index {test.range = [0, 1]}, %k: index)
    -> (!mask, !mask) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %true = arith.constant true
  %false = arith.constant false
  %below, %near = arr.generate (%i < 9, %j < 9) -> (!mask, !mask) {
    %p = arith.cmpi sge, %i, %j : index
    %sum = arith.addi %i, %j : index
    %q = arith.cmpi sle, %sum, %k : index
    arr.yield %p, %q : i1, i1
  }
  %all = arr.orient %below [0, 0, 1, 1] to [2, 2] : !mask -> tensor<2x2x9x9xi1>
  %t1 = arr.replace %all[%c0, %c1] with %near : (tensor<2x2x9x9xi1>, !mask) -> tensor<2x2x9x9xi1>
  %t2 = arr.replace %t1[%c1, %c0] with %near : (tensor<2x2x9x9xi1>, !mask) -> tensor<2x2x9x9xi1>
  %t3 = arr.replace %t2[%part, %plane] with %true : (tensor<2x2x9x9xi1>, i1) -> tensor<2x2x9x9xi1>
  %t4 = arr.replace %t3[%c1, %plane] with %false : (tensor<2x2x9x9xi1>, i1) -> tensor<2x2x9x9xi1>
  %first = arr.polyhedron %t4 : tensor<2x2x9x9xi1> -> !mask
  %wiped = arr.replace %t3[%part] with %false : (tensor<2x2x9x9xi1>, i1) -> tensor<2x2x9x9xi1>
  %more = arr.concatenate %wiped, %t4 along 0 : (tensor<2x2x9x9xi1>, tensor<2x2x9x9xi1>) -> tensor<4x2x9x9xi1>
  %second = arr.polyhedron %more : tensor<4x2x9x9xi1> -> !mask
  return %first, %second : !mask, !mask
}
