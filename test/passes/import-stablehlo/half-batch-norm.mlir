// A batch may have more elements than a 16-bit float can count.

// RUN: arr-run %s | FileCheck %s

// CHECK: [0.5]
func.func @main() -> tensor<1xf16> {
  %x = stablehlo.constant dense<0.5> : tensor<70000x1xf16>
  %one = stablehlo.constant dense<1.0> : tensor<1xf16>
  %y, %mean, %variance = "stablehlo.batch_norm_training"(%x, %one, %one) <{epsilon = 1.0 : f32, feature_index = 1 : i64}>
      : (tensor<70000x1xf16>, tensor<1xf16>, tensor<1xf16>) -> (tensor<70000x1xf16>, tensor<1xf16>, tensor<1xf16>)
  return %mean : tensor<1xf16>
}
