// Scans, accumulating updates, sorts and compressions print as they are written, in either form and as bytecode.

// RUN: arr-opt %s | arr-opt --mlir-print-op-generic | arr-opt --emit-bytecode | arr-opt | FileCheck %s
// RUN: arr-run %s --interpret | FileCheck %s --check-prefix=VALUES
// RUN: arr-run %s | FileCheck %s --check-prefix=VALUES

!ints = tensor<5xi32>
func.func @main() -> (!ints, !ints, tensor<3xi32>, !ints, tensor<5xindex>, tensor<?xi32>) {
  %a = arith.constant dense<[3, 1, 4, 1, 2]> : !ints
  %zero = arith.constant 0 : i32
  %ten = arith.constant 10 : i32
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index

  // CHECK: arr.scan commutative along 0 (%{{.*}} : tensor<5xi32>) from (%{{.*}} : i32) -> tensor<5xi32> {
  // VALUES: [13 14 18 19 21]
  %sums = arr.scan commutative along 0 (%x = %a : !ints) from (%sum = %ten : i32) -> !ints {
    %next = arith.addi %sum, %x : i32
    arr.yield %next : i32
  }

  // CHECK: arr.scan ordered along 0 exclusive reverse (
  // VALUES-NEXT: [2141 214 21 2 0]
  %digits = arr.scan ordered along 0 exclusive reverse (%x = %a : !ints) from (%sum = %zero : i32) -> !ints {
    %shifted = arith.muli %sum, %ten : i32
    %next = arith.addi %shifted, %x : i32
    arr.yield %next : i32
  }

  // CHECK: arr.accumulate commutative drop %{{.*}} into %{{.*}}[%{{.*}}] : (i32, tensor<3xi32>, tensor<5xi32>) -> tensor<3xi32> with (
  // VALUES-NEXT: [ 0 20 10]
  %zeros = arr.orient %zero [0] to [3] : i32 -> tensor<3xi32>
  %counts = arr.accumulate commutative drop %ten into %zeros[%a] : (i32, tensor<3xi32>, !ints) -> tensor<3xi32>
      with (%count: i32, %more: i32) {
    %next = arith.addi %count, %more : i32
    arr.yield %next : i32
  }

  // CHECK: arr.sort %{{.*}}, %{{.*}} along 0 : (tensor<5xi32>, tensor<5xindex>) -> (tensor<5xi32>, tensor<5xindex>) by (
  // VALUES-NEXT: [4 3 2 1 1]
  // VALUES-NEXT: [2 0 4 1 3]
  %names = arr.affine %c0 + [%c1 : 5] : index -> tensor<5xindex>
  %sorted:2 = arr.sort %a, %names along 0 : (!ints, tensor<5xindex>) -> (!ints, tensor<5xindex>)
      by (%key: i32, %name: index, %other: i32, %its: index) {
    %greater = arith.cmpi sgt, %key, %other : i32
    arr.yield %greater : i1
  }

  // CHECK: arr.compress %{{.*}} where %{{.*}} : (tensor<5xi32>, tensor<4xi1>) -> tensor<?xi32>
  // VALUES-NEXT: [3 4]
  %mask = arith.constant dense<[true, false, true, false]> : tensor<4xi1>
  %kept = arr.compress %a where %mask : (!ints, tensor<4xi1>) -> tensor<?xi32>

  return %sums, %digits, %counts, %sorted#0, %sorted#1, %kept : !ints, !ints, tensor<3xi32>, !ints, tensor<5xindex>, tensor<?xi32>
}
