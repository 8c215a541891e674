// Text that the custom syntax refuses.

// RUN: arr-opt %s --split-input-file --verify-diagnostics

func.func @unknown_kind(%a: tensor<3xf32>, %s: f32) {
  // expected-error @+1 {{expected 'ordered', 'associative' or 'commutative'}}
  %r = arr.reduce parallel [1] (%x = %a : tensor<3xf32>) from (%y = %s : f32) -> tensor<f32> { arr.yield %x : f32 }
  return
}

// -----

func.func @missing_kind(%s: f32) {
  // expected-error @+1 {{expected 'ordered', 'associative' or 'commutative'}}
  %r = arr.fold (%i < 4) from (%s : f32) { arr.yield %s : f32 } combine (%x: f32, %y: f32) { arr.yield %x : f32 }
  return
}

// -----

func.func @missing_start_values(%a: tensor<3xf32>) {
  // expected-error @+1 {{expected 'from'}}
  %r = arr.reduce ordered [1] (%x = %a : tensor<3xf32>) -> tensor<f32> { arr.yield %x : f32 }
  return
}

// -----

func.func @missing_combiner(%s: f32) {
  // expected-error @+1 {{expected 'combine'}}
  %r = arr.fold ordered (%i < 4) from (%s : f32) { arr.yield %s : f32 } (%x: f32, %y: f32) { arr.yield %x : f32 }
  return
}

// -----

func.func @missing_mask(%s: f32) {
  // expected-error @+1 {{expected '['}}
  %r = arr.orient %s to [4] : f32 -> tensor<4xf32>
  return
}

// -----

func.func @word_in_mask(%a: tensor<3xf32>) {
  // expected-error @+1 {{expected integer value}}
  %r = arr.map [row] (%x = %a : tensor<3xf32>) -> tensor<3xf32> { arr.yield %x : f32 }
  return
}

// -----

func.func @negative_extent() {
  // expected-error @+1 {{expected an extent, but got -4}}
  %r = arr.generate (%i < -4) -> tensor<?xindex> { arr.yield %i : index }
  return
}

// -----

func.func @extent_beyond_64_bits() {
  // expected-error @+1 {{integer value too large}}
  %r = arr.generate (%i < 9223372036854775808) -> tensor<?xindex> { arr.yield %i : index }
  return
}

// -----

func.func @step_without_extent(%c: index) {
  // expected-error @+1 {{expected ':'}}
  %r = arr.affine %c + [%c] : index -> tensor<?xindex>
  return
}

// -----

// expected-error @+1 {{expected non-function type}}
func.func private @facts_without_element(tensor<4x, #arr.facts<symmetry = [ts]>>)
