// What each op means, worked out by hand. The interpreter and compiled code must both print it.

// DEFINE: %{entry} =
// DEFINE: %{check} = arr-run %s --entry %{entry} --interpret | FileCheck %s --check-prefix=%{entry} \
// DEFINE:   && arr-run %s --entry %{entry} | FileCheck %s --check-prefix=%{entry}

// REDEFINE: %{entry} = juxtaposition
// RUN: %{check}
// juxtaposition{LITERAL}:      [[11 21]
// juxtaposition-NEXT{LITERAL}:  [14 24]]
// juxtaposition-NEXT:          [10 20]
// juxtaposition-NEXT:          [7 7]
// juxtaposition-NEXT:          [1 4]
func.func @juxtaposition() -> (tensor<?x2xi32>, tensor<2xi32>, tensor<2xi32>, tensor<2xi32>) {
  %a = arith.constant dense<[[1, 2, 3], [4, 5, 6]]> : tensor<2x3xi32>
  %v = arith.constant dense<[10, 19]> : tensor<2xi32>
  %rows = arr.orient %v [0, 1] : tensor<2xi32> -> tensor<?x2xi32>
  %sums = arr.map (%x = %a : tensor<2x3xi32>, %y = %rows : tensor<?x2xi32>) -> tensor<?x2xi32> {
    %s = arith.addi %x, %y : i32
    arr.yield %s : i32
  }
  %long = arith.constant dense<[10, 20, 30]> : tensor<3xi32>
  %seven = arith.constant 7 : i32
  %p:3 = arr.juxtapose %long, %seven, %v
      : (tensor<3xi32>, i32, tensor<2xi32>) -> (tensor<2xi32>, tensor<2xi32>, tensor<2xi32>)
  %column = arr.project %a [1, 0] : tensor<2x3xi32> -> tensor<2xi32>
  return %sums, %p#0, %p#1, %column : tensor<?x2xi32>, tensor<2xi32>, tensor<2xi32>, tensor<2xi32>
}

// An ordered reduction goes in row-major order, and a start value counts once, even if there are no terms.
// REDEFINE: %{entry} = reductions
// RUN: %{check}
// reductions:      9123456
// reductions-NEXT: [14 16 18]
// reductions-NEXT: 9
// reductions-NEXT: 4959
func.func @reductions() -> (tensor<i32>, tensor<3xi32>, i32, i32) {
  %a = arith.constant dense<[[1, 2, 3], [4, 5, 6]]> : tensor<2x3xi32>
  %nine = arith.constant 9 : i32
  %ten = arith.constant 10 : i32
  %digits = arr.reduce ordered [1, 1] (%x = %a : tensor<2x3xi32>) from (%s = %nine : i32) -> tensor<i32> {
    %shifted = arith.muli %s, %ten : i32
    %next = arith.addi %shifted, %x : i32
    arr.yield %next : i32
  }
  %columns = arr.reduce commutative [1, 0] (%x = %a : tensor<2x3xi32>) from (%s = %nine : i32) -> tensor<3xi32> {
    %next = arith.addi %s, %x : i32
    arr.yield %next : i32
  }
  %negative = arith.constant -3 : index
  %hundred = arith.constant 100 : index
  %none = func.call @sum_below(%negative, %nine) : (index, i32) -> i32
  %some = func.call @sum_below(%hundred, %nine) : (index, i32) -> i32
  return %digits, %columns, %none, %some : tensor<i32>, tensor<3xi32>, i32, i32
}

func.func private @sum_below(%n: index, %start: i32) -> i32 {
  %sum = arr.fold commutative (%i < %n) from (%start : i32) {
    %x = arith.index_cast %i : index to i32
    arr.yield %x : i32
  } combine (%s: i32, %x: i32) {
    %next = arith.addi %s, %x : i32
    arr.yield %next : i32
  }
  return %sum : i32
}

