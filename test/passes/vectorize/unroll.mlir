// RUN: arr-opt %s --arr-unroll | FileCheck %s
// RUN: arr-agree %s --passes arr-unroll --native

// CHECK-LABEL:   func.func @whole(
// CHECK-NOT:     arr.fold
// CHECK-COUNT-3: arr.extract
// CHECK-NOT:     arr.extract
func.func @whole(%a: tensor<3xi32>, %start: i32) -> i32 {
  %r = arr.fold ordered (%k < 3) from (%start : i32) schedule <unroll = [3]> {
    %x = arr.extract %a[%k] : tensor<3xi32>
    arr.yield %x : i32
  } combine (%s: i32, %t: i32) {
    %next = arith.addi %s, %t : i32
    arr.yield %next : i32
  }
  return %r : i32
}

// CHECK-LABEL:   func.func @last_axis(
// CHECK:         arr.fold commutative (%{{[a-z0-9]+}} < %{{[a-z0-9]+}}) from
// CHECK-COUNT-2:   arr.extract
// CHECK-NOT:       arr.extract
func.func @last_axis(%a: tensor<?x2xi32>, %start: i32) -> i32 {
  %n = arr.dim %a, 0 : tensor<?x2xi32>
  %r = arr.fold commutative (%i < %n, %k < 2) from (%start : i32) schedule <unroll = [1, 2]> {
    %x = arr.extract %a[%i, %k] : tensor<?x2xi32>
    arr.yield %x : i32
  } combine (%s: i32, %t: i32) {
    %next = arith.addi %s, %t : i32
    arr.yield %next : i32
  }
  return %r : i32
}

// What the strips leave still counts.
// CHECK-LABEL:   func.func @strips(
// CHECK:         arr.fold commutative (%{{.+}} < 5)
func.func @strips(%a: tensor<23xi32>, %start: i32) -> i32 {
  %r = arr.fold commutative (%k < 23) from (%start : i32) schedule <unroll = [4]> {
    %x = arr.extract %a[%k] : tensor<23xi32>
    arr.yield %x : i32
  } combine (%s: i32, %t: i32) {
    %next = arith.addi %s, %t : i32
    arr.yield %next : i32
  }
  return %r : i32
}

// CHECK-LABEL:   func.func @not_asked(
// CHECK:         arr.fold commutative (%{{.+}} < 3)
func.func @not_asked(%a: tensor<3xi32>, %start: i32) -> i32 {
  %r = arr.fold commutative (%k < 3) from (%start : i32) schedule <> {
    %x = arr.extract %a[%k] : tensor<3xi32>
    arr.yield %x : i32
  } combine (%s: i32, %t: i32) {
    %next = arith.addi %s, %t : i32
    arr.yield %next : i32
  }
  return %r : i32
}
