// What a real front end emits: a small network in TOSA, lowered by upstream's own passes.

// RUN: arr-opt %s --pass-pipeline='builtin.module(func.func(tosa-to-linalg-named, tosa-to-linalg, \
// RUN:   tosa-to-arith{include-apply-rescale}, tosa-to-tensor, tosa-to-scf))' -o %t
// RUN: arr-opt %t --arr-import-linalg | FileCheck %s --implicit-check-not='{{(linalg|tensor|tosa)[.][a-z]}}'
// RUN: arr-opt %t --cse | arr-agree - --stock --each-pass --native --threads 1 --fp contract

// CHECK-LABEL: @classify(
func.func @classify(%image: tensor<2x8x8x3xf32>, %filters: tensor<4x3x3x3xf32>, %bias: tensor<4xf32>,
                    %weights: tensor<2x4x5xf32>) -> (tensor<2x9x5xf32>, tensor<2x9xi32>) {
  %zero = "tosa.const"() {values = dense<0.0> : tensor<1xf32>} : () -> tensor<1xf32>
  %0 = tosa.conv2d %image, %filters, %bias, %zero, %zero
      {acc_type = f32, dilation = array<i64: 1, 1>, pad = array<i64: 1, 1, 1, 1>, stride = array<i64: 1, 1>}
      : (tensor<2x8x8x3xf32>, tensor<4x3x3x3xf32>, tensor<4xf32>, tensor<1xf32>, tensor<1xf32>) -> tensor<2x8x8x4xf32>
  %1 = tosa.clamp %0 {min_val = 0.0 : f32, max_val = 6.0 : f32} : (tensor<2x8x8x4xf32>) -> tensor<2x8x8x4xf32>
  %2 = tosa.max_pool2d %1 {kernel = array<i64: 2, 2>, pad = array<i64: 0, 0, 0, 0>, stride = array<i64: 2, 2>}
      : (tensor<2x8x8x4xf32>) -> tensor<2x4x4x4xf32>
  %3 = tosa.avg_pool2d %2, %zero, %zero
      {acc_type = f32, kernel = array<i64: 3, 3>, pad = array<i64: 1, 0, 0, 1>, stride = array<i64: 1, 1>}
      : (tensor<2x4x4x4xf32>, tensor<1xf32>, tensor<1xf32>) -> tensor<2x3x3x4xf32>
  %shape = tosa.const_shape {values = dense<[2, 9, 4]> : tensor<3xindex>} : () -> !tosa.shape<3>
  %4 = tosa.reshape %3, %shape : (tensor<2x3x3x4xf32>, !tosa.shape<3>) -> tensor<2x9x4xf32>
  %5 = tosa.matmul %4, %weights, %zero, %zero
      : (tensor<2x9x4xf32>, tensor<2x4x5xf32>, tensor<1xf32>, tensor<1xf32>) -> tensor<2x9x5xf32>
  %6 = tosa.sigmoid %5 : (tensor<2x9x5xf32>) -> tensor<2x9x5xf32>
  %7 = tosa.argmax %5 {axis = 2 : i32} : (tensor<2x9x5xf32>) -> tensor<2x9xi32>
  return %6, %7 : tensor<2x9x5xf32>, tensor<2x9xi32>
}

// An extent of 1 is broadcast, even where it is dynamic.
// CHECK-LABEL: @dynamic(
func.func @dynamic(%a: tensor<?x?xi32> {test.extents = [[3, 20], [1, 5], [4, 1]]},
                   %b: tensor<?x?xi32> {test.extents = [[3, 1], [7, 5], [4, 33]]}) -> tensor<?x1xi32> {
  %0 = tosa.maximum %a, %b : (tensor<?x?xi32>, tensor<?x?xi32>) -> tensor<?x?xi32>
  %1 = tosa.reverse %0 {axis = 0 : i32} : (tensor<?x?xi32>) -> tensor<?x?xi32>
  %2 = tosa.reduce_sum %1 {axis = 1 : i32} : (tensor<?x?xi32>) -> tensor<?x1xi32>
  return %2 : tensor<?x1xi32>
}

// CHECK-LABEL: @quantised(
func.func @quantised(%a: tensor<2x5x3xi32>, %at: tensor<2x7xi32> {test.range = [0, 4]}) -> tensor<2x7x3xi8> {
  %0 = tosa.gather %a, %at : (tensor<2x5x3xi32>, tensor<2x7xi32>) -> tensor<2x7x3xi32>
  %multiplier = "tosa.const"() {values = dense<1518500250> : tensor<1xi32>} : () -> tensor<1xi32>
  %shift = "tosa.const"() {values = dense<26> : tensor<1xi8>} : () -> tensor<1xi8>
  %from = "tosa.const"() {values = dense<0> : tensor<1xi32>} : () -> tensor<1xi32>
  %to = "tosa.const"() {values = dense<-3> : tensor<1xi8>} : () -> tensor<1xi8>
  %1 = tosa.rescale %0, %multiplier, %shift, %from, %to
      {scale32 = true, rounding_mode = SINGLE_ROUND, per_channel = false, input_unsigned = false,
       output_unsigned = false}
      : (tensor<2x7x3xi32>, tensor<1xi32>, tensor<1xi8>, tensor<1xi32>, tensor<1xi8>) -> tensor<2x7x3xi8>
  return %1 : tensor<2x7x3xi8>
}
