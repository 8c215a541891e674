// An error on one rank ends them all, with one message and no output.

// RUN: rm -rf %t && mkdir %t && cd %t && echo old > kept.npy
// RUN: %{expect-status} 1 %{mpirun} -n 3 arr-run %s --grid auto --input 7 --output kept.npy --output new.npy 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not=error:
// RUN: ls -A | FileCheck %s --check-prefix=FILES --implicit-check-not=new --implicit-check-not=.arr
// RUN: grep old kept.npy
// FILES: kept.npy

// RUN: %{mpirun} -n 3 arr-run %s --grid auto --input -1 | FileCheck %s --check-prefix=PRINTED
// PRINTED:      [{{ *}}60{{ +}}30{{ +}}20{{ +}}15{{ +}}12{{ +}}10{{ +}}8{{ +}}7]
// PRINTED-NEXT: 60
// PRINTED-NOT:  {{.}}

// RUN: %{expect-status} 1 %{mpirun} -n 2 arr-run %s --grid 2x2 --input -1 2>&1 | FileCheck %s --check-prefix=SIZE
// SIZE: error: expected 4 ranks for the grid 2x2, but got 2; start it with 'mpirun -n 4'

// RUN: %{expect-status} 1 %{mpirun} -n 2 arr-run %s --grid auto --input missing.npy 2>&1 | FileCheck %s --check-prefix=INPUT
// INPUT: error: argument #0 of @main: cannot read 'missing.npy'

// RUN: %{expect-status} 2 arr-run %s --grid 2y2 2>&1 | FileCheck %s --check-prefix=USAGE
// USAGE: expected a grid such as 4, 2x2 or auto:4, but got '2y2'

// With no grid, mappings mean nothing.
// RUN: arr-run %s --input -1 | FileCheck %s --check-prefix=PRINTED

!blocks = tensor<8xi32, #arr.facts<mapping = <[block on 0]>>>

func.func @main(%pole: i32) -> (!blocks, i32) {
  %c0 = arith.constant 0 : index
  %sixty = arith.constant 60 : i32
  %r = arr.generate (%i < 8) -> !blocks {
    %x = arith.index_cast %i : index to i32
    %distance = arith.subi %x, %pole : i32
    // CHECK: errors.mlir:[[#@LINE+1]]:10: error: integer division by zero
    %y = arith.divsi %sixty, %distance : i32
    arr.yield %y : i32
  }
  // The other ranks are waiting for this broadcast.
  %first = arr.extract %r[%c0] : !blocks
  return %r, %first : !blocks, i32
}
