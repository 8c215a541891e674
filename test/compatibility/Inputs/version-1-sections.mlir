func.func @sections(%a: tensor<?xf32>) -> tensor<?xf32> attributes {arr.unmapped = array<i64: 0>} {
  return %a : tensor<?xf32>
}
