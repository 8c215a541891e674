// The host's functions and ops come through each pass, and through the pipeline, as they went in.
//
// DEFINE: %{check} = FileCheck %s --match-full-lines
// DEFINE: %{opt} = arr-opt %s --allow-unregistered-dialect
// RUN: %{opt} --arr-import-linalg | %{check}
// RUN: %{opt} --arr-import-linalg --arr-infer-symmetry --arr-rewrite --arr-fuse --arr-infer-layout | %{check}
// RUN: %{opt} --arr-pipeline | %{check} --check-prefixes CHECK,LOWERED

// CHECK:      func.func @scalar(%arg0: i32) -> i32 {
// CHECK-NEXT:   %c1_i32 = arith.constant 1 : i32
// CHECK-NEXT:   %c1_i32_0 = arith.constant 1 : i32
// CHECK-NEXT:   %0 = arith.addi %c1_i32, %c1_i32_0 : i32
// CHECK-NEXT:   %1 = call @helper(%arg0) : (i32) -> i32
// CHECK-NEXT:   return %1 : i32
// CHECK-NEXT: }
func.func @scalar(%x: i32) -> i32 {
  %one = arith.constant 1 : i32
  %again = arith.constant 1 : i32
  %unused = arith.addi %one, %again : i32
  %y = func.call @helper(%x) : (i32) -> i32
  return %y : i32
}

// CHECK-NEXT: func.func private @helper(%arg0: i32) -> i32 {
// CHECK-NEXT:   return %arg0 : i32
// CHECK-NEXT: }
func.func private @helper(%x: i32) -> i32 {
  return %x : i32
}

// CHECK-NEXT: func.func @tensors(%arg0: tensor<4xf32>) -> tensor<4xf32> {
// CHECK-NEXT:   %0 = "host.blur"(%arg0) : (tensor<4xf32>) -> tensor<4xf32>
// CHECK-NEXT:   return %0 : tensor<4xf32>
// CHECK-NEXT: }
func.func @tensors(%a: tensor<4xf32>) -> tensor<4xf32> {
  %b = "host.blur"(%a) : (tensor<4xf32>) -> tensor<4xf32>
  return %b : tensor<4xf32>
}

// CHECK-NEXT: "host.kernel"() ({
// CHECK-NEXT:   %c2_i32 = arith.constant 2 : i32
// CHECK-NEXT:   "host.end"(%c2_i32) : (i32) -> ()
// CHECK-NEXT: }) : () -> ()
"host.kernel"() ({
  %two = arith.constant 2 : i32
  "host.end"(%two) : (i32) -> ()
}) : () -> ()

// CHECK-DAG: "host.trace"() : () -> ()
// CHECK-DAG: %{{.*}} = "host.activate"(%{{.*}}) : (f32) -> f32
// LOWERED: llvm.func @arr_entry_mixed({{.*}}
func.func @mixed(%a: tensor<?xf32>) -> tensor<?xf32> {
  "host.trace"() : () -> ()
  %b = linalg.map ins(%a : tensor<?xf32>) outs(%a : tensor<?xf32>) (%x: f32, %old: f32) {
    %y = "host.activate"(%x) : (f32) -> f32
    linalg.yield %y : f32
  }
  return %b : tensor<?xf32>
}
