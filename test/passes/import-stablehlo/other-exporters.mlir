// The ops that JAX never emits. Those that it does are compared with XLA by the Python package's tests.

// RUN: arr-run %s | FileCheck %s
// RUN: arr-run %s --interpret | FileCheck %s

!one = tensor<1xf32>
!column = tensor<2x1xf32>
func.func @main() -> (tensor<2x3xi32>, tensor<3xi32>, !column, !one, !one, !column, !column, !one, !one) {
  %row = stablehlo.constant dense<[1, 2, 3]> : tensor<3xi32>
  %tens = stablehlo.constant dense<[[10], [20]]> : tensor<2x1xi32>
  // CHECK: [11 12 13]
  // CHECK-NEXT: [21 22 23]
  // CHECK-NEXT: [7 7 7]
  %table = chlo.broadcast_add %tens, %row : (tensor<2x1xi32>, tensor<3xi32>) -> tensor<2x3xi32>
  %sevens = "chlo.constant_like"(%row) <{value = 7 : i32}> : (tensor<3xi32>) -> tensor<3xi32>

  %x = stablehlo.constant dense<[[1.0], [7.0]]> : !column
  %scale = stablehlo.constant dense<10.0> : !one
  %offset = stablehlo.constant dense<1.0> : !one
  // CHECK-NEXT: [-5.]
  // CHECK-NEXT: [ 7.]
  // CHECK-NEXT: [4.]
  // CHECK-NEXT: [9.]
  %y, %mean, %variance = "stablehlo.batch_norm_training"(%x, %scale, %offset) <{epsilon = 16.0 : f32, feature_index = 1 : i64}> : (!column, !one, !one) -> (!column, !one, !one)
  // CHECK-NEXT: [-5.]
  // CHECK-NEXT: [ 7.]
  %again = "stablehlo.batch_norm_inference"(%x, %scale, %offset, %mean, %variance) <{epsilon = 16.0 : f32, feature_index = 1 : i64}> : (!column, !one, !one, !one, !one) -> !column
  // CHECK-NEXT: [-3.8{{4|399[0-9]*|400[0-9]*}}]
  // CHECK-NEXT: [ 3.8{{4|399[0-9]*|400[0-9]*}}]
  // CHECK-NEXT: [3.6{{0*[0-9]?}}]
  // CHECK-NEXT: [8.]
  %gradients:3 = "stablehlo.batch_norm_grad"(%x, %scale, %mean, %variance, %x) <{epsilon = 16.0 : f32, feature_index = 1 : i64}> : (!column, !one, !one, !one, !column) -> (!column, !one, !one)
  return %table, %sevens, %y, %mean, %variance, %again, %gradients#0, %gradients#1, %gradients#2
      : tensor<2x3xi32>, tensor<3xi32>, !column, !one, !one, !column, !column, !one, !one
}
