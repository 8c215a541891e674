// The rows and the lanes of a triangle run together until the shortest ends.

// RUN: arr-opt %s --arr-configure=cpu=x86-64-v3 --arr-vectorize | FileCheck %s
// RUN: arr-agree %s --native --extents 0,1,5,17,67

// CHECK-LABEL: @rows
// CHECK: scf.for {{.*}} -> (i32, i32, i32)
// CHECK-COUNT-3: scf.for {{.*}} -> (i32)
func.func @rows(%a: tensor<?x70xi32>, %b: tensor<70x19xi32>) -> tensor<?x19xi32> {
  %zero = arith.constant 0 : i32
  %shift = arith.constant 2 : index
  %n = arr.dim %a, 0 : tensor<?x70xi32>
  %c = arr.generate (%i < %n jam 3, %j < 19) -> tensor<?x19xi32> schedule <> {
    %length = arith.addi %i, %shift : index
    %sum = arr.fold ordered (%k < %length) from (%zero : i32) {
      %x = arr.extract %a[%i, %k] : tensor<?x70xi32>
      %y = arr.extract %b[%k, %j] : tensor<70x19xi32>
      %term = arith.muli %x, %y : i32
      arr.yield %term : i32
    } combine (%s: i32, %t: i32) {
      %twice = arith.addi %s, %s : i32
      %next = arith.addi %twice, %t : i32
      arr.yield %next : i32
    }
    arr.yield %sum : i32
  }
  return %c : tensor<?x19xi32>
}

// CHECK-LABEL: @shrinking_rows
// CHECK: scf.for {{.*}} -> (i32, i32, i32)
func.func @shrinking_rows(%a: tensor<?x70xi32>, %b: tensor<70x19xi32>) -> tensor<?x19xi32> {
  %zero = arith.constant 0 : i32
  %shift = arith.constant 68 : index
  %n = arr.dim %a, 0 : tensor<?x70xi32>
  %c = arr.generate (%i < %n jam 3, %j < 19) -> tensor<?x19xi32> schedule <> {
    %length = arith.subi %shift, %i : index
    %sum = arr.fold ordered (%k < %length) from (%zero : i32) {
      %x = arr.extract %a[%i, %k] : tensor<?x70xi32>
      %y = arr.extract %b[%k, %j] : tensor<70x19xi32>
      %term = arith.muli %x, %y : i32
      arr.yield %term : i32
    } combine (%s: i32, %t: i32) {
      %twice = arith.addi %s, %s : i32
      %next = arith.addi %twice, %t : i32
      arr.yield %next : i32
    }
    arr.yield %sum : i32
  }
  return %c : tensor<?x19xi32>
}

// CHECK-LABEL: @lanes
// CHECK: vector.reduction <minui>
func.func @lanes(%a: tensor<?x70xi32>, %b: tensor<70x19xi32>) -> tensor<?x19xi32> {
  %zero = arith.constant 0 : i32
  %shift = arith.constant 1 : index
  %n = arr.dim %a, 0 : tensor<?x70xi32>
  %c = arr.generate (%i < %n lanes 8, %j < 19) -> tensor<?x19xi32> schedule <> {
    %length = arith.addi %i, %shift : index
    %sum = arr.fold ordered (%k < %length) from (%zero : i32) {
      %x = arr.extract %a[%i, %k] : tensor<?x70xi32>
      %y = arr.extract %b[%k, %j] : tensor<70x19xi32>
      %term = arith.muli %x, %y : i32
      arr.yield %term : i32
    } combine (%s: i32, %t: i32) {
      %twice = arith.addi %s, %s : i32
      %next = arith.addi %twice, %t : i32
      arr.yield %next : i32
    }
    arr.yield %sum : i32
  }
  return %c : tensor<?x19xi32>
}

// CHECK-LABEL: @panel
// CHECK: arr.build ({{.*}}) -> tensor<?x8xi32>
func.func @panel(%a: tensor<?x70xi32>, %b: tensor<70x19xi32>) -> tensor<?x19xi32> {
  %zero = arith.constant 0 : i32
  %shift = arith.constant 1 : index
  %n = arr.dim %a, 0 : tensor<?x70xi32>
  %c = arr.generate (%i < %n jam 2, %j < 19 lanes 8) -> tensor<?x19xi32> schedule <order = [1, 0], tasks = [10, 8], pack = true> {
    %length = arith.addi %i, %shift : index
    %sum = arr.fold ordered (%k < %length) from (%zero : i32) {
      %x = arr.extract %a[%i, %k] in_bounds : tensor<?x70xi32>
      %y = arr.extract %b[%k, %j] in_bounds : tensor<70x19xi32>
      %term = arith.muli %x, %y : i32
      arr.yield %term : i32
    } combine (%s: i32, %t: i32) {
      %twice = arith.addi %s, %s : i32
      %next = arith.addi %twice, %t : i32
      arr.yield %next : i32
    }
    arr.yield %sum : i32
  }
  return %c : tensor<?x19xi32>
}
