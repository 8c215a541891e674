// RUN: arr-opt %s --arr-pack-fixed | FileCheck %s
// RUN: arr-opt %s --arr-pipeline | FileCheck %s --check-prefix=KEPT
// RUN: sed 's/ {arr.fixed}//' %s > %t.mlir
// RUN: arr-opt %t.mlir --arr-pack-fixed | FileCheck %s --check-prefix=NOT
// RUN: arr-opt %t.mlir --arr-pipeline | FileCheck %s --check-prefix=NOT
// RUN: arr-opt %s --arr-configure=disable=pack --arr-pack-fixed | FileCheck %s --check-prefix=NOT
// RUN: sed 's/ {arr.fixed}//; s/^  .. CONSTANT //; s/%%weights: !w/%%unused: !w/' %s > %t.constant.mlir
// RUN: arr-agree %t.constant.mlir --passes arr-pack-fixed --native

// CHECK: %[[PANELS:.+]] = arr.generate (%{{.+}} < 10 lanes 4, %{{.+}} < 2) -> tensor<10x2xi32, #arr.
// CHECK: arr.fold
// CHECK: arr.extract %[[PANELS]]
// KEPT: llvm.call @arr_keep(
// NOT-NOT: {{tensor<10x2xi32, #arr|arr_keep}}

!w = tensor<10x2xi32>

func.func @main(%x: tensor<?x2xi32>, %weights: !w {arr.fixed}) -> tensor<?x10xi32> {
  // CONSTANT %weights = arith.constant dense<[[1, 2], [3, 5], [7, 11], [13, 17], [19, 23], [29, 31], [37, 41], [43, 47], [53, 59], [61, 67]]> : !w
  %zero = arith.constant 0 : i32
  %n = arr.dim %x, 0 : tensor<?x2xi32>
  %r = arr.generate (%i < %n, %j < 10 lanes 4) -> tensor<?x10xi32> {
    %sum = arr.fold commutative (%k < 2) from (%zero : i32) {
      %a = arr.extract %x[%i, %k] in_bounds : tensor<?x2xi32>
      %w = arr.extract %weights[%j, %k] in_bounds : !w
      %term = arith.muli %a, %w : i32
      arr.yield %term : i32
    } combine (%s: i32, %y: i32) {
      %t = arith.addi %s, %y : i32
      arr.yield %t : i32
    }
    arr.yield %sum : i32
  }
  return %r : tensor<?x10xi32>
}