// REDEFINE: %{entry} = selections
// RUN: %{check}
// selections:      [6 4]
// selections-NEXT: [6 4 1 2]
// selections-NEXT{LITERAL}: [[6 7 8]
// selections-NEXT{LITERAL}:  [4 6 8]]
// selections-NEXT: [ 120 -126 -116]
func.func @selections() -> (tensor<2xi32>, tensor<4xi32>, tensor<2x3xi32>, tensor<3xi8>) {
  %a = arith.constant dense<[[1, 2, 3], [4, 5, 6]]> : tensor<2x3xi32>
  %one = arith.constant 1 : index
  %two = arith.constant 2 : index
  %back = arith.constant -2 : index
  %down = arr.affine %two + [%back : 2] : index -> tensor<2xindex>
  %picked = arr.select %a[%one, %down] : (tensor<2x3xi32>, index, tensor<2xindex>) -> tensor<2xi32>
  %slopes = arith.constant dense<[1, 2]> : tensor<2xi32>
  %joined = arr.concatenate %picked, %slopes along 0 : (tensor<2xi32>, tensor<2xi32>) -> tensor<4xi32>
  %lines = arr.affine %picked + [_, %slopes : 3] : tensor<2xi32> -> tensor<2x3xi32>
  %high = arith.constant 120 : i8
  %ten = arith.constant 10 : i8
  %wrapped = arr.affine %high + [%ten : 3] : i8 -> tensor<3xi8>
  return %picked, %joined, %lines, %wrapped : tensor<2xi32>, tensor<4xi32>, tensor<2x3xi32>, tensor<3xi8>
}

// An update reads its source as it was and leaves it so, and the last index wins.
// REDEFINE: %{entry} = updates
// RUN: %{check}
// updates:      [0 1 2 3]
// updates-NEXT: [0 0 1 2]
// updates-NEXT: [8 9 2 3]
func.func @updates() -> (tensor<4xindex>, tensor<4xindex>, tensor<4xindex>) {
  %one = arith.constant 1 : index
  %a = arr.generate (%i < 4) -> tensor<4xindex> { arr.yield %i : index }
  %shifted = arr.update %a (%i < 3) : tensor<4xindex> {
    %x = arr.extract %a[%i] : tensor<4xindex>
    %next = arith.addi %i, %one : index
    arr.assign %x at [%next] : index
  }
  %last = arr.update %a (%i < 10) : tensor<4xindex> {
    %parity = arith.andi %i, %one : index
    arr.assign %i at [%parity] : index
  }
  return %a, %shifted, %last : tensor<4xindex>, tensor<4xindex>, tensor<4xindex>
}

// Where upstream leaves a result undefined, it is defined here.
// RUN: arr-run %s --entry totality --input -128 --input -1 --input 1e30 --interpret \
// RUN:   | FileCheck %s --check-prefix=TOTALITY
// RUN: arr-run %s --entry totality --input -128 --input -1 --input 1e30 | FileCheck %s --check-prefix=TOTALITY
// TOTALITY: [ 0 0 -1 0 127 127 0 -1]
func.func @totality(%least: i8, %minus: i8, %large: f32) -> tensor<8xi8> {
  %left = arith.shli %minus, %least : i8
  %right = arith.shrui %least, %minus : i8
  %sign = arith.shrsi %least, %minus : i8
  %remainder = arith.remsi %least, %minus : i8
  %wrapped = arith.addi %least, %minus overflow<nsw> : i8
  %saturated = arith.fptosi %large : f32 to i8
  %negative = arith.negf %large : f32
  %nan = math.sqrt %negative : f32
  %zero = arith.fptosi %nan : f32 to i8
  %ones = arith.fptoui %large : f32 to i8
  %all = arr.array [%left, %right, %sign, %remainder, %wrapped, %saturated, %zero, %ones] : tensor<8xi8>
  return %all : tensor<8xi8>
}
