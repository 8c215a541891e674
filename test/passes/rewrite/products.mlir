// RUN: arr-opt %s --arr-import-linalg --arr-rewrite | FileCheck %s
// RUN: arr-agree %s --passes arr-import-linalg,arr-infer-symmetry,arr-rewrite --extents 0,1,13
// RUN: arr-agree %s --native --threads 1 --extents 0,1,13

// (A B) C = A (B C).
// CHECK-LABEL: @chain
// CHECK-NOT: tensor<40x40
// CHECK: arr.reduce {{.*}} -> tensor<2x3xi32>
// CHECK-NOT: tensor<40x40
// CHECK: %[[RESULT:.*]] = arr.reduce {{.*}} -> tensor<40x3xi32>
// CHECK: return %[[RESULT]]
func.func @chain(%a: tensor<40x2xi32> {test.special}, %b: tensor<2x40xi32>, %c: tensor<40x3xi32>) -> tensor<40x3xi32> {
  %square = arith.constant dense<0> : tensor<40x40xi32>
  %tall = arith.constant dense<0> : tensor<40x3xi32>
  %ab = linalg.matmul ins(%a, %b : tensor<40x2xi32>, tensor<2x40xi32>) outs(%square : tensor<40x40xi32>) -> tensor<40x40xi32>
  %abc = linalg.matmul ins(%ab, %c : tensor<40x40xi32>, tensor<40x3xi32>) outs(%tall : tensor<40x3xi32>) -> tensor<40x3xi32>
  return %abc : tensor<40x3xi32>
}

// A dynamic extent is taken to be long. The transposes are in range only because of the importer's checks.
// CHECK-LABEL: @dynamic_and_transposed
// CHECK-NOT: tensor<?x?x
// CHECK: arr.reduce {{.*}} -> tensor<2x3xi32>
// CHECK-NOT: tensor<?x?x
// CHECK: return
func.func @dynamic_and_transposed(%a: tensor<?x2xi32>, %b: tensor<2x?xi32>, %c: tensor<?x3xi32>, %start: tensor<?x3xi32>) -> tensor<?x3xi32> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %m = tensor.dim %a, %c0 : tensor<?x2xi32>
  %n = tensor.dim %b, %c1 : tensor<2x?xi32>
  %zeros = tensor.empty(%m, %n) : tensor<?x?xi32>
  %ab = linalg.matmul ins(%a, %b : tensor<?x2xi32>, tensor<2x?xi32>) outs(%zeros : tensor<?x?xi32>) -> tensor<?x?xi32>
  %flipped = tensor.empty(%n, %m) : tensor<?x?xi32>
  %t = linalg.transpose ins(%ab : tensor<?x?xi32>) outs(%flipped : tensor<?x?xi32>) permutation = [1, 0]
  %result = linalg.matmul ins(%t, %c : tensor<?x?xi32>, tensor<?x3xi32>) outs(%start : tensor<?x3xi32>) -> tensor<?x3xi32>
  return %result : tensor<?x3xi32>
}

// CHECK-LABEL: @batched
// CHECK-NOT: x20x20
// CHECK: arr.reduce {{.*}} -> tensor<3x2x2xi32>
// CHECK-NOT: x20x20
// CHECK: return
func.func @batched(%a: tensor<3x20x2xi32>, %b: tensor<3x2x20xi32>) -> tensor<3x20x2xi32> {
  %square = tensor.empty() : tensor<3x20x20xi32>
  %tall = tensor.empty() : tensor<3x20x2xi32>
  %ab = linalg.batch_matmul ins(%a, %b : tensor<3x20x2xi32>, tensor<3x2x20xi32>) outs(%square : tensor<3x20x20xi32>) -> tensor<3x20x20xi32>
  %aba = linalg.batch_matmul ins(%ab, %a : tensor<3x20x20xi32>, tensor<3x20x2xi32>) outs(%tall : tensor<3x20x2xi32>) -> tensor<3x20x2xi32>
  return %aba : tensor<3x20x2xi32>
}

func.func private @outer(%a: tensor<40xi32>, %b: tensor<40xi32>) -> tensor<40x40xi32> {
  %square = tensor.empty() : tensor<40x40xi32>
  %columns = linalg.broadcast ins(%a : tensor<40xi32>) outs(%square : tensor<40x40xi32>) dimensions = [1]
  %rows = linalg.broadcast ins(%b : tensor<40xi32>) outs(%square : tensor<40x40xi32>) dimensions = [0]
  %product = arith.muli %columns, %rows : tensor<40x40xi32>
  return %product : tensor<40x40xi32>
}

