// RUN: arr-opt %s --arr-split-reductions | FileCheck %s
// RUN: arr-agree %s --passes arr-split-reductions --native --threads 1,3 --extents 0,1,7,8,3000

// CHECK-LABEL: func.func @chunks(
// CHECK:       %[[PARTS:.+]] = arr.generate {{.+}} schedule <{{.*}}tasks = [1]
// CHECK:         arr.fold
// CHECK:       arr.fold
// CHECK:         arr.extract %[[PARTS]]
func.func @chunks(%a: tensor<?xi32>, %start: i32) -> i32 {
  %n = arr.dim %a, 0 : tensor<?xi32>
  %r = arr.fold associative (%k < %n) from (%start : i32) schedule <split = 7> {
    %x = arr.extract %a[%k] : tensor<?xi32>
    arr.yield %x : i32
  } combine (%s: i32, %t: i32) {
    %next = arith.addi %s, %t : i32
    arr.yield %next : i32
  }
  return %r : i32
}

// CHECK-LABEL: func.func @blocks(
// CHECK:       scf.for {{.+}} -> (tensor<?xi32>)
// CHECK:         arr.generate
// CHECK:           arr.fold ordered (%{{.+}} < 7)
func.func @blocks(%a: tensor<?x5xi32>, %start: i32) -> tensor<5xi32> {
  %n = arr.dim %a, 0 : tensor<?x5xi32>
  %g = arr.generate (%j < 5) -> tensor<5xi32> {
    %r = arr.fold ordered (%k < %n) from (%start : i32) schedule <block = 7> {
      %x = arr.extract %a[%k, %j] : tensor<?x5xi32>
      arr.yield %x : i32
    } combine (%s: i32, %t: i32) {
      %next = arith.addi %s, %t : i32
      arr.yield %next : i32
    }
    arr.yield %r : i32
  }
  return %g : tensor<5xi32>
}

// CHECK-LABEL: func.func @not_asked(
// CHECK-NOT:   arr.generate
func.func @not_asked(%a: tensor<?xi32>, %start: i32) -> i32 {
  %n = arr.dim %a, 0 : tensor<?xi32>
  %r = arr.fold commutative (%k < %n) from (%start : i32) schedule <> {
    %x = arr.extract %a[%k] : tensor<?xi32>
    arr.yield %x : i32
  } combine (%s: i32, %t: i32) {
    %next = arith.addi %s, %t : i32
    arr.yield %next : i32
  }
  return %r : i32
}
