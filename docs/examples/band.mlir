// Counts the pairs i, j below n that are at most 2 apart. As written that is n * n steps, but the guard is a
// polyhedron, so each row takes five.

// RUN: arr-run %s --input 1000000 | grep -x 4999994
// RUN: arr-opt %s --arr-pipeline='remarks brief=false' -o /dev/null 2>&1 | FileCheck %s
// CHECK-DAG: remark: result #0 has <symmetry = [as, as], parts = [2]>
// CHECK-DAG: remark: the reduction visits only the polyhedron in which its terms vary

func.func @main(%n: index) -> tensor<i64> {
  %two = arith.constant 2 : index
  %band = arr.generate (%i < %n, %j < %n) -> tensor<?x?xi1> {
    %below = arith.subi %i, %j : index
    %above = arith.subi %j, %i : index
    %p = arith.cmpi sle, %below, %two : index
    %q = arith.cmpi sle, %above, %two : index
    %near = arith.andi %p, %q : i1
    arr.yield %near : i1
  }
  %ones = arr.map (%near = %band : tensor<?x?xi1>) -> tensor<?x?xi64> {
    %one = arith.extui %near : i1 to i64
    arr.yield %one : i64
  }
  %zero = arith.constant 0 : i64
  %count = arr.reduce commutative [1, 1] (%x = %ones : tensor<?x?xi64>) from (%sum = %zero : i64) -> tensor<i64> {
    %next = arith.addi %sum, %x : i64
    arr.yield %next : i64
  }
  return %count : tensor<i64>
}
