// What each floating-point mode allows.

// RUN: arr-opt %s --arr-pipeline='fp=strict cpu=x86-64-v4' | not grep -E 'fastmath|rsqrt14'
// RUN: arr-opt %s --arr-pipeline='fp=contract cpu=x86-64-v4' | FileCheck %s --check-prefix=CONTRACT
// RUN: arr-opt %s --arr-pipeline='fp=fast cpu=x86-64-v4' | FileCheck %s --check-prefix=FAST
// RUN: arr-agree %s --native --fp fast --tolerance 1e-6
// RUN: arr-run %s --entry ends --fp fast | FileCheck %s --check-prefix=ENDS

// CONTRACT-NOT: rsqrt14
// CONTRACT:     llvm.fdiv {{.+}} {fastmathFlags = #llvm.fastmath<contract>}
// FAST:         llvm.x86.avx512.rsqrt14
// FAST-NOT:     ninf
func.func @roots(%x: tensor<32xf32> {test.range = [0.5, 9.0]}, %m: tensor<32xf32>) -> (tensor<32xf32>, tensor<32xf32>) {
  %root = math.sqrt %x : tensor<32xf32>
  %cube = arith.mulf %x, %root : tensor<32xf32>
  %over_root = arith.divf %m, %root : tensor<32xf32>
  %over_cube = arith.divf %m, %cube : tensor<32xf32>
  return %over_root, %over_cube : tensor<32xf32>, tensor<32xf32>
}

// The fast mode does not assume that numbers are finite.
// ENDS-COUNT-2: [inf 0. inf 0.
func.func @ends() -> (tensor<32xf32>, tensor<32xf32>) {
  %c2 = arith.constant 2 : index
  %ones = arith.constant dense<1.0> : tensor<32xf32>
  %pair = arith.constant dense<[0.0, 0x7F800000]> : tensor<2xf32>
  %x = arr.generate (%i < 32) -> tensor<32xf32> {
    %which = arith.remui %i, %c2 : index
    %end = arr.extract %pair[%which] : tensor<2xf32>
    arr.yield %end : f32
  }
  %results:2 = func.call @roots(%x, %ones) : (tensor<32xf32>, tensor<32xf32>) -> (tensor<32xf32>, tensor<32xf32>)
  return %results#0, %results#1 : tensor<32xf32>, tensor<32xf32>
}
