// RUN: arr-opt %s --arr-rewrite='force=rebracket explain' --verify-diagnostics -o /dev/null
// RUN: arr-agree %s --passes 'arr-rewrite{force=rebracket}' --extents 0,1,3,6 --tolerance 1e-9

func.func @chain(
    %a: tensor<?x2xi8> {test.special},
    %b: tensor<3x?xi8> {test.special},
    %c: tensor<?x?xi8> {test.special}) -> tensor<?x?xi8> {
  %c0_i8 = arith.constant 0 : i8
  %b_1 = arr.dim %b, 1 : tensor<3x?xi8>
  %0 = arr.orient %a [1, 1, 0] to [%b_1] : tensor<?x2xi8> -> tensor<?x2x?xi8>
  %a_0 = arr.dim %a, 0 : tensor<?x2xi8>
  %1 = arr.orient %b [0, 1, 1] to [%a_0] : tensor<3x?xi8> -> tensor<?x3x?xi8>
  %2 = arr.map (%x = %0 : tensor<?x2x?xi8>, %y = %1 : tensor<?x3x?xi8>) -> tensor<?x2x?xi8> {
    %z = arith.muli %x, %y : i8
    arr.yield %z : i8
  }
  %3 = arr.reduce commutative [0, 1, 0] (%x = %2 : tensor<?x2x?xi8>) from (%s = %c0_i8 : i8) -> tensor<?x?xi8> {
    %z = arith.addi %s, %x : i8
    arr.yield %z : i8
  }
  %c_1 = arr.dim %c, 1 : tensor<?x?xi8>
  %4 = arr.orient %3 [1, 1, 0] to [%c_1] : tensor<?x?xi8> -> tensor<?x?x?xi8>
  %v3_0 = arr.dim %3, 0 : tensor<?x?xi8>
  %5 = arr.orient %c [0, 1, 1] to [%v3_0] : tensor<?x?xi8> -> tensor<?x?x?xi8>
  %6 = arr.map (%x = %4 : tensor<?x?x?xi8>, %y = %5 : tensor<?x?x?xi8>) -> tensor<?x?x?xi8> {
    %z = arith.muli %x, %y : i8
    arr.yield %z : i8
  }
  // expected-remark @below {{rebracket}}
  %7 = arr.reduce commutative [0, 1, 0] (%x = %6 : tensor<?x?x?xi8>) from (%s = %c0_i8 : i8) -> tensor<?x?xi8> {
    %z = arith.addi %s, %x : i8
    arr.yield %z : i8
  }
  return %7 : tensor<?x?xi8>
}

func.func @or_and(%a: tensor<?xi8> {test.special}, %b: tensor<?xi8> {test.special}) -> tensor<?xi8> {
  %c0_i8 = arith.constant 0 : i8
  %b_0 = arr.dim %b, 0 : tensor<?xi8>
  %0 = arr.orient %a [1, 0] to [%b_0] : tensor<?xi8> -> tensor<?x?xi8>
  %a_0 = arr.dim %a, 0 : tensor<?xi8>
  %1 = arr.orient %b [0, 1] to [%a_0] : tensor<?xi8> -> tensor<?x?xi8>
  %2 = arr.map (%x = %0 : tensor<?x?xi8>, %y = %1 : tensor<?x?xi8>) -> tensor<?x?xi8> {
    %z = arith.andi %x, %y : i8
    arr.yield %z : i8
  }
  // expected-remark @below {{rebracket}}
  %3 = arr.reduce commutative [0, 1] (%x = %2 : tensor<?x?xi8>) from (%s = %c0_i8 : i8) -> tensor<?xi8> {
    %z = arith.ori %s, %x : i8
    arr.yield %z : i8
  }
  return %3 : tensor<?xi8>
}

