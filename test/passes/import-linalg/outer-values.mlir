// A combiner's constants, and the start of a running sum, stay outside the body that they cannot see.

// RUN: arr-run %s | FileCheck %s

// CHECK: 3
// CHECK-NEXT: [2. 3. 4. 5.]
func.func @main() -> (i32, tensor<4xf16>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c4 = arith.constant 4 : index
  %zero = arith.constant 0 : i32
  %a = arith.constant dense<[1, 2, 3, 4]> : tensor<4xi32>
  %rest = scf.parallel (%i) = (%c0) to (%c4) step (%c1) init (%zero) -> i32 {
    %seven = arith.constant 7 : i32
    %x = tensor.extract %a[%i] : tensor<4xi32>
    scf.reduce(%x : i32) {
    ^bb0(%left: i32, %right: i32):
      %sum = arith.addi %left, %right : i32
      %next = arith.remui %sum, %seven : i32
      scf.reduce.return %next : i32
    }
  }
  %one = arith.constant 1.0 : f16
  %ones = arith.constant dense<1.0> : tensor<4xf16>
  %sums = arr.sweep (%k < 4) -> tensor<4xf16> {
    %x = arr.extract %ones[%k] : tensor<4xf16>
    %sum = arr.running associative (%term = %x : f16) from (%so_far = %one : f16) {
      %next = arith.addf %so_far, %term : f16
      arr.yield %next : f16
    }
    arr.yield %sum : f16
  }
  return %rest, %sums : i32, tensor<4xf16>
}
