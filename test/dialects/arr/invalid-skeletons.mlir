// Each constraint on the skeletons, broken.

// RUN: arr-opt %s --split-input-file --verify-diagnostics

func.func @map_of_scalars(%s: f32) {
  // expected-error @+1 {{'arr.map' op expected an array among the inputs, but got (f32)}}
  %r = arr.map (%x = %s : f32) -> tensor<f32> { arr.yield %x : f32 }
  return
}

// -----

func.func @map_of_nothing(%s: f32) {
  // expected-error @+1 {{expected an array among the inputs, but got ()}}
  %r = arr.map () -> tensor<f32> { arr.yield %s : f32 }
  return
}

// -----

func.func @map_of_two_ranks(%a: tensor<3xf32>, %b: tensor<3x3xf32>) {
  // expected-error @+1 {{expected input #1 to have rank 1, but got 2}}
  %r = arr.map (%x = %a : tensor<3xf32>, %y = %b : tensor<3x3xf32>) -> tensor<3xf32> { arr.yield %x : f32 }
  return
}

// -----

func.func @map_of_unsupported_elements(%a: tensor<3xf80>) {
  // expected-error @+1 {{operand #0 must be variadic of a scalar or an array, but got 'tensor<3xf80>'}}
  %r = arr.map (%x = %a : tensor<3xf80>) -> tensor<3xf80> { arr.yield %x : f80 }
  return
}

// -----

func.func @map_of_unranked_tensor(%a: tensor<*xf32>) {
  // expected-error @+1 {{operand #0 must be variadic of a scalar or an array, but got 'tensor<*xf32>'}}
  %r = arr.map [1] (%x = %a : tensor<*xf32>) -> tensor<f32> { arr.yield %x : f32 }
  return
}

// -----

func.func @map_with_short_mask(%a: tensor<4x3xf32>, %s: f32) {
  // expected-error @+1 {{expected 2 mask bits, one for each axis, but got 1}}
  %r = arr.map [1] (%x = %a : tensor<4x3xf32>) -> tensor<4xf32> { arr.yield %s : f32 }
  return
}

// -----

func.func @map_with_other_mask_bit(%a: tensor<4x3xf32>, %s: f32) {
  // expected-error @+1 {{expected a mask of 0s and 1s, but got 2}}
  %r = arr.map [0, 2] (%x = %a : tensor<4x3xf32>) -> tensor<4xf32> { arr.yield %s : f32 }
  return
}

// -----

func.func @map_with_zero_mask(%a: tensor<4xf32>, %s: f32) {
  // expected-error @+1 {{expected a mask with a 1, but got only 0s}}
  %r = arr.map [0] (%x = %a : tensor<4xf32>) -> tensor<4xf32> { arr.yield %s : f32 }
  return
}

// -----

func.func @map_yields_array(%a: tensor<4xf32>) {
  // expected-error @+1 {{expected the body to yield scalars, but got tensor<4xf32>}}
  %r = arr.map (%x = %a : tensor<4xf32>) -> tensor<4x4xf32> { arr.yield %a : tensor<4xf32> }
  return
}

// -----

func.func @map_yields_too_many(%a: tensor<4xf32>) {
  // expected-error @+1 {{expected 2 results, but got 1}}
  %r = arr.map (%x = %a : tensor<4xf32>) -> tensor<4xf32> { arr.yield %x, %x : f32, f32 }
  return
}

// -----

func.func @map_yields_other_element(%a: tensor<4xf32>) {
  // expected-error @+1 {{expected result #0 to have type tensor<4xf32>, but got tensor<4xf64>}}
  %r = arr.map (%x = %a : tensor<4xf32>) -> tensor<4xf64> { arr.yield %x : f32 }
  return
}

// -----

func.func @map_invents_extent(%a: tensor<?xf32>) {
  // expected-error @+1 {{expected result #0 to have type tensor<?xf32>, but got tensor<4xf32>}}
  %r = arr.map (%x = %a : tensor<?xf32>) -> tensor<4xf32> { arr.yield %x : f32 }
  return
}

// -----

func.func @oriented_map_keeps_marked_axis(%a: tensor<4x3xf32>, %s: f32) {
  // expected-error @+1 {{expected result #0 to have type tensor<4xf32>, but got tensor<3xf32>}}
  %r = arr.map [0, 1] (%x = %a : tensor<4x3xf32>) -> tensor<3xf32> { arr.yield %s : f32 }
  return
}