func.func @xor_and(%a: tensor<?xi8> {test.special}, %b: tensor<?xi8> {test.special}) -> tensor<?xi8> {
  %c0_i8 = arith.constant 0 : i8
  %b_0 = arr.dim %b, 0 : tensor<?xi8>
  %0 = arr.orient %a [1, 0] to [%b_0] : tensor<?xi8> -> tensor<?x?xi8>
  %a_0 = arr.dim %a, 0 : tensor<?xi8>
  %1 = arr.orient %b [0, 1] to [%a_0] : tensor<?xi8> -> tensor<?x?xi8>
  %2 = arr.map (%x = %0 : tensor<?x?xi8>, %y = %1 : tensor<?x?xi8>) -> tensor<?x?xi8> {
    %z = arith.andi %x, %y : i8
    arr.yield %z : i8
  }
  // expected-remark @below {{rebracket}}
  %3 = arr.reduce commutative [0, 1] (%x = %2 : tensor<?x?xi8>) from (%s = %c0_i8 : i8) -> tensor<?xi8> {
    %z = arith.xori %s, %x : i8
    arr.yield %z : i8
  }
  return %3 : tensor<?xi8>
}

func.func @and_or(%a: tensor<?xi8> {test.special}, %b: tensor<?xi8> {test.special}) -> tensor<?xi8> {
  %cm1_i8 = arith.constant -1 : i8
  %b_0 = arr.dim %b, 0 : tensor<?xi8>
  %0 = arr.orient %a [1, 0] to [%b_0] : tensor<?xi8> -> tensor<?x?xi8>
  %a_0 = arr.dim %a, 0 : tensor<?xi8>
  %1 = arr.orient %b [0, 1] to [%a_0] : tensor<?xi8> -> tensor<?x?xi8>
  %2 = arr.map (%x = %0 : tensor<?x?xi8>, %y = %1 : tensor<?x?xi8>) -> tensor<?x?xi8> {
    %z = arith.ori %x, %y : i8
    arr.yield %z : i8
  }
  // expected-remark @below {{rebracket}}
  %3 = arr.reduce commutative [0, 1] (%x = %2 : tensor<?x?xi8>) from (%s = %cm1_i8 : i8) -> tensor<?xi8> {
    %z = arith.andi %s, %x : i8
    arr.yield %z : i8
  }
  return %3 : tensor<?xi8>
}

func.func @max_min(%a: tensor<?xi8> {test.special}, %b: tensor<?xi8> {test.special}) -> tensor<?xi8> {
  %cm128_i8 = arith.constant -128 : i8
  %b_0 = arr.dim %b, 0 : tensor<?xi8>
  %0 = arr.orient %a [1, 0] to [%b_0] : tensor<?xi8> -> tensor<?x?xi8>
  %a_0 = arr.dim %a, 0 : tensor<?xi8>
  %1 = arr.orient %b [0, 1] to [%a_0] : tensor<?xi8> -> tensor<?x?xi8>
  %2 = arr.map (%x = %0 : tensor<?x?xi8>, %y = %1 : tensor<?x?xi8>) -> tensor<?x?xi8> {
    %z = arith.minsi %x, %y : i8
    arr.yield %z : i8
  }
  // expected-remark @below {{rebracket}}
  %3 = arr.reduce commutative [0, 1] (%x = %2 : tensor<?x?xi8>) from (%s = %cm128_i8 : i8) -> tensor<?xi8> {
    %z = arith.maxsi %s, %x : i8
    arr.yield %z : i8
  }
  return %3 : tensor<?xi8>
}

func.func @min_max(%a: tensor<?xi8> {test.special}, %b: tensor<?xi8> {test.special}) -> tensor<?xi8> {
  %c127_i8 = arith.constant 127 : i8
  %b_0 = arr.dim %b, 0 : tensor<?xi8>
  %0 = arr.orient %a [1, 0] to [%b_0] : tensor<?xi8> -> tensor<?x?xi8>
  %a_0 = arr.dim %a, 0 : tensor<?xi8>
  %1 = arr.orient %b [0, 1] to [%a_0] : tensor<?xi8> -> tensor<?x?xi8>
  %2 = arr.map (%x = %0 : tensor<?x?xi8>, %y = %1 : tensor<?x?xi8>) -> tensor<?x?xi8> {
    %z = arith.maxsi %x, %y : i8
    arr.yield %z : i8
  }
  // expected-remark @below {{rebracket}}
  %3 = arr.reduce commutative [0, 1] (%x = %2 : tensor<?x?xi8>) from (%s = %c127_i8 : i8) -> tensor<?xi8> {
    %z = arith.minsi %s, %x : i8
    arr.yield %z : i8
  }
  return %3 : tensor<?xi8>
}

