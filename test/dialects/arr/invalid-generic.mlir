// Malformed ops that only the generic form, bytecode or a builder can make.

// RUN: arr-opt %s --split-input-file --verify-diagnostics

func.func @map_without_block(%a: tensor<3xf32>) {
  // expected-error @+1 {{region #0 ('body') failed to verify constraint: region with 1 blocks}}
  %r = "arr.map"(%a) ({}) : (tensor<3xf32>) -> tensor<3xf32>
  return
}

// -----

func.func @map_with_empty_block(%a: tensor<3xf32>) {
  // expected-error @+1 {{empty block: expect at least a terminator}}
  %r = "arr.map"(%a) ({ ^bb0(%x: f32): }) : (tensor<3xf32>) -> tensor<3xf32>
  return
}

// -----

func.func @map_takes_other_type(%a: tensor<3xf32>) {
  // expected-error @+1 {{expected the body to take (f32), but got (index)}}
  %r = "arr.map"(%a) ({
  ^bb0(%i: index):
    arr.yield %i : index
  }) : (tensor<3xf32>) -> tensor<3xindex>
  return
}

// -----

func.func @oriented_map_takes_element(%a: tensor<2x3xindex>) {
  // expected-error @+1 {{expected the body to take (tensor<3xindex>), but got (index)}}
  %r = "arr.map"(%a) <{mask = array<i64: 0, 1>}> ({
  ^bb0(%i: index):
    arr.yield %i : index
  }) : (tensor<2x3xindex>) -> tensor<2xindex>
  return
}

// -----

func.func @map_ends_in_other_op(%a: tensor<3xf32>) {
  // expected-error @+1 {{expected the body to end in arr.yield, but got llvm.unreachable}}
  %r = "arr.map"(%a) ({ ^bb0(%x: f32): llvm.unreachable }) : (tensor<3xf32>) -> tensor<3xf32>
  return
}

// -----

func.func @reduce_takes_no_accumulator(%a: tensor<3xindex>, %s: index) {
  // expected-error @+1 {{expected the body to take (index, index), but got (index)}}
  %r = "arr.reduce"(%a, %s) <{kind = 0 : i32, mask = array<i64: 1>, operandSegmentSizes = array<i32: 1, 1>}> ({
  ^bb0(%i: index):
    arr.yield %i : index
  }) : (tensor<3xindex>, index) -> tensor<index>
  return
}

// -----

func.func @reduce_of_unknown_kind(%a: tensor<3xindex>) {
  // expected-error @+1 {{Invalid attribute `kind` in property conversion: 3 : i32}}
  "arr.reduce"(%a) <{kind = 3 : i32, mask = array<i64: 1>, operandSegmentSizes = array<i32: 1, 0>}> ({
  ^bb0(%i: index):
    arr.yield %i : index
  }) : (tensor<3xindex>) -> ()
  return
}

// -----

func.func @reduce_without_segments(%a: tensor<3xindex>) {
  // expected-error @+1 {{operand count (1) does not match with the total size (0)}}
  "arr.reduce"(%a) <{kind = 0 : i32, mask = array<i64: 1>}> ({
  ^bb0(%i: index):
    arr.yield %i : index
  }) : (tensor<3xindex>) -> ()
  return
}

// -----

func.func @orient_without_mask(%s: f32) {
  // expected-error @+1 {{requires attribute 'mask'}}
  %r = "arr.orient"(%s) <{static_extents = array<i64>}> : (f32) -> tensor<f32>
  return
}

// -----

func.func @orient_to_negative_extent(%s: f32) {
  // expected-error @+1 {{expected an extent, but got -2}}
  %r = "arr.orient"(%s) <{mask = array<i64: 0>, static_extents = array<i64: -2>}> : (f32) -> tensor<?xf32>
  return
}

// -----

func.func @orient_without_dynamic_extent(%s: f32) {
  // expected-error @+1 {{expected 1 dynamic extent, but got 0}}
  %r = "arr.orient"(%s) <{mask = array<i64: 0>, static_extents = array<i64: -9223372036854775808>}>
      : (f32) -> tensor<?xf32>
  return
}

// -----

