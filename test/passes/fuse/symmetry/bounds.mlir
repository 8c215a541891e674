// A polyhedral guard in a fold becomes its bounds.

// RUN: arr-opt %s --arr-infer-symmetry --arr-fuse | FileCheck %s
// RUN: arr-opt %s --arr-configure=disable=symmetry --arr-infer-symmetry --arr-fuse | FileCheck %s --check-prefix=OFF
// RUN: arr-agree %s --passes arr-infer-symmetry,arr-fuse --native

// OFF-LABEL: @triangle(
// OFF: %[[N:.+]] = arr.dim
// OFF: arr.fold commutative (%{{.+}} < %[[N]])
// OFF: arith.select

!v = tensor<?xi64>

// Row i has i + 1 terms, and no guard is left among them.
// CHECK-LABEL: @triangle(
// CHECK: arr.fold
// CHECK-NOT: {{arith.cmpi|arith.select|scf.if}}
// CHECK: combine
func.func @triangle(%v: !v) -> !v {
  %zero = arith.constant 0 : i64
  %n = arr.dim %v, 0 : !v
  %r = arr.generate (%i < %n) -> !v {
    %sum = arr.fold commutative (%j < %n) from (%zero : i64) {
      %in = arith.cmpi sle, %j, %i : index
      %own = arr.extract %v[%i] in_bounds : !v
      %other = arr.extract %v[%j] in_bounds : !v
      %x = arith.xori %own, %other : i64
      %term = arith.select %in, %x, %zero : i64
      arr.yield %term : i64
    } combine (%s: i64, %y: i64) {
      %t = arith.addi %s, %y : i64
      arr.yield %t : i64
    }
    arr.yield %sum : i64
  }
  return %r : !v
}

// The width is a run-time value.
// CHECK-LABEL: @band(
// CHECK: arr.fold
// CHECK-NOT: {{arith.cmpi|arith.select|scf.if}}
// CHECK: combine
func.func @band(%v: !v, %width: index {test.special}) -> !v {
  %zero = arith.constant 0 : i64
  %n = arr.dim %v, 0 : !v
  %r = arr.generate (%i < %n) -> !v {
    %sum = arr.fold commutative (%j < %n) from (%zero : i64) {
      %d = arith.subi %i, %j : index
      %e = arith.subi %j, %i : index
      %below = arith.cmpi sle, %d, %width : index
      %above = arith.cmpi sle, %e, %width : index
      %in = arith.andi %below, %above : i1
      %x = arr.extract %v[%j] in_bounds : !v
      %term = arith.select %in, %x, %zero : i64
      arr.yield %term : i64
    } combine (%s: i64, %y: i64) {
      %t = arith.addi %s, %y : i64
      arr.yield %t : i64
    }
    arr.yield %sum : i64
  }
  return %r : !v
}

// A fold over both axes becomes one within another.
// CHECK-LABEL: @whole_band(
// CHECK: arr.fold commutative (%{{[^,]*}}) from
// CHECK: arr.fold
// CHECK-NOT: {{arith.cmpi|arith.select|scf.if}}
// CHECK: combine
func.func @whole_band(%v: !v, %width: index) -> i64 {
  %zero = arith.constant 0 : i64
  %n = arr.dim %v, 0 : !v
  %sum = arr.fold commutative (%i < %n, %j < %n) from (%zero : i64) {
    %d = arith.subi %i, %j : index
    %e = arith.subi %j, %i : index
    %below = arith.cmpi sle, %d, %width : index
    %above = arith.cmpi sle, %e, %width : index
    %in = arith.andi %below, %above : i1
    %x = arr.extract %v[%j] in_bounds : !v
    %term = arith.select %in, %x, %zero : i64
    arr.yield %term : i64
  } combine (%s: i64, %y: i64) {
    %t = arith.addi %s, %y : i64
    arr.yield %t : i64
  }
  return %sum : i64
}