func.func @unsigned_max_min(%a: tensor<?xi8> {test.special}, %b: tensor<?xi8> {test.special})
    -> tensor<?xi8> {
  %c0_i8 = arith.constant 0 : i8
  %b_0 = arr.dim %b, 0 : tensor<?xi8>
  %0 = arr.orient %a [1, 0] to [%b_0] : tensor<?xi8> -> tensor<?x?xi8>
  %a_0 = arr.dim %a, 0 : tensor<?xi8>
  %1 = arr.orient %b [0, 1] to [%a_0] : tensor<?xi8> -> tensor<?x?xi8>
  %2 = arr.map (%x = %0 : tensor<?x?xi8>, %y = %1 : tensor<?x?xi8>) -> tensor<?x?xi8> {
    %z = arith.minui %x, %y : i8
    arr.yield %z : i8
  }
  // expected-remark @below {{rebracket}}
  %3 = arr.reduce commutative [0, 1] (%x = %2 : tensor<?x?xi8>) from (%s = %c0_i8 : i8) -> tensor<?xi8> {
    %z = arith.maxui %s, %x : i8
    arr.yield %z : i8
  }
  return %3 : tensor<?xi8>
}

func.func @unsigned_min_max(%a: tensor<?xi8> {test.special}, %b: tensor<?xi8> {test.special})
    -> tensor<?xi8> {
  %cm1_i8 = arith.constant -1 : i8
  %b_0 = arr.dim %b, 0 : tensor<?xi8>
  %0 = arr.orient %a [1, 0] to [%b_0] : tensor<?xi8> -> tensor<?x?xi8>
  %a_0 = arr.dim %a, 0 : tensor<?xi8>
  %1 = arr.orient %b [0, 1] to [%a_0] : tensor<?xi8> -> tensor<?x?xi8>
  %2 = arr.map (%x = %0 : tensor<?x?xi8>, %y = %1 : tensor<?x?xi8>) -> tensor<?x?xi8> {
    %z = arith.maxui %x, %y : i8
    arr.yield %z : i8
  }
  // expected-remark @below {{rebracket}}
  %3 = arr.reduce commutative [0, 1] (%x = %2 : tensor<?x?xi8>) from (%s = %cm1_i8 : i8) -> tensor<?xi8> {
    %z = arith.minui %s, %x : i8
    arr.yield %z : i8
  }
  return %3 : tensor<?xi8>
}

func.func @max_plus(%a: tensor<?xf64>, %b: tensor<?xf64>) -> tensor<?xf64> {
  %lowest = arith.constant 0xFFF0000000000000 : f64
  %b_0 = arr.dim %b, 0 : tensor<?xf64>
  %0 = arr.orient %a [1, 0] to [%b_0] : tensor<?xf64> -> tensor<?x?xf64>
  %a_0 = arr.dim %a, 0 : tensor<?xf64>
  %1 = arr.orient %b [0, 1] to [%a_0] : tensor<?xf64> -> tensor<?x?xf64>
  %2 = arr.map (%x = %0 : tensor<?x?xf64>, %y = %1 : tensor<?x?xf64>) -> tensor<?x?xf64> {
    %z = arith.addf %x, %y fastmath<reassoc,nsz> : f64
    arr.yield %z : f64
  }
  // expected-remark @below {{rebracket}}
  %3 = arr.reduce commutative [0, 1] (%x = %2 : tensor<?x?xf64>) from (%s = %lowest : f64) -> tensor<?xf64> {
    %z = arith.maximumf %s, %x fastmath<reassoc,nsz> : f64
    arr.yield %z : f64
  }
  return %3 : tensor<?xf64>
}

