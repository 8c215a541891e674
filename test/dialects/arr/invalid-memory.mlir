// Each constraint on the memory ops, broken.

// RUN: arr-opt %s --split-input-file --verify-diagnostics

func.func @build_with_other_buffer() {
  // expected-error @+1 {{'arr.build' op expected the body to take (memref<?xf32>), but got (memref<4xf32>)}}
  %r = arr.build -> tensor<4xf32> with (%out: memref<4xf32>) { arr.yield }
  return
}

// -----

func.func @build_yields(%s: f32) {
  // expected-error @+1 {{expected 0 yielded values, but got 1}}
  %r = arr.build -> tensor<4xf32> with (%out: memref<?xf32>) { arr.yield %s : f32 }
  return
}

// -----

func.func @build_with_too_few_extents(%n: index) {
  // expected-error @+1 {{expected 2 extents, but got 1}}
  %r = arr.build (%n) -> tensor<?x?xf32> with (%out: memref<?xf32>) { arr.yield }
  return
}

// -----

func.func @build_with_extent_and_source(%a: tensor<?xf32>, %n: index) {
  // expected-error @+1 {{expected 0 extents, but got 1}}
  %r = arr.build (%n) from %a : tensor<?xf32> -> tensor<?xf32> with (%out: memref<?xf32>) { arr.yield }
  return
}

// -----

func.func @build_from_other_type(%a: tensor<4xf32>) {
  // expected-error @+1 {{expected results (tensor<4xf32>), but got (tensor<?xf32>)}}
  %r = arr.build from %a : tensor<4xf32> -> tensor<?xf32> with (%out: memref<?xf32>) { arr.yield }
  return
}

// -----

func.func @parallel_with_other_task(%n: index, %cycles: f64) {
  // expected-error @+1 {{'arr.parallel' op expected the body to take (index), but got (i64)}}
  arr.parallel %n work %cycles with (%task: i64) { arr.yield }
  return
}

// -----

func.func @parallel_yields(%n: index, %cycles: f64) {
  // expected-error @+1 {{expected 0 yielded values, but got 1}}
  arr.parallel %n work %cycles with (%task: index) { arr.yield %task : index }
  return
}

// -----

func.func @load_other_element(%a: tensor<?xf32>, %i: index) {
  // expected-error @+1 {{'arr.load' op expected element type f32, but got i32}}
  %v = arr.load %a[%i] : tensor<?xf32>, index -> vector<4xi32>
  return
}

// -----

func.func @load_other_lanes_than_offsets(%a: tensor<?xf32>, %is: vector<8xi32>) {
  // expected-error @+1 {{expected 8 lanes in the value, but got 4}}
  %v = arr.load %a[%is] : tensor<?xf32>, vector<8xi32> -> vector<4xf32>
  return
}

// -----

func.func @load_masked_scalar(%a: tensor<?xf32>, %i: index, %m: vector<8xi1>) {
  // expected-error @+1 {{expected 8 lanes in the value, but got 0}}
  %v = arr.load %a[%i] mask %m : vector<8xi1> : tensor<?xf32>, index -> f32
  return
}

// -----

func.func @store_other_element(%out: memref<?xf32>, %i: index) {
  // expected-error @+1 {{'arr.store' op expected element type f32, but got index}}
  arr.store %i, %out[%i] : index, memref<?xf32>, index
  return
}

// -----

func.func @store_other_lanes_than_offsets(%out: memref<?xf32>, %v: vector<4xf32>, %is: vector<8xi32>) {
  // expected-error @+1 {{expected 8 lanes in the value, but got 4}}
  arr.store %v, %out[%is] : vector<4xf32>, memref<?xf32>, vector<8xi32>
  return
}

// -----

func.func @store_other_lanes_than_mask(%out: memref<?xf32>, %v: vector<4xf32>, %i: index, %m: vector<8xi1>) {
  // expected-error @+1 {{expected 8 lanes in the value, but got 4}}
  arr.store %v, %out[%i] mask %m : vector<8xi1> : vector<4xf32>, memref<?xf32>, index
  return
}
