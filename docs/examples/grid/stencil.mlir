// Fifty steps of Jacobi's iteration. Nothing here says where the elements live.
//
// RUN: %{on-grid} %s --grids auto:2 2x2 --inputs f8:250x250 | FileCheck %s
// CHECK: auto:2: sent 200000, modelled 200000
// CHECK: 2x2: sent [[BYTES:[0-9]+]], modelled [[BYTES]]{{$}}

!field = tensor<250x250xf64>

func.func @main(%start: !field) -> !field {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %c50 = arith.constant 50 : index
  %quarter = arith.constant 0.25 : f64
  %end = scf.for %t = %c0 to %c50 step %c1 iter_args(%a = %start) -> !field {
    %next = arr.update %a (%i < 248, %j < 248) : !field {
      %row = arith.addi %i, %c1 : index
      %column = arith.addi %j, %c1 : index
      %below = arith.addi %i, %c2 : index
      %right = arith.addi %j, %c2 : index
      %north = arr.extract %a[%i, %column] : !field
      %south = arr.extract %a[%below, %column] : !field
      %west = arr.extract %a[%row, %j] : !field
      %east = arr.extract %a[%row, %right] : !field
      %vertical = arith.addf %north, %south : f64
      %horizontal = arith.addf %west, %east : f64
      %sum = arith.addf %vertical, %horizontal : f64
      %mean = arith.mulf %sum, %quarter : f64
      arr.assign %mean at [%row, %column] : f64
    }
    scf.yield %next : !field
  }
  return %end : !field
}
