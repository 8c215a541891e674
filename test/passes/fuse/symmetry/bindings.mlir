// The access types that the user wrote outlast fusion, and those that were inferred do not.

// RUN: arr-opt %s --arr-infer-symmetry --arr-fuse | FileCheck %s
// RUN: arr-opt %s --arr-infer-symmetry --arr-fuse --arr-vectorize | FileCheck %s --check-prefix=LOOPS
// RUN: arr-agree %s --passes arr-infer-symmetry,arr-fuse --native
// RUN: arr-agree %s --native --disable symmetry

// LOOPS-NOT: {{access|arr.upgrade|arr.downgrade}}

!v = tensor<?xi32>
!row = tensor<?xi32, #arr.facts<access = [sequencer in row]>>
!local = tensor<?xi32, #arr.facts<access = [locator]>>

// CHECK-LABEL: func.func @signature(
// CHECK-SAME: %[[A:.+]]: [[ROW:tensor<.xi32, #arr.facts<access = .sequencer in row.>>]]) -> [[ROW]]
// CHECK-NEXT: %[[PLAIN:.+]] = arr.upgrade %[[A]] : [[ROW]] -> tensor<?xi32>
// CHECK: %[[R:.+]] = arr.generate {{.*}} -> tensor<?xi32> {
// CHECK-NEXT: arr.extract %[[PLAIN]]
// CHECK: arr.downgrade %[[R]] : tensor<?xi32> -> [[ROW]]
func.func @signature(%a: !row) -> !row attributes {no_inline} {
  %r = arr.map (%x = %a : !row) -> !row {
    %y = arith.muli %x, %x : i32
    arr.yield %y : i32
  }
  return %r : !row
}

// CHECK-LABEL: func.func @downgrades(
// CHECK: %[[STORED:.+]] = arr.generate {{.*}} -> tensor<?xi32> {
// CHECK: %[[BOUND:.+]] = arr.downgrade %[[STORED]] : tensor<?xi32> -> tensor<?xi32, #arr.facts<access = [locator]>>
// CHECK-NEXT: arr.upgrade %[[BOUND]]
// CHECK: call @signature(%{{.+}}) : ([[ROW]]) -> [[ROW]]
func.func @downgrades(%a: !v) -> !v {
  %twice = arr.map (%x = %a : !v) -> !v {
    %y = arith.addi %x, %x : i32
    arr.yield %y : i32
  }
  %local = arr.downgrade %twice : !v -> !local
  %row = arr.downgrade %local : !local -> !row
  %squares = call @signature(%row) : (!row) -> !row
  %r = arr.upgrade %squares : !row -> !v
  return %r : !v
}
