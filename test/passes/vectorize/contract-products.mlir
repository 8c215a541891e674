// RUN: arr-opt %s --arr-configure=cpu=x86-64-v3 --arr-contract-products | FileCheck %s
// RUN: arr-agree %s --passes arr-contract-products --native --fp contract

// A loop gives what its unrolled copy would.
// CHECK-LABEL: func.func @exact(
// CHECK-NOT:   arith.mulf
// CHECK:       combine (%[[SUM:.+]]: f64, %[[X:.+]]: f64, %[[Y:.+]]: f64)
// CHECK-NEXT:    math.fma %[[X]], %[[Y]], %[[SUM]]
func.func @exact(%a: tensor<40xf64>, %w: f64, %start: f64) -> f64 {
  %r = arr.fold ordered (%k < 40) from (%start : f64) {
    %x = arr.extract %a[%k] : tensor<40xf64>
    %term = arith.mulf %x, %w {arr.exact} : f64
    arr.yield %term : f64
  } combine (%s: f64, %t: f64) {
    %next = arith.addf %s, %t {arr.exact} : f64
    arr.yield %next : f64
  }
  return %r : f64
}

// CHECK-LABEL: func.func @shared(
// CHECK-NOT:   math.fma
func.func @shared(%x: f64, %y: f64) -> f64 attributes {arr.entry} {
  %product = arith.mulf %x, %y {arr.shared} : f64
  %r = arith.subf %product, %y : f64
  return %r : f64
}
