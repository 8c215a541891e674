// What the rows of a register block must not share.

// RUN: arr-agree %s --native
// RUN: arr-agree %s --native --disable fuse
// RUN: arr-opt %s --arr-pipeline='cpu=x86-64-v3 remarks disable=fuse' -o /dev/null 2>&1 | FileCheck %s
// CHECK-DAG: generate [? x ?]: axis 1 in 8 lanes, axis 0 jammed by 2
// CHECK-DAG: generate [9 x 8]: axis 1 in 8 lanes, axis 0 jammed by 2
// CHECK-DAG: axis 0 jammed by 4

// A cell, though it is the same in every row.
func.func @same_cell(%a: tensor<?x?xi32>) -> tensor<?x?x4xi32> {
  %n = arr.dim %a, 0 : tensor<?x?xi32>
  %m = arr.dim %a, 1 : tensor<?x?xi32>
  %c = arr.generate (%i < %n jam 2, %j < %m) -> tensor<?x?x4xi32> {
    %cell = arr.generate (%k < 4) -> tensor<4xi32> {
      %p = arith.muli %j, %k : index
      %q = arith.index_cast %p : index to i32
      arr.yield %q : i32
    }
    arr.yield %cell : tensor<4xi32>
  }
  return %c : tensor<?x?x4xi32>
}

// A panel for a fold that its guard keeps from running.
func.func @guarded_panel(%a: tensor<9xi32>, %len: index {test.extents = [5, 1000000000000]}) -> tensor<9x8xi32> {
  %zero = arith.constant 0 : i32
  %lim = arith.constant 100 : index
  %c = arr.generate (%i < 9 jam 2, %j < 8 lanes 8) -> tensor<9x8xi32> {
    %x = arr.extract %a[%i] : tensor<9xi32>
    %end = arith.addi %len, %i : index
    %ok = arith.cmpi slt, %end, %lim : index
    %r = scf.if %ok -> i32 {
      %total = arr.fold commutative (%k < %len) from (%zero : i32) {
        %p = arith.muli %j, %k : index
        %q = arith.index_cast %p : index to i32
        %term = arith.xori %x, %q : i32
        arr.yield %term : i32
      } combine (%s: i32, %t: i32) {
        %sum = arith.addi %s, %t : i32
        arr.yield %sum : i32
      }
      scf.yield %total : i32
    } else { scf.yield %zero : i32 }
    arr.yield %r : i32
  }
  return %c : tensor<9x8xi32>
}

// A branch whose fold is very long in the rows that do not take it.
func.func @uneven_branch(%a: tensor<64xi32> {test.range = [0, 1]}) -> tensor<64xi32> {
  %zero = arith.constant 0 : i32
  %three = arith.constant 3 : i32
  %big = arith.constant 2000000000 : i32
  %lim = arith.constant 100 : i32
  %c = arr.generate (%i < 64 jam 4) -> tensor<64xi32> {
    %x = arr.extract %a[%i] : tensor<64xi32>
    %y = arith.muli %x, %big : i32
    %z = arith.addi %y, %three : i32
    %len = arith.index_cast %z : i32 to index
    %ok = arith.cmpi slt, %z, %lim : i32
    %r = scf.if %ok -> i32 {
      %total = arr.fold ordered (%k < %len) from (%zero : i32) {
        %q = arith.index_cast %k : index to i32
        arr.yield %q : i32
      } combine (%s: i32, %t: i32) {
        %u = arith.muli %s, %s : i32
        %v = arith.addi %u, %t : i32
        arr.yield %v : i32
      }
      scf.yield %total : i32
    } else { scf.yield %zero : i32 }
    arr.yield %r : i32
  }
  return %c : tensor<64xi32>
}
