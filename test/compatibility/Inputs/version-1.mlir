// Every op and attribute, as version 1 of the dialect prints them. Never edit this file.

module @common {
  func.func @dim(%arg0: tensor<?x3xf32>) {
    %0 = arr.dim %arg0, 0 : tensor<?x3xf32>
    %1 = arr.dim %arg0, 1 {test.note} : tensor<?x3xf32>
    return
  }
  func.func @cast(%arg0: tensor<2x?xf32>) {
    %0 = arr.cast %arg0 : tensor<2x?xf32> -> tensor<?x3xf32>
    %1 = arr.cast %arg0 {test.note} : tensor<2x?xf32> -> tensor<2x?xf32>
    return
  }
  func.func @array(%arg0: f32, %arg1: f32) {
    %0 = arr.array [%arg0, %arg1, %arg1, %arg0] : tensor<2x2xf32>
    %1 = arr.array [%arg0] {test.note} : tensor<f32>
    %2 = arr.array [] : tensor<0x3xi8>
    return
  }
  func.func @check(%arg0: i1, %arg1: index, %arg2: index) {
    arr.check %arg0, "no good"
    arr.check %arg0, "expected {} or {}, but got {}" (%arg1, %arg2, %arg1) {test.note}
    return
  }
}

module @skeletons {
  func.func @map(%arg0: tensor<?xf32>, %arg1: tensor<4xi32>, %arg2: i1) {
    %0:2 = arr.map (%arg3 = %arg0 : tensor<?xf32>, %arg4 = %arg1 : tensor<4xi32>, %arg5 = %arg2 : i1) -> (tensor<?xi32>, tensor<?xf32>) {
      arr.yield %arg4, %arg3 : i32, f32
    }
    return
  }
  func.func @map_of_rank_zero(%arg0: tensor<f64>) {
    %0 = arr.map (%arg1 = %arg0 : tensor<f64>) -> tensor<f64> attributes {test.note = 1 : i32} {
      arr.yield %arg1 : f64
    }
    return
  }
  func.func @oriented_map(%arg0: tensor<4x3xf32>, %arg1: index) {
    %0 = arr.map [0, 1] (%arg2 = %arg0 : tensor<4x3xf32>, %arg3 = %arg1 : index) -> tensor<4xf32> {
      %1 = arr.extract %arg2[%arg3] : tensor<3xf32>
      arr.yield %1 : f32
    }
    return
  }
  func.func @juxtapose(%arg0: tensor<3x?x0xf32>, %arg1: tensor<5x2x?xi32>, %arg2: i8) {
    %0:2 = arr.juxtapose %arg0, %arg1 : (tensor<3x?x0xf32>, tensor<5x2x?xi32>) -> (tensor<3x?x0xf32>, tensor<3x?x0xi32>)
    %1:2 = arr.juxtapose %arg2, %arg1 {test.note} : (i8, tensor<5x2x?xi32>) -> (tensor<?x?x?xi8>, tensor<5x2x?xi32>)
    return
  }
  func.func @commutative_reduce(%arg0: tensor<?x3xf32>, %arg1: f32) {
    %0 = arr.reduce commutative [0, 1] (%arg3 = %arg0 : tensor<?x3xf32>) from (%arg2 = %arg1 : f32) -> tensor<?xf32> {
      %1 = arith.addf %arg2, %arg3 : f32
      arr.yield %1 : f32
    }
    return
  }
  func.func @associative_reduce(%arg0: tensor<2x3xf32>, %arg1: i32, %arg2: tensor<3xf32>) {
    %0:2 = arr.reduce associative [1, 0] (%arg5 = %arg0 : tensor<2x3xf32>, %arg6 = %arg1 : i32) from (%arg3 = %arg2 : tensor<3xf32>, %arg4 = %arg1 : i32) -> (tensor<3xf32>, tensor<3xi32>) {
      arr.yield %arg5, %arg4 : f32, i32
    }
    return
  }
  func.func @ordered_reduce(%arg0: tensor<?xi8>, %arg1: tensor<?xi64>, %arg2: i64) {
    %0 = arr.reduce ordered [1] (%arg4 = %arg0 : tensor<?xi8>, %arg5 = %arg1 : tensor<?xi64>) from (%arg3 = %arg2 : i64) -> tensor<i64> attributes {test.note} {
      arr.yield %arg5 : i64
    }
    return
  }
  func.func @select(%arg0: tensor<4x4xf32>, %arg1: tensor<f32>, %arg2: tensor<7xi32>, %arg3: index) {
    %0 = arr.select %arg0[%arg2, %arg3] : (tensor<4x4xf32>, tensor<7xi32>, index) -> tensor<7xf32>
    %1 = arr.select %arg0[%arg3, %arg3] {test.note} : (tensor<4x4xf32>, index, index) -> tensor<f32>
    %2 = arr.select %arg1[] : (tensor<f32>) -> tensor<f32>
    return
  }
  func.func @concatenate(%arg0: tensor<2x3xi32>, %arg1: tensor<5x4xi32>) {
    %0 = arr.concatenate %arg0, %arg1 along 0 : (tensor<2x3xi32>, tensor<5x4xi32>) -> tensor<7x3xi32>
    %1 = arr.concatenate %arg0 along 1 {test.note} : (tensor<2x3xi32>) -> tensor<2x?xi32>
    return
  }
  func.func @orient(%arg0: tensor<3xf32>, %arg1: f32, %arg2: index) {
    %0 = arr.orient %arg0  [0, 1] : tensor<3xf32> -> tensor<?x3xf32>
    %1 = arr.orient %arg1  [0, 0, 0] to [%arg2, 4, inf] {test.note} : f32 -> tensor<?x4x?xf32>
    %2 = arr.orient %arg1  [] : f32 -> tensor<f32>
    return
  }
  func.func @unbounded_orient(%arg0: tensor<3xf32>) {
    %0 = arr.orient %arg0  [1, 0] : tensor<3xf32> -> tensor<3x?xf32>
    return
  }
  func.func @project(%arg0: tensor<?x3xf32>, %arg1: tensor<i1>) {
    %0 = arr.project %arg0 [0, 1] : tensor<?x3xf32> -> tensor<3xf32>
    %1 = arr.project %arg1 [] {test.note} : tensor<i1> -> tensor<i1>
    return
  }
  func.func @affine(%arg0: index, %arg1: index, %arg2: index) {
    %0 = arr.affine %arg0 + [%arg1 : %arg2, %arg0 : 4, %arg1 : inf] : index -> tensor<?x4x?xindex>
    %1 = arr.affine %arg0 + [] {test.note} : index -> tensor<index>
    return
  }
  func.func @partially_affine(%arg0: tensor<3xi32>, %arg1: tensor<3xi32>) {
    %0 = arr.affine %arg0 + [_, %arg1 : 8] : tensor<3xi32> -> tensor<3x8xi32>
    return
  }
}