// The sum is zero, whatever the factor.
func.func @empty_sum_of_infinities(%a: tensor<9xf64> {test.special}, %b: tensor<?xf64> {test.extents = [0]})
    -> tensor<9xf64> {
  %c0_f64 = arith.constant 0.0 : f64
  %b_0 = arr.dim %b, 0 : tensor<?xf64>
  %0 = arr.orient %a [1, 0] to [%b_0] : tensor<9xf64> -> tensor<9x?xf64>
  %1 = arr.orient %b [0, 1] to [9] : tensor<?xf64> -> tensor<9x?xf64>
  %2 = arr.map (%x = %0 : tensor<9x?xf64>, %y = %1 : tensor<9x?xf64>) -> tensor<9x?xf64> {
    %z = arith.mulf %x, %y fastmath<reassoc,nsz> : f64
    arr.yield %z : f64
  }
  // expected-remark @below {{rebracket}}
  %3 = arr.reduce commutative [0, 1] (%x = %2 : tensor<9x?xf64>) from (%s = %c0_f64 : f64) -> tensor<9xf64> {
    %z = arith.addf %s, %x fastmath<reassoc,nsz> : f64
    arr.yield %z : f64
  }
  return %3 : tensor<9xf64>
}

// A sum that wraps is not monotonic.
func.func @wrapping_max_plus(%a: tensor<?xi8> {test.special}) -> tensor<?xi8> {
  %cm128_i8 = arith.constant -128 : i8
  %a_0 = arr.dim %a, 0 : tensor<?xi8>
  %0 = arr.orient %a [1, 0] to [%a_0] : tensor<?xi8> -> tensor<?x?xi8>
  %1 = arr.orient %a [0, 1] to [%a_0] : tensor<?xi8> -> tensor<?x?xi8>
  %2 = arr.map (%x = %0 : tensor<?x?xi8>, %y = %1 : tensor<?x?xi8>) -> tensor<?x?xi8> {
    %z = arith.addi %x, %y : i8
    arr.yield %z : i8
  }
  %3 = arr.reduce commutative [0, 1] (%x = %2 : tensor<?x?xi8>) from (%s = %cm128_i8 : i8) -> tensor<?xi8> {
    %z = arith.maxsi %s, %x : i8
    arr.yield %z : i8
  }
  return %3 : tensor<?xi8>
}

func.func @product_has_no_flags(%a: tensor<?xf64> {test.special}) -> tensor<?xf64> {
  %c0_f64 = arith.constant 0.0 : f64
  %a_0 = arr.dim %a, 0 : tensor<?xf64>
  %0 = arr.orient %a [1, 0] to [%a_0] : tensor<?xf64> -> tensor<?x?xf64>
  %1 = arr.orient %a [0, 1] to [%a_0] : tensor<?xf64> -> tensor<?x?xf64>
  %2 = arr.map (%x = %0 : tensor<?x?xf64>, %y = %1 : tensor<?x?xf64>) -> tensor<?x?xf64> {
    %z = arith.mulf %x, %y : f64
    arr.yield %z : f64
  }
  %3 = arr.reduce commutative [0, 1] (%x = %2 : tensor<?x?xf64>) from (%s = %c0_f64 : f64) -> tensor<?xf64> {
    %z = arith.addf %s, %x fastmath<reassoc,nsz> : f64
    arr.yield %z : f64
  }
  return %3 : tensor<?xf64>
}

