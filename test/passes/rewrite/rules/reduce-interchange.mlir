// RUN: arr-opt %s --arr-rewrite='force=reduce-interchange explain' --verify-diagnostics -o /dev/null
// RUN: arr-agree %s --passes 'arr-rewrite{force=reduce-interchange}' --extents 0,1,3,6 --tolerance 1e-9

func.func @commutative(%a: tensor<?x?x?xi8> {test.special}, %start: tensor<?xi8> {test.special})
    -> tensor<?xi8> {
  %c1_i8 = arith.constant 1 : i8
  %0 = arr.reduce commutative [1, 0, 0] (%x = %a : tensor<?x?x?xi8>) from (%s = %c1_i8 : i8) -> tensor<?x?xi8> {
    %z = arith.muli %s, %x : i8
    arr.yield %z : i8
  }
  // expected-remark @below {{reduce-interchange}}
  %1 = arr.reduce commutative [0, 1] (%x = %0 : tensor<?x?xi8>) from (%s = %start : tensor<?xi8>) -> tensor<?xi8> {
    %z = arith.muli %s, %x : i8
    arr.yield %z : i8
  }
  return %1 : tensor<?xi8>
}

func.func @floats_from_zero(%a: tensor<?x?xf64> {test.special}) -> tensor<f64> {
  %c0_f64 = arith.constant 0.0 : f64
  %0 = arr.reduce commutative [0, 1] (%x = %a : tensor<?x?xf64>) from (%s = %c0_f64 : f64) -> tensor<?xf64> {
    %z = arith.addf %s, %x : f64
    arr.yield %z : f64
  }
  // expected-remark @below {{reduce-interchange}}
  %1 = arr.reduce commutative [1] (%x = %0 : tensor<?xf64>) from (%s = %c0_f64 : f64) -> tensor<f64> {
    %z = arith.addf %s, %x : f64
    arr.yield %z : f64
  }
  return %1 : tensor<f64>
}

func.func @associative(%a: tensor<?x?xi32> {test.special}) -> tensor<i32> {
  %c0_i32 = arith.constant 0 : i32
  %0 = arr.reduce associative [0, 1] (%x = %a : tensor<?x?xi32>) from (%s = %c0_i32 : i32) -> tensor<?xi32> {
    %z = arith.addi %s, %x : i32
    arr.yield %z : i32
  }
  %1 = arr.reduce commutative [1] (%x = %0 : tensor<?xi32>) from (%s = %c0_i32 : i32) -> tensor<i32> {
    %z = arith.addi %s, %x : i32
    arr.yield %z : i32
  }
  return %1 : tensor<i32>
}

func.func @other_operator(%a: tensor<?x?xi32> {test.special}) -> tensor<i32> {
  %c0_i32 = arith.constant 0 : i32
  %0 = arr.reduce commutative [0, 1] (%x = %a : tensor<?x?xi32>) from (%s = %c0_i32 : i32) -> tensor<?xi32> {
    %z = arith.xori %s, %x : i32
    arr.yield %z : i32
  }
  %1 = arr.reduce commutative [1] (%x = %0 : tensor<?xi32>) from (%s = %c0_i32 : i32) -> tensor<i32> {
    %z = arith.addi %s, %x : i32
    arr.yield %z : i32
  }
  return %1 : tensor<i32>
}

// The inner start value counts once for each row.
func.func @inner_start_counts(%a: tensor<?x?xf64> {test.special}) -> tensor<f64> {
  %c3_f64 = arith.constant 3.0 : f64
  %c0_f64 = arith.constant 0.0 : f64
  %0 = arr.reduce commutative [0, 1] (%x = %a : tensor<?x?xf64>) from (%s = %c3_f64 : f64) -> tensor<?xf64> {
    %z = arith.addf %s, %x : f64
    arr.yield %z : f64
  }
  %1 = arr.reduce commutative [1] (%x = %0 : tensor<?xf64>) from (%s = %c0_f64 : f64) -> tensor<f64> {
    %z = arith.addf %s, %x : f64
    arr.yield %z : f64
  }
  return %1 : tensor<f64>
}

// The inner +0 is all that keeps a sum of -0 from being -0.
func.func @sign_of_zero(%a: tensor<?x?xf64> {test.special}) -> tensor<f64> {
  %c0_f64 = arith.constant 0.0 : f64
  %cm0_f64 = arith.constant -0.0 : f64
  %0 = arr.reduce commutative [0, 1] (%x = %a : tensor<?x?xf64>) from (%s = %c0_f64 : f64) -> tensor<?xf64> {
    %z = arith.addf %s, %x : f64
    arr.yield %z : f64
  }
  %1 = arr.reduce commutative [1] (%x = %0 : tensor<?xf64>) from (%s = %cm0_f64 : f64) -> tensor<f64> {
    %z = arith.addf %s, %x : f64
    arr.yield %z : f64
  }
  return %1 : tensor<f64>
}
