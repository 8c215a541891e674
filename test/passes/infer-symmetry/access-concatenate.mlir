// The access type and the alignment of a concatenation, from section 11 of Shafarenko's paper.
// `test/dialects/arr/invalid-access.mlir` has those that are rejected.

// RUN: arr-opt %s --arr-infer-symmetry | FileCheck %s

!replicator = tensor<4xf32, #arr.facts<access = [replicator]>>
!director_d = tensor<4xf32, #arr.facts<access = [director in d]>>
!sequencer_s = tensor<4xf32, #arr.facts<access = [sequencer in s]>>
!sequencer_t = tensor<4xf32, #arr.facts<access = [sequencer in t]>>
!collector_c = tensor<4xf32, #arr.facts<access = [collector in c]>>
!locator_l = tensor<4xf32, #arr.facts<access = [locator in l]>>
!v = tensor<4xf32>

// The result is aligned with the first input.
// CHECK-LABEL: @sequencers(
// CHECK: arr.concatenate {{.*}} -> tensor<8xf32, #arr.facts<access = [sequencer in s]>>
func.func @sequencers(%a: !sequencer_s, %b: !sequencer_t) {
  %r = arr.concatenate %a, %b along 0 : (!sequencer_s, !sequencer_t) -> tensor<8xf32>
  return
}

// The second may be junior to it.
// CHECK-LABEL: @collector_then_sequencer(
// CHECK: arr.concatenate {{.*}} -> tensor<8xf32, #arr.facts<access = [collector in c]>>
func.func @collector_then_sequencer(%a: !collector_c, %b: !sequencer_s) {
  %r = arr.concatenate %a, %b along 0 : (!collector_c, !sequencer_s) -> tensor<8xf32>
  return
}

// CHECK-LABEL: @locator_then_collector(
// CHECK: arr.concatenate {{.*}} -> tensor<8xf32, #arr.facts<access = [locator in l]>>
func.func @locator_then_collector(%a: !locator_l, %b: !collector_c) {
  %r = arr.concatenate %a, %b along 0 : (!locator_l, !collector_c) -> tensor<8xf32>
  return
}

// A first input that is junior to a sequencer is upgraded to one.
// CHECK-LABEL: @directors(
// CHECK: arr.concatenate {{.*}} -> tensor<8xf32, #arr.facts<access = [sequencer]>>
func.func @directors(%a: !director_d, %b: !director_d) {
  %r = arr.concatenate %a, %b along 0 : (!director_d, !director_d) -> tensor<8xf32>
  return
}

// CHECK-LABEL: @replicators(
// CHECK: arr.concatenate {{.*}} -> tensor<8xf32, #arr.facts<access = [sequencer]>>
func.func @replicators(%a: !replicator, %b: !replicator) {
  %r = arr.concatenate %a, %b along 0 : (!replicator, !replicator) -> tensor<8xf32>
  return
}

!first = tensor<4x4xf32, #arr.facts<access = [sequencer in s, director in d]>>
!second = tensor<4x3xf32, #arr.facts<access = [sequencer in t, collector in c]>>

// The other axes are juxtaposed.
// CHECK-LABEL: @other_axes(
// CHECK: arr.concatenate {{.*}} -> tensor<8x3xf32, #arr.facts<access = [sequencer in s, collector in c]>>
func.func @other_axes(%a: !first, %b: !second) {
  %r = arr.concatenate %a, %b along 0 : (!first, !second) -> tensor<8x3xf32>
  return
}
