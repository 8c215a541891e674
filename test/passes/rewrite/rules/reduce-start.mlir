// RUN: arr-opt %s --arr-rewrite='force=reduce-start explain' --verify-diagnostics -o /dev/null
// RUN: arr-agree %s --passes 'arr-rewrite{force=reduce-start}' --extents 0,1,3,6 --tolerance 1e-9

func.func @array(%a: tensor<?x?xi8> {test.special}, %start: tensor<?xi8> {test.special}) -> tensor<?xi8> {
  // expected-remark @below {{reduce-start}}
  %0 = arr.reduce commutative [0, 1] (%x = %a : tensor<?x?xi8>) from (%s = %start : tensor<?xi8>) -> tensor<?xi8> {
    %z = arith.maxsi %s, %x : i8
    arr.yield %z : i8
  }
  return %0 : tensor<?xi8>
}

func.func @floats(%a: tensor<?xf64> {test.special}) -> tensor<f64> {
  %c3_f64 = arith.constant 3.0 : f64
  // expected-remark @below {{reduce-start}}
  %0 = arr.reduce commutative [1] (%x = %a : tensor<?xf64>) from (%s = %c3_f64 : f64) -> tensor<f64> {
    %z = arith.addf %s, %x fastmath<reassoc,nsz> : f64
    arr.yield %z : f64
  }
  return %0 : tensor<f64>
}

func.func @no_flags(%a: tensor<?xf64> {test.special}) -> tensor<f64> {
  %c3_f64 = arith.constant 3.0 : f64
  %0 = arr.reduce commutative [1] (%x = %a : tensor<?xf64>) from (%s = %c3_f64 : f64) -> tensor<f64> {
    %z = arith.addf %s, %x : f64
    arr.yield %z : f64
  }
  return %0 : tensor<f64>
}

func.func @ordered(%a: tensor<?xi32> {test.special}) -> tensor<i32> {
  %c3_i32 = arith.constant 3 : i32
  %0 = arr.reduce ordered [1] (%x = %a : tensor<?xi32>) from (%s = %c3_i32 : i32) -> tensor<i32> {
    %z = arith.addi %s, %x : i32
    arr.yield %z : i32
  }
  return %0 : tensor<i32>
}

func.func @identity(%a: tensor<?xi32> {test.special}) -> tensor<i32> {
  %c0_i32 = arith.constant 0 : i32
  %0 = arr.reduce commutative [1] (%x = %a : tensor<?xi32>) from (%s = %c0_i32 : i32) -> tensor<i32> {
    %z = arith.addi %s, %x : i32
    arr.yield %z : i32
  }
  return %0 : tensor<i32>
}