// An equality is two hyperplanes.
// CHECK-LABEL: @equality(
// CHECK: arr.fold
// CHECK-NOT: {{arith.cmpi|arith.select|scf.if}}
// CHECK: combine
func.func @equality(%v: !v) -> !v {
  %zero = arith.constant 0 : i64
  %n = arr.dim %v, 0 : !v
  %r = arr.generate (%i < %n) -> !v {
    %sum = arr.fold commutative (%j < %n) from (%zero : i64) {
      %twice = arith.addi %j, %j : index
      %in = arith.cmpi eq, %twice, %i : index
      %x = arr.extract %v[%j] in_bounds : !v
      %term = arith.select %in, %x, %zero : i64
      arr.yield %term : i64
    } combine (%s: i64, %y: i64) {
      %t = arith.addi %s, %y : i64
      arr.yield %t : i64
    }
    arr.yield %sum : i64
  }
  return %r : !v
}

// Each convex part gets a fold, in order, and where they overlap a term counts once.
// CHECK-LABEL: @union(
// CHECK: arr.fold
// CHECK-NOT: {{arith.cmpi|arith.select|scf.if}}
// CHECK: combine
// CHECK: arr.fold
// CHECK-NOT: {{arith.cmpi|arith.select|scf.if}}
// CHECK: combine
func.func @union(%v: !v, %k: index) -> !v {
  %zero = arith.constant 0 : i64
  %n = arr.dim %v, 0 : !v
  %r = arr.generate (%i < %n) -> !v {
    %sum = arr.fold ordered (%j < %n) from (%zero : i64) {
      %early = arith.cmpi slt, %j, %k : index
      %diagonal = arith.cmpi eq, %i, %j : index
      %in = arith.ori %early, %diagonal : i1
      %x = arr.extract %v[%j] in_bounds : !v
      %term = arith.select %in, %x, %zero : i64
      arr.yield %term : i64
    } combine (%s: i64, %y: i64) {
      %t = arith.addi %s, %y : i64
      arr.yield %t : i64
    }
    arr.yield %sum : i64
  }
  return %r : !v
}

// The terms outside the guard count too.
// CHECK-LABEL: @constant_outside(
// CHECK: arr.fold
// CHECK-NOT: {{arith.cmpi|arith.select|scf.if}}
// CHECK: combine
func.func @constant_outside(%v: !v, %other: i64) -> !v {
  %zero = arith.constant 0 : i64
  %n = arr.dim %v, 0 : !v
  %r = arr.generate (%i < %n) -> !v {
    %sum = arr.fold commutative (%j < %n) from (%zero : i64) {
      %in = arith.cmpi sgt, %j, %i : index
      %x = arr.extract %v[%j] in_bounds : !v
      %term = arith.select %in, %x, %other : i64
      arr.yield %term : i64
    } combine (%s: i64, %y: i64) {
      %t = arith.addi %s, %y : i64
      arr.yield %t : i64
    }
    arr.yield %sum : i64
  }
  return %r : !v
}

// A mask may be a factor. What is left is a running sum.
// CHECK-LABEL: @factor(
// CHECK: arr.sweep
// CHECK-NOT: arith.cmpi
// CHECK: return
func.func @factor(%v: !v) -> !v {
  %zero = arith.constant 0 : i64
  %n = arr.dim %v, 0 : !v
  %r = arr.generate (%i < %n) -> !v {
    %sum = arr.fold commutative (%j < %n) from (%zero : i64) {
      %in = arith.cmpi sle, %j, %i : index
      %x = arr.extract %v[%j] in_bounds : !v
      %one = arith.extui %in : i1 to i64
      %term = arith.muli %one, %x : i64
      arr.yield %term : i64
    } combine (%s: i64, %y: i64) {
      %t = arith.addi %s, %y : i64
      arr.yield %t : i64
    }
    arr.yield %sum : i64
  }
  return %r : !v
}

