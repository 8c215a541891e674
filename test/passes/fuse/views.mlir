// No broadcast, slice, transpose or reshape is stored, and producers fuse into maps and reductions.

// RUN: arr-opt %s --arr-import-linalg --arr-fuse | FileCheck %s
// RUN: arr-opt %s --arr-configure=disable=fuse --arr-import-linalg --arr-fuse | FileCheck %s --check-prefix=OFF
// RUN: arr-agree %s --passes arr-fuse --native
// RUN: arr-agree %s --native --disable fuse

// CHECK-LABEL: func.func @chain_of_views(
// CHECK-SAME:    %[[A:[^:]+]]: tensor<9x20xi32>, %[[B:[^:]+]]: tensor<10xi32>
// CHECK-NOT:   arr.generate
// CHECK:       arr.generate (%{{.+}} < 10, %{{.+}} < 8)
// CHECK-DAG:     arr.extract %[[A]][{{.+}}] in_bounds
// CHECK-DAG:     arr.extract %[[B]][{{.+}}] in_bounds
// CHECK-NOT:   arr.generate
// CHECK:       return
// OFF-LABEL: func.func @chain_of_views(
// OFF-COUNT-3: arr.generate
func.func @chain_of_views(%a: tensor<9x20xi32>, %b: tensor<10xi32>) -> tensor<10x8xi32> {
  %empty = tensor.empty() : tensor<10x8xi32>
  %slice = tensor.extract_slice %a[1, 0] [8, 10] [1, 2] : tensor<9x20xi32> to tensor<8x10xi32>
  %turned = linalg.transpose ins(%slice : tensor<8x10xi32>) outs(%empty : tensor<10x8xi32>) permutation = [1, 0]
  %spread = linalg.broadcast ins(%b : tensor<10xi32>) outs(%empty : tensor<10x8xi32>) dimensions = [1]
  %sum = arith.addi %turned, %spread : tensor<10x8xi32>
  return %sum : tensor<10x8xi32>
}

// CHECK-LABEL: func.func @reshape_into_reduction(
// CHECK-NOT:   arr.generate
// CHECK:       arr.fold commutative
// CHECK:         arith.muli
// CHECK-NOT:   arr.generate
// CHECK:       return
func.func @reshape_into_reduction(%a: tensor<?x6xi32>) -> i32 {
  %zero = arith.constant 0 : i32
  %flat = tensor.collapse_shape %a [[0, 1]] : tensor<?x6xi32> into tensor<?xi32>
  %squares = arith.muli %flat, %flat : tensor<?xi32>
  %total = arr.reduce commutative [1] (%x = %squares : tensor<?xi32>) from (%sum = %zero : i32) -> tensor<i32> {
    %next = arith.addi %sum, %x : i32
    arr.yield %next : i32
  }
  %scalar = arr.extract %total[] : tensor<i32>
  return %scalar : i32
}

// A read that was out of range still is, though the array is never made.
// CHECK-LABEL: func.func @fused_read_is_checked(
// CHECK-NOT:   arr.generate
// CHECK:       arr.check
func.func @fused_read_is_checked(%i: index {test.range = [-2, 9]}) -> index attributes {test.faults} {
  %squares = arr.generate (%k < 4) -> tensor<4xindex> {
    %square = arith.muli %k, %k : index
    arr.yield %square : index
  }
  %x = arr.extract %squares[%i] : tensor<4xindex>
  return %x : index
}

// The positions that a reshape works out are not stored either, however often they are read.
// CHECK-LABEL: func.func @reshape_of_rows(
// CHECK-NOT:   xindex>
// CHECK:       return
func.func @reshape_of_rows(%a: tensor<50x6x5xi32>) -> tensor<50x30xi32> {
  %squares = arith.muli %a, %a : tensor<50x6x5xi32>
  %rows = tensor.collapse_shape %squares [[0], [1, 2]] : tensor<50x6x5xi32> into tensor<50x30xi32>
  return %rows : tensor<50x30xi32>
}
