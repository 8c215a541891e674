// The input is a file or standard input, and the output a file or standard output.

// RUN: arr-opt %s | FileCheck %s
// RUN: arr-opt < %s | FileCheck %s
// RUN: arr-opt - -o - < %s | FileCheck %s
// RUN: rm -f %t && arr-opt %s -o %t | count 0
// RUN: FileCheck %s < %t

// The output may replace the input.
// RUN: cp %s %t && arr-opt %t -o %t && FileCheck %s < %t

// CHECK:      module {
// CHECK-NEXT:   func.func @length(%[[A:.*]]: tensor<?xf32>) -> index {
// CHECK-NEXT:     arr.dim %[[A]], 0 : tensor<?xf32>
func.func @length(%a: tensor<?xf32>) -> index {
  %n = arr.dim %a, 0 : tensor<?xf32>
  return %n : index
}
