// Outside its mask a term reads one place, and so does not vary. If that place is out of range, the fault stays.

// RUN: arr-opt %s --arr-configure=remarks --arr-fuse -o /dev/null 2>&1 | FileCheck %s
// RUN: arr-agree %s --passes arr-fuse --native --extents 0,1,7

// CHECK: remark: the reduction visits only the polyhedron
func.func @main(%x: tensor<?xi64>, %k: index) -> i64 {
  %zero = arith.constant 0 : i64
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %sum = arr.fold commutative (%j < 1000) from (%zero : i64) {
    %on = arith.cmpi slt, %j, %k : index
    %odd = arith.andi %j, %c1 : index
    %at = arith.select %on, %odd, %c0 : index
    %read = arr.extract %x[%at] : tensor<?xi64>
    arr.yield %read : i64
  } combine (%total: i64, %term: i64) {
    %next = arith.addi %total, %term : i64
    arr.yield %next : i64
  }
  return %sum : i64
}
