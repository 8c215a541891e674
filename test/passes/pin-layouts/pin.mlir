// RUN: arr-opt %s --arr-pin-layouts | FileCheck %s
// RUN: arr-opt %s --arr-pin-layouts --arr-pin-layouts | FileCheck %s
// RUN: arr-opt %s --arr-pin-layouts --arr-infer-symmetry --arr-fuse --arr-infer-layout | FileCheck %s --check-prefix=KEPT
// RUN: arr-agree %s --passes arr-pin-layouts --native

!blocked = tensor<?x3xi32, #arr.facts<layout = 1, width = 4>>

// CHECK-LABEL: func.func @inner(
// CHECK:       %[[MADE:.+]] = arr.map {{.+}} -> tensor<?x3xi32> {
// CHECK:       %[[PINNED:.+]] = arr.relayout %[[MADE]] : tensor<?x3xi32> -> {{.+}}layout = 1
// CHECK-NEXT:  %[[PLAIN:.+]] = arr.relayout %[[PINNED]] : {{.+}} -> tensor<?x3xi32>
// CHECK-NEXT:  arr.map (%{{.+}} = %[[PLAIN]] : tensor<?x3xi32>)
// KEPT-LABEL: func.func @inner(
// KEPT:       arr.generate (%{{.+}} lanes 4, %{{.+}}) -> tensor<?x3xi32, #arr.facts<layout = 1, width = 4>>
// KEPT:       arr.generate (%{{.+}} lanes 4, %{{.+}}) -> tensor<?x3xi32> schedule
// KEPT-NOT:   arr.generate
// KEPT:       return
func.func @inner(%a: tensor<?x3xi32>) -> tensor<?x3xi32> {
  %squares = arr.map (%x = %a : tensor<?x3xi32>) -> !blocked {
    %square = arith.muli %x, %x : i32
    arr.yield %square : i32
  }
  %doubled = arr.map (%x = %squares : !blocked) -> tensor<?x3xi32> {
    %twice = arith.addi %x, %x : i32
    arr.yield %twice : i32
  }
  return %doubled : tensor<?x3xi32>
}

// CHECK-LABEL: func.func @untouched(
// CHECK-NEXT:  return
func.func @untouched(%a: !blocked) -> !blocked {
  return %a : !blocked
}

// CHECK-LABEL: func.func @constant(
// CHECK:       arith.constant {{.+}}layout = 2
// CHECK-NEXT:  arr.relayout
func.func @constant(%i: index {test.range = [0, 1]}, %j: index {test.range = [0, 2]}) -> i32 {
  %table = arith.constant dense<[[1, 2, 3], [4, 5, 6]]> : tensor<2x3xi32, #arr.facts<layout = 2, width = 2>>
  %x = arr.extract %table[%i, %j] : tensor<2x3xi32, #arr.facts<layout = 2, width = 2>>
  return %x : i32
}

// CHECK-LABEL: func.func @carried(
// CHECK:       scf.for {{.+}} -> (tensor<?x3xi32>)
// KEPT-LABEL: func.func @carried(
// KEPT-NOT:   arr.generate
// KEPT:       scf.for {{.+}}layout = 1, width = 4
// KEPT-NOT:   arr.generate
func.func @carried(%a: !blocked {test.extents = [3, 4, 9]}) -> !blocked {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c3 = arith.constant 3 : index
  %last = scf.for %t = %c0 to %c3 step %c1 iter_args(%old = %a) -> !blocked {
    %new = arr.update %old (%i < 3) : !blocked {
      %x = arr.extract %old[%i, %t] : !blocked
      arr.assign %x at [%t, %i] : i32
    }
    scf.yield %new : !blocked
  }
  return %last : !blocked
}
