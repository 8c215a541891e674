// RUN: arr-opt %s --split-input-file --verify-diagnostics

func.func @scan_axis(%a: tensor<4xi32>, %z: i32) {
  // expected-error @+1 {{'arr.scan' op expected an axis below the rank 1, but got 1}}
  %r = arr.scan ordered along 1 (%x = %a : tensor<4xi32>) from (%s = %z : i32) -> tensor<4xi32> { arr.yield %s : i32 }
  return
}

// -----

func.func @scan_shape(%a: tensor<4xi32>, %z: i32) {
  // expected-error @+1 {{'arr.scan' op expected result #0 to have type tensor<4xi32>, but got tensor<5xi32>}}
  %r = arr.scan ordered along 0 (%x = %a : tensor<4xi32>) from (%s = %z : i32) -> tensor<5xi32> { arr.yield %s : i32 }
  return
}

// -----

func.func @scan_of_unlike_terms(%a: tensor<4xf32>, %z: i32) {
  // expected-error @+1 {{'arr.scan' op expected the terms of a reduction that may be reordered to have the accumulators' types (i32), but got (f32)}}
  %r = arr.scan associative along 0 (%x = %a : tensor<4xf32>) from (%s = %z : i32) -> tensor<4xi32> { arr.yield %s : i32 }
  return
}

// -----

func.func @too_many_indices(%a: tensor<4xi32>, %z: i32) {
  // expected-error @+1 {{'arr.accumulate' op expected at most 1 indices, one for each axis, but got 2}}
  %r = arr.accumulate ordered %z into %a[%a, %a] : (i32, tensor<4xi32>, tensor<4xi32>, tensor<4xi32>) -> tensor<4xi32> with (%x: i32, %y: i32) { arr.yield %y : i32 }
  return
}

// -----

func.func @rank_of_values(%a: tensor<4x2xi32>, %i: tensor<4xi32>) {
  // expected-error @+1 {{'arr.accumulate' op expected the values to have rank 2, but got 1}}
  %r = arr.accumulate ordered %i into %a[%i] : (tensor<4xi32>, tensor<4x2xi32>, tensor<4xi32>) -> tensor<4x2xi32> with (%x: i32, %y: i32) { arr.yield %y : i32 }
  return
}

// -----

func.func @comparator(%a: tensor<4xi32>) {
  // expected-error @+1 {{'arr.sort' op expected the body to yield (i1), but got (i32)}}
  %r = arr.sort %a along 0 : (tensor<4xi32>) -> tensor<4xi32> by (%x: i32, %y: i32) { arr.yield %y : i32 }
  return
}

// -----

func.func @compress_matrix(%a: tensor<4x2xi32>, %m: tensor<4xi1>) {
  // expected-error @+1 {{'arr.compress' op expected input #1 to have rank 2, but got 1}}
  %r = arr.compress %a where %m : (tensor<4x2xi32>, tensor<4xi1>) -> tensor<?xi32>
  return
}

// -----

func.func @compress_extent(%a: tensor<4xi32>, %m: tensor<4xi1>) {
  // expected-error @+1 {{'arr.compress' op expected result #0 to have type tensor<?xi32>, but got tensor<4xi32>}}
  %r = arr.compress %a where %m : (tensor<4xi32>, tensor<4xi1>) -> tensor<4xi32>
  return
}

// -----

func.func @stray_running(%z: i32) {
  // expected-error @+1 {{'arr.running' op expects parent op 'arr.sweep'}}
  %r = arr.running ordered (%x = %z : i32) from (%s = %z : i32) { arr.yield %s : i32 }
  return
}

// -----

func.func @float_keys(%a: tensor<4xf32>) {
  // expected-error @+1 {{'arr.sort_keys' op operand #0 must be ranked tensor of 32-bit signless integer or 64-bit signless integer values, but got 'tensor<4xf32>'}}
  %r = arr.sort_keys %a : (tensor<4xf32>) -> tensor<4xf32>
  return
}
