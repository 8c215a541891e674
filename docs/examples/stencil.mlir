// Jacobi's iteration: at each step every inner point becomes the mean of its four neighbours.
//
// RUN: arr-agree %s --native --extents 0,1,2,3,17,150
// RUN: arr-opt %s --arr-pipeline='cpu=x86-64-v3 remarks' -o /dev/null 2>&1 | FileCheck %s
//
// CHECK: remark: kernel generate [? x ?]: axis 1 in {{[0-9]+}} lanes
// CHECK: runs a tile at a time with its time loop

func.func @main(%grid: tensor<?x?xf64>, %steps: index {test.range = [0, 7]}) -> tensor<?x?xf64> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %quarter = arith.constant 0.25 : f64
  %height = arr.dim %grid, 0 : tensor<?x?xf64>
  %width = arr.dim %grid, 1 : tensor<?x?xf64>
  %rows = arith.subi %height, %c2 : index
  %columns = arith.subi %width, %c2 : index
  %last = scf.for %step = %c0 to %steps step %c1 iter_args(%old = %grid) -> tensor<?x?xf64> {
    %new = arr.update %old (%above < %rows, %left < %columns) : tensor<?x?xf64> {
      %i = arith.addi %above, %c1 : index
      %j = arith.addi %left, %c1 : index
      %below = arith.addi %i, %c1 : index
      %right = arith.addi %j, %c1 : index
      %north = arr.extract %old[%above, %j] : tensor<?x?xf64>
      %south = arr.extract %old[%below, %j] : tensor<?x?xf64>
      %west = arr.extract %old[%i, %left] : tensor<?x?xf64>
      %east = arr.extract %old[%i, %right] : tensor<?x?xf64>
      %vertical = arith.addf %north, %south : f64
      %horizontal = arith.addf %west, %east : f64
      %sum = arith.addf %vertical, %horizontal : f64
      %mean = arith.mulf %sum, %quarter : f64
      arr.assign %mean at [%i, %j] : f64
    }
    scf.yield %new : tensor<?x?xf64>
  }
  return %last : tensor<?x?xf64>
}
