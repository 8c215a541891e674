// Each constraint on the index-space ops, broken.

// RUN: arr-opt %s --split-input-file --verify-diagnostics

func.func @generate_yields_too_few(%s: f32) {
  // expected-error @+1 {{'arr.generate' op expected 1 result, but got 2}}
  %r:2 = arr.generate (%i < 4) -> (tensor<4xf32>, tensor<4xf32>) { arr.yield %s : f32 }
  return
}

// -----

func.func @generate_yields_vector(%v: vector<2xf32>) {
  // expected-error @+1 {{expected the body to yield scalars or arrays, but got vector<2xf32>}}
  %r = arr.generate (%i < 4) -> tensor<4x2xf32> { arr.yield %v : vector<2xf32> }
  return
}

// -----

func.func @generate_other_element() {
  // expected-error @+1 {{expected result #0 to have type tensor<4xindex>, but got tensor<4xi64>}}
  %r = arr.generate (%i < 4) -> tensor<4xi64> { arr.yield %i : index }
  return
}

// -----

func.func @generate_invents_extent(%n: index) {
  // expected-error @+1 {{expected result #0 to have type tensor<?xindex>, but got tensor<4xindex>}}
  %r = arr.generate (%i < %n) -> tensor<4xindex> { arr.yield %i : index }
  return
}

// -----

func.func @generate_drops_cell_axis(%a: tensor<3xf32>) {
  // expected-error @+1 {{expected result #0 to have type tensor<4x3xf32>, but got tensor<4xf32>}}
  %r = arr.generate (%i < 4) -> tensor<4xf32> { arr.yield %a : tensor<3xf32> }
  return
}

// -----

func.func @generate_blurs_cell_axis(%a: tensor<3xf32>, %n: index) {
  // expected-error @+1 {{expected result #0 to have type tensor<4x3xf32>, but got tensor<4x?xf32>}}
  %r = arr.generate (%i < 4) cell (%n) -> tensor<4x?xf32> { arr.yield %a : tensor<3xf32> }
  return
}

// -----

func.func @generate_without_cell_extent(%a: tensor<?xf32>) {
  // expected-error @+1 {{expected 1 cell extent, one for each ?, but got 0}}
  %r = arr.generate (%i < 4) -> tensor<4x?xf32> { arr.yield %a : tensor<?xf32> }
  return
}

// -----

func.func @lanes_on_two_axes() {
  // expected-error @+1 {{expected 1 axis with 'lanes', but got 2}}
  %r = arr.generate (%i < 4 lanes 2, %j < 4 lanes 2) -> tensor<4x4xindex> { arr.yield %i : index }
  return
}

// -----

func.func @lanes_not_a_power_of_two() {
  // expected-error @+1 {{expected 'lanes' to be a power of two, but got 6}}
  %r = arr.generate (%i < 4 lanes 6) -> tensor<4xindex> { arr.yield %i : index }
  return
}

// -----

func.func @too_many_lanes() {
  // expected-error @+1 {{expected 'lanes' from 1 to 1024, but got 2048}}
  %r = arr.generate (%i < 4 lanes 2048) -> tensor<4xindex> { arr.yield %i : index }
  return
}

// -----

func.func @no_lanes() {
  // expected-error @+1 {{expected 'lanes' from 1 to 1024, but got 0}}
  %r = arr.generate (%i < 4 lanes 0) -> tensor<4xindex> { arr.yield %i : index }
  return
}

// -----

func.func @too_much_jam() {
  // expected-error @+1 {{expected 'jam' from 1 to 32, but got 33}}
  %r = arr.generate (%i < 4 jam 33) -> tensor<4xindex> { arr.yield %i : index }
  return
}

// -----

func.func @lanes_and_jam_on_one_axis() {
  // expected-error @+1 {{expected 'lanes' and 'jam' on two axes, but got both on 0}}
  %r = arr.generate (%i < 4 lanes 2 jam 2) -> tensor<4xindex> { arr.yield %i : index }
  return
}

// -----

func.func @combine_takes_other_types(%s: f32) {
  // expected-error @+1 {{'arr.fold' op expected 'combine' to take (f32, index), but got (f32, f32)}}
  %r = arr.fold ordered (%i < 4) from (%s : f32) {
    arr.yield %i : index
  } combine (%x: f32, %y: f32) {
    arr.yield %x : f32
  }
  return
}

// -----

