// The running sum of the histogram of a mask's running counts is a compression.

// RUN: arr-opt %s --arr-fuse | FileCheck %s
// RUN: arr-agree %s --passes arr-fuse --native

// CHECK-LABEL: @mask
// CHECK: arr.filter
// CHECK-NOT: arr.sweep
func.func @mask(%a: tensor<300xi8>) -> tensor<170xi32> {
  %none = arith.constant 0 : i8
  %zero = arith.constant 0 : i32
  %one = arith.constant 1 : i32
  %counts = arr.sweep (%i < 300) -> tensor<300xi32> {
    %x = arr.extract %a[%i] : tensor<300xi8>
    %kept = arith.cmpi sgt, %x, %none : i8
    %term = arith.extui %kept : i1 to i32
    %count = arr.running commutative (%t = %term : i32) from (%s = %zero : i32) {
      %sum = arith.addi %s, %t : i32
      arr.yield %sum : i32
    }
    arr.yield %count : i32
  }
  %empty = arr.generate (%k < 170) -> tensor<170xi32> {
    arr.yield %zero : i32
  }
  %bins = arr.update %empty (%i < 300) : tensor<170xi32> {
    %count = arr.extract %counts[%i] : tensor<300xi32>
    %at = arith.index_cast %count : i32 to index
    arr.combine commutative drop %one at [%at] : i32 with (%s: i32, %t: i32) {
      %sum = arith.addi %s, %t : i32
      arr.yield %sum : i32
    }
  }
  %r = arr.sweep (%k < 170) -> tensor<170xi32> {
    %bin = arr.extract %bins[%k] : tensor<170xi32>
    %position = arr.running commutative (%t = %bin : i32) from (%s = %zero : i32) {
      %sum = arith.addi %s, %t : i32
      arr.yield %sum : i32
    }
    arr.yield %position : i32
  }
  return %r : tensor<170xi32>
}

// CHECK-LABEL: @numbers
// CHECK-NOT: arr.filter
func.func @numbers(%a: tensor<300xi8>) -> tensor<170xi32> {
  %none = arith.constant 0 : i8
  %zero = arith.constant 0 : i32
  %one = arith.constant 1 : i32
  %counts = arr.sweep (%i < 300) -> tensor<300xi32> {
    %x = arr.extract %a[%i] : tensor<300xi8>
    %kept = arith.cmpi sgt, %x, %none : i8
    %term = arith.extui %x : i8 to i32
    %count = arr.running commutative (%t = %term : i32) from (%s = %zero : i32) {
      %sum = arith.addi %s, %t : i32
      arr.yield %sum : i32
    }
    arr.yield %count : i32
  }
  %empty = arr.generate (%k < 170) -> tensor<170xi32> {
    arr.yield %zero : i32
  }
  %bins = arr.update %empty (%i < 300) : tensor<170xi32> {
    %count = arr.extract %counts[%i] : tensor<300xi32>
    %at = arith.index_cast %count : i32 to index
    arr.combine commutative drop %one at [%at] : i32 with (%s: i32, %t: i32) {
      %sum = arith.addi %s, %t : i32
      arr.yield %sum : i32
    }
  }
  %r = arr.sweep (%k < 170) -> tensor<170xi32> {
    %bin = arr.extract %bins[%k] : tensor<170xi32>
    %position = arr.running commutative (%t = %bin : i32) from (%s = %zero : i32) {
      %sum = arith.addi %s, %t : i32
      arr.yield %sum : i32
    }
    arr.yield %position : i32
  }
  return %r : tensor<170xi32>
}
