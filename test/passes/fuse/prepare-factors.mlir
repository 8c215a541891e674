// RUN: arr-opt %s --arr-import-linalg --arr-fuse | FileCheck %s
// RUN: arr-opt %s --arr-pipeline=cpu=x86-64-v3 | FileCheck %s --check-prefix=AVX2
// RUN: arr-agree %s --passes arr-import-linalg,arr-fuse --native --schedules 1,2 --cpu native,x86-64

// AVX2: llvm.x86.avx2.pmadd.wd

// An odd number of terms.
// CHECK-LABEL: @bytes
// CHECK: arr.dot_pairs
func.func @bytes(%a: tensor<9x33xi8> {test.special}, %b: tensor<33x24xi8> {test.special}, %c: tensor<9x24xi32>) -> tensor<9x24xi32> {
  %r = linalg.matmul ins(%a, %b : tensor<9x33xi8>, tensor<33x24xi8>) outs(%c : tensor<9x24xi32>) -> tensor<9x24xi32>
  return %r : tensor<9x24xi32>
}

// Two products of -32768 wrap, as the sum does.
// CHECK-LABEL: @words
// CHECK: arr.dot_pairs
func.func @words(%a: tensor<9x?xi16> {test.special}, %b: tensor<?x24xi16> {test.special}, %c: tensor<9x24xi32>) -> tensor<9x24xi32> {
  %r = linalg.matmul ins(%a, %b : tensor<9x?xi16>, tensor<?x24xi16>) outs(%c : tensor<9x24xi32>) -> tensor<9x24xi32>
  return %r : tensor<9x24xi32>
}

// These sums fit 32 bits.
// CHECK-LABEL: @wide_sums
// CHECK: arr.dot_pairs
func.func @wide_sums(%a: tensor<9x64xi8> {test.special}, %b: tensor<64x24xi8> {test.special}, %c: tensor<9x24xi64>) -> tensor<9x24xi64> {
  %r = linalg.matmul ins(%a, %b : tensor<9x64xi8>, tensor<64x24xi8>) outs(%c : tensor<9x24xi64>) -> tensor<9x24xi64>
  return %r : tensor<9x24xi64>
}

// These do not.
// CHECK-LABEL: @overflowing_sums
// CHECK-NOT: arr.dot_pairs
func.func @overflowing_sums(%a: tensor<9x64xi16> {test.special}, %b: tensor<64x24xi16> {test.special}, %c: tensor<9x24xi64>) -> tensor<9x24xi64> {
  %r = linalg.matmul ins(%a, %b : tensor<9x64xi16>, tensor<64x24xi16>) outs(%c : tensor<9x24xi64>) -> tensor<9x24xi64>
  return %r : tensor<9x24xi64>
}

// Nor does this factor fit 16.
// CHECK-LABEL: @wide_factor
// CHECK-NOT: arr.dot_pairs
func.func @wide_factor(%a: tensor<9x64xi8> {test.special}, %b: tensor<64x24xi32> {test.special}, %c: tensor<9x24xi32>) -> tensor<9x24xi32> {
  %r = linalg.matmul ins(%a, %b : tensor<9x64xi8>, tensor<64x24xi32>) outs(%c : tensor<9x24xi32>) -> tensor<9x24xi32>
  return %r : tensor<9x24xi32>
}

// Nothing shares the right factor.
// CHECK-LABEL: @one_row
// CHECK-NOT: arr.dot_pairs
func.func @one_row(%a: tensor<1x64xi8> {test.special}, %b: tensor<64x24xi8> {test.special}, %c: tensor<1x24xi32>) -> tensor<1x24xi32> {
  %r = linalg.matmul ins(%a, %b : tensor<1x64xi8>, tensor<64x24xi8>) outs(%c : tensor<1x24xi32>) -> tensor<1x24xi32>
  return %r : tensor<1x24xi32>
}

// Only the check makes the read of the left factor safe, so that is not stored before it.
// CHECK-LABEL: @checked_rows
// CHECK-NOT: arr.dot_pairs
// CHECK: return
func.func @checked_rows(%a: tensor<100x64xi8>, %b: tensor<64x16xi8>, %rows: tensor<16xindex> {test.special}) -> tensor<16x16xi32>
    attributes {test.faults} {
  %zero = arith.constant 0 : i32
  %c100 = arith.constant 100 : index
  %r = arr.generate (%i < 16, %j < 16) -> tensor<16x16xi32> {
    %row = arr.extract %rows[%i] : tensor<16xindex>
    %is_inside = arith.cmpi ult, %row, %c100 : index
    arr.check %is_inside, "no such row"
    %sum = arr.fold commutative (%k < 64) from (%zero : i32) {
      %x = arr.extract %a[%row, %k] : tensor<100x64xi8>
      %y = arr.extract %b[%k, %j] : tensor<64x16xi8>
      %wide_x = arith.extsi %x : i8 to i32
      %wide_y = arith.extsi %y : i8 to i32
      %term = arith.muli %wide_x, %wide_y : i32
      arr.yield %term : i32
    } combine (%s: i32, %t: i32) {
      %next = arith.addi %s, %t : i32
      arr.yield %next : i32
    }
    arr.yield %sum : i32
  }
  return %r : tensor<16x16xi32>
}
