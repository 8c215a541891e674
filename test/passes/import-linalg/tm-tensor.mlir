// torch-mlir's own ops, and its globals.

// RUN: arr-run %s | FileCheck %s
// RUN: arr-run %s --interpret | FileCheck %s
// RUN: arr-opt %s --arr-import-linalg --arr-fuse | FileCheck %s --check-prefix=IR

ml_program.global private mutable @state(dense<5> : tensor<i32>) : tensor<i32>

!four = tensor<4xi32>
!two = tensor<2xi32>
!rows = tensor<2x1xf32>
func.func @main() -> (!four, !four, tensor<i32>, !four, tensor<40xf32>, !two, !two, !rows, tensor<i32>) {
  %a = arith.constant dense<[3, 1, 3, 2]> : !four
  %five = ml_program.global_load @state : tensor<i32>

  // CHECK: [3 4 7 9]
  // CHECK-NEXT: [ 5 2 1 -2]
  // CHECK-NEXT: -2
  %sums:2 = tm_tensor.scan dimension(0) inclusive(true) ins(%a : !four) outs(%a, %five : !four, tensor<i32>) {
  ^bb0(%x: i32, %y: i32):
    %sum = arith.addi %x, %y : i32
    tm_tensor.yield %sum : i32
  } -> !four, tensor<i32>
  %rests:2 = tm_tensor.scan dimension(0) inclusive(false) ins(%a : !four) outs(%a, %five : !four, tensor<i32>) {
  ^bb0(%x: i32, %y: i32):
    %rest = arith.subi %x, %y : i32
    tm_tensor.yield %rest : i32
  } -> !four, tensor<i32>
  ml_program.global_store @state = %sums#1 : tensor<i32>

  // The region takes the update first.
  // CHECK-NEXT: [3 0 0 2]
  %at = arith.constant dense<[[3], [1], [3], [2]]> : tensor<4x1xi32>
  %b = arith.constant dense<[3, 1, 3, 3]> : !four
  %scattered = tm_tensor.scatter {dimension_map = array<i64: 0>} unique_indices(false) ins(%b, %at : !four, tensor<4x1xi32>) outs(%a : !four) {
  ^bb0(%new: i32, %old: i32):
    %difference = arith.subi %new, %old : i32
    tm_tensor.yield %difference : i32
  } -> !four

  // CHECK-NEXT: [-1. 0.
  // CHECK: 0. nan]
  // IR: arr.sort_keys
  %zeros = arith.constant dense<0.0> : tensor<38xf32>
  %odd = arith.constant dense<[0xFFC00000, -1.0]> : tensor<2xf32>
  %floats = tensor.concat dim(0) %odd, %zeros : (tensor<2xf32>, tensor<38xf32>) -> tensor<40xf32>
  %sorted = tm_tensor.sort dimension(0) outs(%floats : tensor<40xf32>) {
  ^bb0(%x: f32, %y: f32):
    %in_order = arith.cmpf ole, %x, %y : f32
    tm_tensor.yield %in_order : i1
  } -> tensor<40xf32>

  // CHECK-NEXT: [3 3]
  // CHECK-NEXT: [0 2]
  %room = tensor.empty() : !two
  %best:2 = tm_tensor.topk dimension(0) ins(%a : !four) outs(%room, %room : !two, !two) {
  ^bb0(%x: i32, %y: i32):
    %is_better = arith.cmpi sgt, %x, %y : i32
    tm_tensor.yield %is_better : i1
  } -> !two, !two

  // Equal scores give the mean, and a row that is all masked gives 0.
  // CHECK-NEXT: [3.]
  // CHECK-NEXT: [0.]
  %ones = arith.constant dense<1.0> : !rows
  %values = arith.constant dense<[[2.0], [4.0]]> : !rows
  %mask = arith.constant dense<[[true, true], [false, false]]> : tensor<2x2xi1>
  %attended = tm_tensor.attention <scale = 0.5> ins(%ones, %ones, %values, %mask : !rows, !rows, !rows, tensor<2x2xi1>) outs(%ones : !rows) -> !rows

  // CHECK-NEXT: 9
  %nine = ml_program.global_load @state : tensor<i32>
  return %sums#0, %rests#0, %rests#1, %scattered, %sorted, %best#0, %best#1, %attended, %nine
      : !four, !four, tensor<i32>, !four, tensor<40xf32>, !two, !two, !rows, tensor<i32>
}
