// Each of the eight sums, once unrolled, is cut at its own two hyperplanes, so the bounds of the pieces are a deep tree of
// minima and maxima. Few comparisons in it can be decided, and each attempt meets the same atoms again and again.

// RUN: arr-opt %s --arr-infer-symmetry --arr-fuse | FileCheck %s
// RUN: timeout 120 arr-agree %s --native

// CHECK: arith.ceildivui
// CHECK: arr.fold

func.func @main(%a: tensor<?x?x4x2xi16> {test.extents = [[1, 0, 4, 2], [2, 40, 4, 2], [96, 2, 4, 2]]})
    -> tensor<?x4xi16> {
  %terms = arr.dim %a, 0 : tensor<?x?x4x2xi16>
  %rows = arr.dim %a, 1 : tensor<?x?x4x2xi16>
  %start = arith.constant 1 : i8
  %down = arith.constant -3 : i8
  %up = arith.constant 2 : i8
  %level = arith.constant -20 : i8
  %other = arith.constant 2 : i16
  %zero = arith.constant 0 : i16
  %ramp = arr.affine %start + [%down : %terms, %down : %rows, %down : 4, %up : 2] : i8 -> tensor<?x?x4x2xi8>
  %chosen = arr.map (%height = %ramp : tensor<?x?x4x2xi8>, %x = %a : tensor<?x?x4x2xi16>) -> tensor<?x?x4x2xi16> {
    %is_level = arith.cmpi eq, %height, %level : i8
    %y = arith.select %is_level, %x, %other : i16
    arr.yield %y : i16
  }
  %cells = arr.reduce commutative [1, 0, 0, 0] (%x = %chosen : tensor<?x?x4x2xi16>) from (%sum = %zero : i16)
      -> tensor<?x4x2xi16> {
    %next = arith.addi %sum, %x : i16
    arr.yield %next : i16
  }
  %sums = arr.reduce commutative [0, 0, 1] (%x = %cells : tensor<?x4x2xi16>) from (%sum = %zero : i16)
      -> tensor<?x4xi16> {
    %next = arith.addi %sum, %x : i16
    arr.yield %next : i16
  }
  return %sums : tensor<?x4xi16>
}
