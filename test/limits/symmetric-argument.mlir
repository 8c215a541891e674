// The interpreter checks an array against a type once, however often it is passed on. An edited one is checked anew.

// RUN: timeout 120 arr-run %s --interpret | FileCheck %s
// RUN: not arr-run %s --interpret --entry edited 2>&1 | FileCheck %s --check-prefix=EDITED

!plain = tensor<300000xindex>
!affine = tensor<300000xindex, #arr.facts<symmetry = [as]>>

func.func private @at(%a: !affine, %i: index) -> index {
  %x = arr.extract %a[%i] : !affine
  return %x : index
}

func.func private @ramp() -> !affine {
  %ramp = arr.generate (%i < 300000) -> !plain {
    arr.yield %i : index
  }
  %affine = arr.downgrade %ramp : !plain -> !affine
  return %affine : !affine
}

// CHECK: 44999850000
func.func @main() -> index {
  %zero = arith.constant 0 : index
  %a = func.call @ramp() : () -> !affine
  %sum = arr.fold commutative (%i < 300000) from (%zero : index) {
    %x = func.call @at(%a, %i) : (!affine, index) -> index
    arr.yield %x : index
  } combine (%total: index, %x: index) {
    %next = arith.addi %total, %x : index
    arr.yield %next : index
  }
  return %sum : index
}

// EDITED: error: the array does not have the symmetry that its type states
func.func @edited() -> index {
  %zero = arith.constant 0 : index
  %five = arith.constant 5 : index
  %a = func.call @ramp() : () -> !affine
  %plain = arr.upgrade %a : !affine -> !plain
  %dented = arr.update %plain () : !plain {
    arr.assign %zero at [%five] : index
  }
  %claimed = arr.downgrade %dented : !plain -> !affine
  %x = func.call @at(%claimed, %five) : (!affine, index) -> index
  return %x : index
}
