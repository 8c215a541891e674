// RUN: arr-opt %s --arr-rewrite='force=sum-of-products explain' --verify-diagnostics -o /dev/null
// RUN: arr-agree %s --passes 'arr-rewrite{force=sum-of-products}' --extents 0,1,3,6 --tolerance 1e-9

func.func @chain(
    %a: tensor<?x?xi8> {test.special},
    %b: tensor<?x?xi8> {test.special},
    %v: tensor<?xi8> {test.special}) -> tensor<?xi8> {
  %c0_i8 = arith.constant 0 : i8
  %b_1 = arr.dim %b, 1 : tensor<?x?xi8>
  %0 = arr.orient %a [1, 1, 0] to [%b_1] : tensor<?x?xi8> -> tensor<?x?x?xi8>
  %a_0 = arr.dim %a, 0 : tensor<?x?xi8>
  %1 = arr.orient %b [0, 1, 1] to [%a_0] : tensor<?x?xi8> -> tensor<?x?x?xi8>
  %2 = arr.map (%x = %0 : tensor<?x?x?xi8>, %y = %1 : tensor<?x?x?xi8>) -> tensor<?x?x?xi8> {
    %z = arith.muli %x, %y : i8
    arr.yield %z : i8
  }
  %3 = arr.reduce commutative [0, 1, 0] (%x = %2 : tensor<?x?x?xi8>) from (%s = %c0_i8 : i8) -> tensor<?x?xi8> {
    %z = arith.addi %s, %x : i8
    arr.yield %z : i8
  }
  %v3_0 = arr.dim %3, 0 : tensor<?x?xi8>
  %4 = arr.orient %v [0, 1] to [%v3_0] : tensor<?xi8> -> tensor<?x?xi8>
  %5 = arr.map (%x = %3 : tensor<?x?xi8>, %y = %4 : tensor<?x?xi8>) -> tensor<?x?xi8> {
    %z = arith.muli %x, %y : i8
    arr.yield %z : i8
  }
  // expected-remark @below {{sum-of-products}}
  %6 = arr.reduce commutative [0, 1] (%x = %5 : tensor<?x?xi8>) from (%s = %c0_i8 : i8) -> tensor<?xi8> {
    %z = arith.addi %s, %x : i8
    arr.yield %z : i8
  }
  return %6 : tensor<?xi8>
}

func.func @floats(%a: tensor<?xf64>) -> tensor<?xf64> {
  %c0_f64 = arith.constant 0.0 : f64
  %a_0 = arr.dim %a, 0 : tensor<?xf64>
  %0 = arr.orient %a [1, 0] to [%a_0] : tensor<?xf64> -> tensor<?x?xf64>
  %1 = arr.orient %a [0, 1] to [%a_0] : tensor<?xf64> -> tensor<?x?xf64>
  %2 = arr.map (%x = %0 : tensor<?x?xf64>, %y = %1 : tensor<?x?xf64>) -> tensor<?x?xf64> {
    %z = arith.mulf %x, %y fastmath<reassoc,nsz> : f64
    arr.yield %z : f64
  }
  // expected-remark @below {{sum-of-products}}
  %3 = arr.reduce commutative [0, 1] (%x = %2 : tensor<?x?xf64>) from (%s = %c0_f64 : f64) -> tensor<?xf64> {
    %z = arith.addf %s, %x fastmath<reassoc,nsz> : f64
    arr.yield %z : f64
  }
  return %3 : tensor<?xf64>
}

func.func @no_nsz(%a: tensor<?xf64> {test.special}) -> tensor<?xf64> {
  %c0_f64 = arith.constant 0.0 : f64
  %a_0 = arr.dim %a, 0 : tensor<?xf64>
  %0 = arr.orient %a [1, 0] to [%a_0] : tensor<?xf64> -> tensor<?x?xf64>
  %1 = arr.orient %a [0, 1] to [%a_0] : tensor<?xf64> -> tensor<?x?xf64>
  %2 = arr.map (%x = %0 : tensor<?x?xf64>, %y = %1 : tensor<?x?xf64>) -> tensor<?x?xf64> {
    %z = arith.mulf %x, %y fastmath<reassoc> : f64
    arr.yield %z : f64
  }
  %3 = arr.reduce commutative [0, 1] (%x = %2 : tensor<?x?xf64>) from (%s = %c0_f64 : f64) -> tensor<?xf64> {
    %z = arith.addf %s, %x fastmath<reassoc> : f64
    arr.yield %z : f64
  }
  return %3 : tensor<?xf64>
}

func.func @no_reassoc(%a: tensor<?xf64> {test.special}) -> tensor<?xf64> {
  %c0_f64 = arith.constant 0.0 : f64
  %a_0 = arr.dim %a, 0 : tensor<?xf64>
  %0 = arr.orient %a [1, 0] to [%a_0] : tensor<?xf64> -> tensor<?x?xf64>
  %1 = arr.orient %a [0, 1] to [%a_0] : tensor<?xf64> -> tensor<?x?xf64>
  %2 = arr.map (%x = %0 : tensor<?x?xf64>, %y = %1 : tensor<?x?xf64>) -> tensor<?x?xf64> {
    %z = arith.mulf %x, %y fastmath<nsz> : f64
    arr.yield %z : f64
  }
  %3 = arr.reduce commutative [0, 1] (%x = %2 : tensor<?x?xf64>) from (%s = %c0_f64 : f64) -> tensor<?xf64> {
    %z = arith.addf %s, %x fastmath<nsz> : f64
    arr.yield %z : f64
  }
  return %3 : tensor<?xf64>
}

func.func @associative(%a: tensor<?xi32> {test.special}) -> tensor<?xi32> {
  %c0_i32 = arith.constant 0 : i32
  %a_0 = arr.dim %a, 0 : tensor<?xi32>
  %0 = arr.orient %a [1, 0] to [%a_0] : tensor<?xi32> -> tensor<?x?xi32>
  %1 = arr.orient %a [0, 1] to [%a_0] : tensor<?xi32> -> tensor<?x?xi32>
  %2 = arr.map (%x = %0 : tensor<?x?xi32>, %y = %1 : tensor<?x?xi32>) -> tensor<?x?xi32> {
    %z = arith.muli %x, %y : i32
    arr.yield %z : i32
  }
  %3 = arr.reduce associative [0, 1] (%x = %2 : tensor<?x?xi32>) from (%s = %c0_i32 : i32) -> tensor<?xi32> {
    %z = arith.addi %s, %x : i32
    arr.yield %z : i32
  }
  return %3 : tensor<?xi32>
}

func.func @no_semiring(%a: tensor<?xi32> {test.special}) -> tensor<?xi32> {
  %c1_i32 = arith.constant 1 : i32
  %a_0 = arr.dim %a, 0 : tensor<?xi32>
  %0 = arr.orient %a [1, 0] to [%a_0] : tensor<?xi32> -> tensor<?x?xi32>
  %1 = arr.orient %a [0, 1] to [%a_0] : tensor<?xi32> -> tensor<?x?xi32>
  %2 = arr.map (%x = %0 : tensor<?x?xi32>, %y = %1 : tensor<?x?xi32>) -> tensor<?x?xi32> {
    %z = arith.muli %x, %y : i32
    arr.yield %z : i32
  }
  %3 = arr.reduce commutative [0, 1] (%x = %2 : tensor<?x?xi32>) from (%s = %c1_i32 : i32) -> tensor<?xi32> {
    %z = arith.muli %s, %x : i32
    arr.yield %z : i32
  }
  return %3 : tensor<?xi32>
}
