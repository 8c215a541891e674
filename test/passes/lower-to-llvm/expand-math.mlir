// `maths.mlir` compares the values.

// RUN: arr-opt %s --arr-expand-math | FileCheck %s
// RUN: arr-opt %s --arr-expand-math --arr-bufferize | FileCheck %s --check-prefix=LINKED

// CHECK-LABEL: @lanes
// CHECK-NOT:     math.exp
// CHECK:         math.fma
// CHECK-NOT:     math.exp
// CHECK:         math.sqrt
func.func private @lanes(%x: vector<8xf32>) -> vector<8xf32> attributes {arr.entry} {
  %e = math.exp %x : vector<8xf32>
  %r = math.sqrt %e : vector<8xf32>
  return %r : vector<8xf32>
}

// The C library's function is kept apart from the program's.
// CHECK-LABEL:  func.func @exp(
// CHECK-NEXT:     call @arr.library.exp(%arg0) : (f64) -> f64
// LINKED-LABEL: func.func private @arr.exp(
// LINKED:         call @exp(
func.func @exp(%x: f64) -> f64 attributes {arr.entry} {
  %e = math.exp %x : f64
  return %e : f64
}
