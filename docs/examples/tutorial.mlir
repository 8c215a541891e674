// r[i] is the sum of a[i] * b[j] over j = i, i + 1 and i + 2, written with a table of all pairs.
// docs/tutorial.md follows it through the passes.
//
// RUN: sed 's/100000/75/g' %s | arr-agree - --native

!vector = tensor<100000xi32>
!table = tensor<100000x100000xi32>

func.func @main(%a: !vector, %b: !vector) -> !vector {
  %zero = arith.constant 0 : i32
  %c3 = arith.constant 3 : index
  %empty = tensor.empty() : !table
  %down = linalg.broadcast ins(%a : !vector) outs(%empty : !table) dimensions = [1]
  %across = linalg.broadcast ins(%b : !vector) outs(%empty : !table) dimensions = [0]
  %band = tensor.generate {
  ^bb0(%i: index, %j: index):
    %distance = arith.subi %j, %i : index
    %c0 = arith.constant 0 : index
    %from = arith.cmpi sge, %distance, %c0 : index
    %below = arith.cmpi slt, %distance, %c3 : index
    %near = arith.andi %from, %below : i1
    tensor.yield %near : i1
  } : tensor<100000x100000xi1>
  %zeros = tensor.splat %zero : !table
  %kept = arith.select %band, %across, %zeros : tensor<100000x100000xi1>, !table
  %products = arith.muli %down, %kept : !table
  %start = tensor.splat %zero : !vector
  %sums = linalg.reduce { arith.addi } ins(%products : !table) outs(%start : !vector) dimensions = [1]
  return %sums : !vector
}