module @index_space {
  func.func @generate(%arg0: index, %arg1: f32) {
    %0:2 = arr.generate (%arg2 < %arg0, %arg3 < 3) -> (tensor<?x3xf32>, tensor<?x?xindex>) {
      arr.yield %arg1, %arg3 : f32, index
    }
    return
  }
  func.func @generate_of_rank_zero(%arg0: f32) {
    %0 = arr.generate () -> tensor<f32> attributes {test.note} {
      arr.yield %arg0 : f32
    }
    return
  }
  func.func @generate_cells(%arg0: index, %arg1: index, %arg2: tensor<?x2xf32>, %arg3: tensor<5xi1>) {
    %0:2 = arr.generate (%arg4 < %arg0) cell (%arg1) -> (tensor<?x?x2xf32>, tensor<?x5xi1>) {
      arr.yield %arg2, %arg3 : tensor<?x2xf32>, tensor<5xi1>
    }
    return
  }
  func.func @generate_with_layout(%arg0: index, %arg1: index) {
    %0 = arr.generate (%arg2 < %arg0 jam 32, %arg3 < 0, %arg4 < %arg1 lanes 1024) -> tensor<?x0x?xindex> {
      arr.yield %arg4 : index
    }
    return
  }
  func.func @generate_with_one_lane() {
    %0 = arr.generate (%arg0 < 4) -> tensor<4xindex> {
      arr.yield %arg0 : index
    }
    return
  }
  func.func @commutative_fold(%arg0: index, %arg1: index) {
    %0 = arr.fold commutative (%arg2 < 2, %arg3 < %arg0 lanes 8) from (%arg1 : index) {
      arr.yield %arg3 : index
    } combine (%arg2: index, %arg3: index) {
      %1 = arith.addi %arg2, %arg3 : index
      arr.yield %1 : index
    }
    return
  }
  func.func @associative_fold(%arg0: tensor<3xf32>, %arg1: i8) {
    %0:2 = arr.fold associative () from (%arg0 : tensor<3xf32>, %arg1 : i8) attributes {test.note} {
      arr.yield %arg0, %arg1 : tensor<3xf32>, i8
    } combine (%arg2: tensor<3xf32>, %arg3: i8, %arg4: tensor<3xf32>, %arg5: i8) {
      arr.yield %arg4, %arg3 : tensor<3xf32>, i8
    }
    return
  }
  func.func @ordered_fold(%arg0: f64) {
    %0 = arr.fold ordered (%arg1 < 5) from (%arg0 : f64) {
      arr.yield %arg1, %arg0 : index, f64
    } combine (%arg1: f64, %arg2: index, %arg3: f64) {
      arr.yield %arg3 : f64
    }
    return
  }
  func.func @extract(%arg0: tensor<?x3xf32>, %arg1: tensor<i16>, %arg2: index, %arg3: index) {
    %0 = arr.extract %arg0[%arg2, %arg3] : tensor<?x3xf32>
    %1 = arr.extract %arg0[%arg3, %arg2] in_bounds {test.note} : tensor<?x3xf32>
    %2 = arr.extract %arg1[] : tensor<i16>
    return
  }
  func.func @update(%arg0: tensor<?x?xf32>, %arg1: index, %arg2: f32) {
    %0 = arr.update %arg0 (%arg3 < %arg1 lanes 4, %arg4 < 2) : tensor<?x?xf32> {
      arr.assign %arg2 at [%arg4, %arg3] : f32
    }
    return
  }
  func.func @update_to_dynamic_extents(%arg0: tensor<4xf32>, %arg1: index, %arg2: f32) {
    %0 = arr.update %arg0 () : tensor<4xf32> -> tensor<?xf32> attributes {test.note} {
      arr.assign %arg2 at [%arg1] {test.note} : f32
    }
    return
  }
  func.func @update_of_rank_zero(%arg0: tensor<f32>, %arg1: f32) {
    %0 = arr.update %arg0 () : tensor<f32> {
      arr.assign %arg1 at [] : f32
    }
    return
  }
}

