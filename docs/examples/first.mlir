// Two results that are easy to check: a multiplication table, and π as the area under 4 / (1 + x²).
//
// RUN: arr-run %s | FileCheck %s
// RUN: arr-run %s --interpret | FileCheck %s
//
// CHECK:      {{\[}}[ 1  2  3  4  5  6  7  8  9]
// CHECK:       [ 9 18 27 36 45 54 63 72 81]]
// CHECK-NEXT: 3.1415926535

func.func @main() -> (tensor<9x9xi32>, f64) {
  %one = arith.constant 1 : i32
  %numbers = arr.affine %one + [%one : 9] : i32 -> tensor<9xi32>
  %down = arr.orient %numbers [1, 0] to [9] : tensor<9xi32> -> tensor<9x9xi32>
  %across = arr.orient %numbers [0, 1] to [9] : tensor<9xi32> -> tensor<9x9xi32>
  %table = arr.map (%x = %down : tensor<9x9xi32>, %y = %across : tensor<9x9xi32>) -> tensor<9x9xi32> {
    %product = arith.muli %x, %y : i32
    arr.yield %product : i32
  }

  %zero = arith.constant 0.0 : f64
  %half = arith.constant 0.5 : f64
  %unit = arith.constant 1.0 : f64
  %width = arith.constant 1.0e-6 : f64
  %four_widths = arith.constant 4.0e-6 : f64
  %pi = arr.fold commutative (%i < 1000000) from (%zero : f64) {
    %number = arith.index_cast %i : index to i32
    %left = arith.sitofp %number : i32 to f64
    %middle = arith.addf %left, %half : f64
    %x = arith.mulf %middle, %width : f64
    %denominator = math.fma %x, %x, %unit : f64
    %strip = arith.divf %four_widths, %denominator : f64
    arr.yield %strip : f64
  } combine (%area: f64, %strip: f64) {
    %sum = arith.addf %area, %strip : f64
    arr.yield %sum : f64
  }
  return %table, %pi : tensor<9x9xi32>, f64
}
