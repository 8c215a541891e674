// Two terms of a float sum are added to each other first, unless the mode is strict. The interpreter is always so.

// RUN: arr-run %s --interpret | FileCheck %s --check-prefix=WRITTEN
// RUN: arr-run %s --interpret --fp fast | FileCheck %s --check-prefix=WRITTEN
// RUN: arr-run %s --fp strict | FileCheck %s --check-prefix=WRITTEN
// RUN: arr-run %s | FileCheck %s --check-prefix=REGROUPED
// RUN: arr-agree %s --each-pass --native

// WRITTEN:   16777216
// REGROUPED: 16777218
func.func @main() -> i32 {
  %ones = arith.constant dense<1.0> : tensor<1xf32>
  %large = arith.constant dense<16777216.0> : tensor<f32>
  %sum = linalg.reduce ins(%ones : tensor<1xf32>) outs(%large : tensor<f32>) dimensions = [0] (%x: f32, %total: f32) {
    %once = arith.addf %total, %x : f32
    %twice = arith.addf %once, %x : f32
    linalg.yield %twice : f32
  }
  %float = tensor.extract %sum[] : tensor<f32>
  %r = arith.fptosi %float : f32 to i32
  return %r : i32
}
