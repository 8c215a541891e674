// The access type and the alignment of a juxtaposition, by the four cases of section 8 of Shafarenko's paper.
// `test/dialects/arr/invalid-access.mlir` has those that are rejected.

// RUN: arr-opt %s --arr-infer-symmetry | FileCheck %s

!replicator = tensor<4xf32, #arr.facts<access = [replicator]>>
!director_d = tensor<4xf32, #arr.facts<access = [director in d]>>
!sequencer_s = tensor<4xf32, #arr.facts<access = [sequencer in s]>>
!sequencer_t = tensor<4xf32, #arr.facts<access = [sequencer in t]>>
!collector_c = tensor<4xf32, #arr.facts<access = [collector in c]>>
!locator = tensor<4xf32, #arr.facts<access = [locator]>>
!locator_l = tensor<4xf32, #arr.facts<access = [locator in l]>>
!v = tensor<4xf32>

// Case 1: aligned axes may be of any type.

// CHECK-LABEL: @aligned_collectors(
// CHECK: arr.juxtapose {{.*}} -> (tensor<4xf32, #arr.facts<access = [collector in c]>>, tensor<4xf32, #arr.facts<access = [collector in c]>>)
func.func @aligned_collectors(%a: !collector_c, %b: !collector_c) {
  %r:2 = arr.juxtapose %a, %b : (!collector_c, !collector_c) -> (!v, !v)
  return
}

// CHECK-LABEL: @aligned_sequencers(
// CHECK: arr.juxtapose {{.*}} -> (tensor<4xf32, #arr.facts<access = [sequencer in s]>>, tensor<4xf32, #arr.facts<access = [sequencer in s]>>)
func.func @aligned_sequencers(%a: !sequencer_s, %b: !sequencer_s) {
  %r:2 = arr.juxtapose %a, %b : (!sequencer_s, !sequencer_s) -> (!v, !v)
  return
}

// Case 2: two locators are taken to be aligned, and a locator gathers any other axis.

// CHECK-LABEL: @locators(
// CHECK: arr.juxtapose {{.*}} -> (tensor<4xf32, #arr.facts<access = [locator in l]>>, tensor<4xf32, #arr.facts<access = [locator in l]>>)
func.func @locators(%a: !locator, %b: !locator_l) {
  %r:2 = arr.juxtapose %a, %b : (!locator, !locator_l) -> (!v, !v)
  return
}

// CHECK-LABEL: @locator_and_collector(
// CHECK: arr.juxtapose {{.*}} -> (tensor<4xf32, #arr.facts<access = [locator in l]>>, tensor<4xf32, #arr.facts<access = [locator in l]>>)
func.func @locator_and_collector(%a: !collector_c, %b: !locator_l) {
  %r:2 = arr.juxtapose %a, %b : (!collector_c, !locator_l) -> (!v, !v)
  return
}

// Case 3: a collector goes with a director or a replicator.

// CHECK-LABEL: @collector_and_director(
// CHECK: arr.juxtapose {{.*}} -> (tensor<4xf32, #arr.facts<access = [collector in c]>>, tensor<4xf32, #arr.facts<access = [collector in c]>>)
func.func @collector_and_director(%a: !director_d, %b: !collector_c) {
  %r:2 = arr.juxtapose %a, %b : (!director_d, !collector_c) -> (!v, !v)
  return
}

// CHECK-LABEL: @collector_and_replicator(
// CHECK: arr.juxtapose {{.*}} -> (tensor<4xf32, #arr.facts<access = [collector in c]>>, tensor<4xf32, #arr.facts<access = [collector in c]>>)
func.func @collector_and_replicator(%a: !collector_c, %b: !replicator) {
  %r:2 = arr.juxtapose %a, %b : (!collector_c, !replicator) -> (!v, !v)
  return
}

// Case 4: the result is aligned with the senior axis, and with neither of two that have one type.

// CHECK-LABEL: @sequencer_and_director(
// CHECK: arr.juxtapose {{.*}} -> (tensor<4xf32, #arr.facts<access = [sequencer in s]>>, tensor<4xf32, #arr.facts<access = [sequencer in s]>>)
func.func @sequencer_and_director(%a: !director_d, %b: !sequencer_s) {
  %r:2 = arr.juxtapose %a, %b : (!director_d, !sequencer_s) -> (!v, !v)
  return
}

// CHECK-LABEL: @director_and_replicator(
// CHECK: arr.juxtapose {{.*}} -> (tensor<4xf32, #arr.facts<access = [director in d]>>, tensor<4xf32, #arr.facts<access = [director in d]>>)
func.func @director_and_replicator(%a: !replicator, %b: !director_d) {
  %r:2 = arr.juxtapose %a, %b : (!replicator, !director_d) -> (!v, !v)
  return
}

// CHECK-LABEL: @unaligned_sequencers(
// CHECK: arr.juxtapose {{.*}} -> (tensor<4xf32, #arr.facts<access = [sequencer]>>, tensor<4xf32, #arr.facts<access = [sequencer]>>)
func.func @unaligned_sequencers(%a: !sequencer_s, %b: !sequencer_t) {
  %r:2 = arr.juxtapose %a, %b : (!sequencer_s, !sequencer_t) -> (!v, !v)
  return
}

// The rules are applied from the left, and a map juxtaposes its inputs.
// CHECK-LABEL: @three(
// CHECK: arr.map {{.*}} -> tensor<4xf32, #arr.facts<access = [collector in c]>> {
func.func @three(%a: !replicator, %b: !director_d, %c: !collector_c) {
  %r = arr.map (%x = %a : !replicator, %y = %b : !director_d, %z = %c : !collector_c) -> !v {
    arr.yield %x : f32
  }
  return
}
