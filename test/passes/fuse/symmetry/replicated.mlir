// A reduction over a replicated axis takes as few steps as its kind allows.

// RUN: arr-opt %s --arr-infer-symmetry --arr-fuse | FileCheck %s
// RUN: arr-opt %s --arr-configure=fp=fast --arr-infer-symmetry --arr-fuse | FileCheck %s --check-prefix=FAST
// RUN: arr-opt %s --arr-configure=disable=symmetry --arr-infer-symmetry --arr-fuse | FileCheck %s --check-prefix=OFF
// RUN: arr-agree %s --passes arr-infer-symmetry,arr-fuse --native --tolerance 1e-12
// RUN: arr-agree %s --passes arr-infer-symmetry,arr-fuse --native --fp fast

// RUN: arr-run %s --entry composition --input 1000000000000 --input 1 --input 3 | FileCheck %s --check-prefix=VALUE
// VALUE: 3000000000000

// An integer sum has a closed form, whatever its kind.
// CHECK-LABEL: @integer_sum(
// CHECK-NOT: {{arr.fold|scf.while}}
// CHECK: arith.muli
// CHECK-NOT: {{arr.fold|scf.while}}
// OFF-LABEL: @integer_sum(
// OFF: arr.fold
// OFF-LABEL: @composition(
func.func @integer_sum(%n: index {test.extents}, %v: tensor<?xi8>, %start: i8) -> tensor<?xi8> {
  %m = arr.orient %v [1, 0] to [%n] : tensor<?xi8> -> tensor<?x?xi8>
  %r = arr.reduce ordered [0, 1] (%x = %m : tensor<?x?xi8>) from (%s = %start : i8) -> tensor<?xi8> {
    %t = arith.addi %s, %x : i8
    arr.yield %t : i8
  }
  return %r : tensor<?xi8>
}

// Any associative body takes O(log n) steps: here, the composition of maps a x + b.
// CHECK-LABEL: @composition(
// CHECK-NOT: arr.fold
// CHECK: scf.while
// CHECK-NOT: arr.fold
func.func @composition(%n: index {test.extents}, %a: i64, %b: i64) -> tensor<i64> {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %as = arr.orient %a [0] to [%n] : i64 -> tensor<?xi64>
  %r:2 = arr.reduce associative [1] (%p = %as : tensor<?xi64>, %q = %b : i64)
      from (%scale = %one : i64, %shift = %zero : i64) -> (tensor<i64>, tensor<i64>) {
    %next_scale = arith.muli %scale, %p : i64
    %scaled = arith.muli %shift, %p : i64
    %next_shift = arith.addi %scaled, %q : i64
    arr.yield %next_scale, %next_shift : i64, i64
  }
  return %r#1 : tensor<i64>
}

// Only the axis that varies is traversed.
// CHECK-LABEL: @two_axes(
// CHECK: arr.fold commutative (%{{[^,]*}}) from
// CHECK-NOT: arr.fold
func.func @two_axes(%n: index {test.extents}, %v: tensor<?xi32>, %start: i32) -> tensor<i32> {
  %m = arr.orient %v [0, 1] to [%n] : tensor<?xi32> -> tensor<?x?xi32>
  %r = arr.reduce commutative [1, 1] (%x = %m : tensor<?x?xi32>) from (%s = %start : i32) -> tensor<i32> {
    %t = arith.maxsi %s, %x : i32
    arr.yield %t : i32
  }
  return %r : tensor<i32>
}

// CHECK-LABEL: @float_sum(
// CHECK: scf.while
// FAST-LABEL: @float_sum(
// FAST-NOT: scf.while
// FAST: arith.mulf
func.func @float_sum(%n: index {test.extents}, %x: f64, %start: f64) -> tensor<f64> {
  %v = arr.orient %x [0] to [%n] : f64 -> tensor<?xf64>
  %r = arr.reduce commutative [1] (%y = %v : tensor<?xf64>) from (%s = %start : f64) -> tensor<f64> {
    %t = arith.addf %s, %y : f64
    arr.yield %t : f64
  }
  return %r : tensor<f64>
}

// An ordered float sum keeps every step, in every mode.
// CHECK-LABEL: @ordered_float_sum(
// CHECK: arr.fold ordered
// FAST-LABEL: @ordered_float_sum(
// FAST: arr.fold ordered
func.func @ordered_float_sum(%n: index {test.extents}, %x: f64, %start: f64) -> tensor<f64> {
  %v = arr.orient %x [0] to [%n] : f64 -> tensor<?xf64>
  %r = arr.reduce ordered [1] (%y = %v : tensor<?xf64>) from (%s = %start : f64) -> tensor<f64> {
    %t = arith.addf %s, %y : f64
    arr.yield %t : f64
  }
  return %r : tensor<f64>
}
