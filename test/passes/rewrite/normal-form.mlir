// The rules that hold by construction, as terms enter the e-graph and leave it.

// RUN: arr-opt %s --arr-rewrite=force=normalise | FileCheck %s
// RUN: arr-agree %s --passes 'arr-rewrite{force=normalise}' --extents 0,1,3,6

// CHECK-LABEL: @map_map
// CHECK: arr.map
// CHECK-NEXT: arith.mulf
// CHECK-NEXT: math.absf
// CHECK-NEXT: arith.subf
// CHECK-NOT: arr.map
func.func @map_map(%a: tensor<?xf32> {test.special}, %b: tensor<?xf32> {test.special}) -> tensor<?xf32> {
  %0 = arr.map (%x = %a : tensor<?xf32>, %y = %b : tensor<?xf32>) -> tensor<?xf32> {
    %z = arith.mulf %x, %y : f32
    arr.yield %z : f32
  }
  %1 = arr.map (%x = %0 : tensor<?xf32>) -> tensor<?xf32> {
    %z = math.absf %x : f32
    arr.yield %z : f32
  }
  %2 = arr.map (%x = %0 : tensor<?xf32>, %y = %1 : tensor<?xf32>) -> tensor<?xf32> {
    %z = arith.subf %x, %y : f32
    arr.yield %z : f32
  }
  return %2 : tensor<?xf32>
}

// A map that is needed elsewhere keeps its own op.
// CHECK-LABEL: @map_map_shared
// CHECK-COUNT-2: arr.map
func.func @map_map_shared(%a: tensor<?xf32> {test.special}) -> (tensor<?xf32>, tensor<?xf32>) {
  %0 = arr.map (%x = %a : tensor<?xf32>) -> tensor<?xf32> {
    %z = arith.mulf %x, %x : f32
    arr.yield %z : f32
  }
  %1 = arr.map (%x = %0 : tensor<?xf32>) -> tensor<?xf32> {
    %z = math.absf %x : f32
    arr.yield %z : f32
  }
  return %0, %1 : tensor<?xf32>, tensor<?xf32>
}

// The array that the map does not read still limits the extent.
// CHECK-LABEL: @map_juxtapose
// CHECK-NOT: arr.juxtapose
// CHECK: arith.minsi
// CHECK: arr.map
func.func @map_juxtapose(%a: tensor<?xf32> {test.special}, %b: tensor<?xi8> {test.special}) -> tensor<?xf32> {
  %pair:2 = arr.juxtapose %a, %b : (tensor<?xf32>, tensor<?xi8>) -> (tensor<?xf32>, tensor<?xi8>)
  %0 = arr.map (%x = %pair#0 : tensor<?xf32>) -> tensor<?xf32> {
    %z = arith.negf %x : f32
    arr.yield %z : f32
  }
  return %0 : tensor<?xf32>
}

// CHECK-LABEL: @select_juxtapose
// CHECK-NOT: arr.juxtapose
// CHECK: arr.select %arg0[
func.func @select_juxtapose(%a: tensor<7xf32> {test.special}, %b: tensor<5xi8> {test.special})
    -> tensor<3xf32> {
  %c4 = arith.constant 4 : index
  %cm2 = arith.constant -2 : index
  %pair:2 = arr.juxtapose %a, %b : (tensor<7xf32>, tensor<5xi8>) -> (tensor<5xf32>, tensor<5xi8>)
  %0 = arr.affine %c4 + [%cm2 : 3] : index -> tensor<3xindex>
  %1 = arr.select %pair#0[%0] : (tensor<5xf32>, tensor<3xindex>) -> tensor<3xf32>
  return %1 : tensor<3xf32>
}

// CHECK-LABEL: @select_select
// CHECK: arr.affine %c7 + [%c-2 : 2, %c0{{.*}}
// CHECK: arr.select %arg0[
// CHECK-NOT: arr.select
func.func @select_select(%a: tensor<9x?xf32> {test.special}) -> tensor<2x?xf32> {
  %c1 = arith.constant 1 : index
  %c0 = arith.constant 0 : index
  %c2 = arith.constant 2 : index
  %c3 = arith.constant 3 : index
  %cm1 = arith.constant -1 : index
  %a_1 = arr.dim %a, 1 : tensor<9x?xf32>
  %0 = arr.affine %c1 + [%c0 : %a_1, %c2 : 4] : index -> tensor<?x4xindex>
  %1 = arr.affine %c0 + [%c1 : %a_1, %c0 : 4] : index -> tensor<?x4xindex>
  %2 = arr.select %a[%0, %1] : (tensor<9x?xf32>, tensor<?x4xindex>, tensor<?x4xindex>) -> tensor<?x4xf32>
  %3 = arr.affine %c0 + [%c0 : 2, %c1 : %a_1] : index -> tensor<2x?xindex>
  %4 = arr.affine %c3 + [%cm1 : 2, %c0 : %a_1] : index -> tensor<2x?xindex>
  %5 = arr.select %2[%3, %4] : (tensor<?x4xf32>, tensor<2x?xindex>, tensor<2x?xindex>) -> tensor<2x?xf32>
  return %5 : tensor<2x?xf32>
}

