// Scans, scatters, sorts and compressions at each level, and the legalised elements. Never edit this file.

func.func @skeletons(%a: tensor<?xi32>, %m: tensor<?xi1>, %z: i32) -> tensor<?xi32> {
  %0 = arr.scan associative along 0 exclusive reverse (%x = %a : tensor<?xi32>) from (%s = %z : i32) -> tensor<?xi32> {
    arr.yield %x : i32
  }
  %1 = arr.accumulate ordered drop %z into %0[%a] : (i32, tensor<?xi32>, tensor<?xi32>) -> tensor<?xi32>
      with (%old: i32, %new: i32) {
    arr.yield %new : i32
  }
  %2 = arr.sort %1 along 0 : (tensor<?xi32>) -> tensor<?xi32> by (%x: i32, %y: i32) {
    %less = arith.cmpi slt, %x, %y : i32
    arr.yield %less : i1
  }
  %3 = arr.compress %2 where %m : (tensor<?xi32>, tensor<?xi1>) -> tensor<?xi32>
  return %3 : tensor<?xi32>
}

func.func @nests(%m: tensor<8xi1>, %z: i32) -> (tensor<3xi32>, tensor<?xi32>) {
  %0 = arr.sweep reverse (%k < 8) -> tensor<8xi32> {
    %r = arr.running ordered exclusive (%x = %z : i32) from (%s = %z : i32) {
      arr.yield %x : i32
    }
    arr.yield %r : i32
  }
  %1 = arr.update %0 (%k < 9) : tensor<8xi32> {
    arr.combine ordered drop %z at [%k] : i32 with (%old: i32, %new: i32) {
      arr.yield %new : i32
    }
  }
  %2 = arr.sort_keys %1 first 3 : (tensor<8xi32>) -> tensor<3xi32>
  %3 = arr.filter (%k < 8) where %m : tensor<8xi1> -> tensor<?xi32> {
    arr.yield %z : i32
  }
  return %2, %3 : tensor<3xi32>, tensor<?xi32>
}

func.func private @memory(%out: memref<?xf32>, %cursor: memref<?xindex>, %at: index, %keep: i1) {
  %x = arr.reload %out[%at] : memref<?xf32>, index -> f32
  %old, %new = arr.modify associative %out[%at] by (%x) : (memref<?xf32>, index, f32) -> (f32, f32)
      with (%sum: f32, %term: f32) {
    arr.yield %term : f32
  }
  arr.append %new if %keep to %out at %cursor : f32, i1, memref<?xf32>, memref<?xindex>
  return
}

func.func @halves(%bits: i16) -> i16 attributes {arr.data_types = (f16) -> bf16} {
  %0 = arr.decode f16 %bits : i16 -> f32
  %1 = arr.encode bf16 %0 : f32 -> i16
  return %1 : i16
}
