// Each constraint on the ops that every level uses, broken.

// RUN: arr-opt %s --split-input-file --verify-diagnostics

func.func @yield_in_update(%a: tensor<f32>, %s: f32) {
  %r = arr.update %a () : tensor<f32> {
    // expected-error @+1 {{'arr.yield' op expects parent op to be one of 'arr.map, arr.reduce, arr.generate, arr.fold, arr.build, arr.parallel, arr.kernel, arr.scan}}
    arr.yield %s : f32
  }
  return
}

// -----

func.func @dim_of_absent_axis(%a: tensor<2x3xf32>) {
  // expected-error @+1 {{'arr.dim' op expected an axis below the rank 2, but got 2}}
  %n = arr.dim %a, 2 : tensor<2x3xf32>
  return
}

// -----

func.func @dim_of_negative_axis(%a: tensor<2x3xf32>) {
  // expected-error @+1 {{expected an axis below the rank 2, but got -1}}
  %n = arr.dim %a, -1 : tensor<2x3xf32>
  return
}

// -----

func.func @cast_to_other_rank(%a: tensor<?xf32>) {
  // expected-error @+1 {{'arr.cast' op expected result rank 1, but got 2}}
  %r = arr.cast %a : tensor<?xf32> -> tensor<?x?xf32>
  return
}

// -----

func.func @cast_to_other_element(%a: tensor<?xf32>) {
  // expected-error @+1 {{expected result #0 to have type tensor<3xf32>, but got tensor<3xi32>}}
  %r = arr.cast %a : tensor<?xf32> -> tensor<3xi32>
  return
}

// -----

func.func @cast_to_other_extent(%a: tensor<2x?xf32>) {
  // expected-error @+1 {{expected result #0 to have type tensor<2x5xf32>, but got tensor<3x5xf32>}}
  %r = arr.cast %a : tensor<2x?xf32> -> tensor<3x5xf32>
  return
}

// -----

func.func @array_of_dynamic_shape(%s: f32) {
  // expected-error @+1 {{'arr.array' op expected a static shape, but got tensor<?xf32>}}
  %r = arr.array [%s] : tensor<?xf32>
  return
}

// -----

func.func @array_with_too_few_elements(%s: f32) {
  // expected-error @+1 {{expected 4 elements, but got 2}}
  %r = arr.array [%s, %s] : tensor<2x2xf32>
  return
}

// -----

func.func @check_with_too_few_values(%ok: i1, %n: index) {
  // expected-error @+1 {{'arr.check' op expected 2 values, one for each}}
  arr.check %ok, "{} is not {}" (%n)
  return
}

// -----

func.func @check_with_too_many_values(%ok: i1, %n: index) {
  // expected-error @+1 {{expected at most 3 values, but got 4}}
  arr.check %ok, "{} {} {} {}" (%n, %n, %n, %n)
  return
}