// CHECK-LABEL: @identity_select
// CHECK-NEXT: return %arg0
func.func @identity_select(%a: tensor<?x4xf32> {test.special}) -> tensor<?x4xf32> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c3 = arith.constant 3 : index
  %cm1 = arith.constant -1 : index
  %a_0 = arr.dim %a, 0 : tensor<?x4xf32>
  %0 = arr.affine %c0 + [%c0 : 4, %c1 : %a_0] : index -> tensor<4x?xindex>
  %1 = arr.affine %c3 + [%cm1 : 4, %c0 : %a_0] : index -> tensor<4x?xindex>
  %2 = arr.select %a[%0, %1] : (tensor<?x4xf32>, tensor<4x?xindex>, tensor<4x?xindex>) -> tensor<4x?xf32>
  %3 = arr.affine %c3 + [%c0 : %a_0, %cm1 : 4] : index -> tensor<?x4xindex>
  %4 = arr.affine %c0 + [%c1 : %a_0, %c0 : 4] : index -> tensor<?x4xindex>
  %5 = arr.select %2[%3, %4] : (tensor<4x?xf32>, tensor<?x4xindex>, tensor<?x4xindex>) -> tensor<?x4xf32>
  return %5 : tensor<?x4xf32>
}

// The indices are the identity, but the extent is not.
// CHECK-LABEL: @prefix
// CHECK: arr.select
func.func @prefix(%a: tensor<7xf32> {test.special}) -> tensor<6xf32> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %0 = arr.affine %c0 + [%c1 : 6] : index -> tensor<6xindex>
  %1 = arr.select %a[%0] : (tensor<7xf32>, tensor<6xindex>) -> tensor<6xf32>
  return %1 : tensor<6xf32>
}

// The index wraps, and so is not affine.
// CHECK-LABEL: @narrow_index
// CHECK: arr.select {{.*}} tensor<2xi8>
func.func @narrow_index(%a: tensor<300xf32> {test.special}) -> tensor<2xf32> attributes {test.faults} {
  %c100_i8 = arith.constant 100 : i8
  %at = arr.affine %c100_i8 + [%c100_i8 : 2] : i8 -> tensor<2xi8>
  %0 = arr.select %a[%at] : (tensor<300xf32>, tensor<2xi8>) -> tensor<2xf32>
  return %0 : tensor<2xf32>
}

// CHECK-LABEL: @orient_map
// CHECK: %[[SMALL:.*]] = arr.map {{.*}} -> tensor<?xf32>
// CHECK: arr.orient %[[SMALL]]
func.func @orient_map(%a: tensor<?xf32> {test.special}, %b: tensor<?xf32> {test.special}) -> tensor<?x?xf32> {
  %b_0 = arr.dim %b, 0 : tensor<?xf32>
  %0 = arr.orient %a [0, 1] to [%b_0] : tensor<?xf32> -> tensor<?x?xf32>
  %1 = arr.map (%x = %0 : tensor<?x?xf32>) -> tensor<?x?xf32> {
    %z = arith.negf %x : f32
    arr.yield %z : f32
  }
  return %1 : tensor<?x?xf32>
}

// CHECK-LABEL: @orient_reduce
// CHECK: arr.reduce ordered [1]
// CHECK: arr.orient
func.func @orient_reduce(%a: tensor<?xf32> {test.special}, %b: tensor<?xf32> {test.special})
    -> tensor<?xf32> {
  %c0_f32 = arith.constant 0.0 : f32
  %b_0 = arr.dim %b, 0 : tensor<?xf32>
  %0 = arr.orient %a [0, 1] to [%b_0] : tensor<?xf32> -> tensor<?x?xf32>
  %1 = arr.reduce ordered [0, 1] (%x = %0 : tensor<?x?xf32>) from (%s = %c0_f32 : f32) -> tensor<?xf32> {
    %z = arith.subf %s, %x : f32
    arr.yield %z : f32
  }
  return %1 : tensor<?xf32>
}

