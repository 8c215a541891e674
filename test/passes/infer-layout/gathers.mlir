// Reads at scattered places get lanes only where the processor's gathers, or the work around them, pay.

// RUN: arr-opt %s --arr-configure=cpu=x86-64-v4 --arr-infer-layout | FileCheck %s --check-prefixes=CHECK,QUICK
// RUN: arr-opt %s --arr-configure=cpu=znver5 --arr-infer-layout | FileCheck %s --check-prefixes=CHECK,SLOW
// RUN: arr-agree %s --native

// CHECK-LABEL: func.func @take(
// QUICK:       arr.generate ({{.+}} lanes 16)
// SLOW:        arr.generate (%{{[^ ]+}} < 1024)
func.func @take(%at: tensor<1024xi32> {test.range = [0, 99]}, %table: tensor<100xf32>) -> tensor<1024xf32> {
  %taken = arr.generate (%i < 1024) -> tensor<1024xf32> {
    %x = arr.extract %at[%i] in_bounds : tensor<1024xi32>
    %j = arith.index_cast %x : i32 to index
    %y = arr.extract %table[%j] : tensor<100xf32>
    arr.yield %y : f32
  }
  return %taken : tensor<1024xf32>
}

// Scalar code wraps a checked index only when the check fails, so lanes save nothing on that.
// CHECK-LABEL: func.func @wrapped(
// QUICK:       arr.generate ({{.+}} lanes 16)
// SLOW:        arr.generate (%{{[^ ]+}} < 1024)
func.func @wrapped(%at: tensor<1024xi32> {test.range = [-100, 99]}, %table: tensor<100xf32>) -> tensor<1024xf32> {
  %zero = arith.constant 0 : i32
  %n = arith.constant 100 : i32
  %taken = arr.generate (%i < 1024) -> tensor<1024xf32> {
    %x = arr.extract %at[%i] in_bounds : tensor<1024xi32>
    %negative = arith.cmpi slt, %x, %zero : i32
    %raised = arith.addi %x, %n : i32
    %wrapped = arith.select %negative, %raised, %x : i32
    %j = arith.index_cast %wrapped : i32 to index
    %y = arr.extract %table[%j] : tensor<100xf32>
    arr.yield %y : f32
  }
  return %taken : tensor<1024xf32>
}

// CHECK-LABEL: func.func @roots(
// CHECK:       arr.generate ({{.+}} lanes
func.func @roots(%at: tensor<1024xi32> {test.range = [0, 99]}, %table: tensor<100xf32>) -> tensor<1024xf32> {
  %taken = arr.generate (%i < 1024) -> tensor<1024xf32> {
    %x = arr.extract %at[%i] in_bounds : tensor<1024xi32>
    %j = arith.index_cast %x : i32 to index
    %y = arr.extract %table[%j] : tensor<100xf32>
    %root = math.sqrt %y : f32
    arr.yield %root : f32
  }
  return %taken : tensor<1024xf32>
}

// A check within the fold keeps rows from being transposed, so lanes across them would gather all three arrays.
// CHECK-LABEL: func.func @rows(
// CHECK:       arr.generate (%{{[^ ]+}} < 64)
// QUICK-NEXT:    arr.fold commutative ({{.+}} lanes
func.func @rows(%w: tensor<64x40xi32>, %at: tensor<64x40xi32> {test.range = [0, 99]}, %table: tensor<100xi32>)
    -> tensor<64xi32> {
  %zero = arith.constant 0 : i32
  %sums = arr.generate (%i < 64) -> tensor<64xi32> {
    %sum = arr.fold commutative (%k < 40) from (%zero : i32) {
      %weight = arr.extract %w[%i, %k] in_bounds : tensor<64x40xi32>
      %x = arr.extract %at[%i, %k] in_bounds : tensor<64x40xi32>
      %j = arith.index_cast %x : i32 to index
      %y = arr.extract %table[%j] : tensor<100xi32>
      %term = arith.muli %weight, %y : i32
      arr.yield %term : i32
    } combine (%a: i32, %b: i32) {
      %c = arith.addi %a, %b : i32
      arr.yield %c : i32
    }
    arr.yield %sum : i32
  }
  return %sums : tensor<64xi32>
}
