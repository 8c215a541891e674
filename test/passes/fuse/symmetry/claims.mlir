// A symmetry that a downgrade or a public parameter states is checked at run time, and then used.

// RUN: arr-opt %s --arr-infer-symmetry --arr-fuse | FileCheck %s --implicit-check-not=arr.facts
// RUN: arr-agree %s --passes arr-infer-symmetry,arr-fuse --native --extents 0,1,2,5
// RUN: arr-agree %s --native --extents 0,1,2,5 --disable symmetry

!line = tensor<?xi8, #arr.facts<symmetry = [as]>>
!rows = tensor<?x?xi32, #arr.facts<symmetry = [ts, ns], range = [-9, 8]>>

// Up to two elements are always affine.
// CHECK-LABEL: @downgrade(
// CHECK: arr.check {{.*}} "the array does not have the symmetry that its type states"
func.func @downgrade(%v: tensor<?xi8> {test.special}) -> tensor<?xi8> attributes {test.faults} {
  %line = arr.downgrade %v : tensor<?xi8> -> !line
  %r = arr.upgrade %line : !line -> tensor<?xi8>
  return %r : tensor<?xi8>
}

// CHECK-LABEL: @parameter(
// CHECK: arr.check {{.*}} "the array does not have the symmetry that its type states"
func.func @parameter(%m: !rows) -> !rows attributes {test.faults} {
  return %m : !rows
}

// Nothing is checked that inference has shown.
// CHECK-LABEL: @inferred(
// CHECK-NOT: "the array does not
func.func @inferred(%x: i8, %n: index) -> !line {
  %v = arr.affine %x + [%x : %n] : i8 -> tensor<?xi8>
  %line = arr.downgrade %v : tensor<?xi8> -> !line
  return %line : !line
}