// A division would fault outside an empty axis.
// CHECK-LABEL: @orient_division
// CHECK: arr.map {{.*}} -> tensor<?x3xi32>
func.func @orient_division(%a: tensor<3xi32> {test.range = [0, 9]}, %n: index {test.extents = [0, 0, 2]})
    -> tensor<?x3xi32> {
  %0 = arr.orient %a [0, 1] to [%n] : tensor<3xi32> -> tensor<?x3xi32>
  %1 = arr.map (%x = %0 : tensor<?x3xi32>) -> tensor<?x3xi32> {
    %z = arith.divsi %x, %x : i32
    arr.yield %z : i32
  }
  return %1 : tensor<?x3xi32>
}

// CHECK-LABEL: @unbounded
// CHECK: arr.map {{.*}} -> tensor<?xf32>
// CHECK: arr.map {{.*}} -> tensor<?x?xf32>
func.func @unbounded(%a: tensor<?xf32> {test.special}, %m: tensor<?x?xf32> {test.special})
    -> tensor<?x?xf32> {
  %0 = arr.orient %a [0, 1] : tensor<?xf32> -> tensor<?x?xf32>
  %1 = arr.map (%x = %0 : tensor<?x?xf32>) -> tensor<?x?xf32> {
    %z = arith.negf %x : f32
    arr.yield %z : f32
  }
  %2 = arr.map (%x = %1 : tensor<?x?xf32>, %y = %m : tensor<?x?xf32>) -> tensor<?x?xf32> {
    %z = arith.addf %x, %y : f32
    arr.yield %z : f32
  }
  return %2 : tensor<?x?xf32>
}

// CHECK-LABEL: @project
// CHECK-NOT: arr.project
// CHECK: return
func.func @project(%a: tensor<?xf32> {test.special}) -> tensor<?xf32> {
  %0 = arr.orient %a [0, 1] to [4] : tensor<?xf32> -> tensor<4x?xf32>
  %1 = arr.map (%x = %0 : tensor<4x?xf32>) -> tensor<4x?xf32> {
    %z = arith.negf %x : f32
    arr.yield %z : f32
  }
  %2 = arr.project %1 [0, 1] : tensor<4x?xf32> -> tensor<?xf32>
  return %2 : tensor<?xf32>
}

// CHECK-LABEL: @project_may_fault
// CHECK: arr.project
func.func @project_may_fault(%a: tensor<?x3xf32> {test.special}) -> tensor<3xf32> attributes {test.faults} {
  %0 = arr.project %a [0, 1] : tensor<?x3xf32> -> tensor<3xf32>
  return %0 : tensor<3xf32>
}

// The check outlives the op that made it.
// CHECK-LABEL: @negative_extent
// CHECK: arr.check {{.*}} "extent {} is negative"
func.func @negative_extent(%a: tensor<3xf32> {test.special}, %n: index {test.range = [-3, 1]})
    -> tensor<3xf32> attributes {test.faults} {
  %c0_f32 = arith.constant 0.0 : f32
  %0 = arr.orient %a [0, 1] to [%n] : tensor<3xf32> -> tensor<?x3xf32>
  %1 = arr.reduce ordered [1, 0] (%x = %0 : tensor<?x3xf32>) from (%s = %c0_f32 : f32) -> tensor<3xf32> {
    %z = arith.addf %s, %x : f32
    arr.yield %z : f32
  }
  return %1 : tensor<3xf32>
}

// So does that of a cast.
// CHECK-LABEL: @cast
// CHECK: arr.check {{.*}} "expected extent {}, but got {}"
// CHECK-NOT: arr.cast
func.func @cast(%a: tensor<?xf32> {test.special}) -> tensor<1xf32> attributes {test.faults} {
  %c2 = arith.constant 2 : index
  %c1 = arith.constant 1 : index
  %0 = arr.map (%x = %a : tensor<?xf32>) -> tensor<?xf32> {
    %z = arith.negf %x : f32
    arr.yield %z : f32
  }
  %1 = arr.cast %0 : tensor<?xf32> -> tensor<3xf32>
  %2 = arr.affine %c2 + [%c1 : 1] : index -> tensor<1xindex>
  %3 = arr.select %1[%2] : (tensor<3xf32>, tensor<1xindex>) -> tensor<1xf32>
  return %3 : tensor<1xf32>
}

// CHECK-LABEL: @affine
// CHECK-COUNT-2: arr.affine
func.func @affine(%offset: i8 {test.special}, %n: index {test.extents}) -> tensor<?x5xi8> {
  %c100_i8 = arith.constant 100 : i8
  %0 = arr.affine %offset + [%c100_i8 : %n, %offset : 5] : i8 -> tensor<?x5xi8>
  %1 = arr.map (%x = %0 : tensor<?x5xi8>) -> tensor<?x5xi8> {
    %z = arith.muli %x, %x : i8
    arr.yield %z : i8
  }
  return %1 : tensor<?x5xi8>
}
