// RUN: arr-opt %s --arr-import-linalg --arr-fuse | FileCheck %s
// RUN: arr-agree %s --passes arr-fuse --native --extents 0,1,5

// CHECK-LABEL: @counter
// CHECK: scf.while {{.*}} : (i64, i64) -> (i64, i64)
func.func @counter(%n: i8) -> i64 {
  %zero = arith.constant dense<0> : tensor<i64>
  %one = arith.constant dense<1> : tensor<i64>
  %start = arith.constant 0 : i64
  %end = arith.extsi %n : i8 to i64
  %r:2 = scf.while (%box = %zero, %sum = %start) : (tensor<i64>, i64) -> (tensor<i64>, i64) {
    %i = tensor.extract %box[] : tensor<i64>
    %more = arith.cmpi slt, %i, %end : i64
    scf.condition(%more) %box, %sum : tensor<i64>, i64
  } do {
  ^bb0(%box: tensor<i64>, %sum: i64):
    %i = tensor.extract %box[] : tensor<i64>
    %more = arith.addi %sum, %i : i64
    %next = arith.addi %box, %one : tensor<i64>
    scf.yield %next, %more : tensor<i64>, i64
  }
  return %r#1 : i64
}

// A pair goes through a branch and a loop. A long array stays one.
// CHECK-LABEL: @pair
// CHECK: scf.for {{.*}} -> (tensor<?xi32>, i32, i32)
func.func @pair(%start: tensor<2xi32>, %long: tensor<?xi32>, %grows: i1) -> (tensor<2xi32>, tensor<?xi32>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c9 = arith.constant 9 : index
  %r:2 = scf.for %i = %c0 to %c9 step %c1 iter_args(%pair = %start, %all = %long) -> (tensor<2xi32>, tensor<?xi32>) {
    %next = scf.if %grows -> tensor<2xi32> {
      %squares = arith.muli %pair, %pair : tensor<2xi32>
      scf.yield %squares : tensor<2xi32>
    } else {
      scf.yield %pair : tensor<2xi32>
    }
    %doubled = arith.addi %all, %all : tensor<?xi32>
    scf.yield %next, %doubled : tensor<2xi32>, tensor<?xi32>
  }
  return %r#0, %r#1 : tensor<2xi32>, tensor<?xi32>
}
