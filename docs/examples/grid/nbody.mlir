// The potential of each body in the field of all. Each rank has some of the bodies, and fetches the rest.
//
// RUN: %{on-grid} %s --grids auto:3 --inputs f8:256x3 f8:256 | FileCheck %s
// CHECK: auto:3: sent [[BYTES:[1-9][0-9]*]], modelled [[BYTES]]{{$}}

!positions = tensor<256x3xf64, #arr.facts<mapping = <[block on 0, sequential]>>>
!scalars = tensor<256xf64, #arr.facts<mapping = <[block on 0]>>>

func.func @main(%position: !positions, %mass: !scalars) -> !scalars {
  %zero = arith.constant 0.0 : f64
  %softening = arith.constant 0.01 : f64
  %potential = arr.generate (%i < 256) -> !scalars {
    %sum = arr.fold ordered (%j < 256) from (%zero : f64) {
      %r2 = arr.fold ordered (%axis < 3) from (%softening : f64) {
        %here = arr.extract %position[%i, %axis] : !positions
        %there = arr.extract %position[%j, %axis] : !positions
        %offset = arith.subf %there, %here : f64
        %square = arith.mulf %offset, %offset : f64
        arr.yield %square : f64
      } combine (%x: f64, %y: f64) {
        %next = arith.addf %x, %y : f64
        arr.yield %next : f64
      }
      %r = math.sqrt %r2 : f64
      %m = arr.extract %mass[%j] : !scalars
      %term = arith.divf %m, %r : f64
      arr.yield %term : f64
    } combine (%x: f64, %y: f64) {
      %next = arith.subf %x, %y : f64
      arr.yield %next : f64
    }
    arr.yield %sum : f64
  }
  return %potential : !scalars
}
