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
