// A choice on a polyhedron becomes a branch, so that the work is done only on its side.

// RUN: arr-opt %s --arr-infer-symmetry --arr-fuse | FileCheck %s
// RUN: arr-opt %s --arr-configure=disable=symmetry --arr-infer-symmetry --arr-fuse \
// RUN:   | FileCheck %s --check-prefix=OFF
// RUN: arr-agree %s --passes arr-infer-symmetry,arr-fuse --native

// OFF-NOT: scf.if

!m = tensor<?x?xi32>

// CHECK-LABEL: @lower_product(
// CHECK: arr.generate
// CHECK-NOT: arr.fold
// CHECK: scf.if
// CHECK-NEXT: arr.fold
// CHECK-NOT: arr.generate
func.func @lower_product(%a: !m) -> !m {
  %zero = arith.constant 0 : i32
  %n = arr.dim %a, 0 : !m
  %left = arr.orient %a [1, 0, 1] : !m -> tensor<?x?x?xi32>
  %right = arr.orient %a [0, 1, 1] : !m -> tensor<?x?x?xi32>
  %terms = arr.map (%x = %left : tensor<?x?x?xi32>, %y = %right : tensor<?x?x?xi32>) -> tensor<?x?x?xi32> {
    %p = arith.muli %x, %y : i32
    arr.yield %p : i32
  }
  %product = arr.reduce commutative [0, 0, 1] (%x = %terms : tensor<?x?x?xi32>) from (%s = %zero : i32) -> !m {
    %t = arith.addi %s, %x : i32
    arr.yield %t : i32
  }
  %lower = arr.generate (%i < %n, %j < %n) -> tensor<?x?xi1> {
    %in = arith.cmpi sge, %i, %j : index
    arr.yield %in : i1
  }
  %r = arr.map (%in = %lower : tensor<?x?xi1>, %x = %product : !m) -> !m {
    %y = arith.select %in, %x, %zero : i32
    arr.yield %y : i32
  }
  return %r : !m
}

// A choice on data stays a choice.
// CHECK-LABEL: @stored_mask(
// CHECK-NOT: scf.if
// CHECK: arith.select
func.func @stored_mask(%mask: tensor<?x?xi1>, %a: !m) -> !m {
  %zero = arith.constant 0 : i32
  %r = arr.map (%in = %mask : tensor<?x?xi1>, %x = %a : !m) -> !m {
    %square = arith.muli %x, %x : i32
    %y = arith.select %in, %square, %zero : i32
    arr.yield %y : i32
  }
  return %r : !m
}
