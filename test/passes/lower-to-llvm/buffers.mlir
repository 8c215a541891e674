// Buffers and threads. Every native run also fails if it leaks.

// RUN: arr-opt %s --arr-pipeline | FileCheck %s
// RUN: arr-opt %s --arr-pipeline | mlir-translate --mlir-to-llvmir | opt -passes=verify -disable-output
// RUN: arr-agree %s --native

// The array is copied at most once, as it is the caller's, and then updated where it is.
// CHECK-LABEL: llvm.func internal @arr.in_place.kernel_
// CHECK-NOT:   @arr_allocate
// CHECK-NOT:   @arr_retain
// CHECK:       llvm.call @arr_unshare(
// CHECK-NOT:   @arr_allocate
// CHECK-LABEL: llvm.func @arr_entry_in_place(
func.func @in_place(%a: tensor<?xindex>) -> tensor<?xindex> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %n = arr.dim %a, 0 : tensor<?xindex>
  %sums = scf.for %i = %c1 to %n step %c1 iter_args(%old = %a) -> tensor<?xindex> {
    %before = arith.subi %i, %c1 : index
    %x = tensor.extract %old[%before] : tensor<?xindex>
    %y = tensor.extract %old[%i] : tensor<?xindex>
    %sum = arith.addi %x, %y : index
    %new = tensor.insert %sum into %old[%i] : tensor<?xindex>
    scf.yield %new : tensor<?xindex>
  }
  return %sums : tensor<?xindex>
}

// The old array is still needed, so the update is of a copy.
// CHECK-LABEL: llvm.func internal @arr.still_needed(
// CHECK:       llvm.call @arr_retain(
// CHECK:       llvm.call @arr_unshare(
func.func @still_needed(%a: tensor<100xi32>, %x: i32) -> (tensor<100xi32>, tensor<100xi32>) {
  %c7 = arith.constant 7 : index
  %old = arith.muli %a, %a : tensor<100xi32>
  %new = tensor.insert %x into %old[%c7] : tensor<100xi32>
  return %old, %new : tensor<100xi32>, tensor<100xi32>
}

// CHECK-LABEL: llvm.func internal @arr.small.kernel_
// CHECK-NOT:   @arr_parallel
// CHECK-LABEL: llvm.func @arr_entry_small(
func.func @small(%a: tensor<100xf32>) -> tensor<100xf32> {
  %b = arith.mulf %a, %a : tensor<100xf32>
  return %b : tensor<100xf32>
}

// CHECK-LABEL: llvm.func internal @arr.large.kernel_
// CHECK:       llvm.call @arr_parallel(
func.func @large(%a: tensor<200000xf32>) -> tensor<200000xf32> {
  %b = arith.mulf %a, %a : tensor<200000xf32>
  return %b : tensor<200000xf32>
}

// Room in the frame is taken once, on entry, however often a loop needs it.
// CHECK-LABEL: llvm.func internal @arr.frame.kernel_
// CHECK:       llvm.alloca
// CHECK:       llvm.{{br|cond_br}}
// CHECK-NOT:   llvm.alloca
// CHECK-LABEL: llvm.func @arr_entry_frame(
func.func @frame(%start: index) -> index {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c3 = arith.constant 3 : index
  %many = arith.constant 100000 : index
  %last = scf.for %t = %c0 to %many step %c1 iter_args(%x = %start) -> index {
    %choices = arr.array [%t, %x, %many] : tensor<3xindex>
    %which = arith.remui %x, %c3 : index
    %chosen = arr.extract %choices[%which] : tensor<3xindex>
    %next = arith.addi %x, %chosen : index
    scf.yield %next : index
  }
  return %last : index
}
