// Ops become what they mean, from the custom form and from the generic one.

// RUN: arr-opt %s --arr-import-stablehlo | FileCheck %s --implicit-check-not=stablehlo.
// RUN: arr-opt %s --mlir-print-op-generic | arr-opt --arr-import-stablehlo | FileCheck %s
// RUN: arr-agree %s --native

// CHECK-LABEL: @cumulative
// CHECK: arr.scan commutative along 1 reverse
func.func @cumulative(%a: tensor<3x8xi32>) -> tensor<3x8xi32> {
  %zero = stablehlo.constant dense<0> : tensor<i32>
  %r = "stablehlo.reduce_window"(%a, %zero) <{padding = dense<[[0, 0], [0, 7]]> : tensor<2x2xi64>, window_dimensions = array<i64: 1, 8>}> ({
  ^bb0(%x: tensor<i32>, %y: tensor<i32>):
    %sum = stablehlo.add %x, %y : tensor<i32>
    stablehlo.return %sum : tensor<i32>
  }) : (tensor<3x8xi32>, tensor<i32>) -> tensor<3x8xi32>
  return %r : tensor<3x8xi32>
}

// One term short of a scan.
// CHECK-LABEL: @sliding
// CHECK-NOT: arr.scan
// CHECK: arr.reduce commutative
func.func @sliding(%a: tensor<8xi32>) -> tensor<8xi32> {
  %zero = stablehlo.constant dense<0> : tensor<i32>
  %r = "stablehlo.reduce_window"(%a, %zero) <{padding = dense<[[6, 0]]> : tensor<1x2xi64>, window_dimensions = array<i64: 7>}> ({
  ^bb0(%x: tensor<i32>, %y: tensor<i32>):
    %sum = stablehlo.add %x, %y : tensor<i32>
    stablehlo.return %sum : tensor<i32>
  }) : (tensor<8xi32>, tensor<i32>) -> tensor<8xi32>
  return %r : tensor<8xi32>
}

// CHECK-LABEL: @set_row
// CHECK-NOT: scf.if
// CHECK: arr.update
// CHECK: arr.assign
func.func @set_row(%a: tensor<4x3xf32>, %row: tensor<3xf32>) -> tensor<4x3xf32> {
  %at = stablehlo.constant dense<2> : tensor<1xi32>
  %r = "stablehlo.scatter"(%a, %at, %row) <{scatter_dimension_numbers = #stablehlo.scatter<update_window_dims = [0], inserted_window_dims = [0], scatter_dims_to_operand_dims = [0]>}> ({
  ^bb0(%old: tensor<f32>, %new: tensor<f32>):
    stablehlo.return %new : tensor<f32>
  }) : (tensor<4x3xf32>, tensor<1xi32>, tensor<3xf32>) -> tensor<4x3xf32>
  return %r : tensor<4x3xf32>
}

// CHECK-LABEL: @counted
// CHECK: scf.for {{.*}} -> (i32)
func.func @counted(%n: tensor<i32> {test.range = [-3, 9]}) -> (tensor<i32>, tensor<i32>) {
  %zero = stablehlo.constant dense<0> : tensor<i32>
  %one = stablehlo.constant dense<1> : tensor<i32>
  %r:3 = stablehlo.while(%i = %zero, %end = %n, %sum = %zero) : tensor<i32>, tensor<i32>, tensor<i32>
  cond {
    %less = stablehlo.compare LT, %i, %end, SIGNED : (tensor<i32>, tensor<i32>) -> tensor<i1>
    stablehlo.return %less : tensor<i1>
  } do {
    %next = stablehlo.add %i, %one : tensor<i32>
    %more = stablehlo.add %sum, %i : tensor<i32>
    stablehlo.return %next, %end, %more : tensor<i32>, tensor<i32>, tensor<i32>
  }
  return %r#0, %r#2 : tensor<i32>, tensor<i32>
}

// The bound moves too.
// CHECK-LABEL: @not_counted
// CHECK: scf.while
func.func @not_counted(%n: tensor<i32> {test.range = [-3, 9]}) -> tensor<i32> {
  %one = stablehlo.constant dense<1> : tensor<i32>
  %r:2 = stablehlo.while(%i = %one, %end = %n) : tensor<i32>, tensor<i32>
  cond {
    %less = stablehlo.compare LT, %i, %end : (tensor<i32>, tensor<i32>) -> tensor<i1>
    stablehlo.return %less : tensor<i1>
  } do {
    %next = stablehlo.add %i, %one : tensor<i32>
    %lower = stablehlo.subtract %end, %one : tensor<i32>
    stablehlo.return %next, %lower : tensor<i32>, tensor<i32>
  }
  return %r#0 : tensor<i32>
}
