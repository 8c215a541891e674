// Only AVX-512 has a quick gather. Elsewhere the lanes are read one by one, and the cost model knows it.

// RUN: arr-opt %s --arr-configure=cpu=x86-64-v4 --arr-pipeline | FileCheck %s --check-prefix=WIDE
// RUN: arr-opt %s --arr-configure=cpu=x86-64-v3 --arr-pipeline | FileCheck %s --check-prefix=NARROW
// RUN: arr-opt %s --arr-configure=cpu=x86-64-v4 --arr-fuse --arr-infer-layout | FileCheck %s --check-prefix=LANES
// RUN: arr-opt %s --arr-configure=cpu=x86-64-v3 --arr-fuse --arr-infer-layout | FileCheck %s --check-prefix=SCALAR
// RUN: arr-agree %s --native
// RUN: %if x86_64 %{ arr-agree %s --native --cpu x86-64 %}

// WIDE:           llvm.intr.masked.gather
// NARROW-NOT:     llvm.intr.masked.gather
// NARROW-COUNT-8: llvm.insertelement {{.*}} vector<8xf32>
// NARROW-NOT:     llvm.intr.masked.gather
func.func @stated(%at: tensor<64xi32> {test.range = [0, 99]}, %table: tensor<100xf32>) -> tensor<64xf32> {
  %r = arr.generate (%i < 64 lanes 8) -> tensor<64xf32> {
    %narrow = arr.extract %at[%i] : tensor<64xi32>
    %j = arith.index_cast %narrow : i32 to index
    %x = arr.extract %table[%j] : tensor<100xf32>
    arr.yield %x : f32
  }
  return %r : tensor<64xf32>
}

// LANES-LABEL:  @chosen
// LANES:        arr.generate ({{.*}} lanes
// SCALAR-LABEL: @chosen
// SCALAR-NOT:   lanes
func.func @chosen(%at: tensor<64x3xi32> {test.range = [0, 99]}, %table: tensor<100xi32>) -> tensor<64xi32> {
  %r = arr.generate (%i < 64) -> tensor<64xi32> {
    %zero = arith.constant 0 : i32
    %sum = arr.fold commutative (%k < 3) from (%zero : i32) {
      %narrow = arr.extract %at[%i, %k] : tensor<64x3xi32>
      %j = arith.index_cast %narrow : i32 to index
      %x = arr.extract %table[%j] : tensor<100xi32>
      arr.yield %x : i32
    } combine (%s: i32, %x: i32) {
      %next = arith.addi %s, %x : i32
      arr.yield %next : i32
    }
    arr.yield %sum : i32
  }
  return %r : tensor<64xi32>
}
