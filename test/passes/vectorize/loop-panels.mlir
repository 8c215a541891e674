// The panels of an array that a loop leaves alone are packed before it.

// RUN: arr-opt %s --arr-pack-fixed | FileCheck %s
// RUN: arr-agree %s --passes arr-pack-fixed --native

!m = tensor<10x10xi32>

// CHECK-LABEL: @weights
// CHECK: #arr.facts<layout = 1, width = 4>
// CHECK: scf.for
func.func @weights(%start: !m, %weights: !m) -> !m {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c3 = arith.constant 3 : index
  %zero = arith.constant 0 : i32
  %r = scf.for %t = %c0 to %c3 step %c1 iter_args(%h = %start) -> !m {
    %new = arr.generate (%i < 10 jam 2, %j < 10 lanes 4) -> !m schedule <order = [1, 0], pack = true> {
      %sum = arr.fold commutative (%k < 10) from (%zero : i32) {
        %x = arr.extract %h[%i, %k] in_bounds : !m
        %y = arr.extract %weights[%j, %k] in_bounds : !m
        %term = arith.muli %x, %y : i32
        arr.yield %term : i32
      } combine (%s: i32, %term: i32) {
        %next = arith.addi %s, %term : i32
        arr.yield %next : i32
      }
      arr.yield %sum : i32
    }
    scf.yield %new : !m
  }
  return %r : !m
}

// CHECK-LABEL: @state
// CHECK-NOT: #arr.facts
func.func @state(%start: !m, %weights: !m) -> !m {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c3 = arith.constant 3 : index
  %zero = arith.constant 0 : i32
  %r = scf.for %t = %c0 to %c3 step %c1 iter_args(%h = %start) -> !m {
    %new = arr.generate (%i < 10 jam 2, %j < 10 lanes 4) -> !m schedule <order = [1, 0], pack = true> {
      %sum = arr.fold commutative (%k < 10) from (%zero : i32) {
        %x = arr.extract %weights[%i, %k] in_bounds : !m
        %y = arr.extract %h[%j, %k] in_bounds : !m
        %term = arith.muli %x, %y : i32
        arr.yield %term : i32
      } combine (%s: i32, %term: i32) {
        %next = arith.addi %s, %term : i32
        arr.yield %next : i32
      }
      arr.yield %sum : i32
    }
    scf.yield %new : !m
  }
  return %r : !m
}
