// RUN: arr-opt %s --arr-unpredicate-updates | FileCheck %s
// RUN: arr-opt %s --arr-fuse --arr-vectorize | FileCheck %s --check-prefix=STORED
// RUN: arr-agree %s --passes arr-unpredicate-updates --native

!m = tensor<24x24xi32>

// The pivot's row and column lie outside the box, so the update reads the buffer that it writes.
// CHECK-LABEL: @eliminate
// CHECK: arr.update
// CHECK-NOT: arith.select
// STORED-LABEL: @eliminate
// STORED: arr.reload
func.func @eliminate(%start: !m) -> !m {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c24 = arith.constant 24 : index
  %r = scf.for %k = %c0 to %c24 step %c1 iter_args(%a = %start) -> !m {
    %new = arr.generate (%i < 24, %j < 24) -> !m {
      %below = arith.cmpi sgt, %i, %k : index
      %right = arith.cmpi sgt, %j, %k : index
      %within = arith.andi %below, %right : i1
      %old = arr.extract %a[%i, %j] in_bounds : !m
      %column = arr.extract %a[%i, %k] in_bounds : !m
      %row = arr.extract %a[%k, %j] in_bounds : !m
      %term = arith.muli %column, %row : i32
      %changed = arith.subi %old, %term : i32
      %element = arith.select %within, %changed, %old : i32
      arr.yield %element : i32
    }
    scf.yield %new : !m
  }
  return %r : !m
}

// CHECK-LABEL: @reads_within_the_box
// CHECK-NOT: arr.update
// STORED-LABEL: @reads_within_the_box
// STORED-NOT: arr.reload
func.func @reads_within_the_box(%start: !m) -> !m {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c24 = arith.constant 24 : index
  %r = scf.for %k = %c0 to %c24 step %c1 iter_args(%a = %start) -> !m {
    %new = arr.generate (%i < 24, %j < 24) -> !m {
      %below = arith.cmpi sgt, %i, %k : index
      %right = arith.cmpi sgt, %j, %k : index
      %within = arith.andi %below, %right : i1
      %old = arr.extract %a[%i, %j] in_bounds : !m
      %term = arr.extract %a[%j, %i] in_bounds : !m
      %changed = arith.subi %old, %term : i32
      %element = arith.select %within, %changed, %old : i32
      arr.yield %element : i32
    }
    scf.yield %new : !m
  }
  return %r : !m
}

// CHECK-LABEL: @triangle
// CHECK-NOT: arr.update
func.func @triangle(%start: !m) -> !m {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c24 = arith.constant 24 : index
  %r = scf.for %k = %c0 to %c24 step %c1 iter_args(%a = %start) -> !m {
    %new = arr.generate (%i < 24, %j < 24) -> !m {
      %within = arith.cmpi sgt, %i, %j : index
      %old = arr.extract %a[%i, %j] in_bounds : !m
      %term = arith.index_cast %k : index to i32
      %changed = arith.subi %old, %term : i32
      %element = arith.select %within, %changed, %old : i32
      arr.yield %element : i32
    }
    scf.yield %new : !m
  }
  return %r : !m
}
