// The ops that every level uses, in each form of their syntax, through custom text, generic text and bytecode.

// RUN: arr-opt %s | FileCheck %s
// RUN: arr-opt %s | arr-opt | FileCheck %s
// RUN: arr-opt %s --mlir-print-op-generic | arr-opt | FileCheck %s
// RUN: arr-opt %s --mlir-print-debuginfo | arr-opt | FileCheck %s
// RUN: arr-opt %s --emit-bytecode | arr-opt | FileCheck %s

// CHECK-LABEL: func.func @dim(
// CHECK-SAME:  %[[A:.+]]: tensor<?x3xf32>)
// CHECK-NEXT:  = arr.dim %[[A]], 0 : tensor<?x3xf32>
// CHECK-NEXT:  = arr.dim %[[A]], 1 {test.note} : tensor<?x3xf32>
func.func @dim(%a: tensor<?x3xf32>) {
  %n = arr.dim %a, 0 : tensor<?x3xf32>
  %m = arr.dim %a, 1 {test.note} : tensor<?x3xf32>
  return
}

// CHECK-LABEL: func.func @cast(
// CHECK-SAME:  %[[A:.+]]: tensor<2x?xf32>)
// CHECK-NEXT:  = arr.cast %[[A]] : tensor<2x?xf32> -> tensor<?x3xf32>
// CHECK-NEXT:  = arr.cast %[[A]] {test.note} : tensor<2x?xf32> -> tensor<2x?xf32>
func.func @cast(%a: tensor<2x?xf32>) {
  %r = arr.cast %a : tensor<2x?xf32> -> tensor<?x3xf32>
  %q = arr.cast %a {test.note} : tensor<2x?xf32> -> tensor<2x?xf32>
  return
}

// CHECK-LABEL: func.func @array(
// CHECK-SAME:  %[[X:.+]]: f32, %[[Y:.+]]: f32)
// CHECK-NEXT:  = arr.array [%[[X]], %[[Y]], %[[Y]], %[[X]]] : tensor<2x2xf32>
// CHECK-NEXT:  = arr.array [%[[X]]] {test.note} : tensor<f32>
// CHECK-NEXT:  = arr.array [] : tensor<0x3xi8>
func.func @array(%x: f32, %y: f32) {
  %r = arr.array [%x, %y, %y, %x] : tensor<2x2xf32>
  %q = arr.array [%x] {test.note} : tensor<f32>
  %p = arr.array [] : tensor<0x3xi8>
  return
}

// CHECK-LABEL: func.func @check(
// CHECK-SAME:  %[[OK:.+]]: i1, %[[N:.+]]: index, %[[M:.+]]: index)
// CHECK-NEXT:  arr.check %[[OK]], "no good"
// CHECK-NEXT:  arr.check %[[OK]], "expected {} or {}, but got {}" (%[[N]], %[[M]], %[[N]]) {test.note}
func.func @check(%ok: i1, %n: index, %m: index) {
  arr.check %ok, "no good"
  arr.check %ok, "expected {} or {}, but got {}" (%n, %m, %n) {test.note}
  return
}
