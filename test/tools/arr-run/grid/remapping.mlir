// Every format, alignment and group, to every other, with extents that no grid divides and ranks that have nothing.

// RUN: %{on-grid} %s --grids 1x1 3x1 2x3 --inputs i4:7x5 I2:7x5 b1:7x5'<2' --results 7 | FileCheck %s
// CHECK: 1x1: sent 0, modelled 0
// CHECK: 3x1: sent [[BYTES:[0-9]+]], modelled [[BYTES]]{{$}}
// CHECK: 2x3: sent [[BYTES:[0-9]+]], modelled [[BYTES]]{{$}}

!blocks = tensor<7x5xi32, #arr.facts<mapping = <[block on 0, block on 1]>>>
!dealt = tensor<7x5xi32, #arr.facts<mapping = <[cyclic(2) on 1, cyclic on 0]>>>
!backward = tensor<7x5xi32, #arr.facts<mapping = <[block on 0 at 30 by -3 of 40, sequential]>>>
!sparse = tensor<7x5xi32, #arr.facts<mapping = <[sequential, cyclic(2) on 0 at 1 by 3], within cyclic on 1 at 2>>>
!rows = tensor<?x?xi16, #arr.facts<mapping = <[cyclic on 0, block on 1]>>>
!flags = tensor<7x5xi1, #arr.facts<mapping = <[sequential, sequential], within block on 0 at 9 of 10>>>
!spread = tensor<7x5xi1, #arr.facts<mapping = <[block on 1, sequential]>>>
!whole = tensor<7x5xi32, #arr.facts<mapping = <[sequential, sequential]>>>

func.func @main(%a: !blocks, %b: !rows, %c: !flags) -> (!dealt, !backward, !sparse, !whole, !blocks, !rows, !spread) {
  %0 = arr.distribute %a to <[cyclic(2) on 1, cyclic on 0]> : !blocks -> !dealt
  %1 = arr.distribute %0 to <[block on 0 at 30 by -3 of 40, sequential]> : !dealt -> !backward
  %2 = arr.distribute %1 to <[sequential, cyclic(2) on 0 at 1 by 3], within cyclic on 1 at 2> : !backward -> !sparse
  %3 = arr.distribute %2 to <[sequential, sequential]> : !sparse -> !whole
  %4 = arr.distribute %3 to <[block on 0, block on 1]> : !whole -> !blocks
  %5 = arr.distribute %c to <[block on 1, sequential]> : !flags -> !spread
  return %0, %1, %2, %3, %4, %b, %5 : !dealt, !backward, !sparse, !whole, !blocks, !rows, !spread
}