// A call hides nothing.
// CHECK-LABEL: @rank_one
// CHECK-NOT: tensor<40x40
// CHECK: %[[DOT:.*]] = arr.reduce {{.*}} -> tensor<i32>
// CHECK: %[[FACTOR:.*]] = arr.extract %[[DOT]][]
// CHECK: arr.map (%{{.*}} = %arg0 : tensor<40xi32>, %{{.*}} = %[[FACTOR]] : i32)
func.func @rank_one(%a: tensor<40xi32>, %b: tensor<40xi32>, %x: tensor<40xi32>) -> tensor<40xi32> {
  %zeros = tensor.empty() : tensor<40xi32>
  %m = call @outer(%a, %b) : (tensor<40xi32>, tensor<40xi32>) -> tensor<40x40xi32>
  %y = linalg.matvec ins(%m, %x : tensor<40x40xi32>, tensor<40xi32>) outs(%zeros : tensor<40xi32>) -> tensor<40xi32>
  return %y : tensor<40xi32>
}

// Nor does a loop, though the matrix is made outside it.
// CHECK-LABEL: @power_iteration
// CHECK-NOT: tensor<40x40
// CHECK: scf.for
// CHECK-NOT: tensor<40x40
// CHECK: return
func.func @power_iteration(%a: tensor<40xi32>, %b: tensor<40xi32>, %steps: index) -> tensor<40xi32> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %zeros = tensor.empty() : tensor<40xi32>
  %m = call @outer(%a, %b) : (tensor<40xi32>, tensor<40xi32>) -> tensor<40x40xi32>
  %last = scf.for %step = %c0 to %steps step %c1 iter_args(%x = %a) -> tensor<40xi32> {
    %y = linalg.matvec ins(%m, %x : tensor<40x40xi32>, tensor<40xi32>) outs(%zeros : tensor<40xi32>) -> tensor<40xi32>
    scf.yield %y : tensor<40xi32>
  }
  return %last : tensor<40xi32>
}

// Nor a concatenation that is written as inserts.
// CHECK-LABEL: @blocks
// CHECK-NOT: x40xi32>
// CHECK: arr.concatenate {{.*}} -> tensor<80xi32>
func.func @blocks(%a: tensor<40xi32>, %b: tensor<40xi32>, %x: tensor<40xi32>) -> tensor<80xi32> {
  %top = call @outer(%a, %b) : (tensor<40xi32>, tensor<40xi32>) -> tensor<40x40xi32>
  %bottom = call @outer(%b, %a) : (tensor<40xi32>, tensor<40xi32>) -> tensor<40x40xi32>
  %empty = tensor.empty() : tensor<80x40xi32>
  %half = tensor.insert_slice %top into %empty[0, 0] [40, 40] [1, 1] : tensor<40x40xi32> into tensor<80x40xi32>
  %m = tensor.insert_slice %bottom into %half[40, 0] [40, 40] [1, 1] : tensor<40x40xi32> into tensor<80x40xi32>
  %zeros = tensor.empty() : tensor<80xi32>
  %y = linalg.matvec ins(%m, %x : tensor<80x40xi32>, tensor<40xi32>) outs(%zeros : tensor<80xi32>) -> tensor<80xi32>
  return %y : tensor<80xi32>
}

// Inserts that leave some of the old array are no concatenation.
// CHECK-LABEL: @gap
// CHECK-COUNT-2: arr.update
func.func @gap(%old: tensor<9xi32>, %part: tensor<4xi32>) -> tensor<9xi32> {
  %half = tensor.insert_slice %part into %old[0] [4] [1] : tensor<4xi32> into tensor<9xi32>
  %new = tensor.insert_slice %part into %half[5] [4] [1] : tensor<4xi32> into tensor<9xi32>
  return %new : tensor<9xi32>
}

// CHECK-LABEL: @one_column
// CHECK-NOT: tensor<40x40
// CHECK: arr.extract %arg1[%c37]
// CHECK-NEXT: arr.map {{.*}} -> tensor<40xi32>
// CHECK-NEXT: arith.muli
// CHECK-NEXT: math.absi
func.func @one_column(%a: tensor<40xi32>, %b: tensor<40xi32>) -> tensor<40xi32> {
  %m = call @outer(%a, %b) : (tensor<40xi32>, tensor<40xi32>) -> tensor<40x40xi32>
  %size = math.absi %m : tensor<40x40xi32>
  %column = tensor.extract_slice %size[0, 37] [40, 1] [1, 1] : tensor<40x40xi32> to tensor<40xi32>
  return %column : tensor<40xi32>
}

// No tile covers an empty array.
// CHECK-LABEL: @no_tiles
// CHECK-NOT: arr.concatenate
func.func @no_tiles(%a: tensor<0xi32>, %x: i32) -> tensor<0xi32> {
  %c1 = arith.constant 1 : index
  %b = arr.update %a (%i < 0) : tensor<0xi32> {
    %j = arith.addi %i, %c1 : index
    arr.assign %x at [%j] : i32
  }
  return %b : tensor<0xi32>
}
