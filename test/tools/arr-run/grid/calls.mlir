// Distributed arrays cross loops, branches and recursive calls. A function that a nest calls takes whole arrays.

// RUN: %{on-grid} %s --grids 3 --inputs i4:10 --results 2

!blocks = tensor<?xi32, #arr.facts<mapping = <[block on 0]>>>
!dealt = tensor<?xi32, #arr.facts<mapping = <[cyclic on 0]>>>

func.func private @halve(%a: !blocks) -> !blocks {
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %n = arr.dim %a, 0 : !blocks
  %long = arith.cmpi sgt, %n, %c2 : index
  %r = scf.if %long -> !blocks {
    %half = arith.divui %n, %c2 : index
    %pairs = arr.generate (%i < %half) -> !blocks {
      %even = arith.muli %i, %c2 : index
      %odd = arith.addi %even, %c1 : index
      %x = arr.extract %a[%even] : !blocks
      %y = arr.extract %a[%odd] : !blocks
      %z = arith.subi %x, %y : i32
      arr.yield %z : i32
    }
    %rest = func.call @halve(%pairs) : (!blocks) -> !blocks
    scf.yield %rest : !blocks
  } else {
    scf.yield %a : !blocks
  }
  return %r : !blocks
}

func.func private @prefix(%a: !blocks, %i: index) -> i32 {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %x = arr.extract %a[%i] : !blocks
  %more = arith.cmpi sgt, %i, %c0 : index
  %r = scf.if %more -> i32 {
    %before = arith.subi %i, %c1 : index
    %y = func.call @prefix(%a, %before) : (!blocks, index) -> i32
    %z = arith.addi %x, %y : i32
    scf.yield %z : i32
  } else {
    scf.yield %x : i32
  }
  return %r : i32
}

func.func @main(%a: !blocks) -> (!blocks, !dealt) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %n = arr.dim %a, 0 : !blocks
  %short = func.call @halve(%a) : (!blocks) -> !blocks
  %sums = arr.generate (%i < %n) -> !dealt {
    %x = func.call @prefix(%a, %i) : (!blocks, index) -> i32
    arr.yield %x : i32
  }
  %shifted, %end = scf.while (%b = %sums, %i = %c1) : (!dealt, index) -> (!dealt, index) {
    %more = arith.cmpi slt, %i, %n : index
    scf.condition(%more) %b, %i : !dealt, index
  } do {
  ^bb0(%b: !dealt, %i: index):
    %before = arith.subi %i, %c1 : index
    %x = arr.extract %b[%before] : !dealt
    %y = arr.extract %b[%i] : !dealt
    %z = arith.xori %x, %y : i32
    %c = arr.update %b () : !dealt {
      arr.assign %z at [%i] : i32
    }
    %next = arith.addi %i, %c1 : index
    scf.yield %c, %next : !dealt, index
  }
  return %short, %shifted : !blocks, !dealt
}
