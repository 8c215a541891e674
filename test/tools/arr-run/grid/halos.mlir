// Shifts, clamped and guarded, with corners. On small arrays a halo is wider than a block, and some ranks have nothing.

// RUN: %{on-grid} %s --grids 2x2 4x1 --inputs i4:5x3
// RUN: %{on-grid} %s --grids 3x2 --inputs i4:61x40
// RUN: %{on-grid} %s --grids 2x2 --inputs i4:0x3

!blocks = tensor<?x?xi32, #arr.facts<mapping = <[block on 0, block on 1]>>>

func.func @main(%a: !blocks) -> !blocks {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c5 = arith.constant 5 : index
  %n = arr.dim %a, 0 : !blocks
  %m = arr.dim %a, 1 : !blocks
  %last = arith.subi %m, %c1 : index
  %r = arr.generate (%i < %n, %j < %m) -> !blocks {
    %below = arith.subi %i, %c1 : index
    %up = arith.maxsi %below, %c0 : index
    %next = arith.addi %j, %c1 : index
    %right = arith.minsi %next, %last : index
    %corner = arr.extract %a[%up, %right] : !blocks
    %own = arr.extract %a[%i, %j] : !blocks
    %far = arith.addi %i, %c5 : index
    %exists = arith.cmpi slt, %far, %n : index
    %other = scf.if %exists -> i32 {
      %x = arr.extract %a[%far, %j] : !blocks
      scf.yield %x : i32
    } else {
      scf.yield %own : i32
    }
    %product = arith.muli %corner, %own : i32
    %sum = arith.subi %product, %other : i32
    arr.yield %sum : i32
  }
  return %r : !blocks
}
