// One deep halo serves several steps of a stencil. Two stages and an array from outside the loop share it.

// RUN: arr-opt %s --arr-configure=grid=2x2 --arr-place=report=true 2>&1 | FileCheck %s --check-prefix=REPORT
// REPORT: halo exchange for 4 steps: {{[0-9]+}} bytes, 3 times

// RUN: %{on-grid} %s --grids 2x1 3x1 2x2 --inputs i4:251x200 i4:251x200 | FileCheck %s
// CHECK: 2x1: sent [[BYTES:[0-9]+]], modelled [[BYTES]]{{$}}
// CHECK: 3x1: sent [[BYTES:[0-9]+]], modelled [[BYTES]]{{$}}
// CHECK: 2x2: sent [[BYTES:[0-9]+]], modelled [[BYTES]]{{$}}

!field = tensor<251x200xi32, #arr.facts<mapping = <[block on 0, block on 1]>>>

func.func @main(%start: !field, %source: !field) -> !field {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %c22 = arith.constant 22 : index
  %c199 = arith.constant 199 : index
  %c250 = arith.constant 250 : index
  %end = scf.for %t = %c0 to %c22 step %c2 iter_args(%a = %start) -> !field {
    %tick = arith.index_cast %t : index to i32
    %flux = arr.generate (%i < 251, %j < 200) -> !field {
      %above = arith.subi %i, %c1 : index
      %up = arith.maxsi %above, %c0 : index
      %before = arith.subi %j, %c2 : index
      %left = arith.maxsi %before, %c0 : index
      %x = arr.extract %a[%up, %left] : !field
      %y = arr.extract %source[%up, %j] : !field
      %sum = arith.addi %x, %y : i32
      %square = arith.muli %sum, %x : i32
      arr.yield %square : i32
    }
    %next = arr.generate (%i < 251, %j < 200) -> !field {
      %below = arith.addi %i, %c1 : index
      %down = arith.minsi %below, %c250 : index
      %after = arith.addi %j, %c1 : index
      %right = arith.minsi %after, %c199 : index
      %x = arr.extract %flux[%down, %right] : !field
      %y = arr.extract %a[%i, %j] : !field
      %sum = arith.addi %x, %y : i32
      %later = arith.xori %sum, %tick : i32
      arr.yield %later : i32
    }
    scf.yield %next : !field
  }
  return %end : !field
}
