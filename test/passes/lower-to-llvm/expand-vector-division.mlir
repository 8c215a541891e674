// `division.mlir` compares the values.

// RUN: arr-opt %s --arr-configure=cpu=x86-64-v3 --arr-expand-vector-division | FileCheck %s

// CHECK-LABEL: @lanes
// CHECK:         arith.sitofp %arg0 : vector<8xi32> to vector<8xf64>
// CHECK:         %[[Q:.*]] = arith.divf
// CHECK:         arith.fptosi %[[Q]]
// CHECK-NOT:     arith.divsi
func.func private @lanes(%x: vector<8xi32>, %y: vector<8xi32>) -> vector<8xi32> attributes {arr.entry} {
  %q = arith.divsi %x, %y : vector<8xi32>
  return %q : vector<8xi32>
}

// A scalar, a constant divisor, and 64 bits where the processor cannot convert them.
// CHECK-LABEL:   @left
// CHECK-NOT:       arith.divf
// CHECK-COUNT-3:   arith.divsi
func.func private @left(%x: vector<8xi32>, %s: i32, %w: vector<4xi64>) -> (i32, vector<8xi32>, vector<4xi64>)
    attributes {arr.entry} {
  %seven = arith.constant dense<7> : vector<8xi32>
  %a = arith.divsi %s, %s : i32
  %b = arith.divsi %x, %seven : vector<8xi32>
  %c = arith.divsi %w, %w : vector<4xi64>
  return %a, %b, %c : i32, vector<8xi32>, vector<4xi64>
}
