// Scalar ops are imported in every function, so an assertion makes a host's function ours.

// RUN: arr-opt %s --arr-import-linalg | FileCheck %s

// CHECK-LABEL: @host
// CHECK: %[[SUM:.*]] = arith.addi
// CHECK: arr.check %{{.*}}, "refused"
// CHECK: memref.store %[[SUM]]
func.func @host(%i: index, %ok: i1, %memory: memref<4xindex>) {
  %sum = index.add %i, %i
  cf.assert %ok, "refused"
  memref.store %sum, %memory[%i] : memref<4xindex>
  return
}
