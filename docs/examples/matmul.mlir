// A matrix product as "broadcast, multiply and sum". The array of all the products is never stored.
//
// RUN: arr-agree %s --native --fp contract --extents 0,1,7,70
// RUN: arr-opt %s --arr-pipeline | mlir-translate --mlir-to-llvmir | FileCheck %s
//
// CHECK: fmul contract <{{[0-9]+}} x float>

func.func @main(%a: tensor<?x?xf32>, %b: tensor<?x?xf32>) -> tensor<?x?xf32> {
  %zero = arith.constant 0.0 : f32
  // The axes are i, k and j. A 0 in a mask is an axis along which the array repeats.
  %left = arr.orient %a [1, 1, 0] : tensor<?x?xf32> -> tensor<?x?x?xf32>
  %right = arr.orient %b [0, 1, 1] : tensor<?x?xf32> -> tensor<?x?x?xf32>
  %products = arr.map (%x = %left : tensor<?x?x?xf32>, %y = %right : tensor<?x?x?xf32>) -> tensor<?x?x?xf32> {
    %product = arith.mulf %x, %y : f32
    arr.yield %product : f32
  }
  %c = arr.reduce commutative [0, 1, 0] (%product = %products : tensor<?x?x?xf32>)
      from (%sum = %zero : f32) -> tensor<?x?xf32> {
    %next = arith.addf %sum, %product : f32
    arr.yield %next : f32
  }
  return %c : tensor<?x?xf32>
}
