// Extents that are not known.

// RUN: arr-opt %s --arr-configure=cpu=x86-64-v3 --arr-schedule | FileCheck %s
// RUN: arr-agree %s --passes arr-schedule --native --extents 0,1,3,4,7,8,70

// Long rows want lanes along them, and short ones do not.
// CHECK-LABEL: func.func @unknown(
// CHECK:       %[[M:.+]] = arr.dim %arg0, 1
// CHECK:       %[[SHORT:.+]] = arith.cmpi slt, %[[M]]
// CHECK:       scf.if %[[SHORT]]
// CHECK:         arr.fold commutative (%{{.+}} < %[[M]])
// CHECK:       else
// CHECK:         arr.fold commutative (%{{.+}} < %[[M]] lanes
func.func @unknown(%a: tensor<?x?xi32>, %start: i32) -> tensor<?xi32> {
  %n = arr.dim %a, 0 : tensor<?x?xi32>
  %m = arr.dim %a, 1 : tensor<?x?xi32>
  %g = arr.generate (%i < %n) -> tensor<?xi32> {
    %r = arr.fold commutative (%k < %m) from (%start : i32) {
      %x = arr.extract %a[%i, %k] : tensor<?x?xi32>
      arr.yield %x : i32
    } combine (%s: i32, %t: i32) {
      %next = arith.addi %s, %t : i32
      arr.yield %next : i32
    }
    arr.yield %r : i32
  }
  return %g : tensor<?xi32>
}

// CHECK-LABEL: func.func @typically_long(
// CHECK-NOT:   scf.if
// CHECK:       arr.fold commutative (%{{.+}} lanes
func.func @typically_long(%a: tensor<?x?xi32> {arr.typical = array<i64: 100, 5000>}, %start: i32) -> tensor<?xi32> {
  %n = arr.dim %a, 0 : tensor<?x?xi32>
  %m = arr.dim %a, 1 : tensor<?x?xi32>
  %g = arr.generate (%i < %n) -> tensor<?xi32> {
    %r = arr.fold commutative (%k < %m) from (%start : i32) {
      %x = arr.extract %a[%i, %k] : tensor<?x?xi32>
      arr.yield %x : i32
    } combine (%s: i32, %t: i32) {
      %next = arith.addi %s, %t : i32
      arr.yield %next : i32
    }
    arr.yield %r : i32
  }
  return %g : tensor<?xi32>
}

// CHECK-LABEL: func.func @typically_short(
// CHECK-NOT:   scf.if
// CHECK:       arr.fold commutative (%{{[a-z0-9]+}} < %{{[0-9]+}}) from
func.func @typically_short(%a: tensor<?x?xi32> {arr.typical = array<i64: 5000, 3>}, %start: i32) -> tensor<?xi32> {
  %n = arr.dim %a, 0 : tensor<?x?xi32>
  %m = arr.dim %a, 1 : tensor<?x?xi32>
  %g = arr.generate (%i < %n) -> tensor<?xi32> {
    %r = arr.fold commutative (%k < %m) from (%start : i32) {
      %x = arr.extract %a[%i, %k] : tensor<?x?xi32>
      arr.yield %x : i32
    } combine (%s: i32, %t: i32) {
      %next = arith.addi %s, %t : i32
      arr.yield %next : i32
    }
    arr.yield %r : i32
  }
  return %g : tensor<?xi32>
}

// However short the guess, an unknown extent is cut for threads.
// CHECK-LABEL: func.func @from_scalar(
// CHECK:       arr.generate {{.+}} schedule <tasks
func.func @from_scalar(%n: index {test.range = [0, 9], arr.typical = array<i64: 40>}) -> tensor<?xindex> {
  %g = arr.generate (%i < %n) -> tensor<?xindex> { arr.yield %i : index }
  return %g : tensor<?xindex>
}
