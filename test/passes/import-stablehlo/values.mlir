// What StableHLO defines at the edges: nothing faults, reads are clamped, and writes out of range are dropped.

// RUN: arr-run %s | FileCheck %s
// RUN: arr-run %s --interpret | FileCheck %s

!three = tensor<3xi32>
func.func @main() -> (!three, !three, tensor<2xi32>, !three, !three, tensor<4xi32>, tuple<tensor<1x1x2xi32>, tensor<2xi32>>) {
  %a = stablehlo.constant dense<[7, -2147483648, 9]> : !three
  %b = stablehlo.constant dense<[0, -1, 2]> : !three
  %c = stablehlo.constant dense<[1, 2, 3]> : !three
  %far = stablehlo.constant dense<[[5], [-1], [1]]> : tensor<3x1xi32>
  %nine = stablehlo.constant dense<9> : tensor<i32>

  // CHECK: [ -1 -2147483648 4]
  // CHECK-NEXT: [7 0 1]
  %quotients = stablehlo.divide %a, %b : !three
  %remainders = stablehlo.remainder %a, %b : !three

  // CHECK-NEXT: [2 3]
  %end = stablehlo.dynamic_slice %c, %nine, sizes = [2] : (!three, tensor<i32>) -> tensor<2xi32>

  // CHECK-NEXT: [3 1 2]
  %read = "stablehlo.gather"(%c, %far) <{dimension_numbers = #stablehlo.gather<collapsed_slice_dims = [0], start_index_map = [0], index_vector_dim = 1>, slice_sizes = array<i64: 1>}> : (!three, tensor<3x1xi32>) -> !three

  // CHECK-NEXT: [1 5 3]
  %written = "stablehlo.scatter"(%c, %far, %c) <{scatter_dimension_numbers = #stablehlo.scatter<inserted_window_dims = [0], scatter_dims_to_operand_dims = [0], index_vector_dim = 1>}> ({
  ^bb0(%old: tensor<i32>, %new: tensor<i32>):
    %sum = stablehlo.add %old, %new : tensor<i32>
    stablehlo.return %sum : tensor<i32>
  }) : (!three, tensor<3x1xi32>, !three) -> !three

  // CHECK-NEXT: [9 2 9 3]
  %padded = stablehlo.pad %c, %nine, low = [-1], high = [0], interior = [1] : (!three, tensor<i32>) -> tensor<4xi32>

  // CHECK-NEXT{LITERAL}: [[[5 8]]]
  %signal = stablehlo.reshape %c : (!three) -> tensor<1x1x3xi32>
  %taps = stablehlo.slice %signal [0:1, 0:1, 0:2] : (tensor<1x1x3xi32>) -> tensor<1x1x2xi32>
  %filtered = stablehlo.convolution(%signal, %taps) dim_numbers = [b, f, 0]x[o, i, 0]->[b, f, 0], window = {reverse = [false]}
      {batch_group_count = 1 : i64, feature_group_count = 1 : i64} : (tensor<1x1x3xi32>, tensor<1x1x2xi32>) -> tensor<1x1x2xi32>

  // CHECK-NEXT: [2 0]
  %greatest, %where = chlo.top_k(%a, k = 2) : !three -> (tensor<2xi32>, tensor<2xi32>)

  %pair = stablehlo.tuple %filtered, %where : tuple<tensor<1x1x2xi32>, tensor<2xi32>>
  return %quotients, %remainders, %end, %read, %written, %padded, %pair
      : !three, !three, tensor<2xi32>, !three, !three, tensor<4xi32>, tuple<tensor<1x1x2xi32>, tensor<2xi32>>
}
