// A time loop runs in the tiles that are written on it, for as many steps at once.

// RUN: arr-opt %s --arr-pipeline=remarks -o /dev/null 2>&1 | FileCheck %s --check-prefix REMARK
// RUN: arr-opt %s --arr-schedule | not grep 'layout ='
// RUN: arr-opt %s --arr-overlap-tiles | FileCheck %s
// RUN: arr-agree %s --native --threads 1,3

// REMARK:      kernel generate [60 x 96]: axis 1 in 8 lanes
// REMARK-NEXT: runs a tile at a time with its time loop: overlapped tiles of 20 x 48, 4 steps at once

// CHECK-LABEL: func.func @heat(
// CHECK:       scf.for
// CHECK:         arr.parallel
// CHECK:           scf.for
// CHECK:             arr.generate (%{{.+}}, %{{.+}} lanes 8)
func.func @heat(%a: tensor<60x96xi32>, %steps: index {test.range = [0, 11]}) -> tensor<60x96xi32> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c95 = arith.constant 95 : index
  %r = scf.for %t = %c0 to %steps step %c1 iter_args(%old = %a) -> tensor<60x96xi32> {
    %new = arr.generate (%i < 60, %j < 96 lanes 8) -> tensor<60x96xi32> schedule <> {
      %before = arith.subi %i, %c1 : index
      %after = arith.addi %j, %c1 : index
      %up = arith.maxsi %before, %c0 : index
      %right = arith.minsi %after, %c95 : index
      %x = arr.extract %old[%up, %j] : tensor<60x96xi32>
      %y = arr.extract %old[%i, %right] : tensor<60x96xi32>
      %z = arith.subi %x, %y : i32
      arr.yield %z : i32
    }
    scf.yield %new : tensor<60x96xi32>
  } {arr.schedule = #arr.schedule<overlap = [20, 48], steps = 4>}
  return %r : tensor<60x96xi32>
}

// Inference would block these records, but the tiles need them row-major.
// CHECK-LABEL: func.func @records(
func.func @records(%a: tensor<900x3xi32>) -> tensor<900x3xi32> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c50 = arith.constant 50 : index
  %r = scf.for %t = %c0 to %c50 step %c1 iter_args(%old = %a) -> tensor<900x3xi32> {
    %new = arr.generate (%i < 900, %j < 3) -> tensor<900x3xi32> {
      %x = arr.extract %old[%i, %j] : tensor<900x3xi32>
      %y = arr.extract %old[%i, %c0] : tensor<900x3xi32>
      %z = arith.addi %x, %y : i32
      arr.yield %z : i32
    }
    scf.yield %new : tensor<900x3xi32>
  } {arr.schedule = #arr.schedule<overlap = [4], steps = 2>}
  return %r : tensor<900x3xi32>
}