func.func @affine_without_offset(%c: i32) {
  // expected-error @+1 {{expected 1 offset, but got 0}}
  %r = "arr.affine"(%c) <{mask = array<i64: 1>, static_extents = array<i64: 4>,
      operandSegmentSizes = array<i32: 0, 1, 0>}> : (i32) -> tensor<4xi32>
  return
}

// -----

func.func @affine_with_step_of_other_type(%c: i32, %d: i64) {
  // expected-error @+1 {{expected steps (i32), but got (i64)}}
  %r = "arr.affine"(%c, %d) <{mask = array<i64: 1>, static_extents = array<i64: 4>,
      operandSegmentSizes = array<i32: 1, 1, 0>}> : (i32, i64) -> tensor<4xi32>
  return
}

// -----

func.func @affine_without_extent(%c: i32) {
  // expected-error @+1 {{expected 1 extent, but got 0}}
  %r = "arr.affine"(%c, %c) <{mask = array<i64: 1>, static_extents = array<i64>,
      operandSegmentSizes = array<i32: 1, 1, 0>}> : (i32, i32) -> tensor<4xi32>
  return
}

// -----

func.func @generate_takes_too_few_indices() {
  // expected-error @+1 {{expected the body to take (index, index), but got (index)}}
  %r = "arr.generate"() <{static_extents = array<i64: 2, 2>}> ({
  ^bb0(%i: index):
    arr.yield %i : index
  }) : () -> tensor<2x2xindex>
  return
}

// -----

func.func @generate_with_spare_extent(%n: index) {
  // expected-error @+1 {{expected 0 dynamic extents, but got 1}}
  %r = "arr.generate"(%n) <{static_extents = array<i64: 2>, operandSegmentSizes = array<i32: 1, 0>}> ({
  ^bb0(%i: index):
    arr.yield %i : index
  }) : (index) -> tensor<2xindex>
  return
}

// -----

func.func @generate_with_lanes_of_other_rank() {
  // expected-error @+1 {{expected 1 'lanes' entry, one for each axis, but got 2}}
  %r = "arr.generate"() <{static_extents = array<i64: 2>, lanes = array<i64: 1, 4>}> ({
  ^bb0(%i: index):
    arr.yield %i : index
  }) : () -> tensor<2xindex>
  return
}

// -----

func.func @fold_takes_too_many_indices() {
  // expected-error @+1 {{expected the body to take (), but got (index)}}
  "arr.fold"() <{kind = 0 : i32, static_extents = array<i64>}> ({
  ^bb0(%i: index):
    arr.yield %i : index
  }, {
    arr.yield
  }) : () -> ()
  return
}

// -----

func.func @fold_to_other_type(%s: f32) {
  // expected-error @+1 {{expected results (f32), but got (f64)}}
  %r = "arr.fold"(%s) <{kind = 0 : i32, static_extents = array<i64>, operandSegmentSizes = array<i32: 0, 1>}> ({
    arr.yield
  }, {
  ^bb0(%x: f32):
    arr.yield %x : f32
  }) : (f32) -> f64
  return
}

// -----

func.func @extract_other_element(%a: tensor<f32>) {
  // expected-error @+1 {{failed to verify that result is an element of the source}}
  %x = "arr.extract"(%a) : (tensor<f32>) -> f64
  return
}

// -----

func.func @update_takes_too_few_indices(%a: tensor<f32>, %s: f32) {
  // expected-error @+1 {{expected the body to take (index), but got ()}}
  %r = "arr.update"(%a) <{static_extents = array<i64: 2>}> ({
    arr.assign %s at [] : f32
  }) : (tensor<f32>) -> tensor<f32>
  return
}

// -----

func.func @array_of_other_element(%s: f64) {
  // expected-error @+1 {{expected element type f32, but got f64}}
  %r = "arr.array"(%s) : (f64) -> tensor<1xf32>
  return
}

// -----

func.func @build_nothing() {
  // expected-error @+1 {{expected at least 1 result, but got 0}}
  "arr.build"() ({ arr.yield }) : () -> ()
  return
}

// -----

// The verifier of the first op looks at the second, which MLIR has yet to check.
func.func @malformed_definition_after_its_use() {
  %a = arr.orient %x [0] to [2] : index -> tensor<2xindex, #arr.facts<symmetry = [ts]>>
  // expected-error @+1 {{'arith.addi' op expected 2 operands, but found 0}}
  %x = "arith.addi"() : () -> index
  return
}
