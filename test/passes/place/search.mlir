// What the cost strategy chooses where the user has mapped nothing.

// RUN: arr-opt %s --split-input-file --arr-configure=grid=auto:64 --arr-place --mlir-print-local-scope | FileCheck %s
// RUN: arr-opt %s --split-input-file > %t && arr-opt %s --split-input-file --arr-place --arr-partition | diff %t -

// A stencil has less halo on a square grid.
// CHECK:       grid = "8x8"
// CHECK-LABEL: func.func @stencil(
// CHECK-SAME:    mapping = <[block on 0, block on 1]>
func.func @stencil(%a: tensor<4000x4000xf64>) -> tensor<4000x4000xf64> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c3999 = arith.constant 3999 : index
  %r = arr.generate (%i < 4000, %j < 4000) -> tensor<4000x4000xf64> {
    %above = arith.subi %i, %c1 : index
    %up = arith.maxsi %above, %c0 : index
    %after = arith.addi %j, %c1 : index
    %right = arith.minsi %after, %c3999 : index
    %x = arr.extract %a[%up, %j] : tensor<4000x4000xf64>
    %y = arr.extract %a[%i, %right] : tensor<4000x4000xf64>
    %z = arith.addf %x, %y : f64
    arr.yield %z : f64
  }
  return %r : tensor<4000x4000xf64>
}

// -----

// The choice reaches through a call: the argument is cut so that the callee's transposition sends nothing.
// CHECK-LABEL: func.func @caller(
// CHECK-SAME:    mapping = <[sequential, cyclic on 0]>
// CHECK-NOT:     arr.distribute
!rows = tensor<999x999xf32, #arr.facts<mapping = <[cyclic on 0, sequential]>>>
!columns = tensor<999x999xf32, #arr.facts<mapping = <[sequential, cyclic on 0]>>>
func.func @caller(%a: tensor<999x999xf32>, %unused: !columns) -> !rows {
  %t = func.call @transpose(%a) : (tensor<999x999xf32>) -> !rows
  return %t : !rows
}

func.func private @transpose(%a: tensor<999x999xf32>) -> !rows {
  %r = arr.generate (%i < 999, %j < 999) -> !rows {
    %x = arr.extract %a[%j, %i] : tensor<999x999xf32>
    arr.yield %x : f32
  }
  return %r : !rows
}

// -----

// A small array that is read an element at a time is not worth its messages.
// CHECK-LABEL: func.func @small(
// CHECK-NOT:     mapping
func.func @small(%a: tensor<9xf32>, %i: index) -> f32 {
  %x = arr.extract %a[%i] : tensor<9xf32>
  return %x : f32
}
