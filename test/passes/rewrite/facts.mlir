// RUN: arr-opt %s --split-input-file --arr-infer-symmetry --arr-rewrite | FileCheck %s
// RUN: arr-opt %s --split-input-file --arr-infer-symmetry --arr-configure=remarks --arr-rewrite=force=common-factor 2>&1 \
// RUN:   | FileCheck %s --check-prefix=ACCESS

!rows = tensor<40x40xi32, #arr.facts<symmetry = [ts, ns]>>

// The type says that the rows are equal, so one is read, and the result is known to repeat too.
// CHECK-LABEL: @replicated_argument
// CHECK-NOT: arr.map {{.*}} -> tensor<40x40
// CHECK: arr.orient {{.*}} -> tensor<40xi32, #arr.facts<symmetry = [ts]
func.func @replicated_argument(%m: !rows, %a: tensor<40xi32>) -> tensor<40xi32> {
  %zero = arith.constant 0 : i32
  %first = arr.orient %m [1, 1, 0] to [40] : !rows -> tensor<40x40x40xi32>
  %second = arr.orient %a [0, 0, 1] to [40, 40] : tensor<40xi32> -> tensor<40x40x40xi32>
  %products = arr.map (%x = %first : tensor<40x40x40xi32>, %y = %second : tensor<40x40x40xi32>) -> tensor<40x40x40xi32> {
    %z = arith.muli %x, %y : i32
    arr.yield %z : i32
  }
  %sums = arr.reduce commutative [0, 1, 1] (%x = %products : tensor<40x40x40xi32>) from (%s = %zero : i32) -> tensor<40xi32> {
    %z = arith.addi %s, %x : i32
    arr.yield %z : i32
  }
  return %sums : tensor<40xi32>
}

// -----

!rows = tensor<?x40xi32, #arr.facts<symmetry = [ts, ns]>>

// There may be no first row to read.
// CHECK-LABEL: @may_be_empty
// CHECK: arr.reduce {{.*}} -> tensor<?xi32, #arr.facts<symmetry = [ts]
// CHECK: arr.reduce {{.*}} -> tensor<i32>
// CHECK-NOT: arr.reduce
// CHECK: return
func.func @may_be_empty(%m: !rows, %a: tensor<40xi32>) -> tensor<?xi32> {
  %zero = arith.constant 0 : i32
  %n = arr.dim %m, 0 : !rows
  %first = arr.orient %m [1, 1, 0] to [40] : !rows -> tensor<?x40x40xi32>
  %second = arr.orient %a [0, 0, 1] to [%n, 40] : tensor<40xi32> -> tensor<?x40x40xi32>
  %products = arr.map (%x = %first : tensor<?x40x40xi32>, %y = %second : tensor<?x40x40xi32>) -> tensor<?x40x40xi32> {
    %z = arith.muli %x, %y : i32
    arr.yield %z : i32
  }
  %sums = arr.reduce commutative [0, 1, 1] (%x = %products : tensor<?x40x40xi32>) from (%s = %zero : i32) -> tensor<?xi32> {
    %z = arith.addi %s, %x : i32
    arr.yield %z : i32
  }
  return %sums : tensor<?xi32>
}

// -----

!bag = tensor<4xi32, #arr.facts<access = [collector]>>

// Two collectors cannot be juxtaposed, so M (u + v) is taken back.
// ACCESS: remark: nothing is rewritten, since then 'arr.map' op expected
// ACCESS-LABEL: func.func @access_forbids
// ACCESS-COUNT-2: arr.reduce
func.func @access_forbids(%m: tensor<9x4xi32>, %u: !bag, %v: !bag) -> tensor<9xi32> {
  %c0_i32 = arith.constant 0 : i32
  %0 = arr.orient %u [0, 1] to [9] : !bag -> tensor<9x4xi32>
  %1 = arr.map (%x = %m : tensor<9x4xi32>, %y = %0 : tensor<9x4xi32>) -> tensor<9x4xi32> {
    %z = arith.muli %x, %y : i32
    arr.yield %z : i32
  }
  %2 = arr.reduce commutative [0, 1] (%x = %1 : tensor<9x4xi32>) from (%s = %c0_i32 : i32) -> tensor<9xi32> {
    %z = arith.addi %s, %x : i32
    arr.yield %z : i32
  }
  %3 = arr.orient %v [0, 1] to [9] : !bag -> tensor<9x4xi32>
  %4 = arr.map (%x = %m : tensor<9x4xi32>, %y = %3 : tensor<9x4xi32>) -> tensor<9x4xi32> {
    %z = arith.muli %x, %y : i32
    arr.yield %z : i32
  }
  %5 = arr.reduce commutative [0, 1] (%x = %4 : tensor<9x4xi32>) from (%s = %c0_i32 : i32) -> tensor<9xi32> {
    %z = arith.addi %s, %x : i32
    arr.yield %z : i32
  }
  %6 = arr.map (%x = %2 : tensor<9xi32>, %y = %5 : tensor<9xi32>) -> tensor<9xi32> {
    %z = arith.addi %x, %y : i32
    arr.yield %z : i32
  }
  return %6 : tensor<9xi32>
}
