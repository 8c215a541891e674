// The acceleration of each body under the gravity of all the others, in whole-array steps. The tables of all pairs
// are never stored, and the three components share one pass.
//
// RUN: arr-agree %s --native --fp fast
// RUN: arr-opt %s --arr-pipeline | mlir-translate --mlir-to-llvmir | FileCheck %s
//
// CHECK: @llvm.sqrt.v{{[0-9]+}}f32

func.func @main(%position: tensor<?x3xf32>, %mass: tensor<?xf32>) -> tensor<?x3xf32> {
  %zero = arith.constant 0.0 : f32
  %softening = arith.constant 0.01 : f32

  // The axes are the body that is pulled, the body that pulls, and the component.
  %here = arr.orient %position [1, 0, 1] : tensor<?x3xf32> -> tensor<?x?x3xf32>
  %there = arr.orient %position [0, 1, 1] : tensor<?x3xf32> -> tensor<?x?x3xf32>
  %offsets = arr.map (%from = %here : tensor<?x?x3xf32>, %to = %there : tensor<?x?x3xf32>) -> tensor<?x?x3xf32> {
    %offset = arith.subf %to, %from : f32
    arr.yield %offset : f32
  }
  %squares = arr.map (%offset = %offsets : tensor<?x?x3xf32>) -> tensor<?x?x3xf32> {
    %square = arith.mulf %offset, %offset : f32
    arr.yield %square : f32
  }
  %distances = arr.reduce commutative [0, 0, 1] (%square = %squares : tensor<?x?x3xf32>)
      from (%sum = %softening : f32) -> tensor<?x?xf32> {
    %next = arith.addf %sum, %square : f32
    arr.yield %next : f32
  }

  %masses = arr.orient %mass [0, 1] : tensor<?xf32> -> tensor<?x?xf32>
  %weights = arr.map (%r2 = %distances : tensor<?x?xf32>, %m = %masses : tensor<?x?xf32>) -> tensor<?x?xf32> {
    %r = math.sqrt %r2 : f32
    %r3 = arith.mulf %r2, %r : f32
    %weight = arith.divf %m, %r3 : f32
    arr.yield %weight : f32
  }
  %each = arr.orient %weights [1, 1, 0] to [3] : tensor<?x?xf32> -> tensor<?x?x3xf32>
  %pulls = arr.map (%offset = %offsets : tensor<?x?x3xf32>, %weight = %each : tensor<?x?x3xf32>) -> tensor<?x?x3xf32> {
    %pull = arith.mulf %offset, %weight : f32
    arr.yield %pull : f32
  }
  %acceleration = arr.reduce commutative [0, 1, 0] (%pull = %pulls : tensor<?x?x3xf32>)
      from (%sum = %zero : f32) -> tensor<?x3xf32> {
    %next = arith.addf %sum, %pull : f32
    arr.yield %next : f32
  }
  return %acceleration : tensor<?x3xf32>
}