// -----

func.func @juxtapose_scalars(%s: f32) {
  // expected-error @+1 {{'arr.juxtapose' op expected an array among the inputs, but got (f32)}}
  %r = arr.juxtapose %s : (f32) -> tensor<f32>
  return
}

// -----

func.func @juxtapose_two_ranks(%a: tensor<3xf32>, %b: tensor<f32>) {
  // expected-error @+1 {{expected input #1 to have rank 1, but got 0}}
  %r:2 = arr.juxtapose %a, %b : (tensor<3xf32>, tensor<f32>) -> (tensor<3xf32>, tensor<3xf32>)
  return
}

// -----

func.func @juxtapose_drops_result(%a: tensor<3xf32>) {
  // expected-error @+1 {{expected 2 results, but got 1}}
  %r = arr.juxtapose %a, %a : (tensor<3xf32>, tensor<3xf32>) -> tensor<3xf32>
  return
}

// -----

func.func @juxtapose_changes_element(%a: tensor<3xf32>, %s: i8) {
  // expected-error @+1 {{expected result #1 to have type tensor<3xi8>, but got tensor<3xf32>}}
  %r:2 = arr.juxtapose %a, %s : (tensor<3xf32>, i8) -> (tensor<3xf32>, tensor<3xf32>)
  return
}

// -----

func.func @juxtapose_keeps_larger_extent(%a: tensor<3xf32>, %b: tensor<5xf32>) {
  // expected-error @+1 {{expected result #1 to have type tensor<3xf32>, but got tensor<5xf32>}}
  %r:2 = arr.juxtapose %a, %b : (tensor<3xf32>, tensor<5xf32>) -> (tensor<3xf32>, tensor<5xf32>)
  return
}

// -----

func.func @reduce_scalars(%s: f32) {
  // expected-error @+1 {{'arr.reduce' op expected an array among the inputs, but got (f32)}}
  %r = arr.reduce ordered [] (%x = %s : f32) from (%y = %s : f32) -> tensor<f32> { arr.yield %x : f32 }
  return
}

// -----

func.func @reduce_two_ranks(%a: tensor<3xf32>, %b: tensor<f32>, %s: f32) {
  // expected-error @+1 {{expected input #1 to have rank 1, but got 0}}
  %r = arr.reduce ordered [1] (%x = %a : tensor<3xf32>, %z = %b : tensor<f32>)
      from (%y = %s : f32) -> tensor<f32> { arr.yield %x : f32 }
  return
}

// -----

func.func @reduce_with_long_mask(%a: tensor<3xf32>, %s: f32) {
  // expected-error @+1 {{expected 1 mask bit, one for each axis, but got 2}}
  %r = arr.reduce ordered [1, 1] (%x = %a : tensor<3xf32>) from (%y = %s : f32) -> tensor<f32> {
    arr.yield %x : f32
  }
  return
}

// -----

func.func @reduce_with_other_mask_bit(%a: tensor<3xf32>, %s: f32) {
  // expected-error @+1 {{expected a mask of 0s and 1s, but got -1}}
  %r = arr.reduce ordered [-1] (%x = %a : tensor<3xf32>) from (%y = %s : f32) -> tensor<f32> {
    arr.yield %x : f32
  }
  return
}

// -----

func.func @reduce_from_other_rank(%a: tensor<3xf32>) {
  // expected-error @+1 {{expected the start values to have rank 0, but got 1}}
  %r = arr.reduce ordered [1] (%x = %a : tensor<3xf32>) from (%y = %a : tensor<3xf32>) -> tensor<f32> {
    arr.yield %x : f32
  }
  return
}

// -----

func.func @reduce_from_two_ranks(%a: tensor<3xf32>, %b: tensor<f32>) {
  // expected-error @+1 {{expected start value #1 to have rank 0, but got 1}}
  %r:2 = arr.reduce ordered [1] (%x = %a : tensor<3xf32>)
      from (%y = %b : tensor<f32>, %z = %a : tensor<3xf32>) -> (tensor<f32>, tensor<f32>) {
    arr.yield %x, %x : f32, f32
  }
  return
}

// -----

func.func @reduce_with_extra_result(%a: tensor<3xf32>, %s: f32) {
  // expected-error @+1 {{expected 1 result, but got 2}}
  %r:2 = arr.reduce ordered [1] (%x = %a : tensor<3xf32>) from (%y = %s : f32) -> (tensor<f32>, tensor<f32>) {
    arr.yield %x : f32
  }
  return
}

