// Tiles of odd states: arrays of a lower rank that are only handed on, an empty array with a very long axis, and rings that
// are shorter than a tile with its margins.
//
// RUN: arr-opt %s --arr-insert-checks --arr-overlap-tiles | FileCheck %s
// RUN: arr-agree %s --native --disable symmetry --threads 1,3 --extents 0,1,2,5,9,23

// CHECK-LABEL: @lower_rank
// CHECK: arr.parallel
func.func @lower_rank(%start: tensor<?x?xi32>, %first: tensor<3xi32>, %second: tensor<3xi32>)
    -> (tensor<?x?xi32>, tensor<3xi32>, tensor<3xi32>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c5 = arith.constant 5 : index
  %n = arr.dim %start, 0 : tensor<?x?xi32>
  %m = arr.dim %start, 1 : tensor<?x?xi32>
  %end:3 = scf.for %t = %c0 to %c5 step %c1 iter_args(%a = %start, %x = %first, %y = %second)
      -> (tensor<?x?xi32>, tensor<3xi32>, tensor<3xi32>) {
    %next = arr.generate (%i < %n, %j < %m) -> tensor<?x?xi32> {
      %before = arith.subi %i, %c1 : index
      %above = arith.maxsi %before, %c0 : index
      %u = arr.extract %a[%above, %j] : tensor<?x?xi32>
      %v = arr.extract %a[%i, %j] : tensor<?x?xi32>
      %sum = arith.addi %u, %v : i32
      arr.yield %sum : i32
    }
    scf.yield %next, %y, %x : tensor<?x?xi32>, tensor<3xi32>, tensor<3xi32>
  } {arr.schedule = #arr.schedule<overlap = [2], steps = 2>}
  return %end#0, %end#1, %end#2 : tensor<?x?xi32>, tensor<3xi32>, tensor<3xi32>
}

// CHECK-LABEL: @empty
// CHECK: arr.parallel
func.func @empty(%given: tensor<?xi32>) -> tensor<1000000000000x?xi32> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c3 = arith.constant 3 : index
  %million = arith.constant 1000000 : index
  %one = arith.constant 1 : i32
  %length = arr.dim %given, 0 : tensor<?xi32>
  %m = arith.divui %length, %million : index
  %start = arr.generate (%i < 1000000000000, %j < %m) -> tensor<1000000000000x?xi32> {
    arr.yield %one : i32
  }
  %end = scf.for %t = %c0 to %c3 step %c1 iter_args(%a = %start) -> (tensor<1000000000000x?xi32>) {
    %next = arr.generate (%i < 1000000000000, %j < %m) -> tensor<1000000000000x?xi32> {
      %before = arith.subi %i, %c1 : index
      %above = arith.maxsi %before, %c0 : index
      %u = arr.extract %a[%above, %j] : tensor<1000000000000x?xi32>
      %sum = arith.addi %u, %one : i32
      arr.yield %sum : i32
    }
    scf.yield %next : tensor<1000000000000x?xi32>
  } {arr.schedule = #arr.schedule<overlap = [4], steps = 2>}
  return %end : tensor<1000000000000x?xi32>
}

// CHECK-LABEL: @ring
// CHECK: arr.parallel
func.func @ring(%start: tensor<?x4xi32>) -> (tensor<?x4xi32>, tensor<?x4xi32>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %c7 = arith.constant 7 : index
  %n = arr.dim %start, 0 : tensor<?x4xi32>
  %end:2 = scf.for %t = %c0 to %c7 step %c1 iter_args(%a = %start, %old = %start) -> (tensor<?x4xi32>, tensor<?x4xi32>) {
    %next = arr.generate (%i < %n, %j < 4) -> tensor<?x4xi32> {
      %after = arith.addi %i, %c2 : index
      %below = arith.remui %after, %n : index
      %before = arith.subi %i, %c1 : index
      %round = arith.addi %before, %n : index
      %is_first = arith.cmpi slt, %before, %c0 : index
      %above = arith.select %is_first, %round, %before : index
      %u = arr.extract %a[%above, %j] : tensor<?x4xi32>
      %v = arr.extract %a[%below, %j] : tensor<?x4xi32>
      %w = arr.extract %old[%i, %j] : tensor<?x4xi32>
      %row = arith.index_cast %i : index to i32
      %sum = arith.addi %u, %row : i32
      %product = arith.muli %v, %w : i32
      %new = arith.subi %sum, %product : i32
      arr.yield %new : i32
    }
    scf.yield %next, %a : tensor<?x4xi32>, tensor<?x4xi32>
  } {arr.schedule = #arr.schedule<overlap = [3], steps = 3>}
  return %end#0, %end#1 : tensor<?x4xi32>, tensor<?x4xi32>
}
