// An update in a loop costs what it writes: nothing keeps its source, so no trip takes a second reference to that.

// RUN: arr-opt %s --arr-configure='remarks brief' --arr-fuse --verify-diagnostics | FileCheck %s
// RUN: arr-opt %s --arr-pipeline | grep 'llvm.call @arr_retain' | count 1
// RUN: arr-agree %s --each-pass --native

!v = tensor<?xi64>

// CHECK-LABEL:   func.func @late_read(
// CHECK-COUNT-2: arr.extract
// CHECK-COUNT-2: arr.update
func.func @late_read(%first: !v {test.extents = [9, 40]}) -> !v {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c5 = arith.constant 5 : index
  %last = scf.for %i = %c0 to %c5 step %c1 iter_args(%a = %first) -> !v {
    %y = arr.extract %a[%c5] : !v
    %b = arr.update %a () : !v { arr.assign %y at [%i] : i64 }
    %x = arr.extract %a[%i] : !v
    %c = arr.update %b () : !v { arr.assign %x at [%c5] : i64 }
    scf.yield %c : !v
  }
  return %last : !v
}

// CHECK-LABEL: func.func @window(
// CHECK-NOT:   arr.generate
// CHECK:       arr.update
func.func @window(%first: !v {test.extents = [9, 40]}, %width: index {test.range = [0, 4]}) -> !v {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c5 = arith.constant 5 : index
  %last = scf.for %i = %c0 to %c5 step %c1 iter_args(%a = %first) -> !v {
    %b = arr.update %a (%j < %width) : !v {
      %to = arith.addi %i, %j : index
      %from = arith.addi %to, %c1 : index
      %x = arr.extract %a[%from] : !v
      arr.assign %x at [%to] : i64
    }
    scf.yield %b : !v
  }
  return %last : !v
}

// CHECK-LABEL: func.func @chosen(
// CHECK:       scf.if
// CHECK-NEXT:    arr.update
// CHECK-NOT:   arr.generate
func.func @chosen(%first: !v {test.extents = [9, 40]}, %x: i64, %stop: index {test.range = [0, 5]}) -> !v {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c5 = arith.constant 5 : index
  %last = scf.for %i = %c0 to %c5 step %c1 iter_args(%a = %first) -> !v {
    %b = arr.update %a () : !v { arr.assign %x at [%i] : i64 }
    %wanted = arith.cmpi slt, %i, %stop : index
    %c = arr.map (%new = %b : !v, %old = %a : !v) -> !v {
      %either = arith.select %wanted, %new, %old : i64
      arr.yield %either : i64
    }
    scf.yield %c : !v
  }
  return %last : !v
}

// CHECK-LABEL: func.func @replaced(
// CHECK-NOT:   arr.generate
// CHECK:       arr.update
func.func @replaced(%first: !v {test.extents = [9, 40]}, %x: i64) -> !v {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c5 = arith.constant 5 : index
  %last = scf.for %i = %c0 to %c5 step %c1 iter_args(%a = %first) -> !v {
    %b = arr.replace %a[%i] with %x : (!v, i64) -> !v
    scf.yield %b : !v
  }
  return %last : !v
}

// The read needs both arrays, so the copy stays.
// CHECK-LABEL: func.func @both(
func.func @both(%first: !v {test.extents = [9, 40]}, %x: i64) -> !v {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c5 = arith.constant 5 : index
  %last = scf.for %i = %c0 to %c5 step %c1 iter_args(%a = %first) -> !v {
    // expected-remark-re @+1 {{copies its source on each trip, as 'arr.extract' at {{.+}} still needs that}}
    %b = arr.update %a () : !v { arr.assign %x at [%i] : i64 }
    %word = arr.extract %b[%c1] : !v
    %signed = arith.index_cast %word : i64 to index
    %at = arith.remui %signed, %c5 : index
    %y = arr.extract %a[%at] : !v
    %c = arr.update %b () : !v { arr.assign %y at [%c0] : i64 }
    scf.yield %c : !v
  }
  return %last : !v
}
