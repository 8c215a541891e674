// An axis that the user leaves open gets the most senior access type that its uses allow.

// RUN: arr-opt %s --arr-infer-symmetry | FileCheck %s
// RUN: arr-agree %s --passes arr-infer-symmetry --passes arr-infer-symmetry,arr-fuse --native

!v = tensor<8xi32>

// Γl is content with a locator, which a plain array stands for. Γs needs a sequencer, and Γc a collector.
// CHECK-LABEL: @reductions(
// CHECK-NOT: arr.upgrade %arg0
// CHECK: arr.upgrade %arg1 {{.*}}<access = [sequencer]>>
// CHECK: arr.upgrade %arg2 {{.*}}<access = [collector]>>
func.func @reductions(%a: !v, %b: !v, %c: !v, %k: i32) -> (tensor<i32>, tensor<i32>, tensor<i32>) {
  %l = arr.reduce ordered [1] (%x = %a : !v) from (%s = %k : i32) -> tensor<i32> {
    %t = arith.subi %x, %s : i32
    arr.yield %t : i32
  }
  %last = arr.reduce associative [1] (%x = %b : !v) from (%s = %k : i32) -> tensor<i32> {
    arr.yield %x : i32
  }
  %sum = arr.reduce commutative [1] (%x = %c : !v) from (%s = %k : i32) -> tensor<i32> {
    %t = arith.addi %s, %x : i32
    arr.yield %t : i32
  }
  return %l, %last, %sum : tensor<i32>, tensor<i32>, tensor<i32>
}

// Two collectors could not be juxtaposed.
// CHECK-LABEL: @dot(
// CHECK-COUNT-2: arr.upgrade {{.*}}<access = [sequencer]>>
// CHECK: arr.map {{.*}} -> tensor<8xi32, #arr.facts<access = [collector]>>
func.func @dot(%a: !v, %b: !v, %k: i32) -> tensor<i32> {
  %products = arr.map (%x = %a : !v, %y = %b : !v) -> !v {
    %p = arith.muli %x, %y : i32
    arr.yield %p : i32
  }
  %sum = arr.reduce commutative [1] (%x = %products : !v) from (%s = %k : i32) -> tensor<i32> {
    %t = arith.addi %s, %x : i32
    arr.yield %t : i32
  }
  return %sum : tensor<i32>
}

// Ξ needs a director, and the demand goes back through a map and a loop.
// CHECK-LABEL: @element(
// CHECK: arr.upgrade %arg0 {{.*}}<access = [director]>>
// CHECK: scf.for {{.*}} -> (tensor<8xi32, #arr.facts<access = [director]>>)
func.func @element(%a: !v, %i: index {test.range = [0, 7]}) -> i32 {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %r = scf.for %t = %c0 to %i step %c1 iter_args(%state = %a) -> !v {
    %next = arr.map (%x = %state : !v) -> !v {
      %y = arith.addi %x, %x : i32
      arr.yield %y : i32
    }
    scf.yield %next : !v
  }
  %x = arr.extract %r[%i] : !v
  return %x : i32
}

// In a nest, an affine subscript is a slice, and any other a gather.
// CHECK-LABEL: @nest(
// CHECK: arr.upgrade %arg0 {{.*}}<access = [sequencer, director]>>
func.func @nest(%a: tensor<9x8xi32>) -> !v {
  %c1 = arith.constant 1 : index
  %r = arr.generate (%i < 8) -> !v {
    %next = arith.addi %i, %c1 : index
    %other = arith.xori %i, %c1 : index
    %x = arr.extract %a[%next, %other] : tensor<9x8xi32>
    arr.yield %x : i32
  }
  return %r : !v
}

!bag = tensor<8xi32, #arr.facts<access = [collector]>>
!direct = tensor<8xi32, #arr.facts<access = [director]>>

// A downgrade meets a demand that the parameter does not.
// CHECK-LABEL: @downgraded(
// CHECK: %[[SORTED:.+]] = arr.downgrade
// CHECK: arr.extract %[[SORTED]]
func.func @downgraded(%a: !bag, %i: index {test.range = [0, 7]}) -> i32 {
  %sorted = arr.downgrade %a : !bag -> !direct
  %x = arr.extract %sorted[%i] : !direct
  return %x : i32
}
