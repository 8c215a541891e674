// Gathers and scatters at subscripts from data. Of the assignments to one element, the last wins.

// RUN: %{on-grid} %s --grids 3 2x2 --inputs i4:13 i8:11x3'<20' i4:5x4 --results 3
// RUN: %{on-grid} %s --grids 3 2x2 --inputs i4:13 i8:11x3'<20' i4:5x4 --results 3 --favoured
// RUN: arr-opt %s --arr-configure='grid=3 favoured' --arr-pin-mappings --arr-fuse --arr-place --arr-partition | FileCheck %s
// CHECK: arr.gather
// CHECK: arr.gather
// CHECK: arr.scatter

!table = tensor<?xi32, #arr.facts<access = [director]>>
!links = tensor<?x3xi64, #arr.facts<mapping = <[cyclic(2) on 0, sequential]>>>
!matrix = tensor<5x4xi32, #arr.facts<mapping = <[sequential, block on 0]>>>

func.func @main(%table: !table, %links: !links, %matrix: !matrix) -> (tensor<?xi32>, !matrix, i32) {
  %zero = arith.constant 0 : i32
  %c3 = arith.constant 3 : index
  %c4 = arith.constant 4 : index
  %size = arr.dim %table, 0 : !table
  %n = arr.dim %links, 0 : !links
  // A guard keeps the first read in range, and the second depends on the first.
  %sums = arr.generate (%i < %n) -> tensor<?xi32> {
    %sum = arr.fold commutative (%k < %c3) from (%zero : i32) {
      %link = arr.extract %links[%i, %k] : !links
      %at = arith.index_cast %link : i64 to index
      %exists = arith.cmpi ult, %at, %size : index
      %term = scf.if %exists -> i32 {
        %x = arr.extract %table[%at] : !table
        %wide = arith.index_cast %x : i32 to index
        %then = arith.remui %wide, %size : index
        %y = arr.extract %table[%then] : !table
        scf.yield %y : i32
      } else {
        scf.yield %zero : i32
      }
      arr.yield %term : i32
    } combine (%x: i32, %y: i32) {
      %z = arith.addi %x, %y : i32
      arr.yield %z : i32
    }
    arr.yield %sum : i32
  }
  %new = arr.update %matrix (%i < %n, %k < 3) : !matrix {
    %link = arr.extract %links[%i, %k] : !links
    %at = arith.index_cast %link : i64 to index
    %row = arith.divui %at, %c4 : index
    %column = arith.remui %at, %c4 : index
    %x = arr.extract %sums[%i] : tensor<?xi32>
    arr.assign %x at [%row, %column] : i32
  }
  %one = arr.extract %new[%c4, %c3] : !matrix
  return %sums, %new, %one : tensor<?xi32>, !matrix, i32
}
