// The nine types of Figure 2 in Shafarenko's paper, each made by Υ or an orientation, and the two examples
// of section 9.1.

// RUN: arr-opt %s --arr-infer-symmetry | FileCheck %s
// RUN: arr-agree %s --passes arr-infer-symmetry --passes arr-infer-symmetry,arr-fuse --native

// c
// CHECK-LABEL: @ts_ts(
// CHECK: arr.upgrade {{.*}} #arr.facts<symmetry = [ts, ts]>> -> tensor<3x4xi32>
func.func @ts_ts(%c: i32) -> tensor<3x4xi32> {
  %r = arr.orient %c [0, 0] to [3, 4] : i32 -> tensor<3x4xi32>
  return %r : tensor<3x4xi32>
}

// a i + c
// CHECK-LABEL: @as_ts(
// CHECK: arr.upgrade {{.*}} #arr.facts<symmetry = [as, ts]>> -> tensor<3x4xi32>
func.func @as_ts(%a: i32, %c: i32) -> tensor<3x4xi32> {
  %v = arr.affine %c + [%a : 3] : i32 -> tensor<3xi32>
  %r = arr.orient %v [1, 0] to [4] : tensor<3xi32> -> tensor<3x4xi32>
  return %r : tensor<3x4xi32>
}

// b j + c
// CHECK-LABEL: @ts_as(
// CHECK: arr.upgrade {{.*}} #arr.facts<symmetry = [ts, as]>> -> tensor<3x4xi32>
func.func @ts_as(%b: i32, %c: i32) -> tensor<3x4xi32> {
  %zero = arith.constant 0 : i32
  %r = arr.affine %c + [%zero : 3, %b : 4] : i32 -> tensor<3x4xi32>
  return %r : tensor<3x4xi32>
}

// a i + b j + c
// CHECK-LABEL: @as_as(
// CHECK: arr.upgrade {{.*}} #arr.facts<symmetry = [as, as]>> -> tensor<3x4xi32>
func.func @as_as(%a: i32, %b: i32, %c: i32) -> tensor<3x4xi32> {
  %r = arr.affine %c + [%a : 3, %b : 4] : i32 -> tensor<3x4xi32>
  return %r : tensor<3x4xi32>
}

// c[i]
// CHECK-LABEL: @ns_ts(
// CHECK: arr.upgrade {{.*}} #arr.facts<symmetry = [ns, ts]>> -> tensor<3x4xi32>
func.func @ns_ts(%c: tensor<3xi32>) -> tensor<3x4xi32> {
  %r = arr.orient %c [1, 0] to [4] : tensor<3xi32> -> tensor<3x4xi32>
  return %r : tensor<3x4xi32>
}

// c[j]
// CHECK-LABEL: @ts_ns(
// CHECK: arr.upgrade {{.*}} #arr.facts<symmetry = [ts, ns]>> -> tensor<3x4xi32>
func.func @ts_ns(%c: tensor<4xi32>) -> tensor<3x4xi32> {
  %r = arr.orient %c [0, 1] to [3] : tensor<4xi32> -> tensor<3x4xi32>
  return %r : tensor<3x4xi32>
}

// b[i] j + c[i]
// CHECK-LABEL: @ns_as(
// CHECK: arr.upgrade {{.*}} #arr.facts<symmetry = [ns, as]>> -> tensor<3x4xi32>
func.func @ns_as(%b: tensor<3xi32>, %c: tensor<3xi32>) -> tensor<3x4xi32> {
  %r = arr.affine %c + [_, %b : 4] : tensor<3xi32> -> tensor<3x4xi32>
  return %r : tensor<3x4xi32>
}

// a[j] i + c[j]
// CHECK-LABEL: @as_ns(
// CHECK: arr.upgrade {{.*}} #arr.facts<symmetry = [as, ns]>> -> tensor<3x4xi32>
func.func @as_ns(%a: tensor<4xi32>, %c: tensor<4xi32>) -> tensor<3x4xi32> {
  %r = arr.affine %c + [%a : 3, _] : tensor<4xi32> -> tensor<3x4xi32>
  return %r : tensor<3x4xi32>
}

// c[i, j] is the top, a plain array.
// CHECK-LABEL: @ns_ns(
// CHECK-NOT: arr.facts
// CHECK: return
func.func @ns_ns(%c: tensor<3x4xi32>) -> tensor<3x4xi32> {
  %r = arr.affine %c + [_, _] : tensor<3x4xi32> -> tensor<3x4xi32>
  return %r : tensor<3x4xi32>
}

// There is no type for b j + c[i]: it is an instance of b[i] j + c[i].
// CHECK-LABEL: @one_coefficient_varies(
// CHECK: arr.affine {{.*}} : tensor<3xi32>, tensor<3xi32, #arr.facts<symmetry = [ts]>> -> {{.*}}<symmetry = [ns, as]>>
func.func @one_coefficient_varies(%b: i32, %c: tensor<3xi32>) -> tensor<3x4xi32> {
  %steps = arr.orient %b [0] to [3] : i32 -> tensor<3xi32>
  %r = arr.affine %c + [_, %steps : 4] : tensor<3xi32> -> tensor<3x4xi32>
  return %r : tensor<3x4xi32>
}

// The paper gives the horizontal step first, which is our last.
// CHECK-LABEL: @constants(
// CHECK: arr.affine %c3_i32 + [%c2_i32 : 3] {{.*}}<symmetry = [as], range = [3, 7]>>
// CHECK: arr.affine %c2_i32{{.*}} + [%c3_i32{{.*}} : 2, %c18_i32 : 2] {{.*}}<symmetry = [as, as], range = [2, 23]>>
// CHECK: arith.constant dense<[3, 5, 8]>
func.func @constants() -> (tensor<3xi32>, tensor<2x2xi32>, tensor<3xi32>) {
  %vector = arith.constant dense<[3, 5, 7]> : tensor<3xi32>
  %matrix = arith.constant dense<[[2, 20], [5, 23]]> : tensor<2x2xi32>
  %other = arith.constant dense<[3, 5, 8]> : tensor<3xi32>
  return %vector, %matrix, %other : tensor<3xi32>, tensor<2x2xi32>, tensor<3xi32>
}
