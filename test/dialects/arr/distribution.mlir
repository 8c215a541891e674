// Mappings and communication ops survive printing and parsing, as text and as bytecode.

// RUN: arr-opt %s | arr-opt --mlir-print-local-scope | FileCheck %s
// RUN: arr-opt %s --emit-bytecode | arr-opt --mlir-print-local-scope | FileCheck %s

// CHECK-LABEL: func.func private @formats(
// CHECK-SAME: #arr.facts<mapping = <[block on 0, cyclic on 1, cyclic(4) on 2, sequential]>>
func.func private @formats(
    tensor<8x8x?x3xf32, #arr.facts<mapping = <[block on 0, cyclic(1) on 1, cyclic(4) on 2, sequential]>>>)

// CHECK-LABEL: func.func private @aligned(
// CHECK-SAME: #arr.facts<access = [sequencer], mapping = <[block on 0 at 99 by -2 of 100]>>
func.func private @aligned(
    tensor<50xf32, #arr.facts<mapping = <[block on 0 at 99 by -2 of 100]>, access = [sequencer]>>)

// CHECK-LABEL: func.func private @restricted(
// CHECK-SAME: #arr.facts<mapping = <[block on 1], within block on 0 at 5 of 8, within cyclic on 2>>
func.func private @restricted(
    tensor<8xf32, #arr.facts<mapping = <[block on 1], within block on 0 at 5 of 8, within cyclic on 2>>>)

// CHECK-LABEL: func.func @ops(
func.func @ops(%a: tensor<?xf32>, %at: tensor<?xindex>, %n: index, %x: f32) {
  // CHECK: arr.distribute %arg0 to <[cyclic on 0]> : tensor<?xf32> -> tensor<?xf32>
  %0 = arr.distribute %a to <[cyclic on 0]> : tensor<?xf32> -> tensor<?xf32>
  // CHECK: arr.rank
  %1 = arr.rank
  // CHECK: arr.share %arg2 along 0 of <[block on 0]>
  %start, %count = arr.share %n along 0 of <[block on 0]>
  // CHECK: arr.owned %arg2 along 0 of <[cyclic on 0]> : tensor<?xindex>
  %2 = arr.owned %n along 0 of <[cyclic on 0]> : tensor<?xindex>
  // CHECK: arr.fetch %arg0 of (%arg2) <[block on 0]> for (%arg2) <[block on 0]> steps [1] bounds (%arg2, %arg2) pointwise [0] halo :
  %3:4 = arr.fetch %a of (%n) <[block on 0]> for (%n) <[block on 0]> steps [1] bounds (%n, %n) pointwise [0] halo
      : tensor<?xf32> -> tensor<?xf32>, tensor<?xf32>, index, index
  // CHECK: arr.gather %arg0 of (%arg2) <[block on 0]> at %arg1 :
  %4 = arr.gather %a of (%n) <[block on 0]> at %at : tensor<?xf32>, tensor<?xindex> -> tensor<?xf32>
  // CHECK: arr.scatter %arg0 at %arg1 for (%arg2) <[block on 0]> into %arg0 of (%arg2) <[cyclic on 0]> :
  %5 = arr.scatter %a at %at for (%n) <[block on 0]> into %a of (%n) <[cyclic on 0]>
      : tensor<?xf32>, tensor<?xindex> -> tensor<?xf32>
  // CHECK: arr.all_gather %arg3, %arg2 : f32, index -> tensor<?xf32>, tensor<?xindex>
  %6:2 = arr.all_gather %x, %n : f32, index -> tensor<?xf32>, tensor<?xindex>
  return
}
