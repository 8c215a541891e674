// What fusion and symmetry do anyway is no gain, so this module comes out as it went in, with its call.

// RUN: arr-opt %s --arr-configure=fp=fast --arr-import-linalg --arr-infer-symmetry -o %t.before
// RUN: arr-opt %t.before --arr-rewrite -o %t.after
// RUN: arr-opt %t.before | diff - %t.after

!matrix = tensor<100x100xf32>
!vector = tensor<100xf32>

func.func private @square(%a: !matrix) -> !matrix {
  %zeros = tensor.empty() : !matrix
  %product = linalg.matmul ins(%a, %a : !matrix, !matrix) outs(%zeros : !matrix) -> !matrix
  return %product : !matrix
}

func.func private @elsewhere(!matrix)

func.func @fourth_power(%a: !matrix) -> !matrix {
  %second = call @square(%a) : (!matrix) -> !matrix
  %fourth = call @square(%second) : (!matrix) -> !matrix
  return %fourth : !matrix
}

func.func @replicated(%v: !vector) -> !vector {
  %square = tensor.empty() : !matrix
  %zeros = tensor.empty() : !vector
  %m = linalg.broadcast ins(%v : !vector) outs(%square : !matrix) dimensions = [1]
  %e = math.exp %m : !matrix
  %sums = linalg.reduce { arith.addf } ins(%e : !matrix) outs(%zeros : !vector) dimensions = [1]
  return %sums : !vector
}

func.func @stencil(%v: !vector) -> tensor<99xf32> {
  %e = math.exp %v : !vector
  %left = tensor.extract_slice %e[0] [99] [1] : !vector to tensor<99xf32>
  %right = tensor.extract_slice %e[1] [99] [1] : !vector to tensor<99xf32>
  %sum = arith.addf %left, %right : tensor<99xf32>
  return %sum : tensor<99xf32>
}

func.func @softmax(%a: !matrix) -> !matrix {
  %result = linalg.softmax dimension(1) ins(%a : !matrix) outs(%a : !matrix) -> !matrix
  return %result : !matrix
}
