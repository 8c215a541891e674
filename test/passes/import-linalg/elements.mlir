// 16-bit floats and complex numbers become the elements that store them.

// RUN: arr-opt %s --arr-import-linalg | FileCheck %s
// RUN: arr-opt %s --arr-configure=fp=strict --arr-import-linalg | FileCheck %s --check-prefix=STRICT
// RUN: arr-agree %s --each-pass --native --cpu x86-64,x86-64-v3
// RUN: arr-compile %s --cpu x86-64-v3 -o %t.so && objdump -d %t.so | FileCheck %s --check-prefix=ASM
// RUN: %{expect-status} 1 arr-opt %s --arr-convert-linalg --arr-fuse 2>&1 | FileCheck %s --check-prefix=EARLY

// EARLY: has elements of type f16: run --arr-legalize-elements first

// A chain keeps f32, unless every op must round.
// CHECK-LABEL: @chain(%{{.*}}: tensor<?xi16>) -> tensor<?xi16> attributes {arr.data_types = (f16) -> f16}
// CHECK-COUNT-1: arr.encode f16
// CHECK-NOT: arr.encode
// STRICT-LABEL: @chain
// STRICT-COUNT-2: arr.encode f16
// ASM-DAG: vcvtph2ps {{.*}}ymm
// ASM-DAG: vcvtps2ph {{.*}}ymm
func.func @chain(%a: tensor<?xf16>) -> tensor<?xf16> {
  %r = arr.map (%x = %a : tensor<?xf16>) -> tensor<?xf16> {
    %square = arith.mulf %x, %x : f16
    %sum = arith.addf %square, %x : f16
    arr.yield %sum : f16
  }
  return %r : tensor<?xf16>
}

// CHECK-LABEL: @sum
// CHECK: arr.reduce {{.*}} -> tensor<f32>
// STRICT-LABEL: @sum
// STRICT: arr.reduce {{.*}} -> tensor<i16>
func.func @sum(%a: tensor<?xbf16>) -> tensor<bf16> {
  %zero = arith.constant dense<0.0> : tensor<bf16>
  %r = linalg.reduce { arith.addf } ins(%a : tensor<?xbf16>) outs(%zero : tensor<bf16>) dimensions = [0]
  return %r : tensor<bf16>
}

// CHECK-LABEL: @product(%{{.*}}: tensor<5x?x2xf32>, %{{.*}}: tensor<?x3x2xf32>) -> tensor<5x3x2xf32>
// CHECK-NOT: complex.
func.func @product(%a: tensor<5x?xcomplex<f32>>, %b: tensor<?x3xcomplex<f32>>) -> tensor<5x3xcomplex<f32>> {
  %zeros = arith.constant dense<(0.0, 0.0)> : tensor<5x3xcomplex<f32>>
  %r = linalg.matmul ins(%a, %b : tensor<5x?xcomplex<f32>>, tensor<?x3xcomplex<f32>>)
      outs(%zeros : tensor<5x3xcomplex<f32>>) -> tensor<5x3xcomplex<f32>>
  return %r : tensor<5x3xcomplex<f32>>
}