func.func @combine_yields_other_type(%s: f32) {
  // expected-error @+1 {{expected 'combine' to yield (f32), but got (index)}}
  %r = arr.fold ordered (%i < 4) from (%s : f32) {
    arr.yield %i : index
  } combine (%x: f32, %y: index) {
    arr.yield %y : index
  }
  return
}

// -----

func.func @reorder_terms_of_other_type(%s: f32) {
  // expected-error @+1 {{expected the terms of a reduction that may be reordered to have the accumulators' types (f32), but got (index)}}
  %r = arr.fold commutative (%i < 4) from (%s : f32) {
    arr.yield %i : index
  } combine (%x: f32, %y: index) {
    arr.yield %x : f32
  }
  return
}

// -----

func.func @lanes_in_associative_fold(%s: f32) {
  // expected-error @+1 {{expected a commutative fold for 'lanes', but got one that must keep its order}}
  %r = arr.fold associative (%i < 4 lanes 2) from (%s : f32) {
    arr.yield %s : f32
  } combine (%x: f32, %y: f32) {
    arr.yield %x : f32
  }
  return
}

// -----

func.func @lanes_in_fold_of_arrays(%a: tensor<3xf32>) {
  // expected-error @+1 {{expected a fold of scalars for 'lanes', but got tensor<3xf32>}}
  %r = arr.fold commutative (%i < 4 lanes 2) from (%a : tensor<3xf32>) {
    arr.yield %a : tensor<3xf32>
  } combine (%x: tensor<3xf32>, %y: tensor<3xf32>) {
    arr.yield %x : tensor<3xf32>
  }
  return
}

// -----

func.func @jam_in_fold(%s: f32) {
  // expected-error @+1 {{expected no 'jam' on a reduction}}
  %r = arr.fold commutative (%i < 4 jam 2) from (%s : f32) {
    arr.yield %s : f32
  } combine (%x: f32, %y: f32) {
    arr.yield %x : f32
  }
  return
}

// -----

func.func @extract_with_too_few_indices(%a: tensor<2x2xf32>, %i: index) {
  // expected-error @+1 {{'arr.extract' op expected 2 indices, one for each axis, but got 1}}
  %x = arr.extract %a[%i] : tensor<2x2xf32>
  return
}

// -----

func.func @update_to_other_shape(%a: tensor<4xf32>, %s: f32) {
  // expected-error @+1 {{'arr.update' op expected result #0 to have type tensor<4xf32>, but got tensor<5xf32>}}
  %r = arr.update %a (%i < 4) : tensor<4xf32> -> tensor<5xf32> { arr.assign %s at [%i] : f32 }
  return
}

// -----

func.func @update_to_other_element(%a: tensor<4xf32>, %s: f32) {
  // expected-error @+1 {{expected result #0 to have type tensor<4xf32>, but got tensor<4xf64>}}
  %r = arr.update %a (%i < 4) : tensor<4xf32> -> tensor<4xf64> { arr.assign %s at [%i] : f32 }
  return
}

// -----

func.func @update_assigns_other_element(%a: tensor<4xf32>) {
  // expected-error @+1 {{expected an assigned element of type f32, but got index}}
  %r = arr.update %a (%i < 4) : tensor<4xf32> { arr.assign %i at [%i] : index }
  return
}

// -----

func.func @update_at_too_few_positions(%a: tensor<4x4xf32>, %s: f32) {
  // expected-error @+1 {{expected 2 positions, one for each axis, but got 1}}
  %r = arr.update %a (%i < 4) : tensor<4x4xf32> { arr.assign %s at [%i] : f32 }
  return
}

// -----

func.func @update_ends_in_other_op(%a: tensor<4xf32>) {
  // expected-error @+1 {{expected the body to end in arr.assign, but got llvm.unreachable}}
  %r = arr.update %a (%i < 4) : tensor<4xf32> { llvm.unreachable }
  return
}

// -----

func.func @update_with_odd_lanes(%a: tensor<4xf32>, %s: f32) {
  // expected-error @+1 {{expected 'lanes' to be a power of two, but got 3}}
  %r = arr.update %a (%i < 4 lanes 3) : tensor<4xf32> { arr.assign %s at [%i] : f32 }
  return
}

// -----

func.func @assign_outside_update(%s: f32) {
  %r = arr.generate () -> tensor<f32> {
    // expected-error @+1 {{'arr.assign' op expects parent op 'arr.update'}}
    arr.assign %s at [] : f32
  }
  return
}
