// Symmetry and access types, coercions and polyhedra, through custom text, generic text and bytecode.

// RUN: arr-opt %s | arr-opt | FileCheck %s
// RUN: arr-opt %s --mlir-print-op-generic | arr-opt | FileCheck %s
// RUN: arr-opt %s --emit-bytecode | arr-opt | FileCheck %s

// CHECK-LABEL: func.func private @types(
// CHECK-SAME: tensor<?x3xf32, #arr.facts<symmetry = [ts, ns]>>
// CHECK-SAME: tensor<8x8xi32, #arr.facts<symmetry = [as, as], range = [-7, 7]>>
// CHECK-SAME: tensor<8x8xi1, #arr.facts<symmetry = [as, as], parts = [2, 1]>>
// CHECK-SAME: tensor<?x?xf32, #arr.facts<access = [sequencer in atmo.1, any]>>
func.func private @types(
    tensor<?x3xf32, #arr.facts<symmetry = [ts, ns]>>,
    tensor<8x8xi32, #arr.facts<range = [-7, 7], symmetry = [as, as]>>,
    tensor<8x8xi1, #arr.facts<symmetry = [as, as], parts = [2, 1]>>,
    tensor<?x?xf32, #arr.facts<access = [sequencer in atmo.1, any]>>)

!line = tensor<4xi32, #arr.facts<symmetry = [as]>>

// CHECK-LABEL: func.func @coercions(
// CHECK-NEXT: %[[B:.+]] = arr.downgrade %[[A:.+]] : tensor<4xi32> -> [[LINE:tensor<4xi32, #arr.facts<symmetry = .as.>>]]
// CHECK-NEXT: = arr.upgrade %[[B]] : [[LINE]] -> tensor<4xi32>
// CHECK-NEXT: = arr.affine %[[A]] + [_, %[[B]] : 2, %[[A]] : 3] : tensor<4xi32>, [[LINE]], tensor<4xi32> -> tensor<4x2x3xi32>
func.func @coercions(%a: tensor<4xi32>) {
  %b = arr.downgrade %a : tensor<4xi32> -> !line
  %c = arr.upgrade %b : !line -> tensor<4xi32>
  %d = arr.affine %a + [_, %b : 2, %a : 3] : tensor<4xi32>, !line, tensor<4xi32> -> tensor<4x2x3xi32>
  return
}

// CHECK-LABEL: func.func @polyhedra(
// CHECK-SAME: %[[T:.+]]: tensor<2x2x8xi1>, %[[H:.+]]: tensor<8xi1>, %[[I:.+]]: index)
// CHECK-NEXT: %[[E:.+]] = arr.replace %[[T]][%[[I]], %[[I]]] with %[[H]] : (tensor<2x2x8xi1>, tensor<8xi1>) -> tensor<2x2x8xi1>
// CHECK-NEXT: = arr.polyhedron %[[E]] : tensor<2x2x8xi1> -> tensor<8xi1>
func.func @polyhedra(%table: tensor<2x2x8xi1>, %half: tensor<8xi1>, %i: index) {
  %edited = arr.replace %table[%i, %i] with %half : (tensor<2x2x8xi1>, tensor<8xi1>) -> tensor<2x2x8xi1>
  %domain = arr.polyhedron %edited : tensor<2x2x8xi1> -> tensor<8xi1>
  return
}
