// A quotient that fusion has copied stays a division in lanes, as its scalar copies do. Another becomes a product.

// RUN: arr-opt %s --arr-configure=fp=fast --arr-vectorize | FileCheck %s
// RUN: arr-agree %s --native --fp fast

// CHECK-LABEL: @copied
// CHECK: arith.divf {{.*}} : vector<8xf32>
func.func @copied(%a: tensor<16xf32>, %by: f32) -> tensor<16xf32> {
  %r = arr.generate (%i < 16 lanes 8) -> tensor<16xf32> {
    %x = arr.extract %a[%i] : tensor<16xf32>
    %y = arith.divf %x, %by {arr.exact} : f32
    arr.yield %y : f32
  }
  return %r : tensor<16xf32>
}

// CHECK-LABEL: @single
// CHECK: arith.mulf {{.*}} : vector<8xf32>
func.func @single(%a: tensor<16xf32>, %by: f32) -> tensor<16xf32> {
  %r = arr.generate (%i < 16 lanes 8) -> tensor<16xf32> {
    %x = arr.extract %a[%i] : tensor<16xf32>
    %y = arith.divf %x, %by : f32
    arr.yield %y : f32
  }
  return %r : tensor<16xf32>
}
