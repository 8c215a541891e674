// The sum of all the elements, divided by each but the first. `spread.c` calls it.
//
// RUN: %{on-grid} %s --grids 3 --inputs i8:1'<1000'

!numbers = tensor<?xi64, #arr.facts<mapping = <[cyclic(2) on 0]>>>

func.func @main(%a: !numbers) -> !numbers {
  %zero = arith.constant 0 : i64
  %c1 = arith.constant 1 : index
  %n = arr.dim %a, 0 : !numbers
  %sum = arr.fold commutative (%i < %n) from (%zero : i64) {
    %x = arr.extract %a[%i] : !numbers
    arr.yield %x : i64
  } combine (%x: i64, %y: i64) {
    %z = arith.addi %x, %y : i64
    arr.yield %z : i64
  }
  %count = arith.subi %n, %c1 : index
  %r = arr.generate (%i < %count) -> !numbers {
    %next = arith.addi %i, %c1 : index
    %x = arr.extract %a[%next] : !numbers
    %y = arith.divsi %sum, %x : i64
    arr.yield %y : i64
  }
  return %r : !numbers
}
