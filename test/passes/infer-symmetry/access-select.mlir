// The access type and the alignment of a selection, from section 9.2 of Shafarenko's paper.
// `test/dialects/arr/invalid-access.mlir` has those that are rejected.

// RUN: arr-opt %s --arr-infer-symmetry | FileCheck %s

!directors = tensor<4x4xf32, #arr.facts<access = [director in a.0, director in a.1]>>
!sequencers = tensor<4x4xf32, #arr.facts<access = [sequencer in b.0, sequencer in b.1]>>
!bag = tensor<4xindex, #arr.facts<access = [collector in bag]>>
!row = tensor<4xindex, #arr.facts<access = [sequencer in row]>>
!m = tensor<4x4xindex>
!v = tensor<4xindex>

// Case 1: the result is aligned with an index that is not a replicator.
// CHECK-LABEL: @gather(
// CHECK: arr.select {{.*}} -> tensor<4xf32, #arr.facts<access = [collector in bag]>>
func.func @gather(%a: !directors, %i: !bag, %k: index) {
  %r = arr.select %a[%i, %k] : (!directors, !bag, index) -> tensor<4xf32>
  return
}

// Case 2: an axis along which every index is replicated is replicated.
// CHECK-LABEL: @replicated(
// CHECK: arr.select {{.*}} -> tensor<4xf32, #arr.facts<symmetry = [ts]>>
func.func @replicated(%a: !sequencers, %k: index) {
  %i = arr.orient %k [0] to [4] : index -> !v
  %r = arr.select %a[%i, %i] : (!sequencers, !v, !v) -> tensor<4xf32>
  return
}

// Case 2: if one index is affine along it, it is aligned with that axis of the source.
// CHECK-LABEL: @transpose(
// CHECK: arr.select {{.*}} -> tensor<4x4xf32, #arr.facts<access = [sequencer in b.1, sequencer in b.0]>>
func.func @transpose(%a: !sequencers) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %i = arr.affine %c0 + [%c1 : 4, %c0 : 4] : index -> !m
  %j = arr.affine %c0 + [%c0 : 4, %c1 : 4] : index -> !m
  %r = arr.select %a[%j, %i] : (!sequencers, !m, !m) -> tensor<4x4xf32>
  return
}

// Case 2: if two are, it has the type of the indices.
// CHECK-LABEL: @diagonal(
// CHECK: arr.select {{.*}} -> tensor<4xf32>
func.func @diagonal(%a: !sequencers) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %i = arr.affine %c0 + [%c1 : 4] : index -> !v
  %r = arr.select %a[%i, %i] : (!sequencers, !v, !v) -> tensor<4xf32>
  return
}

// One affine axis in an index is enough for a sequencer, since the selection is then a set of slices.
// CHECK-LABEL: @partly_affine(
// CHECK: arr.select {{.*}} -> tensor<4x2xf32, #arr.facts<access = [sequencer in row, sequencer in b.1]>>
func.func @partly_affine(%a: !sequencers, %starts: !row, %k: index) {
  %steps = arr.orient %k [0] to [4] : index -> !v
  %j = arr.affine %starts + [_, %steps : 2] : !row, !v -> tensor<4x2xindex>
  %r = arr.select %a[%k, %j] : (!sequencers, index, tensor<4x2xindex>) -> tensor<4x2xf32>
  return
}