// -----

func.func @reduce_to_other_element(%a: tensor<3xf32>, %s: f32) {
  // expected-error @+1 {{expected result #0 to have type tensor<f32>, but got tensor<f64>}}
  %r = arr.reduce ordered [1] (%x = %a : tensor<3xf32>) from (%y = %s : f32) -> tensor<f64> {
    arr.yield %x : f32
  }
  return
}

// -----

func.func @reduce_ignores_shorter_start(%a: tensor<5x3xf32>, %b: tensor<2xf32>) {
  // expected-error @+1 {{expected result #0 to have type tensor<2xf32>, but got tensor<5xf32>}}
  %r = arr.reduce ordered [0, 1] (%x = %a : tensor<5x3xf32>) from (%y = %b : tensor<2xf32>) -> tensor<5xf32> {
    arr.yield %x : f32
  }
  return
}

// -----

func.func @reduce_yields_other_type(%a: tensor<3xi8>, %s: f32) {
  // expected-error @+1 {{expected the body to yield (f32), but got (i8)}}
  %r = arr.reduce ordered [1] (%x = %a : tensor<3xi8>) from (%y = %s : f32) -> tensor<f32> { arr.yield %x : i8 }
  return
}

// -----

func.func @reorder_terms_of_other_type(%a: tensor<3xi8>, %s: f32) {
  // expected-error @+1 {{expected the terms of a reduction that may be reordered to have the accumulators' types (f32), but got (i8)}}
  %r = arr.reduce associative [1] (%x = %a : tensor<3xi8>) from (%y = %s : f32) -> tensor<f32> {
    arr.yield %y : f32
  }
  return
}

// -----

func.func @select_with_too_few_indices(%a: tensor<4x4xf32>, %i: index) {
  // expected-error @+1 {{'arr.select' op expected 2 indices, one for each axis, but got 1}}
  %r = arr.select %a[%i] : (tensor<4x4xf32>, index) -> tensor<f32>
  return
}

// -----

func.func @select_at_floats(%a: tensor<4xf32>) {
  // expected-error @+1 {{expected integer indices, but got tensor<4xf32>}}
  %r = arr.select %a[%a] : (tensor<4xf32>, tensor<4xf32>) -> tensor<4xf32>
  return
}

// -----

func.func @select_at_booleans(%a: tensor<4xf32>, %i: i1) {
  // expected-error @+1 {{expected integer indices, but got i1}}
  %r = arr.select %a[%i] : (tensor<4xf32>, i1) -> tensor<f32>
  return
}

// -----

func.func @select_at_two_ranks(%a: tensor<4x4xf32>, %i: tensor<2xi32>, %j: tensor<i32>) {
  // expected-error @+1 {{expected index #1 to have rank 1, but got 0}}
  %r = arr.select %a[%i, %j] : (tensor<4x4xf32>, tensor<2xi32>, tensor<i32>) -> tensor<2xf32>
  return
}

// -----

func.func @select_to_other_rank(%a: tensor<4xf32>, %i: index) {
  // expected-error @+1 {{expected result #0 to have type tensor<f32>, but got tensor<1xf32>}}
  %r = arr.select %a[%i] : (tensor<4xf32>, index) -> tensor<1xf32>
  return
}

// -----

func.func @select_to_other_element(%a: tensor<4xf32>, %i: tensor<2xi32>) {
  // expected-error @+1 {{expected result #0 to have type tensor<2xf32>, but got tensor<2xi32>}}
  %r = arr.select %a[%i] : (tensor<4xf32>, tensor<2xi32>) -> tensor<2xi32>
  return
}

// -----

func.func @concatenate_nothing() {
  // expected-error @+1 {{'arr.concatenate' op expected an array among the inputs, but got ()}}
  %r = arr.concatenate along 0 : () -> tensor<0xf32>
  return
}

// -----

func.func @concatenate_two_ranks(%a: tensor<2xf32>, %b: tensor<f32>) {
  // expected-error @+1 {{expected input #1 to have rank 1, but got 0}}
  %r = arr.concatenate %a, %b along 0 : (tensor<2xf32>, tensor<f32>) -> tensor<3xf32>
  return
}

// -----

