// A returned section with run-time bounds stays where its elements are.
//
// RUN: rm -rf %t && mkdir %t && cd %t
// RUN: %{python-with-numpy} -c "import numpy as np; np.save('a.npy', np.arange(23 * 18).reshape(23, 18))"
// DEFINE: %{call} =
// DEFINE: %{same} = arr-run %s --input a.npy %{call} --interpret --output one.npy \
// DEFINE:   && %{mpirun} -n 4 arr-run %s --grid 2x2 --input a.npy %{call} --output many.npy --bench 1 > figures && cmp one.npy many.npy
// DEFINE: %{stays} = %{same} && grep '"bytes_sent": 0' figures
//
// REDEFINE: %{call} = --entry box --input 7 --input 5 --input 4
// RUN: %{stays}
// REDEFINE: %{call} = --entry box --input 14 --input 3 --input 2
// RUN: %{stays}
// REDEFINE: %{call} = --entry box --input 99 --input 0 --input 4
// RUN: %{stays}
// REDEFINE: %{call} = --entry turned --input 20 --input 7
// RUN: %{stays}
// REDEFINE: %{call} = --entry row --input 13
// RUN: %{stays}
//
// A mapping that the result states is binding.
// REDEFINE: %{call} = --entry stated --input 13
// RUN: %{same} && not grep '"bytes_sent": 0' figures
//
// RUN: not %{mpirun} -n 4 arr-run %s --grid 2x2 --entry turned --input a.npy --input 17 --input 7 2>&1 | FileCheck %s
// CHECK: error: index -1 is out of range for extent 23

!blocks = tensor<?x18xi64, #arr.facts<mapping = <[block on 0, block on 1]>>>
!dealt = tensor<23x18xi64, #arr.facts<mapping = <[block on 0, cyclic(2) on 1]>>>
!line = tensor<18xi64, #arr.facts<mapping = <[block on 0]>>>

func.func @box(%a: !blocks, %first: index, %rows: index, %columns: index) -> tensor<?x?xi64> {
  %r = tensor.extract_slice %a[%first, %rows] [%rows, %columns] [2, 1] : !blocks to tensor<?x?xi64>
  return %r : tensor<?x?xi64>
}

func.func @turned(%a: !dealt, %first: index, %count: index) -> tensor<11x?xi64> {
  %c3 = arith.constant 3 : index
  %r = arr.generate (%j < 11, %i < %count) -> tensor<11x?xi64> {
    %back = arith.muli %i, %c3 : index
    %row = arith.subi %first, %back : index
    %column = arith.addi %j, %count : index
    %x = arr.extract %a[%row, %column] : !dealt
    arr.yield %x : i64
  }
  return %r : tensor<11x?xi64>
}

func.func @row(%a: !dealt, %which: index) -> tensor<18xi64> {
  %r = tensor.extract_slice %a[%which, 0] [1, 18] [1, 1] : !dealt to tensor<18xi64>
  return %r : tensor<18xi64>
}

func.func @stated(%a: !dealt, %which: index) -> !line {
  %r = arr.generate (%j < 18) -> !line {
    %x = arr.extract %a[%which, %j] : !dealt
    arr.yield %x : i64
  }
  return %r : !line
}
