// Rounding modes count, and overflow flags do not.

// RUN: arr-agree %s --native --extents 1,300
// RUN: arr-run %s --entry tie | FileCheck %s --check-prefix TIE
// RUN: arr-run %s --entry wraps --input 1073741824 --input 4 | grep -x 0

func.func @modes(%x: tensor<?xf64> {test.special}) -> (tensor<?xf32>, tensor<?xf32>, tensor<?xf32>, tensor<?xf32>, tensor<?xf32>) {
  %third = arith.constant 0.3333333333333333 : f64
  %y = arr.map (%it = %x : tensor<?xf64>) -> tensor<?xf64> {
    %inexact = arith.mulf %it, %third : f64
    arr.yield %inexact : f64
  }
  %0 = arith.truncf %y to_nearest_even : tensor<?xf64> to tensor<?xf32>
  %1 = arith.truncf %y downward : tensor<?xf64> to tensor<?xf32>
  %2 = arith.truncf %y upward : tensor<?xf64> to tensor<?xf32>
  %3 = arith.truncf %y toward_zero : tensor<?xf64> to tensor<?xf32>
  %4 = arith.truncf %y to_nearest_away : tensor<?xf64> to tensor<?xf32>
  return %0, %1, %2, %3, %4 : tensor<?xf32>, tensor<?xf32>, tensor<?xf32>, tensor<?xf32>, tensor<?xf32>
}

// Each is halfway between two floats, of which the smaller is even.
// TIE:      [0 0]
// TIE-NEXT: [ 0 -2]
// TIE-NEXT: [2 0]
// TIE-NEXT: [0 0]
// TIE-NEXT: [ 2 -2]
func.func private @excess(%x: tensor<2xf32>) -> tensor<2xi32> {
  %base = arith.constant dense<[16777216, -16777216]> : tensor<2xi32>
  %whole = arith.fptosi %x : tensor<2xf32> to tensor<2xi32>
  %excess = arith.subi %whole, %base : tensor<2xi32>
  return %excess : tensor<2xi32>
}

func.func @tie() -> (tensor<2xi32>, tensor<2xi32>, tensor<2xi32>, tensor<2xi32>, tensor<2xi32>) {
  %y = arith.constant dense<[16777217.0, -16777217.0]> : tensor<2xf64>
  %f0 = arith.truncf %y to_nearest_even : tensor<2xf64> to tensor<2xf32>
  %0 = func.call @excess(%f0) : (tensor<2xf32>) -> tensor<2xi32>
  %f1 = arith.truncf %y downward : tensor<2xf64> to tensor<2xf32>
  %1 = func.call @excess(%f1) : (tensor<2xf32>) -> tensor<2xi32>
  %f2 = arith.truncf %y upward : tensor<2xf64> to tensor<2xf32>
  %2 = func.call @excess(%f2) : (tensor<2xf32>) -> tensor<2xi32>
  %f3 = arith.truncf %y toward_zero : tensor<2xf64> to tensor<2xf32>
  %3 = func.call @excess(%f3) : (tensor<2xf32>) -> tensor<2xi32>
  %f4 = arith.truncf %y to_nearest_away : tensor<2xf64> to tensor<2xf32>
  %4 = func.call @excess(%f4) : (tensor<2xf32>) -> tensor<2xi32>
  return %0, %1, %2, %3, %4 : tensor<2xi32>, tensor<2xi32>, tensor<2xi32>, tensor<2xi32>, tensor<2xi32>
}

func.func @wraps(%x: i32 {test.special}, %y: i32 {test.range = [1, 9]}) -> i32 {
  %product = arith.muli %x, %y overflow<nsw> : i32
  %back = arith.divsi %product, %y : i32
  return %back : i32
}
