// A checked index that wraps round when negative is first tried as it stands.

// RUN: arr-opt %s --arr-vectorize --arr-lower-to-llvm | FileCheck %s
// RUN: arr-opt %s --arr-vectorize --arr-defer-index-wraps | FileCheck %s --check-prefix=ALONE
// RUN: arr-agree %s --native
// RUN: arr-agree %s --native --disable vectorize

// DEFINE: %{read} = arr-run %s --entry one --input
// RUN: %{read} 0 | grep -x 10
// RUN: %{read} 2 | grep -x 30
// RUN: %{read} -1 | grep -x 30
// RUN: %{read} -3 | grep -x 10
// RUN: %{expect-status} 1 %{read} 3 2>&1 | grep 'index 3 is out of range for extent 3'
// RUN: %{expect-status} 1 %{read} -4 2>&1 | grep 'index -1 is out of range for extent 3'
// RUN: %{expect-status} 1 %{read} -2147483648 2>&1 | grep 'index -2147483645 is out of range for extent 3'

// ALONE-LABEL: @one
// ALONE:       %[[OUTSIDE:.*]] = arith.cmpi uge, %[[GIVEN:.*]], %c3
// ALONE-NEXT:  scf.if %[[OUTSIDE]]
// ALONE-NEXT:    arr.check
// ALONE:       else
// ALONE-NEXT:    scf.yield %[[GIVEN]]
// ALONE-NEXT:  {arr.rare}
// CHECK-LABEL: llvm.func {{.*}}one
// CHECK:       llvm.select {{.*}}, %[[X:.*]] : i1, i32
// CHECK:       %[[GIVEN:.*]] = llvm.sext %[[X]] :
// CHECK:       %[[OUTSIDE:.*]] = llvm.icmp "uge" %[[GIVEN]],
// CHECK:       llvm.cond_br %[[OUTSIDE]] weights([1,
func.func @one(%x: i32 {test.range = [-3, 2]}) -> i32 {
  %table = arith.constant dense<[10, 20, 30]> : tensor<3xi32>
  %zero = arith.constant 0 : i32
  %n = arith.constant 3 : i32
  %negative = arith.cmpi slt, %x, %zero : i32
  %raised = arith.addi %x, %n : i32
  %wrapped = arith.select %negative, %raised, %x : i32
  %j = arith.index_cast %wrapped : i32 to index
  %r = arr.extract %table[%j] : tensor<3xi32>
  return %r : i32
}

// Each axis has its branch, whichever way its sign is tested and its index converted.
// CHECK-LABEL:   llvm.func {{.*}}axes
// CHECK-COUNT-2: llvm.icmp "uge"
func.func @axes(%at: tensor<50x2xi64> {test.range = [-5, 4]}, %table: tensor<5x?xf32> {test.extents = [5, 17]})
    -> tensor<50xf32> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %zero = arith.constant 0 : i64
  %rows = arith.constant 5 : i64
  %columns = arr.dim %table, 1 : tensor<5x?xf32>
  %r = arr.generate (%k < 50) -> tensor<50xf32> {
    %x = arr.extract %at[%k, %c0] : tensor<50x2xi64>
    %negative = arith.cmpi slt, %x, %zero : i64
    %raised = arith.addi %x, %rows : i64
    %wide = arith.select %negative, %raised, %x : i64
    %narrow = arith.trunci %wide : i64 to i32
    %i = arith.index_castui %narrow : i32 to index
    %second = arr.extract %at[%k, %c1] : tensor<50x2xi64>
    %y = arith.index_cast %second : i64 to index
    %natural = arith.cmpi sge, %y, %c0 : index
    %from_end = arith.addi %y, %columns : index
    %j = arith.select %natural, %y, %from_end : index
    %element = arr.extract %table[%i, %j] : tensor<5x?xf32>
    arr.yield %element : f32
  }
  return %r : tensor<50xf32>
}

// An index in range is not always left as it stands by these: a cast that drops bits of it, a choice that turns on
// another value or at another number, and one that keeps the negative indices.
// CHECK-LABEL: llvm.func {{.*}}others
// CHECK-NOT:   llvm.icmp "uge"
// CHECK:       llvm.func {{.*}}entry_others
func.func @others(%at: tensor<50xindex> {test.range = [0, 299]}, %signs: tensor<50xindex> {test.range = [-1, 0]},
                  %table: tensor<?xi32> {test.extents = [301]}) -> tensor<50xi32> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c150 = arith.constant 150 : index
  %r = arr.generate (%k < 50) -> tensor<50xi32> {
    %x = arr.extract %at[%k] : tensor<50xindex>
    %sign = arr.extract %signs[%k] : tensor<50xindex>
    %next = arith.addi %x, %c1 : index
    %negative = arith.cmpi slt, %x, %c0 : index
    %wrapped = arith.select %negative, %next, %x : index
    %byte = arith.index_cast %wrapped : index to i8
    %i0 = arith.index_castui %byte : i8 to index
    %other = arith.cmpi slt, %sign, %c0 : index
    %i1 = arith.select %other, %next, %x : index
    %low = arith.cmpi slt, %x, %c150 : index
    %i2 = arith.select %low, %next, %x : index
    %i3 = arith.select %negative, %x, %next : index
    %y0 = arr.extract %table[%i0] : tensor<?xi32>
    %y1 = arr.extract %table[%i1] : tensor<?xi32>
    %y2 = arr.extract %table[%i2] : tensor<?xi32>
    %y3 = arr.extract %table[%i3] : tensor<?xi32>
    %first = arith.addi %y0, %y1 : i32
    %last = arith.addi %y2, %y3 : i32
    %sum = arith.addi %first, %last : i32
    arr.yield %sum : i32
  }
  return %r : tensor<50xi32>
}

// An index that is dropped when out of range is tried so too.
// ALONE-LABEL: @dropped
// ALONE: arith.cmpi uge
// ALONE: arr.rare
func.func @dropped(%bins: tensor<5xi32>, %given: tensor<?xi32> {test.range = [-7, 7]}) -> tensor<5xi32> {
  %zero = arith.constant 0 : i32
  %five = arith.constant 5 : i32
  %n = arr.dim %given, 0 : tensor<?xi32>
  %r = arr.update %bins (%i < %n) : tensor<5xi32> schedule <> {
    %x = arr.extract %given[%i] : tensor<?xi32>
    %is_negative = arith.cmpi slt, %x, %zero : i32
    %from_end = arith.addi %x, %five : i32
    %wrapped = arith.select %is_negative, %from_end, %x : i32
    %at = arith.index_cast %wrapped : i32 to index
    arr.combine commutative drop %x at [%at] : i32 with (%s: i32, %t: i32) {
      %sum = arith.addi %s, %t : i32
      arr.yield %sum : i32
    }
  }
  return %r : tensor<5xi32>
}
