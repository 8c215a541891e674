// Each part stands alone, and a bad one keeps its place in the file.

// RUN: %{expect-status} 1 arr-opt %s --split-input-file > %t.out 2> %t.err
// RUN: FileCheck %s < %t.out
// RUN: FileCheck %s --check-prefix=ERROR < %t.err

// A file gets all the parts or none.
// RUN: rm -f %t.mlir && %{expect-status} 1 arr-opt %s --split-input-file -o %t.mlir
// RUN: test ! -e %t.mlir

// CHECK: func.func private @same(i32)
func.func private @same(i32)

// -----

// ERROR: split-input-file.mlir:[[@LINE+1]]:6: error: 'arr.array' op expected 2 elements, but got 0
%v = arr.array [] : tensor<2xf32>

// -----

// CHECK: func.func private @same(i64)
func.func private @same(i64)
