// RUN: arr-opt %s --arr-rewrite='force=distribute explain' --verify-diagnostics -o /dev/null
// RUN: arr-agree %s --passes 'arr-rewrite{force=distribute}' --extents 0,1,3,6 --tolerance 1e-9

func.func @square_of_a_difference(%a: tensor<?xi8> {test.special}, %b: tensor<?xi8> {test.special})
    -> tensor<?xi8> {
  %c0_i8 = arith.constant 0 : i8
  %b_0 = arr.dim %b, 0 : tensor<?xi8>
  %0 = arr.orient %a [1, 0] to [%b_0] : tensor<?xi8> -> tensor<?x?xi8>
  %a_0 = arr.dim %a, 0 : tensor<?xi8>
  %1 = arr.orient %b [0, 1] to [%a_0] : tensor<?xi8> -> tensor<?x?xi8>
  %2 = arr.map (%x = %0 : tensor<?x?xi8>, %y = %1 : tensor<?x?xi8>) -> tensor<?x?xi8> {
    %z = arith.subi %x, %y : i8
    arr.yield %z : i8
  }
  %3 = arr.map (%x = %2 : tensor<?x?xi8>) -> tensor<?x?xi8> {
    %z = arith.muli %x, %x : i8
    arr.yield %z : i8
  }
  // expected-remark @below {{distribute}}
  %4 = arr.reduce commutative [0, 1] (%x = %3 : tensor<?x?xi8>) from (%s = %c0_i8 : i8) -> tensor<?xi8> {
    %z = arith.addi %s, %x : i8
    arr.yield %z : i8
  }
  return %4 : tensor<?xi8>
}

func.func @floats(%a: tensor<?xf64>, %b: tensor<?xf64>) -> tensor<?xf64> {
  %c0_f64 = arith.constant 0.0 : f64
  %b_0 = arr.dim %b, 0 : tensor<?xf64>
  %0 = arr.orient %a [1, 0] to [%b_0] : tensor<?xf64> -> tensor<?x?xf64>
  %a_0 = arr.dim %a, 0 : tensor<?xf64>
  %1 = arr.orient %b [0, 1] to [%a_0] : tensor<?xf64> -> tensor<?x?xf64>
  %2 = arr.map (%x = %0 : tensor<?x?xf64>, %y = %1 : tensor<?x?xf64>) -> tensor<?x?xf64> {
    %z = arith.addf %x, %y fastmath<reassoc,nsz> : f64
    arr.yield %z : f64
  }
  // expected-remark @below {{distribute}}
  %3 = arr.reduce commutative [0, 1] (%x = %2 : tensor<?x?xf64>) from (%s = %c0_f64 : f64) -> tensor<?xf64> {
    %z = arith.addf %s, %x fastmath<reassoc,nsz> : f64
    arr.yield %z : f64
  }
  return %3 : tensor<?xf64>
}

func.func @sum_has_no_flags(%a: tensor<?xf64> {test.special}) -> tensor<?xf64> {
  %c0_f64 = arith.constant 0.0 : f64
  %a_0 = arr.dim %a, 0 : tensor<?xf64>
  %0 = arr.orient %a [1, 0] to [%a_0] : tensor<?xf64> -> tensor<?x?xf64>
  %1 = arr.orient %a [0, 1] to [%a_0] : tensor<?xf64> -> tensor<?x?xf64>
  %2 = arr.map (%x = %0 : tensor<?x?xf64>, %y = %1 : tensor<?x?xf64>) -> tensor<?x?xf64> {
    %z = arith.addf %x, %y : f64
    arr.yield %z : f64
  }
  %3 = arr.reduce commutative [0, 1] (%x = %2 : tensor<?x?xf64>) from (%s = %c0_f64 : f64) -> tensor<?xf64> {
    %z = arith.addf %s, %x fastmath<reassoc,nsz> : f64
    arr.yield %z : f64
  }
  return %3 : tensor<?xf64>
}

func.func @other_operator(%a: tensor<?xi32> {test.special}) -> tensor<?xi32> {
  %c0_i32 = arith.constant 0 : i32
  %a_0 = arr.dim %a, 0 : tensor<?xi32>
  %0 = arr.orient %a [1, 0] to [%a_0] : tensor<?xi32> -> tensor<?x?xi32>
  %1 = arr.orient %a [0, 1] to [%a_0] : tensor<?xi32> -> tensor<?x?xi32>
  %2 = arr.map (%x = %0 : tensor<?x?xi32>, %y = %1 : tensor<?x?xi32>) -> tensor<?x?xi32> {
    %z = arith.xori %x, %y : i32
    arr.yield %z : i32
  }
  %3 = arr.reduce commutative [0, 1] (%x = %2 : tensor<?x?xi32>) from (%s = %c0_i32 : i32) -> tensor<?xi32> {
    %z = arith.addi %s, %x : i32
    arr.yield %z : i32
  }
  return %3 : tensor<?xi32>
}

func.func @not_separable(%a: tensor<?x?xi32> {test.special}, %b: tensor<?x?xi32> {test.special})
    -> tensor<?xi32> {
  %c0_i32 = arith.constant 0 : i32
  %0 = arr.map (%x = %a : tensor<?x?xi32>, %y = %b : tensor<?x?xi32>) -> tensor<?x?xi32> {
    %z = arith.addi %x, %y : i32
    arr.yield %z : i32
  }
  %1 = arr.reduce commutative [0, 1] (%x = %0 : tensor<?x?xi32>) from (%s = %c0_i32 : i32) -> tensor<?xi32> {
    %z = arith.addi %s, %x : i32
    arr.yield %z : i32
  }
  return %1 : tensor<?xi32>
}
