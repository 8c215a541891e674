// Running out of memory or of stack is an error with a place, as is storing an array that has no end.

// DEFINE: %{flags} =
// DEFINE: %{check} = not sh -c 'for entry in unbounded huge runaway; \
// DEFINE:   do arr-run %s --entry $entry --input 1000000000 %{flags}; done' 2>&1 | FileCheck %s
// RUN: %{check}
// REDEFINE: %{flags} = --interpret
// RUN: %{check}

// CHECK: exhaustion.mlir:{{[0-9]+:[0-9]+}}: error: an unbounded extent cannot be stored or traversed
func.func @unbounded(%n: index) -> tensor<?xindex> {
  %a = arr.orient %n [0] : index -> tensor<?xindex>
  return %a : tensor<?xindex>
}

// CHECK-NEXT: :[[@LINE+2]]:8: error: cannot allocate 8000000000000000000 bytes{{.*}}: out of memory
func.func @huge(%n: index) -> tensor<?x?xindex> {
  %a = arr.generate (%i < %n, %j < %n) -> tensor<?x?xindex> {
    %x = arith.xori %i, %j : index
    arr.yield %x : index
  }
  return %a : tensor<?x?xindex>
}

// CHECK-NEXT: exhaustion.mlir:{{[0-9]+:[0-9]+}}: error: recursion is too deep
// LLVM would make a loop of this if it could.
func.func @runaway(%n: index) -> index {
  %inner = func.call @runaway(%n) : (index) -> index
  %r = arith.muli %inner, %inner : index
  return %r : index
}
