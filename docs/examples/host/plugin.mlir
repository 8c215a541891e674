// Stock mlir-opt, with our plugin, gives what arr-opt does.
//
// RUN: mlir-opt %s --load-dialect-plugin=%{bin}/libArrPlugin.so --load-pass-plugin=%{bin}/libArrPlugin.so \
// RUN:   --pass-pipeline='builtin.module(arr-fuse)' -o %t.mlir
// RUN: FileCheck %s < %t.mlir
// RUN: arr-opt %s --arr-fuse | diff - %t.mlir
//
// CHECK: arr.fold commutative

func.func @sum_of_squares(%a: tensor<?xf32>) -> tensor<f32> {
  %zero = arith.constant 0.0 : f32
  %squares = arr.map (%x = %a : tensor<?xf32>) -> tensor<?xf32> {
    %square = arith.mulf %x, %x : f32
    arr.yield %square : f32
  }
  %sum = arr.reduce commutative [1] (%x = %squares : tensor<?xf32>) from (%s = %zero : f32) -> tensor<f32> {
    %next = arith.addf %s, %x : f32
    arr.yield %next : f32
  }
  return %sum : tensor<f32>
}
