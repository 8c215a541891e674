// Searches among floats run in any order, and still heed NaN and the sign of zero.

// RUN: arr-opt %s --arr-fuse | FileCheck %s
// RUN: arr-agree %s --passes arr-fuse --native
// RUN: arr-agree %s --passes arr-fuse --native --seed 1

// As JAX has it, the first NaN wins.
// CHECK-LABEL: @first_nan
// CHECK: arr.fold commutative
func.func @first_nan(%a: tensor<700xf32> {test.special}) -> i32 {
  %first = arith.constant 0 : i32
  %floor = arith.constant 0xFF800000 : f32
  %best:2 = arr.fold ordered (%i < 700) from (%floor : f32, %first : i32) {
    %x = arr.extract %a[%i] : tensor<700xf32>
    %at = arith.index_cast %i : index to i32
    arr.yield %x, %at : f32, i32
  } combine (%top: f32, %at: i32, %x: f32, %i: i32) {
    %above = arith.cmpf ogt, %top, %x : f32
    %is_nan = arith.cmpf une, %top, %top : f32
    %wins = arith.ori %above, %is_nan : i1
    %ties = arith.cmpf oeq, %top, %x : f32
    %earlier = arith.cmpi slt, %at, %i : i32
    %wins_tie = arith.andi %ties, %earlier : i1
    %stays = arith.ori %wins, %wins_tie : i1
    %next_top = arith.select %wins, %top, %x : f32
    %next_at = arith.select %stays, %at, %i : i32
    arr.yield %next_top, %next_at : f32, i32
  }
  return %best#1 : i32
}

// CHECK-LABEL: @short
// CHECK: arr.fold ordered
// CHECK-NOT: arith.cmpi
func.func @short(%a: tensor<9xf32> {test.special}) -> i32 {
  %first = arith.constant 0 : i32
  %floor = arith.constant 0xFF800000 : f32
  %best:2 = arr.fold ordered (%i < 9) from (%floor : f32, %first : i32) {
    %x = arr.extract %a[%i] : tensor<9xf32>
    %at = arith.index_cast %i : index to i32
    arr.yield %x, %at : f32, i32
  } combine (%top: f32, %at: i32, %x: f32, %i: i32) {
    %above = arith.cmpf ogt, %top, %x : f32
    %is_nan = arith.cmpf une, %top, %top : f32
    %wins = arith.ori %above, %is_nan : i1
    %ties = arith.cmpf oeq, %top, %x : f32
    %earlier = arith.cmpi slt, %at, %i : i32
    %wins_tie = arith.andi %ties, %earlier : i1
    %stays = arith.ori %wins, %wins_tie : i1
    %next_top = arith.select %wins, %top, %x : f32
    %next_at = arith.select %stays, %at, %i : i32
    arr.yield %next_top, %next_at : f32, i32
  }
  return %best#1 : i32
}

// CHECK-LABEL: @no_nan
// CHECK: arr.fold commutative
func.func @no_nan(%a: tensor<700xf32> {test.special}) -> i32 {
  %first = arith.constant 0 : i32
  %floor = arith.constant 0xFF800000 : f32
  %best:2 = arr.fold ordered (%i < 700) from (%floor : f32, %first : i32) {
    %x = arr.extract %a[%i] : tensor<700xf32>
    %at = arith.index_cast %i : index to i32
    arr.yield %x, %at : f32, i32
  } combine (%top: f32, %at: i32, %x: f32, %i: i32) {
    %better = arith.cmpf ogt, %x, %top : f32
    %next_top = arith.select %better, %x, %top : f32
    %next_at = arith.select %better, %i, %at : i32
    arr.yield %next_top, %next_at : f32, i32
  }
  return %best#1 : i32
}

// Nothing beats this start.
// CHECK-LABEL: @nan_start
// CHECK: arr.fold ordered
func.func @nan_start(%a: tensor<700xf32> {test.special}) -> i32 {
  %first = arith.constant 0 : i32
  %floor = arith.constant 0x7FC00000 : f32
  %best:2 = arr.fold ordered (%i < 700) from (%floor : f32, %first : i32) {
    %x = arr.extract %a[%i] : tensor<700xf32>
    %at = arith.index_cast %i : index to i32
    arr.yield %x, %at : f32, i32
  } combine (%top: f32, %at: i32, %x: f32, %i: i32) {
    %better = arith.cmpf ogt, %x, %top : f32
    %next_top = arith.select %better, %x, %top : f32
    %next_at = arith.select %better, %i, %at : i32
    arr.yield %next_top, %next_at : f32, i32
  }
  return %best#1 : i32
}

// The order decides between two zeros.
// CHECK-LABEL: @zeros
// CHECK: arr.fold ordered
func.func @zeros(%a: tensor<700xf32> {test.special}) -> f32 {
  %first = arith.constant 0 : i32
  %floor = arith.constant 0xFF800000 : f32
  %best:2 = arr.fold ordered (%i < 700) from (%floor : f32, %first : i32) {
    %x = arr.extract %a[%i] : tensor<700xf32>
    %at = arith.index_cast %i : index to i32
    arr.yield %x, %at : f32, i32
  } combine (%top: f32, %at: i32, %x: f32, %i: i32) {
    %better = arith.cmpf ogt, %x, %top : f32
    %next_top = arith.select %better, %x, %top : f32
    %next_at = arith.select %better, %i, %at : i32
    arr.yield %next_top, %next_at : f32, i32
  }
  return %best#0 : f32
}

// PyTorch's maximum comes with a position that nothing needs.
// CHECK-LABEL: @maximum
// CHECK: arr.fold commutative (%{{.*}}) from (%{{[a-z_0-9]+}} : f32) {
func.func @maximum(%a: tensor<?xf32> {test.special}) -> f32 {
  %first = arith.constant 0 : i32
  %floor = arith.constant 0xFF800000 : f32
  %n = arr.dim %a, 0 : tensor<?xf32>
  %best:2 = arr.fold ordered (%i < %n) from (%floor : f32, %first : i32) {
    %x = arr.extract %a[%i] : tensor<?xf32>
    %at = arith.index_cast %i : index to i32
    arr.yield %x, %at : f32, i32
  } combine (%top: f32, %at: i32, %x: f32, %i: i32) {
    %better = arith.cmpf ogt, %x, %top : f32
    %next_top = arith.maximumf %x, %top : f32
    %next_at = arith.select %better, %i, %at : i32
    arr.yield %next_top, %next_at : f32, i32
  }
  return %best#0 : f32
}
