// Approximate roots in f64 are still within a few roundings.

// RUN: arr-opt %s --arr-pipeline="fp=fast cpu=x86-64-v4" | grep rsqrt14.pd
// RUN: arr-agree %s --native --fp fast --tolerance 2e-15
// RUN: arr-run %s --entry ends --fp fast | FileCheck %s

// CHECK-COUNT-2: [inf 0. inf 0.

func.func @roots(%x: tensor<32xf64> {test.range = [0.5, 9.0]}, %m: tensor<32xf64>) -> (tensor<32xf64>, tensor<32xf64>) {
  %root = math.sqrt %x : tensor<32xf64>
  %cube = arith.mulf %x, %root : tensor<32xf64>
  %over_root = arith.divf %m, %root : tensor<32xf64>
  %over_cube = arith.divf %m, %cube : tensor<32xf64>
  return %over_root, %over_cube : tensor<32xf64>, tensor<32xf64>
}

func.func @ends() -> (tensor<32xf64>, tensor<32xf64>) {
  %c2 = arith.constant 2 : index
  %ones = arith.constant dense<1.0> : tensor<32xf64>
  %pair = arith.constant dense<[0.0, 0x7FF0000000000000]> : tensor<2xf64>
  %x = arr.generate (%i < 32) -> tensor<32xf64> {
    %which = arith.remui %i, %c2 : index
    %end = arr.extract %pair[%which] : tensor<2xf64>
    arr.yield %end : f64
  }
  %results:2 = func.call @roots(%x, %ones) : (tensor<32xf64>, tensor<32xf64>) -> (tensor<32xf64>, tensor<32xf64>)
  return %results#0, %results#1 : tensor<32xf64>, tensor<32xf64>
}
