// A long search for the best key and its position becomes commutative.

// RUN: arr-opt %s --arr-fuse | FileCheck %s --check-prefixes=CHECK,EXACT
// RUN: arr-opt %s --arr-configure=fp=fast --arr-fuse | FileCheck %s --check-prefixes=CHECK,FAST
// RUN: arr-agree %s --passes arr-fuse --native --extents 0,1,67,50000
// RUN: arr-agree %s --passes arr-fuse --native --extents 0,1,67,50000 --fp fast

// CHECK-LABEL: func.func @first_greatest(
// CHECK:       arr.fold commutative
func.func @first_greatest(%a: tensor<?xi8>, %floor: i8) -> (i8, index) {
  %none = arith.constant -1 : index
  %n = arr.dim %a, 0 : tensor<?xi8>
  %best:2 = arr.fold ordered (%i < %n) from (%floor : i8, %none : index) {
    %x = arr.extract %a[%i] : tensor<?xi8>
    arr.yield %x, %i : i8, index
  } combine (%top: i8, %at: index, %x: i8, %i: index) {
    %better = arith.cmpi sgt, %x, %top : i8
    %next_top = arith.select %better, %x, %top : i8
    %next_at = arith.select %better, %i, %at : index
    arr.yield %next_top, %next_at : i8, index
  }
  return %best#0, %best#1 : i8, index
}

// NaN and the two zeros have no order.
// CHECK-LABEL: func.func @last_least(
// EXACT:       arr.fold ordered
// FAST:        arr.fold commutative
func.func @last_least(%a: tensor<?xi8>) -> index {
  %first = arith.constant 0 : index
  %infinity = arith.constant 0x7F800000 : f32
  %n = arr.dim %a, 0 : tensor<?xi8>
  %best:2 = arr.fold ordered (%i < %n) from (%first : index, %infinity : f32) {
    %byte = arr.extract %a[%i] : tensor<?xi8>
    %x = arith.sitofp %byte : i8 to f32
    arr.yield %i, %x : index, f32
  } combine (%at: index, %least: f32, %i: index, %x: f32) {
    %stays = arith.cmpf olt, %least, %x : f32
    %next_at = arith.select %stays, %at, %i : index
    %next_least = arith.select %stays, %least, %x : f32
    arr.yield %next_at, %next_least : index, f32
  }
  return %best#0 : index
}

// What goes with the first of equal keys is not their position, so only the order can settle a tie.
// CHECK-LABEL: func.func @payload(
// CHECK:       arr.fold ordered
func.func @payload(%a: tensor<?xi8>, %floor: i8, %start: index) -> index {
  %c7 = arith.constant 7 : index
  %n = arr.dim %a, 0 : tensor<?xi8>
  %best:2 = arr.fold ordered (%i < %n) from (%floor : i8, %start : index) {
    %x = arr.extract %a[%i] : tensor<?xi8>
    %label = arith.remui %i, %c7 : index
    arr.yield %x, %label : i8, index
  } combine (%top: i8, %held: index, %x: i8, %label: index) {
    %better = arith.cmpi sgt, %x, %top : i8
    %next_top = arith.select %better, %x, %top : i8
    %next_held = arith.select %better, %label, %held : index
    arr.yield %next_top, %next_held : i8, index
  }
  return %best#1 : index
}
