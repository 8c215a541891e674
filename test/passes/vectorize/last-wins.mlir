// All the lanes assign one element, so the edges must not run after the interior.

// RUN: arr-opt %s --arr-configure=cpu=x86-64-v3 --arr-vectorize | FileCheck %s
// RUN: arr-agree %s --native

// CHECK: step %c4
func.func @main(%a: tensor<2xi8>) -> tensor<2xi8> {
  %c2 = arith.constant 2 : index
  %seven = arith.constant 7 : i8
  %zero = arith.constant 0 : i8
  %new = arr.update %a (%i < 2, %j < 11 lanes 4) : tensor<2xi8> {
    %is_early = arith.cmpi slt, %j, %c2 : index
    %x = scf.if %is_early -> i8 {
      scf.yield %seven : i8
    } else {
      scf.yield %zero : i8
    }
    arr.assign %x at [%i] : i8
  }
  return %new : tensor<2xi8>
}
