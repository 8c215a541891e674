// An affine index is checked once, and fails with the index that the interpreter names where there is one axis.

// RUN: arr-opt %s --arr-infer-symmetry --arr-fuse | FileCheck %s
// RUN: arr-run %s --entry strided --input 1 --input 2 --input 3 | FileCheck %s --check-prefix=INSIDE
// RUN: not arr-run %s --entry strided --input 1 --input 2 --input 5 2>&1 | FileCheck %s --check-prefix=PAST
// RUN: not arr-run %s --entry strided --input 3 --input=-2 --input 3 2>&1 | FileCheck %s --check-prefix=BEFORE
// RUN: arr-agree %s --native

// The first and the last element are 0, and those between are far out of range.
// RUN: not arr-run %s --entry strided --input 0 --input 4611686018427387904 --input 5 2>&1 \
// RUN:   | FileCheck %s --check-prefix=WRAPS

// INSIDE: [1 1 9]
// PAST: error: index 7 is out of range for extent 7
// BEFORE: error: index -1 is out of range for extent 7
// WRAPS: error: index 4611686018427387904 is out of range for extent 7

// CHECK-LABEL: @strided(
// CHECK: arr.generate
// CHECK-NOT: arr.check
func.func @strided(%start: index {test.range = [0, 2]}, %step: index {test.range = [0, 2]},
                   %count: index {test.range = [1, 3]}) -> tensor<?xi32> {
  %v = arith.constant dense<[3, 1, 4, 1, 5, 9, 2]> : tensor<7xi32>
  %i = arr.affine %start + [%step : %count] : index -> tensor<?xindex>
  %r = arr.select %v[%i] : (tensor<7xi32>, tensor<?xindex>) -> tensor<?xi32>
  return %r : tensor<?xi32>
}
