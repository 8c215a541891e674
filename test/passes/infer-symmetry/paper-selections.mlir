// The selections of section 9 of Shafarenko's paper: their types, and the code that fusion makes of them.

// RUN: arr-opt %s --arr-infer-symmetry | FileCheck %s
// RUN: arr-opt %s --arr-infer-symmetry --arr-fuse | FileCheck %s --check-prefix=CODE
// RUN: arr-agree %s --passes arr-infer-symmetry --passes arr-infer-symmetry,arr-fuse --native

// Sel V (Υ1[k : l, m]). The range is checked before the loop, though the coefficients are not known.
// CHECK-LABEL: @slice(
// CHECK: arr.upgrade {{.*}} #arr.facts<access = [sequencer]>>
// CHECK: arr.affine {{.*}} #arr.facts<symmetry = [as]>>
// CODE-LABEL: @slice(
// CODE: arr.check {{.*}} "index {} is out of range
// CODE: arr.generate
// CODE-NOT: arr.check
// CODE: arr.extract %arg0[{{.*}}] in_bounds
// CODE-NOT: {{arr.check|arr.generate}}
// CODE: return
func.func @slice(%v: tensor<?xf32>, %m: index, %k: index {test.range = [-1, 3]}, %l: index {test.range = [0, 5]})
    -> tensor<?xf32> {
  %i = arr.affine %m + [%k : %l] : index -> tensor<?xindex>
  %r = arr.select %v[%i] : (tensor<?xf32>, tensor<?xindex>) -> tensor<?xf32>
  return %r : tensor<?xf32>
}

// Each index is affine along one axis, and replicated along the other.
// CHECK-LABEL: @transpose(
// CHECK: arr.upgrade {{.*}} #arr.facts<access = [sequencer, sequencer]>>
// CHECK: arr.orient {{.*}} -> {{.*}}<symmetry = [ts, as],
// CHECK: arr.orient {{.*}} -> {{.*}}<symmetry = [as, ts],
// CODE-LABEL: @transpose(
// CODE: arr.generate (%[[I:.+]] < %{{.+}}, %[[J:.+]] < %{{.+}}) -> tensor<?x?xf32>
// CODE-NEXT: arr.extract %arg0[%[[J]], %[[I]]] in_bounds
func.func @transpose(%m: tensor<?x?xf32>) -> tensor<?x?xf32> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %rows = arr.dim %m, 0 : tensor<?x?xf32>
  %columns = arr.dim %m, 1 : tensor<?x?xf32>
  %down = arr.affine %c0 + [%c1 : %rows] : index -> tensor<?xindex>
  %across = arr.affine %c0 + [%c1 : %columns] : index -> tensor<?xindex>
  %i = arr.orient %down [0, 1] : tensor<?xindex> -> tensor<?x?xindex>
  %j = arr.orient %across [1, 0] : tensor<?xindex> -> tensor<?x?xindex>
  %r = arr.select %m[%i, %j] : (tensor<?x?xf32>, tensor<?x?xindex>, tensor<?x?xindex>) -> tensor<?x?xf32>
  return %r : tensor<?x?xf32>
}

// CHECK-LABEL: @diagonal(
// CHECK: arr.upgrade {{.*}} #arr.facts<access = [sequencer, sequencer]>>
// CODE-LABEL: @diagonal(
// CODE-NEXT: arr.generate (%[[I:.+]] < 40)
// CODE-NEXT: arr.extract %arg0[%[[I]], %[[I]]] in_bounds
func.func @diagonal(%a: tensor<40x40xf32>) -> tensor<40xf32> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %x = arr.affine %c0 + [%c1 : 40] : index -> tensor<40xindex>
  %r = arr.select %a[%x, %x] : (tensor<40x40xf32>, tensor<40xindex>, tensor<40xindex>) -> tensor<40xf32>
  return %r : tensor<40xf32>
}

// Only the second index is a gather: only its axis must be a director, and only it is checked at each element.
// CHECK-LABEL: @curved_diagonal(
// CHECK: arr.upgrade {{.*}} #arr.facts<access = [sequencer, director]>>
// CODE-LABEL: @curved_diagonal(
// CODE: arr.generate (%[[I:.+]] < 40)
// CODE-NEXT: %[[Y:.+]] = arr.extract %arg1[%[[I]]] in_bounds
// CODE-NEXT: arith.cmpi ult, %[[Y]]
// CODE-NEXT: arr.check
// CODE-NEXT: arr.extract %arg0[%[[I]], %[[Y]]] in_bounds
func.func @curved_diagonal(%a: tensor<40x40xf32>, %y: tensor<40xindex>) -> tensor<40xf32> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %x = arr.affine %c0 + [%c1 : 40] : index -> tensor<40xindex>
  %r = arr.select %a[%x, %y] : (tensor<40x40xf32>, tensor<40xindex>, tensor<40xindex>) -> tensor<40xf32>
  return %r : tensor<40xf32>
}
