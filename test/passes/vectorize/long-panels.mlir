// A fold that reads no array may be far longer than memory, so it gets no panel. One of an array's length does.

// RUN: sed 's/LENGTH/1000/g' %s > %t.mlir
// RUN: arr-opt %t.mlir --arr-vectorize | FileCheck %s --check-prefix=SHORT
// RUN: arr-agree %t.mlir --native
// RUN: sed 's/LENGTH/10000000000/g' %s | arr-opt --arr-vectorize | FileCheck %s --check-prefix=LONG
// RUN: sed 's/LENGTH/%%n/g' %s | arr-opt --arr-vectorize | FileCheck %s --check-prefix=LONG

// SHORT: arr.build {{.*}}tensor<64x16xi32>
// SHORT: arr.build {{.*}}tensor<1000x16xi32>
// LONG: arr.build {{.*}}tensor<64x16xi32>
// LONG-NOT: arr.build
func.func @two_folds(%n: index, %zero: i32) -> tensor<64x16xi32> {
  %r = arr.generate (%i < 64 jam 4, %j < 16 lanes 16) -> tensor<64x16xi32> schedule <order = [1, 0], pack = true> {
    %row = arith.index_cast %i : index to i32
    %first = arr.fold ordered (%k < LENGTH) from (%zero : i32) {
      %mixed = arith.xori %k, %j : index
      %shared = arith.index_cast %mixed : index to i32
      %term = arith.muli %shared, %row : i32
      arr.yield %term : i32
    } combine (%s: i32, %t: i32) {
      %next = arith.addi %s, %t : i32
      arr.yield %next : i32
    }
    %second = arr.fold ordered (%k < 40) from (%first : i32) {
      arr.yield %row : i32
    } combine (%s: i32, %t: i32) {
      %next = arith.subi %t, %s : i32
      arr.yield %next : i32
    }
    arr.yield %second : i32
  }
  return %r : tensor<64x16xi32>
}
