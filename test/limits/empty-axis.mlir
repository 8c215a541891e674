// A known limit: an array that is replicated along an empty axis is stored with one index of that axis.

// RUN: %{expect-status} 1 arr-run %s --input 100000000000000 --input 0 --input 3 2>&1 | FileCheck %s
// CHECK: error: cannot allocate 800000000000000 bytes
// RUN: arr-run %s --input 100000000000000 --input 0 --input 3 --disable symmetry | grep -x 0

!m = tensor<?x?xindex>

func.func @main(%rows: index, %columns: index, %trips: index) -> index {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %start = arr.generate (%i < %rows, %j < %columns) -> !m {
    %square = arith.muli %i, %i : index
    arr.yield %square : index
  }
  %end = scf.for %t = %c0 to %trips step %c1 iter_args(%state = %start) -> !m {
    %next = arr.map (%x = %state : !m) -> !m {
      %square = arith.muli %x, %x : index
      arr.yield %square : index
    }
    scf.yield %next : !m
  }
  %occupied = arith.cmpi sgt, %columns, %c0 : index
  %first = scf.if %occupied -> index {
    %x = arr.extract %end[%c0, %c0] : !m
    scf.yield %x : index
  } else {
    scf.yield %c0 : index
  }
  return %first : index
}
