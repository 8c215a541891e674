// A product of more than four sums is not multiplied out as a whole. Its brackets are, in a later round.

// RUN: arr-opt %s --arr-rewrite='force=distribute iterations=2 explain' --verify-diagnostics -o /dev/null

func.func @four_sums(%a: tensor<?xi32>) -> tensor<?xi32> {
  %c0_i32 = arith.constant 0 : i32
  %a_0 = arr.dim %a, 0 : tensor<?xi32>
  %0 = arr.orient %a [1, 0] to [%a_0] : tensor<?xi32> -> tensor<?x?xi32>
  %1 = arr.orient %a [0, 1] to [%a_0] : tensor<?xi32> -> tensor<?x?xi32>
  %2 = arr.map (%x = %0 : tensor<?x?xi32>, %y = %1 : tensor<?x?xi32>) -> tensor<?x?xi32> {
    %z = arith.subi %x, %y : i32
    arr.yield %z : i32
  }
  %3 = arr.map (%x = %2 : tensor<?x?xi32>) -> tensor<?x?xi32> {
    %z = arith.muli %x, %x : i32
    arr.yield %z : i32
  }
  %4 = arr.map (%x = %3 : tensor<?x?xi32>, %y = %2 : tensor<?x?xi32>) -> tensor<?x?xi32> {
    %z = arith.muli %x, %y : i32
    arr.yield %z : i32
  }
  %5 = arr.map (%x = %4 : tensor<?x?xi32>, %y = %2 : tensor<?x?xi32>) -> tensor<?x?xi32> {
    %z = arith.muli %x, %y : i32
    arr.yield %z : i32
  }
  // expected-remark @below {{distribute}}
  %6 = arr.reduce commutative [0, 1] (%x = %5 : tensor<?x?xi32>) from (%s = %c0_i32 : i32) -> tensor<?xi32> {
    %z = arith.addi %s, %x : i32
    arr.yield %z : i32
  }
  return %6 : tensor<?xi32>
}

func.func @five_sums(%a: tensor<?xi32>) -> tensor<?xi32> {
  %c0_i32 = arith.constant 0 : i32
  %a_0 = arr.dim %a, 0 : tensor<?xi32>
  %0 = arr.orient %a [1, 0] to [%a_0] : tensor<?xi32> -> tensor<?x?xi32>
  %1 = arr.orient %a [0, 1] to [%a_0] : tensor<?xi32> -> tensor<?x?xi32>
  %2 = arr.map (%x = %0 : tensor<?x?xi32>, %y = %1 : tensor<?x?xi32>) -> tensor<?x?xi32> {
    %z = arith.subi %x, %y : i32
    arr.yield %z : i32
  }
  %3 = arr.map (%x = %2 : tensor<?x?xi32>) -> tensor<?x?xi32> {
    %z = arith.muli %x, %x : i32
    arr.yield %z : i32
  }
  %4 = arr.map (%x = %3 : tensor<?x?xi32>, %y = %2 : tensor<?x?xi32>) -> tensor<?x?xi32> {
    %z = arith.muli %x, %y : i32
    arr.yield %z : i32
  }
  %5 = arr.map (%x = %4 : tensor<?x?xi32>, %y = %2 : tensor<?x?xi32>) -> tensor<?x?xi32> {
    %z = arith.muli %x, %y : i32
    arr.yield %z : i32
  }
  %6 = arr.map (%x = %5 : tensor<?x?xi32>, %y = %2 : tensor<?x?xi32>) -> tensor<?x?xi32> {
    %z = arith.muli %x, %y : i32
    arr.yield %z : i32
  }
  %7 = arr.reduce commutative [0, 1] (%x = %6 : tensor<?x?xi32>) from (%s = %c0_i32 : i32) -> tensor<?xi32> {
    %z = arith.addi %s, %x : i32
    arr.yield %z : i32
  }
  return %7 : tensor<?xi32>
}
