// The edges of moving and ending loops: casts, cells of rank 0, and faults that must stay.

// RUN: arr-opt %s --arr-fuse | FileCheck %s
// RUN: arr-agree %s --passes arr-fuse --native

// A cast of the next state feeds a scalar that all the rows read.
// CHECK-LABEL: func.func @cast_of_the_step(
// CHECK:       scf.for
// CHECK:         arr.generate
func.func @cast_of_the_step(%a: tensor<64xi32>, %t: index {test.extents = [2, 3]}) -> tensor<?xi32> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %z = arith.constant 1 : i32
  %b = arr.cast %a : tensor<64xi32> -> tensor<?xi32>
  %r:2 = scf.for %s = %c0 to %t step %c1 iter_args(%x = %b, %k = %z) -> (tensor<?xi32>, i32) {
    %y = arr.generate (%i < 64) -> tensor<64xi32> {
      %e = arr.extract %x[%i] : tensor<?xi32>
      %h = arith.addi %e, %k : i32
      arr.yield %h : i32
    }
    %d = arr.cast %y : tensor<64xi32> -> tensor<?xi32>
    %p = arith.cmpi sgt, %k, %z : i32
    %n = scf.if %p -> i32 {
      scf.yield %z : i32
    } else {
      %u = arr.update %d (%j < 1) : tensor<?xi32> { arr.assign %k at [%s] : i32 }
      %e = arr.extract %u[%c0] : tensor<?xi32>
      scf.yield %e : i32
    }
    scf.yield %d, %n : tensor<?xi32>, i32
  }
  return %r#0 : tensor<?xi32>
}

// The step reads a cast that stands in the loop.
// CHECK-LABEL: func.func @cast_in_the_body(
// CHECK:       scf.for
func.func @cast_in_the_body(%a: tensor<64xi32>, %w: tensor<3xi32>, %v: tensor<?xi32> {test.extents = [3, 4]}, %t: index {test.extents = [2, 3]}) -> tensor<64xi32> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %z = arith.constant 0 : i32
  %r = scf.for %s = %c0 to %t step %c1 iter_args(%x = %a) -> tensor<64xi32> {
    %d = arr.cast %w : tensor<3xi32> -> tensor<?xi32>
    %y = arr.generate (%i < 64) -> tensor<64xi32> {
      %e = arr.extract %x[%i] : tensor<64xi32>
      %p = arith.cmpi sgt, %e, %z : i32
      %u = scf.if %p -> tensor<?xi32> { scf.yield %d : tensor<?xi32> } else { scf.yield %v : tensor<?xi32> }
      %g = arr.extract %u[%s] : tensor<?xi32>
      %h = arith.addi %e, %g : i32
      arr.yield %h : i32
    }
    scf.yield %y : tensor<64xi32>
  }
  return %r : tensor<64xi32>
}

// A cell of rank 0 is carried as a scalar.
// CHECK-LABEL: func.func @scalar_cell(
// CHECK:       arr.generate
// CHECK:         scf.for {{.+}} -> (i32)
func.func @scalar_cell(%a: tensor<64xi32>, %w: tensor<3xi32>, %t: index {test.extents = [2, 3]}) -> tensor<64xi32> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %r = scf.for %s = %c0 to %t step %c1 iter_args(%x = %a) -> tensor<64xi32> {
    %y = arr.generate (%i < 64) -> tensor<64xi32> {
      %e = arr.extract %x[%i] : tensor<64xi32>
      %c = arr.reduce commutative [1] (%q = %w : tensor<3xi32>) from (%u = %e : i32) -> tensor<i32> {
        %h = arith.muli %q, %u : i32
        arr.yield %h : i32
      }
      arr.yield %c : tensor<i32>
    }
    scf.yield %y : tensor<64xi32>
  }
  return %r : tensor<64xi32>
}

// With no rows, a check in the loop still runs.
// CHECK-LABEL: func.func @check_without_rows(
// CHECK:       scf.for
// CHECK:         arr.generate
func.func @check_without_rows(%a: tensor<?xi32> {test.extents = [0, 0]}, %t: index {test.extents = [5, 6]}) -> tensor<?xi32> attributes {test.faults} {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c3 = arith.constant 3 : index
  %n = arr.dim %a, 0 : tensor<?xi32>
  %r = scf.for %s = %c0 to %t step %c1 iter_args(%x = %a) -> tensor<?xi32> {
    %ok = arith.cmpi slt, %s, %c3 : index
    arr.check %ok, "too many steps"
    %y = arr.generate (%i < %n) -> tensor<?xi32> {
      %e = arr.extract %x[%i] : tensor<?xi32>
      %h = arith.muli %e, %e : i32
      arr.yield %h : i32
    }
    scf.yield %y : tensor<?xi32>
  }
  return %r : tensor<?xi32>
}

// So does that of the step.
// CHECK-LABEL: func.func @zero_step_without_rows(
// CHECK:       scf.for
// CHECK:         arr.generate
func.func @zero_step_without_rows(%a: tensor<?xi32> {test.extents = [0, 0]}, %t: index {test.extents = [0, 0]}) -> tensor<?xi32> attributes {test.faults} {
  %c0 = arith.constant 0 : index
  %n = arr.dim %a, 0 : tensor<?xi32>
  %r = scf.for %s = %c0 to %t step %t iter_args(%x = %a) -> tensor<?xi32> {
    %y = arr.generate (%i < %n) -> tensor<?xi32> {
      %e = arr.extract %x[%i] : tensor<?xi32>
      %h = arith.muli %e, %e : i32
      arr.yield %h : i32
    }
    scf.yield %y : tensor<?xi32>
  }
  return %r : tensor<?xi32>
}

// A state at rest does not end a loop whose callee has a check.
// CHECK-LABEL: func.func @check_in_a_callee(
// CHECK-NOT:   scf.while
func.func private @refuse_late(%s: index, %d: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c18 = arith.constant 18 : index
  %ok = arith.cmpi slt, %s, %c18 : index
  arr.check %ok, "too late"
  %p = arith.cmpi sgt, %d, %c0 : index
  scf.if %p {
    %e = arith.subi %d, %c1 : index
    func.call @refuse_late(%s, %e) : (index, index) -> ()
  }
  return
}

func.func @check_in_a_callee(%a: tensor<40xi8>) -> tensor<40xi8> attributes {test.faults} {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c20 = arith.constant 20 : index
  %two = arith.constant 2 : i8
  %r = arr.generate (%i < 40) -> tensor<40xi8> {
    %e = arr.extract %a[%i] : tensor<40xi8>
    %y = scf.for %s = %c0 to %c20 step %c1 iter_args(%x = %e) -> i8 {
      func.call @refuse_late(%s, %c1) : (index, index) -> ()
      %p = arith.cmpi sgt, %x, %two : i8
      %d = arith.divsi %x, %two : i8
      %h = arith.select %p, %d, %x : i8
      scf.yield %h : i8
    }
    arr.yield %y : i8
  }
  return %r : tensor<40xi8>
}
