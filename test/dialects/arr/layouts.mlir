// Layouts and typings, through custom text, generic text and bytecode.

// RUN: arr-opt %s | arr-opt | FileCheck %s
// RUN: arr-opt %s --mlir-print-op-generic | arr-opt | FileCheck %s
// RUN: arr-opt %s --emit-bytecode | arr-opt | FileCheck %s

// CHECK-LABEL: func.func @relayout(
// CHECK-SAME:  %[[A:.+]]: tensor<?x3xf32, #arr.facts<layout = 0>>)
// CHECK-NEXT:  %[[B:.+]] = arr.relayout %[[A]] : {{.+}} -> tensor<?x3xf32, #arr.facts<layout = 1>>
// CHECK-NEXT:  = arr.relayout %[[B]] : {{.+}} -> tensor<?x3xf32, #arr.facts<layout = 2, width = 4>>
!first = tensor<?x3xf32, #arr.facts<layout = 1>>
func.func @relayout(%a: tensor<?x3xf32, #arr.facts<layout = 0>>) {
  %b = arr.relayout %a : tensor<?x3xf32, #arr.facts<layout = 0>> -> !first
  %c = arr.relayout %b : !first -> tensor<?x3xf32, #arr.facts<layout = 2, width = 4>>
  return
}

// CHECK-LABEL: func.func private @typed(
// CHECK-SAME:  arr.typings = [{arguments = ["idx", "stacked", "uniform"], width = 8 : i64}]
func.func private @typed(%i: index, %x: f32, %n: i32)
    attributes {arr.typings = [{arguments = ["idx", "stacked", "uniform"], width = 8}]} {
  return
}
