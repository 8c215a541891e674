// RUN: arr-opt %s --arr-import-linalg | FileCheck %s --implicit-check-not=tensor. --implicit-check-not=scf.forall
// RUN: arr-agree %s --stock --each-pass --native --threads 1

// CHECK-LABEL: @slices(
// CHECK: arr.select
// CHECK: arr.update
func.func @slices(%a: tensor<4x?xi32> {test.extents = [[4, 6], [4, 21]]}, %at: index {test.range = [0, 3]})
    -> tensor<4x?xi32> {
  %row = tensor.extract_slice %a[%at, 1] [1, 3] [1, 2] : tensor<4x?xi32> to tensor<3xi32>
  %b = tensor.insert_slice %row into %a[1, %at] [3, 1] [1, 1] : tensor<3xi32> into tensor<4x?xi32>
  return %b : tensor<4x?xi32>
}

// CHECK-LABEL: @reshapes(
// CHECK-COUNT-3: arr.select
func.func @reshapes(%a: tensor<?x6xi16>) -> (tensor<?x3xi16>, tensor<?x?xi16>) {
  %c0 = arith.constant 0 : index
  %c2 = arith.constant 2 : index
  %c3 = arith.constant 3 : index
  %n = tensor.dim %a, %c0 : tensor<?x6xi16>
  %split = tensor.expand_shape %a [[0], [1, 2]] output_shape [%n, 2, 3] : tensor<?x6xi16> into tensor<?x2x3xi16>
  %joined = tensor.collapse_shape %split [[0, 1], [2]] : tensor<?x2x3xi16> into tensor<?x3xi16>
  %m = arith.muli %n, %c2 : index
  %shape = tensor.from_elements %c3, %m : tensor<2xindex>
  %other = tensor.reshape %a(%shape) : (tensor<?x6xi16>, tensor<2xindex>) -> tensor<?x?xi16>
  return %joined, %other : tensor<?x3xi16>, tensor<?x?xi16>
}

// CHECK-LABEL: @pad_and_join(
// CHECK: arr.update
// CHECK: arr.concatenate
func.func @pad_and_join(%a: tensor<?xindex>, %k: index) -> tensor<?xindex> {
  %padded = tensor.pad %a low[%k] high[2] {
  ^bb0(%i: index):
    tensor.yield %i : index
  } : tensor<?xindex> to tensor<?xindex>
  %same = tensor.splat %k[%k] : tensor<?xindex>
  %squares = tensor.generate %k {
  ^bb0(%i: index):
    %square = arith.muli %i, %i : index
    tensor.yield %square : index
  } : tensor<?xindex>
  %all = tensor.concat dim(0) %padded, %same, %squares
      : (tensor<?xindex>, tensor<?xindex>, tensor<?xindex>) -> tensor<?xindex>
  return %all : tensor<?xindex>
}

// CHECK-LABEL: @elements(
// CHECK: arr.extract
func.func @elements(%a: tensor<3x?xf32>, %axis: index {test.range = [0, 1]}) -> (tensor<?x?xf32>, index) {
  %c0 = arith.constant 0 : index
  %x = tensor.extract %a[%axis, %c0] : tensor<3x?xf32>
  %copy = bufferization.alloc_tensor() copy(%a) : tensor<3x?xf32>
  %rank = tensor.rank %a : tensor<3x?xf32>
  %b = tensor.insert %x into %copy[%rank, %c0] : tensor<3x?xf32>
  %vague = tensor.cast %b : tensor<3x?xf32> to tensor<?x?xf32>
  %extent = tensor.dim %vague, %axis : tensor<?x?xf32>
  return %vague, %extent : tensor<?x?xf32>, index
}

// CHECK-LABEL: @tiles(
// CHECK-COUNT-2: scf.for
func.func @tiles(%a: tensor<4x6xi32>, %out: tensor<4x6xi32>) -> tensor<4x6xi32> {
  %b = scf.forall (%i, %j) = (0, 0) to (4, 6) step (2, 3) shared_outs(%shared = %out) -> tensor<4x6xi32> {
    %mirror = affine.apply affine_map<(j) -> (3 - j)>(%j)
    %tile = tensor.extract_slice %a[%i, %mirror] [2, 3] [1, 1] : tensor<4x6xi32> to tensor<2x3xi32>
    scf.forall.in_parallel {
      tensor.parallel_insert_slice %tile into %shared[%i, %j] [2, 3] [1, 1] : tensor<2x3xi32> into tensor<4x6xi32>
    }
  }
  return %b : tensor<4x6xi32>
}

// CHECK-LABEL: @parallel_sum(
// CHECK: arr.fold commutative
func.func @parallel_sum(%a: tensor<?xi32>, %start: i32) -> i32 {
  %c0 = index.constant 0
  %c1 = index.constant 1
  %c3 = index.constant 3
  %n = tensor.dim %a, %c0 : tensor<?xi32>
  %sum = scf.parallel (%i) = (%c1) to (%n) step (%c3) init (%start) -> i32 {
    %x = tensor.extract %a[%i] : tensor<?xi32>
    scf.reduce(%x : i32) {
    ^bb0(%left: i32, %right: i32):
      %next = arith.addi %left, %right : i32
      scf.reduce.return %next : i32
    }
  }
  return %sum : i32
}

// CHECK-LABEL: @choices(
// CHECK-NOT: scf.{{index_switch|execute_region}}
// CHECK-COUNT-2: scf.if
func.func @choices(%a: tensor<?xi32>, %k: index {test.extents = [0, 1, 2, 3, 7]}) -> tensor<?xi32> {
  %r = scf.index_switch %k -> tensor<?xi32>
  case 7 {
    %twice = scf.execute_region -> tensor<?xi32> {
      %0 = arith.addi %a, %a : tensor<?xi32>
      scf.yield %0 : tensor<?xi32>
    }
    scf.yield %twice : tensor<?xi32>
  }
  case 1 {
    %0 = math.absi %a : tensor<?xi32>
    scf.yield %0 : tensor<?xi32>
  }
  default { scf.yield %a : tensor<?xi32> }
  return %r : tensor<?xi32>
}
