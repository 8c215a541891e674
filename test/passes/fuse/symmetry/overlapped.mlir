// A stage loses its replicated axis, and so the loop loses the tiles that cut it.

// RUN: arr-opt %s --arr-infer-symmetry --arr-fuse | FileCheck %s
// RUN: arr-agree %s --native

// CHECK: scf.for
// CHECK-NOT: overlap
func.func @main(%start: tensor<96x1xi64>) -> tensor<96x1xi64> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c5 = arith.constant 5 : index
  %c95 = arith.constant 95 : index
  %r = scf.for %t = %c0 to %c5 step %c1 iter_args(%a = %start) -> tensor<96x1xi64> {
    %new = arr.generate (%i < 96, %j < 1) -> tensor<96x1xi64> {
      %next = arith.addi %i, %c1 : index
      %below = arith.minsi %next, %c95 : index
      %x = arr.extract %a[%i, %c0] in_bounds : tensor<96x1xi64>
      %y = arr.extract %a[%below, %c0] in_bounds : tensor<96x1xi64>
      %z = arith.subi %x, %y : i64
      arr.yield %z : i64
    }
    scf.yield %new : tensor<96x1xi64>
  } {arr.schedule = #arr.schedule<overlap = [4, 1], steps = 2>}
  return %r : tensor<96x1xi64>
}
