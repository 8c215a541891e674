// The elementary functions run as vector code, within a few roundings of the C library's.

// RUN: arr-opt %s --arr-pipeline | not grep -E 'llvm.intr.(exp|log|sin|cos|tanh|pow)\b'
// RUN: arr-opt %s --arr-pipeline | FileCheck %s
// RUN: arr-agree %s --native --threads 1 --tolerance 1e-6 --cpu native,x86-64

// CHECK-LABEL: llvm.func internal @arr.f32.kernel_
// CHECK:       llvm.intr.fma({{.+}}) -> vector<{{[0-9]+}}xf32>
// CHECK-NOT:   llvm.call @{{(exp|tanh|erf)f?}}(
func.func @f32(%x: tensor<64xf32> {test.special}, %y: tensor<64xf32>)
    -> (tensor<64xf32>, tensor<64xf32>, tensor<64xf32>, tensor<64xf32>, tensor<64xf32>, tensor<64xf32>, tensor<64xf32>) {
  %exp = math.exp %x : tensor<64xf32>
  %log = math.log %x : tensor<64xf32>
  %sin = math.sin %x : tensor<64xf32>
  %cos = math.cos %x : tensor<64xf32>
  %tanh = math.tanh %x : tensor<64xf32>
  %erf = math.erf %x : tensor<64xf32>
  %pow = math.powf %x, %y : tensor<64xf32>
  return %exp, %log, %sin, %cos, %tanh, %erf, %pow
      : tensor<64xf32>, tensor<64xf32>, tensor<64xf32>, tensor<64xf32>, tensor<64xf32>, tensor<64xf32>, tensor<64xf32>
}

// CHECK-LABEL: llvm.func internal @arr.f64.kernel_
// CHECK:       llvm.intr.fma({{.+}}) -> vector<{{[0-9]+}}xf64>
// CHECK-NOT:   llvm.call @{{(exp|tanh|erf)f?}}(
func.func @f64(%x: tensor<64xf64> {test.special}, %y: tensor<64xf64>)
    -> (tensor<64xf64>, tensor<64xf64>, tensor<64xf64>, tensor<64xf64>, tensor<64xf64>, tensor<64xf64>, tensor<64xf64>) {
  %exp = math.exp %x : tensor<64xf64>
  %log = math.log %x : tensor<64xf64>
  %sin = math.sin %x : tensor<64xf64>
  %cos = math.cos %x : tensor<64xf64>
  %tanh = math.tanh %x : tensor<64xf64>
  %erf = math.erf %x : tensor<64xf64>
  %pow = math.powf %x, %y : tensor<64xf64>
  return %exp, %log, %sin, %cos, %tanh, %erf, %pow
      : tensor<64xf64>, tensor<64xf64>, tensor<64xf64>, tensor<64xf64>, tensor<64xf64>, tensor<64xf64>, tensor<64xf64>
}
