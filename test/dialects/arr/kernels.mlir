// RUN: arr-opt %s --split-input-file --verify-diagnostics | arr-opt --split-input-file | FileCheck %s

// CHECK-LABEL: @round_trip
// CHECK-NEXT:    arr.kernel with () {
// CHECK:         arr.kernel -> f32, tensor<?xi8> with () {
// CHECK-NEXT:      arr.yield %arg0, %arg1 : f32, tensor<?xi8>
func.func @round_trip(%x: f32, %a: tensor<?xi8>) {
  arr.kernel with () { arr.yield }
  %r:2 = arr.kernel -> f32, tensor<?xi8> with () { arr.yield %x, %a : f32, tensor<?xi8> }
  return
}

// -----

func.func @other_type(%x: f32) {
  // expected-error @+1 {{expected the body to yield (f64), but got (f32)}}
  %r = arr.kernel -> f64 with () { arr.yield %x : f32 }
  return
}

// -----

func.func @arguments() {
  // expected-error @+1 {{expected the body to take (), but got (index)}}
  arr.kernel with (%i: index) { arr.yield }
  return
}

// -----

func.func @within_a_nest() {
  %r = arr.generate (%i < 4) -> tensor<4xindex> {
    // expected-error @+1 {{expected no arr op around it, but got 'arr.generate'}}
    arr.kernel with () { arr.yield }
    arr.yield %i : index
  }
  return
}

// -----

func.func @relocations() {
  // expected-error @+1 {{in 'arr.relocations': expected a string, but got 1 : i64}}
  func.call @relocations() {arr.relocations = {"a:1:1" = 1}} : () -> ()
  return
}