module @symmetry {
  func.func private @types(tensor<?x3xf32, #arr.facts<symmetry = [ts, ns]>>, tensor<8x8xi32, #arr.facts<symmetry = [as, as], range = [-7, 7]>>, tensor<8x8xi1, #arr.facts<symmetry = [as, as], parts = [2, 1]>>, tensor<?x?xf32, #arr.facts<access = [sequencer in atmo.1, any]>>)
  func.func @coercions(%arg0: tensor<4xi32>) {
    %0 = arr.downgrade %arg0 : tensor<4xi32> -> tensor<4xi32, #arr.facts<symmetry = [as]>>
    %1 = arr.upgrade %0 : tensor<4xi32, #arr.facts<symmetry = [as]>> -> tensor<4xi32>
    %2 = arr.affine %arg0 + [_, %0 : 2, %arg0 : 3] : tensor<4xi32>, tensor<4xi32, #arr.facts<symmetry = [as]>>, tensor<4xi32> -> tensor<4x2x3xi32>
    return
  }
  func.func @polyhedra(%arg0: tensor<2x2x8xi1>, %arg1: tensor<8xi1>, %arg2: index) {
    %0 = arr.replace %arg0[%arg2, %arg2] with %arg1 : (tensor<2x2x8xi1>, tensor<8xi1>) -> tensor<2x2x8xi1>
    %1 = arr.polyhedron %0 : tensor<2x2x8xi1> -> tensor<8xi1>
    return
  }
}

module @layouts {
  func.func @relayout(%arg0: tensor<?x3xf32, #arr.facts<layout = 0>>) {
    %0 = arr.relayout %arg0 : tensor<?x3xf32, #arr.facts<layout = 0>> -> tensor<?x3xf32, #arr.facts<layout = 1>>
    %1 = arr.relayout %0 : tensor<?x3xf32, #arr.facts<layout = 1>> -> tensor<?x3xf32, #arr.facts<layout = 2, width = 4>>
    return
  }
  func.func private @typed(%arg0: index, %arg1: f32, %arg2: i32) attributes {arr.typings = [{arguments = ["idx", "stacked", "uniform"], width = 8 : i64}]} {
    return
  }
}

module @distribution {
  func.func private @formats(tensor<8x8x?x3xf32, #arr.facts<mapping = <[block on 0, cyclic on 1, cyclic(4) on 2, sequential]>>>)
  func.func private @aligned(tensor<50xf32, #arr.facts<access = [sequencer], mapping = <[block on 0 at 99 by -2 of 100]>>>)
  func.func private @restricted(tensor<8xf32, #arr.facts<mapping = <[block on 1], within block on 0 at 5 of 8, within cyclic on 2>>>)
  func.func @ops(%arg0: tensor<?xf32>, %arg1: tensor<?xindex>, %arg2: index, %arg3: f32) {
    %0 = arr.distribute %arg0 to <[cyclic on 0]> : tensor<?xf32> -> tensor<?xf32>
    %1 = arr.rank
    %start, %count = arr.share %arg2 along 0 of <[block on 0]>
    %2 = arr.owned %arg2 along 0 of <[cyclic on 0]> : tensor<?xindex>
    %3:4 = arr.fetch %arg0 of (%arg2) <[block on 0]> for (%arg2) <[block on 0]> steps [1] bounds (%arg2, %arg2) pointwise [0] halo : tensor<?xf32> -> tensor<?xf32>, tensor<?xf32>, index, index
    %4 = arr.gather %arg0 of (%arg2) <[block on 0]> at %arg1 : tensor<?xf32>, tensor<?xindex> -> tensor<?xf32>
    %5 = arr.scatter %arg0 at %arg1 for (%arg2) <[block on 0]> into %arg0 of (%arg2) <[cyclic on 0]> : tensor<?xf32>, tensor<?xindex> -> tensor<?xf32>
    %6:2 = arr.all_gather %arg3, %arg2 : f32, index -> tensor<?xf32>, tensor<?xindex>
    return
  }
}

module @memory {
  func.func @build(%arg0: index, %arg1: index) {
    %0:2 = arr.build (%arg0, %arg1) -> tensor<?x3xf32>, tensor<?xi8> with (%arg2: memref<?xf32>, %arg3: memref<?xi8>) {
      arr.yield
    }
    return
  }
  func.func @static_build() {
    %0 = arr.build -> tensor<4xf32> attributes {test.note} with (%arg0: memref<?xf32>) {
      arr.yield {test.note}
    }
    return
  }
  func.func @build_from(%arg0: tensor<?xf32>) {
    %0 = arr.build from %arg0 : tensor<?xf32> -> tensor<?xf32> with (%arg1: memref<?xf32>) {
      arr.yield
    }
    return
  }
  func.func @parallel(%arg0: index, %arg1: f64) {
    arr.parallel %arg0 work %arg1 with (%arg2: index) {
      arr.yield
    }
    arr.parallel %arg0 work %arg1 {test.note} with (%arg2: index) {
      arr.yield
    }
    return
  }
  func.func @load(%arg0: tensor<?x3xf32>, %arg1: index, %arg2: vector<8xi32>, %arg3: vector<8xi1>) {
    %0 = arr.load %arg0[%arg1] : tensor<?x3xf32>, index -> f32
    %1 = arr.load %arg0[%arg1] mask %arg3 : vector<8xi1> : tensor<?x3xf32>, index -> vector<8xf32>
    %2 = arr.load %arg0[%arg2] {test.note} : tensor<?x3xf32>, vector<8xi32> -> vector<8xf32>
    return
  }
  func.func @store(%arg0: memref<?xf32>, %arg1: f32, %arg2: vector<8xf32>, %arg3: index, %arg4: vector<8xindex>, %arg5: vector<8xi1>) {
    arr.store %arg1, %arg0[%arg3] : f32, memref<?xf32>, index
    arr.store %arg2, %arg0[%arg3] {test.note} : vector<8xf32>, memref<?xf32>, index
    arr.store %arg2, %arg0[%arg4] mask %arg5 : vector<8xi1> : vector<8xf32>, memref<?xf32>, vector<8xindex>
    return
  }
}
