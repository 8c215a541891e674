// The examples of translational symmetry in Shafarenko's paper, from its section 3.

// RUN: arr-opt %s --arr-infer-symmetry --mlir-print-local-scope | FileCheck %s
// RUN: arr-agree %s --passes arr-infer-symmetry --native --extents 0,1,5

// Figure 1, as Q = [001]V * [110]W'. The new axes are unbounded, and take their extents from each other.
// CHECK-LABEL: @figure_1(
// CHECK: arr.orient {{.*}} [0, 0, 1] {{.*}} -> tensor<?x?x?xi32, #arr.facts<symmetry = [ts, ts, ns]>>
// CHECK: arr.orient {{.*}} [1, 1, 0] {{.*}} -> tensor<?x?x?xi32, #arr.facts<symmetry = [ns, ns, ts]>>
// CHECK: arr.map {{.*}} -> tensor<?x?x?xi32> {
func.func @figure_1(%v: tensor<?xi32>, %w: tensor<?x?xi32>) -> tensor<?x?x?xi32> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %jl = arr.dim %w, 0 : tensor<?x?xi32>
  %il = arr.dim %w, 1 : tensor<?x?xi32>
  %i = arr.affine %c0 + [%c1 : %il, %c0 : %jl] : index -> tensor<?x?xindex>
  %j = arr.affine %c0 + [%c0 : %il, %c1 : %jl] : index -> tensor<?x?xindex>
  %wt = arr.select %w[%j, %i] : (tensor<?x?xi32>, tensor<?x?xindex>, tensor<?x?xindex>) -> tensor<?x?xi32>
  %a = arr.orient %v [0, 0, 1] : tensor<?xi32> -> tensor<?x?x?xi32>
  %b = arr.orient %wt [1, 1, 0] : tensor<?x?xi32> -> tensor<?x?x?xi32>
  %q = arr.map (%x = %a : tensor<?x?x?xi32>, %y = %b : tensor<?x?x?xi32>) -> tensor<?x?x?xi32> {
    %p = arith.muli %x, %y : i32
    arr.yield %p : i32
  }
  return %q : tensor<?x?x?xi32>
}

// Orientation 01 makes each row a replica of a vector, and projection undoes it.
// CHECK-LABEL: @rows(
// CHECK: arr.orient {{.*}} -> tensor<?x3xf32, #arr.facts<symmetry = [ts, ns]>>
// CHECK: arr.project {{.*}} -> tensor<3xf32>
func.func @rows(%v: tensor<3xf32>) -> tensor<3xf32> {
  %m = arr.orient %v [0, 1] : tensor<3xf32> -> tensor<?x3xf32>
  %back = arr.project %m [0, 1] : tensor<?x3xf32> -> tensor<3xf32>
  return %back : tensor<3xf32>
}

// [10110]101 = 10010.
// CHECK-LABEL: @bits_101(
// CHECK: arr.orient {{.*}} [1, 0, 1] {{.*}} #arr.facts<symmetry = [ns, ts, ns]>>
// CHECK: arr.orient {{.*}} [1, 0, 1, 1, 0] {{.*}} #arr.facts<symmetry = [ns, ts, ts, ns, ts]>>
func.func @bits_101(%m: tensor<2x3xf32>) -> tensor<2x2x4x3x2xf32> {
  %a = arr.orient %m [1, 0, 1] to [4] : tensor<2x3xf32> -> tensor<2x4x3xf32>
  %r = arr.orient %a [1, 0, 1, 1, 0] to [2, 2] : tensor<2x4x3xf32> -> tensor<2x2x4x3x2xf32>
  return %r : tensor<2x2x4x3x2xf32>
}

// [10110]010 = 00100.
// CHECK-LABEL: @bits_010(
// CHECK: arr.orient {{.*}} [0, 1, 0] {{.*}} #arr.facts<symmetry = [ts, ns, ts]>>
// CHECK: arr.orient {{.*}} [1, 0, 1, 1, 0] {{.*}} #arr.facts<symmetry = [ts, ts, ns, ts, ts]>>
func.func @bits_010(%v: tensor<4xf32>) -> tensor<2x2x4x3x2xf32> {
  %a = arr.orient %v [0, 1, 0] to [2, 3] : tensor<4xf32> -> tensor<2x4x3xf32>
  %r = arr.orient %a [1, 0, 1, 1, 0] to [2, 2] : tensor<2x4x3xf32> -> tensor<2x2x4x3x2xf32>
  return %r : tensor<2x2x4x3x2xf32>
}

// A scalar is a member of every rank.
// CHECK-LABEL: @scalar(
// CHECK: arr.juxtapose {{.*}} -> (tensor<2x3xf32>, tensor<2x3xf32, #arr.facts<symmetry = [ts, ts]>>)
func.func @scalar(%m: tensor<2x3xf32>, %s: f32) -> tensor<2x3xf32> {
  %p:2 = arr.juxtapose %m, %s : (tensor<2x3xf32>, f32) -> (tensor<2x3xf32>, tensor<2x3xf32>)
  return %p#1 : tensor<2x3xf32>
}
