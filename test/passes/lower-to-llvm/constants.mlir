// Constant arrays are resources in the LLVM dialect, and data for the linker after that.

// RUN: arr-opt %s --arr-pipeline > %t.mlir
// RUN: FileCheck %s < %t.mlir
// RUN: mlir-translate --mlir-to-llvmir %t.mlir | FileCheck %s --check-prefix=STOCK
// RUN: arr-agree %s --native
// RUN: arr-opt %s --emit-bytecode -o %t.mlirbc
// RUN: arr-run %t.mlirbc --entry weights --input 1 | FileCheck %s --check-prefix=VALUE
// RUN: arr-compile %s -o %t.o && llvm-nm --print-size %t.o | FileCheck %s --check-prefix=OBJECT
// RUN: arr-compile %s -o %t.so && llvm-nm --print-size %t.so | FileCheck %s --check-prefix=OBJECT

// Two uses of one array share it.
// CHECK:     constant {{.*}}dense_resource<{{.*}}> : tensor<12xi8>
// CHECK-NOT: tensor<12xi8>
// STOCK:     constant [12 x i8] c"\00\00\80?\00\00\00@\00\00@@", align 64
// VALUE:     4
// OBJECT:    {{[048c]}}0 000000000000000c r arr.constant
func.func @weights(%i: index {test.range = [0, 2]}) -> f32 {
  %w = arith.constant dense_resource<w> : tensor<3xf32>
  %x = arr.extract %w[%i] : tensor<3xf32>
  %y = arith.addf %x, %x : f32
  return %y : f32
}

func.func @again() -> tensor<3xf32> {
  %w = arith.constant dense_resource<w> : tensor<3xf32>
  return %w : tensor<3xf32>
}

// These need other bytes than the attribute's, or have none.
func.func @odd() -> (tensor<5xi1>, tensor<2x3xi16>, tensor<0xf64>, tensor<f64>) {
  %bits = arith.constant dense<[true, false, false, true, true]> : tensor<5xi1>
  %splat = arith.constant dense<7> : tensor<2x3xi16>
  %empty = arith.constant dense<> : tensor<0xf64>
  %one = arith.constant dense<2.5> : tensor<f64>
  return %bits, %splat, %empty, %one : tensor<5xi1>, tensor<2x3xi16>, tensor<0xf64>, tensor<f64>
}

{-# dialect_resources: { builtin: { w: "0x040000000000803F0000004000004040" } } #-}
