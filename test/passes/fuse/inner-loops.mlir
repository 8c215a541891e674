// What does not change leaves an inner loop, and a search for a position gets lighter.

// RUN: arr-opt %s --arr-fuse | FileCheck %s
// RUN: arr-agree %s --passes arr-fuse --native

// CHECK-LABEL: func.func @argmin(
// CHECK-SAME:    %[[X:[^:]+]]: tensor<?xi8>
// CHECK:       arr.generate
// CHECK-NEXT:    arr.extract %[[X]]
// CHECK-NEXT:    arr.fold ordered ({{.+}}) from (%{{.+}} : i8, %{{.+}} : i32)
// CHECK-NOT:     arith.cmpi {{.+}} : i64
// CHECK:       return
func.func @argmin(%x: tensor<?xi8>, %centres: tensor<40xi8>) -> tensor<?xi64> {
  %n = arr.dim %x, 0 : tensor<?xi8>
  %most = arith.constant 127 : i8
  %first = arith.constant 0 : i64
  %nearest = arr.generate (%i < %n) -> tensor<?xi64> {
    %best:2 = arr.fold ordered (%k < 40) from (%most : i8, %first : i64) {
      %point = arr.extract %x[%i] : tensor<?xi8>
      %centre = arr.extract %centres[%k] : tensor<40xi8>
      %distance = arith.andi %point, %centre : i8
      %position = arith.index_cast %k : index to i64
      arr.yield %distance, %position : i8, i64
    } combine (%least: i8, %at: i64, %distance: i8, %position: i64) {
      %closer = arith.cmpi slt, %least, %distance : i8
      %tied = arith.cmpi eq, %least, %distance : i8
      %earlier = arith.cmpi slt, %at, %position : i64
      %wins_tie = arith.andi %tied, %earlier : i1
      %stays = arith.ori %closer, %wins_tie : i1
      %next_least = arith.select %closer, %least, %distance : i8
      %next_at = arith.select %stays, %at, %position : i64
      arr.yield %next_least, %next_at : i8, i64
    }
    arr.yield %best#1 : i64
  }
  return %nearest : tensor<?xi64>
}

// The start value is above the positions, and may not fit 32 bits.
// CHECK-LABEL: func.func @any_start(
// CHECK:       arr.fold ordered ({{.+}}) from (%{{.+}} : index)
// CHECK:         arith.cmpi slt, {{.+}} : index
func.func @any_start(%start: index {test.special}) -> index {
  %least = arr.fold ordered (%k < 40) from (%start : index) {
    arr.yield %k : index
  } combine (%at: index, %position: index) {
    %earlier = arith.cmpi slt, %at, %position : index
    %next = arith.select %earlier, %at, %position : index
    arr.yield %next : index
  }
  return %least : index
}

// With no trip there is no read, so one that may be out of range stays.
// CHECK-LABEL: func.func @unproved(
// CHECK:       arr.fold
// CHECK-NEXT:    arr.extract
func.func @unproved(%a: tensor<?xi32> {test.extents = [0]}, %none: index {test.range = [0, 0]}) -> tensor<9xi32> {
  %zero = arith.constant 0 : i32
  %sums = arr.generate (%i < 9) -> tensor<9xi32> {
    %sum = arr.fold commutative (%k < %none) from (%zero : i32) {
      %x = arr.extract %a[%i] : tensor<?xi32>
      %step = arith.index_cast %k : index to i32
      %term = arith.muli %x, %step : i32
      arr.yield %term : i32
    } combine (%sum: i32, %term: i32) {
      %next = arith.addi %sum, %term : i32
      arr.yield %next : i32
    }
    arr.yield %sum : i32
  }
  return %sums : tensor<9xi32>
}
