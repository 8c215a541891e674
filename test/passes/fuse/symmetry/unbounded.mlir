// An unbounded axis may go round a loop for as long as it is replicated. Its upgrade to `ns` is an error.

// RUN: arr-run %s --entry stays_replicated --input 3 | FileCheck %s --check-prefix=KEPT
// RUN: not arr-run %s --entry upgraded --input 3 2>&1 | FileCheck %s --check-prefix=LOST

!v = tensor<?xindex>

// KEPT: {{^}}24{{$}}
func.func @stays_replicated(%n: index) -> index {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %first = arr.orient %n [0] : index -> !v
  %r = scf.for %t = %c0 to %n step %c1 iter_args(%state = %first) -> !v {
    %next = arr.map (%x = %state : !v) -> !v {
      %y = arith.addi %x, %x : index
      arr.yield %y : index
    }
    scf.yield %next : !v
  }
  %x = arr.extract %r[%n] : !v
  return %x : index
}

func.func @upgraded(%n: index) -> !v {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %iota = arr.affine %c0 + [%c1 : %n] : index -> !v
  // LOST: unbounded.mlir:[[@LINE+1]]:{{.*}} error: an unbounded extent cannot be stored or traversed
  %first = arr.orient %n [0] : index -> !v
  %r = scf.for %t = %c0 to %n step %c1 iter_args(%state = %first) -> !v {
    %next = arr.map (%x = %state : !v, %i = %iota : !v) -> !v {
      %y = arith.xori %x, %i : index
      arr.yield %y : index
    }
    scf.yield %next : !v
  }
  return %r : !v
}
