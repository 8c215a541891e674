// `buffers.mlir` compares the values.

// RUN: arr-opt %s --arr-bufferize | FileCheck %s --implicit-check-not=tensor
// RUN: arr-opt %s --arr-bufferize --arr-convert-to-llvm | FileCheck %s --check-prefix=LLVM --implicit-check-not=arr.lowered

// The host's function is not converted.
// LLVM:      func.func @hosts
// LLVM-NEXT:   arith.addi
// LLVM-NOT:  func.func
// LLVM:      llvm.func internal @arr.first(
// LLVM:      llvm.func @arr_entry_first(
func.func @hosts(%x: i32) -> i32 {
  %r = arith.addi %x, %x : i32
  return %r : i32
}

// CHECK-LABEL: func.func private @arr.first
// CHECK-SAME:    (%[[CONTEXT:.*]]: !llvm.ptr, %[[BLOCK:.*]]: !llvm.ptr, %[[DATA:.*]]: !llvm.ptr, %{{.*}}: index, %{{.*}}: i1) -> (i1, f32)
// CHECK-SAME:    arr.lowered
// CHECK:         cf.cond_br
// CHECK:         return %true
// CHECK:         call @arr_fault(%[[CONTEXT]],
// CHECK:         llvm.getelementptr %[[DATA]]
// CHECK:         call @arr_release(%[[CONTEXT]], %[[BLOCK]])
// CHECK:         return %false
func.func @first(%a: tensor<?xf32>, %is_there: i1) -> f32 {
  %c0 = arith.constant 0 : index
  arr.check %is_there, "it is empty"
  %x = arr.load %a[%c0] : tensor<?xf32>, index -> f32
  return %x : f32
}
