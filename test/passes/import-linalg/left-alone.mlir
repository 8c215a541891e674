// What has no counterpart in arr stays valid, for its owner to lower.

// RUN: arr-opt %s --arr-import-linalg --allow-unregistered-dialect | FileCheck %s

// CHECK-LABEL: @wide_sum
// CHECK: scf.parallel
func.func @wide_sum(%x: f80, %n: index) -> f80 {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %sum = scf.parallel (%i) = (%c0) to (%n) step (%c1) init (%x) -> f80 {
    scf.reduce(%x : f80) {
    ^bb0(%total: f80, %term: f80):
      %next = arith.addf %total, %term : f80
      scf.reduce.return %next : f80
    }
  }
  return %sum : f80
}

// CHECK-LABEL: @foreign_unsigned() -> tensor<2xi8>
// CHECK: %[[BYTES:.*]] = "host.read"() : () -> tensor<2xui8>
// CHECK: %[[CAST:.*]] = builtin.unrealized_conversion_cast %[[BYTES]] : tensor<2xui8> to tensor<2xi8>
// CHECK: arr.map (%{{.*}} = %[[CAST]] : tensor<2xi8>)
func.func @foreign_unsigned() -> tensor<2xui8> {
  %bytes = "host.read"() : () -> tensor<2xui8>
  %signless = builtin.unrealized_conversion_cast %bytes : tensor<2xui8> to tensor<2xi8>
  %twice = arith.addi %signless, %signless : tensor<2xi8>
  %result = builtin.unrealized_conversion_cast %twice : tensor<2xi8> to tensor<2xui8>
  return %result : tensor<2xui8>
}
