// A matrix product. On a square grid each rank fetches a strip of rows of one operand and of columns of the other.
//
// RUN: %{on-grid} %s --grids auto:4 --inputs f4:128x128 f4:128x128 | FileCheck %s
// CHECK: auto:4: sent [[BYTES:[1-9][0-9]*]], modelled [[BYTES]]{{$}}

!matrix = tensor<128x128xf32>

func.func @main(%a: !matrix, %b: !matrix) -> !matrix {
  %zero = arith.constant 0.0 : f32
  %c = arr.generate (%i < 128, %j < 128) -> !matrix {
    %sum = arr.fold commutative (%k < 128) from (%zero : f32) {
      %x = arr.extract %a[%i, %k] : !matrix
      %y = arr.extract %b[%k, %j] : !matrix
      %product = arith.mulf %x, %y : f32
      arr.yield %product : f32
    } combine (%x: f32, %y: f32) {
      %next = arith.addf %x, %y : f32
      arr.yield %next : f32
    }
    arr.yield %sum : f32
  }
  return %c : !matrix
}
