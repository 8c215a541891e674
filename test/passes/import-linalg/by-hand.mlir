// The ops that stock MLIR does not lower by itself, against answers worked out by hand.

// RUN: arr-run %s --interpret | FileCheck %s
// RUN: arr-run %s | FileCheck %s

// CHECK{LITERAL}:      [[[1 2]
// CHECK-NEXT{LITERAL}:   [4 5]]
// CHECK-EMPTY:
// CHECK-NEXT{LITERAL}:  [[3 9]
// CHECK-NEXT{LITERAL}:   [6 9]]]
// CHECK-NEXT{LITERAL}: [[1 2 3]
// CHECK-NEXT{LITERAL}:  [4 5 6]]
// CHECK-NEXT{LITERAL}: [[3 6]
// CHECK-NEXT{LITERAL}:  [1 4]]
// CHECK-NEXT{LITERAL}: [[1 0 3]
// CHECK-NEXT{LITERAL}:  [4 0 6]]
// CHECK-NEXT{LITERAL}: [[0.5 0.5]
// CHECK-NEXT{LITERAL}:  [1. 0. ]]
// CHECK-NEXT:          [1065353216 4294967295]
func.func @main() -> (tensor<2x2x2xi32>, tensor<2x3xi32>, tensor<2x2xi32>, tensor<2x3xi32>, tensor<2x2xf32>,
                      tensor<2xui32>) {
  %a = arith.constant dense_resource<matrix> : tensor<2x3xi32>
  %nine = arith.constant 9 : i32
  %tiles = tensor.empty() : tensor<2x2x2xi32>
  %packed = linalg.pack %a padding_value(%nine : i32) outer_dims_perm = [1, 0] inner_dims_pos = [1]
      inner_tiles = [2] into %tiles : tensor<2x3xi32> -> tensor<2x2x2xi32>
  %zeros = tensor.empty() : tensor<2x3xi32>
  %unpacked = linalg.unpack %packed outer_dims_perm = [1, 0] inner_dims_pos = [1] inner_tiles = [2]
      into %zeros : tensor<2x2x2xi32> -> tensor<2x3xi32>

  %at = arith.constant dense<[[2], [0]]> : tensor<2x1xindex>
  %columns = tensor.gather %a[%at] gather_dims([1]) : (tensor<2x3xi32>, tensor<2x1xindex>) -> tensor<2x2xi32>
  %back = tensor.scatter %columns into %zeros[%at] scatter_dims([1]) unique
      : (tensor<2x2xi32>, tensor<2x3xi32>, tensor<2x1xindex>) -> tensor<2x3xi32>

  %scores = arith.constant dense<[[900.0, 900.0], [0.0, 0xFF800000]]> : tensor<2x2xf32>
  %shares = linalg.softmax dimension(1) ins(%scores : tensor<2x2xf32>) outs(%scores : tensor<2x2xf32>)
      -> tensor<2x2xf32>

  %floats = arith.constant dense<[1.0, 0xFFFFFFFF]> : tensor<2xf32>
  %bits = tensor.bitcast %floats : tensor<2xf32> to tensor<2xi32>
  %unsigned = builtin.unrealized_conversion_cast %bits : tensor<2xi32> to tensor<2xui32>
  return %packed, %unpacked, %columns, %back, %shares, %unsigned
      : tensor<2x2x2xi32>, tensor<2x3xi32>, tensor<2x2xi32>, tensor<2x3xi32>, tensor<2x2xf32>, tensor<2xui32>
}

ml_program.global private mutable @global_seed(dense<0> : tensor<i64>) : tensor<i64>

{-# dialect_resources: { builtin: {
  matrix: "0x04000000010000000200000003000000040000000500000006000000"
} } #-}
