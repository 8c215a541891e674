// ([011]sum) B, from section 3 of Shafarenko's paper, sums over j and k. Section 7 writes it as Map_m (Γc (+) 0).

// RUN: arr-opt %s --arr-infer-symmetry | FileCheck %s
// RUN: arr-run %s --interpret | FileCheck %s --check-prefix=VALUES
// RUN: arr-run %s | FileCheck %s --check-prefix=VALUES

// VALUES-COUNT-2: [35 53]
func.func @main() -> (tensor<2xi32>, tensor<2xi32>) {
  %b = arith.constant dense<[[[3, 1, 4], [9, 9, 9]], [[5, 9, 12], [9, 9, 9]]]> : tensor<2x2x3xi32>
  %r = call @reduction(%b) : (tensor<2x2x3xi32>) -> tensor<2xi32>
  %m = call @oriented_map(%b) : (tensor<2x2x3xi32>) -> tensor<2xi32>
  return %r, %m : tensor<2xi32>, tensor<2xi32>
}

// Γc uses its axes as a bag, and the other axis is not touched.
// CHECK-LABEL: func.func @reduction(
// CHECK: arr.upgrade {{.*}} #arr.facts<access = [locator, collector, collector]>>
// CHECK: arr.reduce commutative [0, 1, 1] {{.*}} -> tensor<2xi32> {
func.func @reduction(%b: tensor<2x2x3xi32>) -> tensor<2xi32> {
  %zero = arith.constant 0 : i32
  %v = arr.reduce commutative [0, 1, 1] (%x = %b : tensor<2x2x3xi32>) from (%s = %zero : i32) -> tensor<2xi32> {
    %t = arith.addi %s, %x : i32
    arr.yield %t : i32
  }
  return %v : tensor<2xi32>
}

// An oriented map needs of its input what its function needs.
// CHECK-LABEL: func.func @oriented_map(
// CHECK: arr.upgrade {{.*}} #arr.facts<access = [locator, collector, collector]>>
// CHECK: arr.map [0, 1, 1] {{.*}} -> tensor<2xi32> {
func.func @oriented_map(%b: tensor<2x2x3xi32>) -> tensor<2xi32> {
  %zero = arith.constant 0 : i32
  %v = arr.map [0, 1, 1] (%plane = %b : tensor<2x2x3xi32>) -> tensor<2xi32> {
    %sum = arr.reduce commutative [1, 1] (%x = %plane : tensor<2x3xi32>) from (%s = %zero : i32) -> tensor<i32> {
      %t = arith.addi %s, %x : i32
      arr.yield %t : i32
    }
    %e = arr.extract %sum[] : tensor<i32>
    arr.yield %e : i32
  }
  return %v : tensor<2xi32>
}
