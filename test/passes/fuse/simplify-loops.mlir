// RUN: arr-opt %s --arr-simplify-loops | FileCheck %s
// RUN: arr-agree %s --passes arr-simplify-loops --native --extents 0,1,7,40

// CHECK-LABEL: @second_counter
// CHECK: scf.for {{.*}} -> (i64)
func.func @second_counter(%v: tensor<?xi64>) -> i64 {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %three = arith.constant 3 : i64
  %n = arr.dim %v, 0 : tensor<?xi64>
  %r:2 = scf.for %i = %c1 to %n step %c1 iter_args(%k = %three, %sum = %three) -> (i64, i64) {
    %x = arr.extract %v[%i] : tensor<?xi64>
    %term = arith.muli %x, %k : i64
    %more = arith.addi %sum, %term : i64
    %next = arith.subi %k, %three : i64
    scf.yield %next, %more : i64, i64
  }
  return %r#1 : i64
}

// A narrow counter wraps as it did, and its last value is still there.
// CHECK-LABEL: @wraps
// CHECK: scf.for {{.*}} -> (i8, i8)
func.func @wraps(%v: tensor<?xi8>, %start: i8) -> (i8, i8) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %step = arith.constant 100 : i8
  %n = arr.dim %v, 0 : tensor<?xi8>
  %r:2 = scf.for %i = %c0 to %n step %c1 iter_args(%k = %start, %most = %start) -> (i8, i8) {
    %more = arith.maxsi %most, %k : i8
    %next = arith.addi %k, %step : i8
    scf.yield %next, %more : i8, i8
  }
  return %r#0, %r#1 : i8, i8
}

// CHECK-LABEL: @no_counter
// CHECK: scf.for {{.*}} -> (i64, i64)
func.func @no_counter(%v: tensor<?xi64>, %start: i64) -> i64 {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %n = arr.dim %v, 0 : tensor<?xi64>
  %r:2 = scf.for %i = %c0 to %n step %c1 iter_args(%k = %start, %sum = %start) -> (i64, i64) {
    %x = arr.extract %v[%i] : tensor<?xi64>
    %more = arith.xori %sum, %k : i64
    %next = arith.addi %k, %x : i64
    scf.yield %next, %more : i64, i64
  }
  return %r#1 : i64
}

// Only the last trips need the clamp.
// CHECK-LABEL: @clamped
// CHECK: scf.for
// CHECK-NOT: arith.minsi
// CHECK: scf.yield
// CHECK: scf.for
func.func @clamped(%v: tensor<20xi64>, %trips: tensor<?xi8>) -> i64 {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c19 = arith.constant 19 : index
  %five = arith.constant 5 : i64
  %n = arr.dim %trips, 0 : tensor<?xi8>
  %r = scf.for %i = %c0 to %n step %c1 iter_args(%sum = %five) -> i64 {
    %next = arith.addi %i, %c1 : index
    %at = arith.minsi %next, %c19 : index
    %x = arr.extract %v[%at] : tensor<20xi64>
    %scaled = arith.muli %sum, %five : i64
    %more = arith.addi %scaled, %x : i64
    scf.yield %more : i64
  }
  return %r : i64
}
