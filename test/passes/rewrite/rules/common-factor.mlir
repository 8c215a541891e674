// RUN: arr-opt %s --arr-rewrite='force=common-factor explain' --verify-diagnostics -o /dev/null
// RUN: arr-agree %s --passes 'arr-rewrite{force=common-factor}' --extents 0,1,3,6 --tolerance 1e-9

func.func @difference(
    %m: tensor<?x4xi8> {test.special},
    %u: tensor<4xi8> {test.special},
    %v: tensor<4xi8> {test.special}) -> tensor<?xi8> {
  %c0_i8 = arith.constant 0 : i8
  %m_0 = arr.dim %m, 0 : tensor<?x4xi8>
  %0 = arr.orient %u [0, 1] to [%m_0] : tensor<4xi8> -> tensor<?x4xi8>
  %1 = arr.map (%x = %m : tensor<?x4xi8>, %y = %0 : tensor<?x4xi8>) -> tensor<?x4xi8> {
    %z = arith.muli %x, %y : i8
    arr.yield %z : i8
  }
  %2 = arr.reduce commutative [0, 1] (%x = %1 : tensor<?x4xi8>) from (%s = %c0_i8 : i8) -> tensor<?xi8> {
    %z = arith.addi %s, %x : i8
    arr.yield %z : i8
  }
  %3 = arr.orient %v [0, 1] to [%m_0] : tensor<4xi8> -> tensor<?x4xi8>
  %4 = arr.map (%x = %m : tensor<?x4xi8>, %y = %3 : tensor<?x4xi8>) -> tensor<?x4xi8> {
    %z = arith.muli %x, %y : i8
    arr.yield %z : i8
  }
  %5 = arr.reduce commutative [0, 1] (%x = %4 : tensor<?x4xi8>) from (%s = %c0_i8 : i8) -> tensor<?xi8> {
    %z = arith.addi %s, %x : i8
    arr.yield %z : i8
  }
  // expected-remark @below {{common-factor}}
  %6 = arr.map (%x = %2 : tensor<?xi8>, %y = %5 : tensor<?xi8>) -> tensor<?xi8> {
    %z = arith.subi %x, %y : i8
    arr.yield %z : i8
  }
  return %6 : tensor<?xi8>
}

func.func @floats(%m: tensor<?x4xf64>, %u: tensor<4xf64>, %v: tensor<4xf64>) -> tensor<?xf64> {
  %c0_f64 = arith.constant 0.0 : f64
  %m_0 = arr.dim %m, 0 : tensor<?x4xf64>
  %0 = arr.orient %u [0, 1] to [%m_0] : tensor<4xf64> -> tensor<?x4xf64>
  %1 = arr.map (%x = %m : tensor<?x4xf64>, %y = %0 : tensor<?x4xf64>) -> tensor<?x4xf64> {
    %z = arith.mulf %x, %y fastmath<reassoc,nsz> : f64
    arr.yield %z : f64
  }
  %2 = arr.reduce commutative [0, 1] (%x = %1 : tensor<?x4xf64>) from (%s = %c0_f64 : f64) -> tensor<?xf64> {
    %z = arith.addf %s, %x fastmath<reassoc,nsz> : f64
    arr.yield %z : f64
  }
  %3 = arr.orient %v [0, 1] to [%m_0] : tensor<4xf64> -> tensor<?x4xf64>
  %4 = arr.map (%x = %m : tensor<?x4xf64>, %y = %3 : tensor<?x4xf64>) -> tensor<?x4xf64> {
    %z = arith.mulf %x, %y fastmath<reassoc,nsz> : f64
    arr.yield %z : f64
  }
  %5 = arr.reduce commutative [0, 1] (%x = %4 : tensor<?x4xf64>) from (%s = %c0_f64 : f64) -> tensor<?xf64> {
    %z = arith.addf %s, %x fastmath<reassoc,nsz> : f64
    arr.yield %z : f64
  }
  // expected-remark @below {{common-factor}}
  %6 = arr.map (%x = %2 : tensor<?xf64>, %y = %5 : tensor<?xf64>) -> tensor<?xf64> {
    %z = arith.addf %x, %y fastmath<reassoc,nsz> : f64
    arr.yield %z : f64
  }
  return %6 : tensor<?xf64>
}