// An infinity times an empty sum is NaN, which only nnan lets a rule lose.
func.func @inner_sum_may_be_empty(
    %a: tensor<2x?xf64> {test.special},
    %b: tensor<?x3xf64> {test.special},
    %v: tensor<3xf64> {test.special}) -> tensor<2xf64> {
  %c0_f64 = arith.constant 0.0 : f64
  %0 = arr.orient %a [1, 1, 0] to [3] : tensor<2x?xf64> -> tensor<2x?x3xf64>
  %1 = arr.orient %b [0, 1, 1] to [2] : tensor<?x3xf64> -> tensor<2x?x3xf64>
  %2 = arr.map (%x = %0 : tensor<2x?x3xf64>, %y = %1 : tensor<2x?x3xf64>) -> tensor<2x?x3xf64> {
    %z = arith.mulf %x, %y fastmath<reassoc,nsz> : f64
    arr.yield %z : f64
  }
  %3 = arr.reduce commutative [0, 1, 0] (%x = %2 : tensor<2x?x3xf64>) from (%s = %c0_f64 : f64) -> tensor<2x3xf64> {
    %z = arith.addf %s, %x fastmath<reassoc,nsz> : f64
    arr.yield %z : f64
  }
  %4 = arr.orient %v [0, 1] to [2] : tensor<3xf64> -> tensor<2x3xf64>
  %5 = arr.map (%x = %3 : tensor<2x3xf64>, %y = %4 : tensor<2x3xf64>) -> tensor<2x3xf64> {
    %z = arith.mulf %x, %y fastmath<reassoc,nsz> : f64
    arr.yield %z : f64
  }
  %6 = arr.reduce commutative [0, 1] (%x = %5 : tensor<2x3xf64>) from (%s = %c0_f64 : f64) -> tensor<2xf64> {
    %z = arith.addf %s, %x fastmath<reassoc,nsz> : f64
    arr.yield %z : f64
  }
  return %6 : tensor<2xf64>
}

func.func @inner_sum_is_not_separable(%a: tensor<?x?xi32> {test.special}, %v: tensor<?xi32> {test.special})
    -> tensor<?xi32> {
  %c0_i32 = arith.constant 0 : i32
  %a_0 = arr.dim %a, 0 : tensor<?x?xi32>
  %0 = arr.orient %v [0, 1] to [%a_0] : tensor<?xi32> -> tensor<?x?xi32>
  %1 = arr.map (%x = %a : tensor<?x?xi32>, %y = %0 : tensor<?x?xi32>) -> tensor<?x?xi32> {
    %z = arith.muli %x, %y : i32
    arr.yield %z : i32
  }
  %2 = arr.reduce commutative [0, 1] (%x = %1 : tensor<?x?xi32>) from (%s = %c0_i32 : i32) -> tensor<?xi32> {
    %z = arith.addi %s, %x : i32
    arr.yield %z : i32
  }
  %3 = arr.orient %2 [0, 1] to [%a_0] : tensor<?xi32> -> tensor<?x?xi32>
  %4 = arr.map (%x = %a : tensor<?x?xi32>, %y = %3 : tensor<?x?xi32>) -> tensor<?x?xi32> {
    %z = arith.muli %x, %y : i32
    arr.yield %z : i32
  }
  %5 = arr.reduce commutative [0, 1] (%x = %4 : tensor<?x?xi32>) from (%s = %c0_i32 : i32) -> tensor<?xi32> {
    %z = arith.addi %s, %x : i32
    arr.yield %z : i32
  }
  return %5 : tensor<?xi32>
}

func.func @one_bracketing(%a: tensor<?x?xi32> {test.special}) -> tensor<?x?xi32> {
  %c0_i32 = arith.constant 0 : i32
  %a_1 = arr.dim %a, 1 : tensor<?x?xi32>
  %0 = arr.orient %a [1, 1, 0] to [%a_1] : tensor<?x?xi32> -> tensor<?x?x?xi32>
  %a_0 = arr.dim %a, 0 : tensor<?x?xi32>
  %1 = arr.orient %a [0, 1, 1] to [%a_0] : tensor<?x?xi32> -> tensor<?x?x?xi32>
  %2 = arr.map (%x = %0 : tensor<?x?x?xi32>, %y = %1 : tensor<?x?x?xi32>) -> tensor<?x?x?xi32> {
    %z = arith.muli %x, %y : i32
    arr.yield %z : i32
  }
  %3 = arr.reduce commutative [0, 1, 0] (%x = %2 : tensor<?x?x?xi32>) from (%s = %c0_i32 : i32) -> tensor<?x?xi32> {
    %z = arith.addi %s, %x : i32
    arr.yield %z : i32
  }
  return %3 : tensor<?x?xi32>
}
