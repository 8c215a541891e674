// `prefetch.sac` compares the values.

// RUN: arr-opt %s --arr-configure=cpu=x86-64-v4 --arr-insert-prefetches | FileCheck %s
// RUN: arr-opt %s --arr-configure=cpu=x86-64-v4 --arr-insert-prefetches --arr-bufferize \
// RUN:   | grep llvm.intr.prefetch | count 1

// The small array stays in cache.
// CHECK: arr.load %arg0[%{{.*}}] {arr.prefetch = 64 : i64}
// CHECK: arr.load %arg1[%{{.*}}] :
func.func private @dot(%large: tensor<100000000xf32>, %small: tensor<1024xf32>, %n: index) -> vector<16xf32> {
  %c0 = arith.constant 0 : index
  %c16 = arith.constant 16 : index
  %zero = arith.constant dense<0.0> : vector<16xf32>
  %r = scf.for %i = %c0 to %n step %c16 iter_args(%sum = %zero) -> vector<16xf32> {
    %x = arr.load %large[%i] : tensor<100000000xf32>, index -> vector<16xf32>
    %y = arr.load %small[%i] : tensor<1024xf32>, index -> vector<16xf32>
    %next = math.fma %x, %y, %sum : vector<16xf32>
    scf.yield %next : vector<16xf32>
  } {arr.schedule = #arr.schedule<prefetch = 4096>}
  return %r : vector<16xf32>
}
