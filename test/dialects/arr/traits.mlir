// What upstream's passes may do with our ops.

// RUN: arr-opt %s --inline --loop-invariant-code-motion | FileCheck %s

// An op that can fault goes when unused. A check stays.
// CHECK-LABEL: func.func @unused(
// CHECK-NEXT:    arr.check
// CHECK-NEXT:    return
func.func @unused(%a: tensor<?xf32>, %n: index, %ok: i1) {
  %r = arr.generate (%i < %n) -> tensor<?xf32> {
    %x = arr.extract %a[%i] : tensor<?xf32>
    arr.yield %x : f32
  }
  arr.check %ok, "no good"
  return
}

// An op that can fault stays in a loop that might not run.
// CHECK-LABEL: func.func @hoisted(
// CHECK:         arr.dim
// CHECK-NEXT:    scf.for
// CHECK-NEXT:      arr.extract
func.func @hoisted(%a: tensor<?xindex>, %from: index, %to: index, %step: index) -> index {
  %r = scf.for %i = %from to %to step %step iter_args(%sum = %from) -> index {
    %x = arr.extract %a[%from] : tensor<?xindex>
    %n = arr.dim %a, 0 : tensor<?xindex>
    %term = arith.muli %x, %n : index
    %next = arith.addi %sum, %term : index
    scf.yield %next : index
  }
  return %r : index
}

func.func private @element(%a: tensor<?xf32>, %i: index) -> f32 {
  %x = arr.extract %a[%i] : tensor<?xf32>
  return %x : f32
}

// CHECK-LABEL: func.func @inlined(
// CHECK-NEXT:    arr.generate (%[[I:.*]] < 4)
// CHECK-NEXT:      arr.extract %{{.*}}[%[[I]]]
func.func @inlined(%a: tensor<?xf32>) -> tensor<4xf32> {
  %r = arr.generate (%i < 4) -> tensor<4xf32> {
    %x = func.call @element(%a, %i) : (tensor<?xf32>, index) -> f32
    arr.yield %x : f32
  }
  return %r : tensor<4xf32>
}