func.func @concatenate_two_elements(%a: tensor<2xf32>, %b: tensor<2xf64>) {
  // expected-error @+1 {{expected input #1 to have element type f32, but got f64}}
  %r = arr.concatenate %a, %b along 0 : (tensor<2xf32>, tensor<2xf64>) -> tensor<4xf32>
  return
}

// -----

func.func @concatenate_along_absent_axis(%a: tensor<2xf32>) {
  // expected-error @+1 {{expected an axis below the rank 1, but got 1}}
  %r = arr.concatenate %a along 1 : (tensor<2xf32>) -> tensor<2xf32>
  return
}

// -----

func.func @concatenate_to_other_extent(%a: tensor<2xf32>) {
  // expected-error @+1 {{expected result #0 to have type tensor<4xf32>, but got tensor<5xf32>}}
  %r = arr.concatenate %a, %a along 0 : (tensor<2xf32>, tensor<2xf32>) -> tensor<5xf32>
  return
}

// -----

func.func @concatenate_beyond_64_bits(%a: tensor<9000000000000000000xi8>) {
  // expected-error @+1 {{expected result #0 to have type tensor<?xi8>, but got tensor<1xi8>}}
  %r = arr.concatenate %a, %a along 0
      : (tensor<9000000000000000000xi8>, tensor<9000000000000000000xi8>) -> tensor<1xi8>
  return
}

// -----

func.func @orient_loses_axis(%a: tensor<2x3xf32>) {
  // expected-error @+1 {{'arr.orient' op expected 2 set mask bits, one for each axis of the source, but got 1}}
  %r = arr.orient %a [0, 1] : tensor<2x3xf32> -> tensor<?x3xf32>
  return
}

// -----

func.func @orient_with_other_mask_bit(%a: tensor<3xf32>) {
  // expected-error @+1 {{expected a mask of 0s and 1s, but got 3}}
  %r = arr.orient %a [0, 3] : tensor<3xf32> -> tensor<?x3xf32>
  return
}

// -----

func.func @orient_with_too_few_extents(%s: f32) {
  // expected-error @+1 {{expected 2 extents, but got 1}}
  %r = arr.orient %s [0, 0] to [4] : f32 -> tensor<4x?xf32>
  return
}

// -----

func.func @orient_to_other_element(%s: f32) {
  // expected-error @+1 {{expected result #0 to have type tensor<4xf32>, but got tensor<4xf64>}}
  %r = arr.orient %s [0] to [4] : f32 -> tensor<4xf64>
  return
}

// -----

func.func @orient_bounds_unbounded_axis(%s: f32) {
  // expected-error @+1 {{expected result #0 to have type tensor<?xf32>, but got tensor<4xf32>}}
  %r = arr.orient %s [0] : f32 -> tensor<4xf32>
  return
}

// -----

func.func @project_with_short_mask(%a: tensor<2x3xf32>) {
  // expected-error @+1 {{'arr.project' op expected 2 mask bits, one for each axis, but got 1}}
  %r = arr.project %a [1] : tensor<2x3xf32> -> tensor<2xf32>
  return
}

// -----

func.func @project_with_other_mask_bit(%a: tensor<2xf32>) {
  // expected-error @+1 {{expected a mask of 0s and 1s, but got 2}}
  %r = arr.project %a [2] : tensor<2xf32> -> tensor<2xf32>
  return
}

// -----

func.func @project_to_other_element(%a: tensor<2x3xf32>) {
  // expected-error @+1 {{expected result #0 to have type tensor<3xf32>, but got tensor<3xi32>}}
  %r = arr.project %a [0, 1] : tensor<2x3xf32> -> tensor<3xi32>
  return
}

// -----

func.func @affine_of_floats(%s: f32) {
  // expected-error @+1 {{'arr.affine' op expected integer coefficients, but got f32}}
  %r = arr.affine %s + [%s : 4] : f32 -> tensor<4xf32>
  return
}

// -----

func.func @affine_of_other_rank(%c: tensor<3xi32>) {
  // expected-error @+1 {{expected the coefficients to have rank 0, but got 1}}
  %r = arr.affine %c + [%c : 4] : tensor<3xi32> -> tensor<4xi32>
  return
}

// -----

func.func @affine_to_other_element(%c: i32) {
  // expected-error @+1 {{expected result #0 to have type tensor<4xi32>, but got tensor<4xi64>}}
  %r = arr.affine %c + [%c : 4] : i32 -> tensor<4xi64>
  return
}
