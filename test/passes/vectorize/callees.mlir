// A function that vector code calls is not blocked or cut into chunks, since its extents may differ from lane to lane.

// RUN: arr-opt %s --arr-configure=cpu=x86-64-v4 --arr-vectorize | FileCheck %s
// RUN: arr-agree %s --native
// RUN: arr-agree %s --native --disable fuse

// Scalar callers keep their threads.
// CHECK-LABEL: func.func private @chunks_callee(
// CHECK:         arr.parallel
// CHECK-LABEL: func.func private @chunks_callee_x8(
// CHECK-NOT:     arr.parallel
// CHECK-LABEL: func.func @chunks(
func.func private @chunks_callee(%seed: i32, %n: index) -> i32 attributes {no_inline} {
  %zero = arith.constant 0 : i32
  %total = arr.fold commutative (%k < %n) from (%zero : i32) schedule <split = 64> {
    %q = arith.index_cast %k : index to i32
    %x = arith.xori %q, %seed : i32
    arr.yield %x : i32
  } combine (%s: i32, %t: i32) {
    %sum = arith.addi %s, %t : i32
    arr.yield %sum : i32
  }
  return %total : i32
}

func.func @chunks(%a: tensor<16xindex> {test.range = [0, 900]}) -> tensor<16xi32> {
  %c = arr.generate (%i < 16 lanes 8) -> tensor<16xi32> {
    %q = arith.index_cast %i : index to i32
    %n = arr.extract %a[%i] : tensor<16xindex>
    %r = func.call @chunks_callee(%q, %n) : (i32, index) -> i32
    arr.yield %r : i32
  }
  return %c : tensor<16xi32>
}

func.func private @blocks_callee(%seed: i32, %n: index) -> i32 attributes {no_inline} {
  %zero = arith.constant 0 : i32
  %u = arr.generate (%i < 9 jam 2, %j < 8 lanes 8) -> tensor<9x8xi32> {
    %total = arr.fold ordered (%k < %n) from (%zero : i32) schedule <block = 100> {
      %p = arith.muli %k, %j : index
      %q = arith.index_cast %p : index to i32
      %ii = arith.index_cast %i : index to i32
      %x = arith.xori %q, %ii : i32
      arr.yield %x : i32
    } combine (%s: i32, %t: i32) {
      %sum = arith.addi %s, %t : i32
      arr.yield %sum : i32
    }
    arr.yield %total : i32
  }
  %c8 = arith.constant 8 : index
  %at = arith.remui %n, %c8 : index
  %r = arr.extract %u[%at, %at] : tensor<9x8xi32>
  return %r : i32
}

func.func @blocks(%a: tensor<16xindex> {test.range = [0, 900]}) -> tensor<16xi32> {
  %c = arr.generate (%i < 16 lanes 8) -> tensor<16xi32> {
    %q = arith.index_cast %i : index to i32
    %n = arr.extract %a[%i] : tensor<16xindex>
    %r = func.call @blocks_callee(%q, %n) : (i32, index) -> i32
    arr.yield %r : i32
  }
  return %c : tensor<16xi32>
}

func.func private @spread_callee(%seed: i32, %n: index) -> i32 attributes {no_inline} {
  %zero = arith.constant 0 : i32
  %u = arr.generate (%i < 9, %j < 8 lanes 8) -> tensor<9x8xi32> {
    %total = arr.fold commutative (%k < %n) from (%zero : i32) schedule <split = 64> {
      %p = arith.muli %k, %j : index
      %q = arith.index_cast %p : index to i32
      %ii = arith.index_cast %i : index to i32
      %x = arith.xori %q, %ii : i32
      arr.yield %x : i32
    } combine (%s: i32, %t: i32) {
      %sum = arith.addi %s, %t : i32
      arr.yield %sum : i32
    }
    arr.yield %total : i32
  }
  %c8 = arith.constant 8 : index
  %at = arith.remui %n, %c8 : index
  %r = arr.extract %u[%at, %at] : tensor<9x8xi32>
  return %r : i32
}

func.func @spread(%a: tensor<16xindex> {test.range = [0, 900]}) -> tensor<16xi32> {
  %c = arr.generate (%i < 16 lanes 8) -> tensor<16xi32> {
    %q = arith.index_cast %i : index to i32
    %n = arr.extract %a[%i] : tensor<16xindex>
    %r = func.call @spread_callee(%q, %n) : (i32, index) -> i32
    arr.yield %r : i32
  }
  return %c : tensor<16xi32>
}
