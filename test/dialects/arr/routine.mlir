// RUN: arr-opt %s --split-input-file --verify-diagnostics | FileCheck %s

// CHECK: arr.routine complex "cholesky"(%{{.*}})[%{{.*}}, %{{.*}}] : (tensor<?x3x3x2xf64>)
func.func @round_trip(%a: tensor<?x3x3x2xf64>, %n: index) {
  %r:2 = arr.routine complex "cholesky"(%a)[%n, %n] : (tensor<?x3x3x2xf64>) -> (tensor<?x3x3x2xf64>, tensor<?xi32>)
  return
}

// -----

func.func @name(%a: tensor<4xf32>) {
  // expected-error @+1 {{expected one of fft, ifft,}}
  %r = arr.routine "dct"(%a) : (tensor<4xf32>) -> tensor<4xf32>
  return
}

// -----

func.func @inputs(%a: tensor<4xf32>) {
  // expected-error @+1 {{expected 1 input, but got 2}}
  %r = arr.routine "rfft"(%a, %a) : (tensor<4xf32>, tensor<4xf32>) -> tensor<3x2xf32>
  return
}

// -----

func.func @rank(%a: tensor<4xf32>) {
  // expected-error @+1 {{expected an array of type tensor<3x2xf32>, but got tensor<3xf32>}}
  %r = arr.routine "rfft"(%a) : (tensor<4xf32>) -> tensor<3xf32>
  return
}

// -----

func.func @element(%a: tensor<4xf32>) {
  // expected-error @+1 {{expected an array of type tensor<3x2xf32>, but got tensor<3x2xf64>}}
  %r = arr.routine "rfft"(%a) : (tensor<4xf32>) -> tensor<3x2xf64>
  return
}

// -----

func.func @extents(%a: tensor<4xf32>) {
  // expected-error @+1 {{expected 1 dynamic extent, but got 0}}
  %r = arr.routine "rfft"(%a) : (tensor<4xf32>) -> tensor<?x2xf32>
  return
}
