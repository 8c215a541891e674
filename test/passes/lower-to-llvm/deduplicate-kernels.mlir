// `../kernels` compares the values and the faults.

// RUN: arr-opt %s --arr-deduplicate-kernels | FileCheck %s --implicit-check-not=@equal

// CHECK: func.func private @first(
func.func private @first(%x: i32, %ok: i1) -> i32 attributes {arr.kernel} {
  %c = arith.constant 2 : i32
  arr.check %ok, "one" loc("a":1:1)
  arr.check %ok, "two" loc("a":1:1)
  %r = arith.subi %x, %c : i32
  return %r : i32
}

func.func private @equal(%x: i32, %ok: i1) -> i32 attributes {arr.kernel} {
  arr.check %ok, "one" loc("b":2:2)
  arr.check %ok, "two" loc("b":2:2)
  %c = arith.constant 2 : i32
  %r = arith.subi %x, %c : i32
  return %r : i32
}

// One place cannot stand for two.
func.func private @two_places(%x: i32, %ok: i1) -> i32 attributes {arr.kernel} {
  %c = arith.constant 2 : i32
  arr.check %ok, "one" loc("c":1:1)
  arr.check %ok, "two" loc("c":2:1)
  %r = arith.subi %x, %c : i32
  return %r : i32
}

func.func private @other_constant(%x: i32, %ok: i1) -> i32 attributes {arr.kernel} {
  %c = arith.constant 3 : i32
  arr.check %ok, "one" loc("a":1:1)
  arr.check %ok, "two" loc("a":1:1)
  %r = arith.subi %x, %c : i32
  return %r : i32
}

func.func private @other_order(%x: i32, %ok: i1) -> i32 attributes {arr.kernel} {
  %c = arith.constant 2 : i32
  arr.check %ok, "one" loc("a":1:1)
  arr.check %ok, "two" loc("a":1:1)
  %r = arith.subi %c, %x : i32
  return %r : i32
}

// A fault in the callee could be taken for the kernel's.
func.func private @calls(%x: i32, %ok: i1) attributes {arr.kernel} {
  arr.check %ok, "one" loc("d":1:1)
  func.call @main(%x, %ok) : (i32, i1) -> ()
  return
}

func.func private @calls_too(%x: i32, %ok: i1) attributes {arr.kernel} {
  arr.check %ok, "one" loc("e":1:1)
  func.call @main(%x, %ok) : (i32, i1) -> ()
  return
}

// CHECK-LABEL: func.func @main
// CHECK-NEXT:    call @first(%arg0, %arg1) :
// CHECK-NEXT:    call @first(%0, %arg1) {arr.relocations = {"a:1:1" = "b:2:2"}}
// CHECK-NEXT:    call @two_places
// CHECK-NEXT:    call @other_constant
// CHECK-NEXT:    call @other_order
// CHECK-NEXT:    call @calls(
// CHECK-NEXT:    call @calls_too(
func.func @main(%x: i32, %ok: i1) {
  %0 = func.call @first(%x, %ok) : (i32, i1) -> i32
  %1 = func.call @equal(%0, %ok) : (i32, i1) -> i32
  %2 = func.call @two_places(%1, %ok) : (i32, i1) -> i32
  %3 = func.call @other_constant(%2, %ok) : (i32, i1) -> i32
  %4 = func.call @other_order(%3, %ok) : (i32, i1) -> i32
  func.call @calls(%4, %ok) : (i32, i1) -> ()
  func.call @calls_too(%4, %ok) : (i32, i1) -> ()
  return
}
