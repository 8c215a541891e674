// A nest with no point costs nothing, however long its chunks are. They must still be a size that a schedule can state.
//
// RUN: arr-opt %s --arr-fuse --arr-schedule | FileCheck %s
// RUN: arr-agree %s --each-pass --native --extents 17
// CHECK: arr.fold {{.*}} schedule <

func.func @main(%a: tensor<0x?xi8>, %row: tensor<?xi32>) -> tensor<0x?xi32> {
  %zero = arith.constant 0 : i32
  %c17 = arith.constant 17 : index
  %zero_point = arith.constant -128 : i32
  %n = arr.dim %row, 0 : tensor<?xi32>
  %b = arr.generate (%k < %c17, %j < %n) -> tensor<?x?xi8> {
    %byte = arith.index_castui %j : index to i8
    arr.yield %byte : i8
  }
  %terms = arr.dim %a, 1 : tensor<0x?xi8>
  %c = arr.generate (%i < 0, %j < %n) -> tensor<0x?xi32> {
    %sum = arr.fold commutative (%k < %terms) from (%zero : i32) {
      %x = arr.extract %a[%i, %k] : tensor<0x?xi8>
      %y = arr.extract %b[%k, %j] : tensor<?x?xi8>
      %wide_x = arith.extui %x : i8 to i32
      %wide_y = arith.extsi %y : i8 to i32
      %centred = arith.subi %wide_x, %zero_point : i32
      %product = arith.muli %centred, %wide_y : i32
      arr.yield %product : i32
    } combine (%s: i32, %t: i32) {
      %next = arith.addi %s, %t : i32
      arr.yield %next : i32
    }
    arr.yield %sum : i32
  }
  return %c : tensor<0x?xi32>
}
