// A loop that records a row on each of an unknown number of trips. Its interchange is priced, and dropped without a trace.

// RUN: arr-opt %s --arr-configure='cpu=x86-64-v3' --arr-fuse | FileCheck %s
// RUN: arr-agree %s --passes arr-fuse --native

// CHECK: scf.for
// CHECK: arr.update
func.func @main(%log: tensor<?x64xi8>, %row: tensor<64xi8>) -> tensor<?x64xi8> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %n = arr.dim %log, 0 : tensor<?x64xi8>
  %all = scf.for %t = %c0 to %n step %c1 iter_args(%old = %log) -> tensor<?x64xi8> {
    %new = arr.update %old (%i < 64) : tensor<?x64xi8> {
      %x = arr.extract %row[%i] : tensor<64xi8>
      arr.assign %x at [%t, %i] : i8
    }
    scf.yield %new : tensor<?x64xi8>
  }
  return %all : tensor<?x64xi8>
}

// The sum couples the recurrences, so they cannot run one after another.
// CHECK-LABEL: @coupled
// CHECK-NOT: arr.generate
// CHECK: scf.for
func.func @coupled(%start: tensor<32xi32>, %log: tensor<2000x32xi32>) -> (tensor<32xi32>, tensor<2000x32xi32>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %steps = arith.constant 2000 : index
  %zero = arith.constant 0 : i32
  %all:2 = scf.for %t = %c0 to %steps step %c1 iter_args(%x = %start, %old = %log) -> (tensor<32xi32>, tensor<2000x32xi32>) {
    %y = arr.generate (%i < 32) -> tensor<32xi32> {
      %own = arr.extract %x[%i] : tensor<32xi32>
      %next = arith.muli %own, %own : i32
      arr.yield %next : i32
    }
    %sum = arr.fold commutative (%k < 8) from (%zero : i32) {
      %term = arr.extract %y[%k] : tensor<32xi32>
      arr.yield %term : i32
    } combine (%a: i32, %b: i32) {
      %next = arith.addi %a, %b : i32
      arr.yield %next : i32
    }
    %new = arr.update %old (%i < 32) : tensor<2000x32xi32> {
      %own = arr.extract %y[%i] : tensor<32xi32>
      %scaled = arith.muli %own, %sum : i32
      arr.assign %scaled at [%t, %i] : i32
    }
    scf.yield %y, %new : tensor<32xi32>, tensor<2000x32xi32>
  }
  return %all#0, %all#1 : tensor<32xi32>, tensor<2000x32xi32>
}
