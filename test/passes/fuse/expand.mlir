// RUN: arr-opt %s --arr-expand | FileCheck %s
// RUN: arr-agree %s --passes arr-expand --native

// Each skeleton gets a nest of its own, but for one that could not be stored.
// CHECK-LABEL:   func.func @unbounded(
// CHECK-NOT:     inf
// CHECK-COUNT-2: arr.generate
// CHECK-NOT:     arr.generate
func.func @unbounded(%a: tensor<9x?xi32>, %v: tensor<9xi32>) -> tensor<9x?xi32> {
  %wide = arr.orient %v [1, 0] : tensor<9xi32> -> tensor<9x?xi32>
  %sums = arr.map (%x = %a : tensor<9x?xi32>, %y = %wide : tensor<9x?xi32>) -> tensor<9x?xi32> {
    %sum = arith.addi %x, %y : i32
    arr.yield %sum : i32
  }
  %squares = arr.map (%x = %sums : tensor<9x?xi32>) -> tensor<9x?xi32> {
    %square = arith.muli %x, %x : i32
    arr.yield %square : i32
  }
  return %squares : tensor<9x?xi32>
}
