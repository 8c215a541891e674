// A power with a small constant exponent becomes products and a root, with the same special values.

// RUN: arr-opt %s --arr-fuse | FileCheck %s --check-prefixes=CHECK,EXACT
// RUN: arr-opt %s --arr-configure=fp=fast --arr-fuse | FileCheck %s --check-prefixes=CHECK,FAST
// RUN: arr-agree %s --passes arr-fuse --native --fp contract
// RUN: arr-agree %s --passes arr-fuse --native --fp fast

// CHECK-LABEL: @square(
// CHECK: arith.mulf %[[X:.*]], %[[X]] {arr.exact}
// CHECK-NEXT: arr.yield
func.func @square(%a: tensor<67xf32> {test.special}) -> tensor<67xf32> {
  %exponent = arith.constant 2 : i32
  %r = arr.generate (%i < 67) -> tensor<67xf32> {
    %x = arr.extract %a[%i] : tensor<67xf32>
    %y = math.fpowi %x, %exponent : f32, i32
    arr.yield %y : f32
  }
  return %r : tensor<67xf32>
}

// CHECK-LABEL: @cube(
// CHECK-COUNT-2: arith.mulf
// CHECK-NEXT: arr.yield
func.func @cube(%a: tensor<67xf32> {test.special}) -> tensor<67xf32> {
  %exponent = arith.constant 3.0 : f32
  %r = arr.generate (%i < 67) -> tensor<67xf32> {
    %x = arr.extract %a[%i] : tensor<67xf32>
    %y = math.powf %x, %exponent : f32
    arr.yield %y : f32
  }
  return %r : tensor<67xf32>
}

// CHECK-LABEL: @one(
// CHECK-NOT: math.
func.func @one(%a: tensor<67xf32> {test.special}) -> tensor<67xf32> {
  %exponent = arith.constant 0.0 : f32
  %r = arr.generate (%i < 67) -> tensor<67xf32> {
    %x = arr.extract %a[%i] : tensor<67xf32>
    %y = math.powf %x, %exponent : f32
    arr.yield %y : f32
  }
  return %r : tensor<67xf32>
}

// CHECK-LABEL: @reciprocal(
// CHECK: arith.divf
func.func @reciprocal(%a: tensor<67xf32> {test.special}) -> tensor<67xf32> {
  %exponent = arith.constant -1 : i32
  %r = arr.generate (%i < 67) -> tensor<67xf32> {
    %x = arr.extract %a[%i] : tensor<67xf32>
    %y = math.fpowi %x, %exponent : f32, i32
    arr.yield %y : f32
  }
  return %r : tensor<67xf32>
}

// CHECK-LABEL: @root(
// CHECK: math.sqrt
// CHECK-NEXT: arr.yield
func.func @root(%a: tensor<67xf32> {test.special}) -> tensor<67xf32> {
  %exponent = arith.constant 0.5 : f32
  %r = arr.generate (%i < 67) -> tensor<67xf32> {
    %x = arr.extract %a[%i] : tensor<67xf32>
    %y = math.powf %x, %exponent : f32
    arr.yield %y : f32
  }
  return %r : tensor<67xf32>
}

// CHECK-LABEL: @inverse_root(
// CHECK: math.sqrt
// CHECK: arith.divf
func.func @inverse_root(%a: tensor<67xf32> {test.special}) -> tensor<67xf32> {
  %exponent = arith.constant -0.5 : f32
  %r = arr.generate (%i < 67) -> tensor<67xf32> {
    %x = arr.extract %a[%i] : tensor<67xf32>
    %y = math.powf %x, %exponent : f32
    arr.yield %y : f32
  }
  return %r : tensor<67xf32>
}

// CHECK-LABEL: @cubed_root(
// CHECK: math.sqrt
// CHECK-NEXT: arith.mulf
func.func @cubed_root(%a: tensor<67xf32> {test.special}) -> tensor<67xf32> {
  %exponent = arith.constant 1.5 : f32
  %r = arr.generate (%i < 67) -> tensor<67xf32> {
    %x = arr.extract %a[%i] : tensor<67xf32>
    %y = math.powf %x, %exponent : f32
    arr.yield %y : f32
  }
  return %r : tensor<67xf32>
}

// CHECK-LABEL: @inverse_square(
// The square may overflow where its reciprocal is not yet zero.
// EXACT: math.powf
// FAST: arith.divf
func.func @inverse_square(%a: tensor<67xf32> {test.special}) -> tensor<67xf32> {
  %exponent = arith.constant -2.0 : f32
  %r = arr.generate (%i < 67) -> tensor<67xf32> {
    %x = arr.extract %a[%i] : tensor<67xf32>
    %y = math.powf %x, %exponent : f32
    arr.yield %y : f32
  }
  return %r : tensor<67xf32>
}

// CHECK-LABEL: @seventh(
// EXACT: math.fpowi
// FAST-COUNT-4: arith.mulf
func.func @seventh(%a: tensor<67xf32> {test.special}) -> tensor<67xf32> {
  %exponent = arith.constant 7 : i32
  %r = arr.generate (%i < 67) -> tensor<67xf32> {
    %x = arr.extract %a[%i] : tensor<67xf32>
    %y = math.fpowi %x, %exponent : f32, i32
    arr.yield %y : f32
  }
  return %r : tensor<67xf32>
}

// CHECK-LABEL: @large(
// CHECK: math.powf
func.func @large(%a: tensor<67xf32> {test.special}) -> tensor<67xf32> {
  %exponent = arith.constant 17.0 : f32
  %r = arr.generate (%i < 67) -> tensor<67xf32> {
    %x = arr.extract %a[%i] : tensor<67xf32>
    %y = math.powf %x, %exponent : f32
    arr.yield %y : f32
  }
  return %r : tensor<67xf32>
}

// CHECK-LABEL: @other(
// CHECK: math.powf
func.func @other(%a: tensor<67xf32> {test.special}) -> tensor<67xf32> {
  %exponent = arith.constant 1.25 : f32
  %r = arr.generate (%i < 67) -> tensor<67xf32> {
    %x = arr.extract %a[%i] : tensor<67xf32>
    %y = math.powf %x, %exponent : f32
    arr.yield %y : f32
  }
  return %r : tensor<67xf32>
}