// The form may wrap, so a test at run time chooses between bounds and the guard.
// CHECK-LABEL: @may_wrap(
// CHECK: scf.if
// CHECK: arr.fold
// CHECK-NOT: arith.cmpi
// CHECK: } else {
// CHECK: arr.fold
// CHECK: arith.cmpi
// CHECK: combine
func.func @may_wrap(%v: !v, %slope: index {test.special}) -> !v {
  %zero = arith.constant 0 : i64
  %n = arr.dim %v, 0 : !v
  %r = arr.generate (%i < %n) -> !v {
    %sum = arr.fold commutative (%j < %n) from (%zero : i64) {
      %form = arith.muli %slope, %j : index
      %in = arith.cmpi sle, %form, %i : index
      %x = arr.extract %v[%j] in_bounds : !v
      %term = arith.select %in, %x, %zero : i64
      arr.yield %term : i64
    } combine (%s: i64, %y: i64) {
      %t = arith.addi %s, %y : i64
      arr.yield %t : i64
    }
    arr.yield %sum : i64
  }
  return %r : !v
}

// A parabola is no polyhedron.
// CHECK-LABEL: @curved(
// CHECK: %[[N:.+]] = arr.dim
// CHECK: arr.fold {{.+}} (%{{.+}} < %[[N]])
func.func @curved(%v: !v) -> !v {
  %zero = arith.constant 0 : i64
  %n = arr.dim %v, 0 : !v
  %r = arr.generate (%i < %n) -> !v {
    %sum = arr.fold commutative (%j < %n) from (%zero : i64) {
      %square = arith.muli %j, %j : index
      %in = arith.cmpi sle, %square, %i : index
      %x = arr.extract %v[%j] in_bounds : !v
      %term = arith.select %in, %x, %zero : i64
      arr.yield %term : i64
    } combine (%s: i64, %y: i64) {
      %t = arith.addi %s, %y : i64
      arr.yield %t : i64
    }
    arr.yield %sum : i64
  }
  return %r : !v
}

// An ordered fold must take each step outside the guard, unless it has a closed form.
// CHECK-LABEL: @ordered_outside(
// CHECK: %[[N:.+]] = arr.dim
// CHECK: arr.fold {{.+}} (%{{.+}} < %[[N]])
func.func @ordered_outside(%v: !v, %other: i64) -> !v {
  %zero = arith.constant 0 : i64
  %n = arr.dim %v, 0 : !v
  %r = arr.generate (%i < %n) -> !v {
    %sum = arr.fold ordered (%j < %n) from (%zero : i64) {
      %in = arith.cmpi sle, %j, %i : index
      %x = arr.extract %v[%j] in_bounds : !v
      %term = arith.select %in, %x, %other : i64
      arr.yield %term : i64
    } combine (%s: i64, %y: i64) {
      %t = arith.muli %s, %y : i64
      arr.yield %t : i64
    }
    arr.yield %sum : i64
  }
  return %r : !v
}

// A window is cut only at the edge of the array, so it keeps its length.
// CHECK-LABEL: @padding(
// CHECK: arr.fold commutative (%{{.+}} < 40)
func.func @padding(%v: !v) -> !v {
  %zero = arith.constant 0 : i64
  %n = arr.dim %v, 0 : !v
  %r = arr.generate (%i < %n) -> !v {
    %sum = arr.fold commutative (%j < 40) from (%zero : i64) {
      %at = arith.addi %i, %j : index
      %in = arith.cmpi slt, %at, %n : index
      %term = scf.if %in -> i64 {
        %x = arr.extract %v[%at] : !v
        scf.yield %x : i64
      } else {
        scf.yield %zero : i64
      }
      arr.yield %term : i64
    } combine (%s: i64, %y: i64) {
      %t = arith.addi %s, %y : i64
      arr.yield %t : i64
    }
    arr.yield %sum : i64
  }
  return %r : !v
}