func.func @sum_has_no_flags(%m: tensor<?x4xf64>, %u: tensor<4xf64>, %v: tensor<4xf64>) -> tensor<?xf64> {
  %c0_f64 = arith.constant 0.0 : f64
  %m_0 = arr.dim %m, 0 : tensor<?x4xf64>
  %0 = arr.orient %u [0, 1] to [%m_0] : tensor<4xf64> -> tensor<?x4xf64>
  %1 = arr.map (%x = %m : tensor<?x4xf64>, %y = %0 : tensor<?x4xf64>) -> tensor<?x4xf64> {
    %z = arith.mulf %x, %y fastmath<reassoc,nsz> : f64
    arr.yield %z : f64
  }
  %2 = arr.reduce commutative [0, 1] (%x = %1 : tensor<?x4xf64>) from (%s = %c0_f64 : f64) -> tensor<?xf64> {
    %z = arith.addf %s, %x fastmath<reassoc,nsz> : f64
    arr.yield %z : f64
  }
  %3 = arr.orient %v [0, 1] to [%m_0] : tensor<4xf64> -> tensor<?x4xf64>
  %4 = arr.map (%x = %m : tensor<?x4xf64>, %y = %3 : tensor<?x4xf64>) -> tensor<?x4xf64> {
    %z = arith.mulf %x, %y fastmath<reassoc,nsz> : f64
    arr.yield %z : f64
  }
  %5 = arr.reduce commutative [0, 1] (%x = %4 : tensor<?x4xf64>) from (%s = %c0_f64 : f64) -> tensor<?xf64> {
    %z = arith.addf %s, %x fastmath<reassoc,nsz> : f64
    arr.yield %z : f64
  }
  %6 = arr.map (%x = %2 : tensor<?xf64>, %y = %5 : tensor<?xf64>) -> tensor<?xf64> {
    %z = arith.addf %x, %y : f64
    arr.yield %z : f64
  }
  return %6 : tensor<?xf64>
}

func.func @unequal_extents(
    %m: tensor<?x4xi8> {test.special},
    %u: tensor<4xi8> {test.special},
    %v: tensor<3xi8> {test.special}) -> tensor<?xi8> {
  %c0_i8 = arith.constant 0 : i8
  %m_0 = arr.dim %m, 0 : tensor<?x4xi8>
  %0 = arr.orient %u [0, 1] to [%m_0] : tensor<4xi8> -> tensor<?x4xi8>
  %1 = arr.map (%x = %m : tensor<?x4xi8>, %y = %0 : tensor<?x4xi8>) -> tensor<?x4xi8> {
    %z = arith.muli %x, %y : i8
    arr.yield %z : i8
  }
  %2 = arr.reduce commutative [0, 1] (%x = %1 : tensor<?x4xi8>) from (%s = %c0_i8 : i8) -> tensor<?xi8> {
    %z = arith.addi %s, %x : i8
    arr.yield %z : i8
  }
  %3 = arr.orient %v [0, 1] to [%m_0] : tensor<3xi8> -> tensor<?x3xi8>
  %4 = arr.map (%x = %m : tensor<?x4xi8>, %y = %3 : tensor<?x3xi8>) -> tensor<?x3xi8> {
    %z = arith.muli %x, %y : i8
    arr.yield %z : i8
  }
  %5 = arr.reduce commutative [0, 1] (%x = %4 : tensor<?x3xi8>) from (%s = %c0_i8 : i8) -> tensor<?xi8> {
    %z = arith.addi %s, %x : i8
    arr.yield %z : i8
  }
  %6 = arr.map (%x = %2 : tensor<?xi8>, %y = %5 : tensor<?xi8>) -> tensor<?xi8> {
    %z = arith.addi %x, %y : i8
    arr.yield %z : i8
  }
  return %6 : tensor<?xi8>
}

func.func @no_common_factor(
    %m: tensor<?x4xi8> {test.special},
    %n: tensor<?x4xi8> {test.special},
    %u: tensor<4xi8> {test.special},
    %v: tensor<4xi8> {test.special}) -> tensor<?xi8> {
  %c0_i8 = arith.constant 0 : i8
  %m_0 = arr.dim %m, 0 : tensor<?x4xi8>
  %0 = arr.orient %u [0, 1] to [%m_0] : tensor<4xi8> -> tensor<?x4xi8>
  %1 = arr.map (%x = %m : tensor<?x4xi8>, %y = %0 : tensor<?x4xi8>) -> tensor<?x4xi8> {
    %z = arith.muli %x, %y : i8
    arr.yield %z : i8
  }
  %2 = arr.reduce commutative [0, 1] (%x = %1 : tensor<?x4xi8>) from (%s = %c0_i8 : i8) -> tensor<?xi8> {
    %z = arith.addi %s, %x : i8
    arr.yield %z : i8
  }
  %n_0 = arr.dim %n, 0 : tensor<?x4xi8>
  %3 = arr.orient %v [0, 1] to [%n_0] : tensor<4xi8> -> tensor<?x4xi8>
  %4 = arr.map (%x = %n : tensor<?x4xi8>, %y = %3 : tensor<?x4xi8>) -> tensor<?x4xi8> {
    %z = arith.muli %x, %y : i8
    arr.yield %z : i8
  }
  %5 = arr.reduce commutative [0, 1] (%x = %4 : tensor<?x4xi8>) from (%s = %c0_i8 : i8) -> tensor<?xi8> {
    %z = arith.addi %s, %x : i8
    arr.yield %z : i8
  }
  %6 = arr.map (%x = %2 : tensor<?xi8>, %y = %5 : tensor<?xi8>) -> tensor<?xi8> {
    %z = arith.addi %x, %y : i8
    arr.yield %z : i8
  }
  return %6 : tensor<?xi8>
}
