// RUN: arr-opt %s --arr-import-stablehlo --split-input-file --verify-diagnostics

func.func @main(%a: tensor<4xf32>) {
  // expected-error @+1 {{cannot be imported: it is a collective}}
  %r = "stablehlo.all_reduce"(%a) : (tensor<4xf32>) -> tensor<4xf32>
  return
}

// -----

func.func @main(%a: tensor<4xf32>) {
  // expected-error @+1 {{cannot be imported: the custom call @mine is unknown}}
  %r = stablehlo.custom_call @mine(%a) : (tensor<4xf32>) -> tensor<4xf32>
  return
}

// -----

func.func @main(%a: tensor<4xf8E5M2>) {
  // expected-error @+1 {{cannot be imported: it has the type tensor<4xf8E5M2>; convert it}}
  %r = stablehlo.add %a, %a : tensor<4xf8E5M2>
  return
}

// -----

func.func @main(%a: tensor<4xf32>) {
  // expected-error @+1 {{cannot be imported: expected complex numbers, but got tensor<4xf32>}}
  %r = stablehlo.fft %a, type = FFT, length = [4] : (tensor<4xf32>) -> tensor<4xcomplex<f32>>
  return
}

// -----

func.func @main(%a: tensor<4x4xf32>) {
  // expected-error @+1 {{cannot be imported: arr has no routine for @lapack_sgees_ffi}}
  %r = stablehlo.custom_call @lapack_sgees_ffi(%a) : (tensor<4x4xf32>) -> tensor<4x4xf32>
  return
}

// -----

func.func @main(%a: tensor<4x!quant.uniform<i8:f32, 0.5>>) {
  // expected-error @+1 {{export quantised values as plain integers and their scales}}
  %r = stablehlo.add %a, %a : tensor<4x!quant.uniform<i8:f32, 0.5>>
  return
}

// -----

func.func @main(%a: tensor<4xf32>) {
  // expected-error @+1 {{cannot be imported: expected different axes below 1 for 'permutation'}}
  %r = stablehlo.transpose %a, dims = [1] : (tensor<4xf32>) -> tensor<4xf32>
  return
}

// -----

func.func @main(%a: tensor<4xf32>) {
  // expected-error @+1 {{cannot be imported: expected a result of type tensor<2xf32>}}
  %r = stablehlo.slice %a [0:2] : (tensor<4xf32>) -> tensor<3xf32>
  return
}
