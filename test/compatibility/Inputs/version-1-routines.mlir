func.func @spectra(%rows: tensor<?x4xf32>) -> tensor<?x3x2xf32> {
  %count = arr.dim %rows, 0 : tensor<?x4xf32>
  %spectra = arr.routine "rfft"(%rows)[%count] : (tensor<?x4xf32>) -> tensor<?x3x2xf32>
  return %spectra : tensor<?x3x2xf32>
}
func.func @factor(%a: tensor<3x3x2xf64>) -> tensor<3x3x2xf64> {
  %r:2 = arr.routine complex "cholesky"(%a) : (tensor<3x3x2xf64>) -> (tensor<3x3x2xf64>, tensor<i32>)
  return %r#0 : tensor<3x3x2xf64>
}
func.func @scaled(%weights: tensor<3xf32> {arr.fixed}) -> tensor<3xf32> {
  %kept = scf.execute_region -> tensor<3xf32> {
    %squares = arr.generate (%i < 3) -> tensor<3xf32> {
      %x = arr.extract %weights[%i] : tensor<3xf32>
      %square = arith.mulf %x, %x : f32
      arr.yield %square : f32
    }
    scf.yield %squares : tensor<3xf32>
  } {arr.once}
  return %kept : tensor<3xf32>
}
func.func @pairs(%x: i32, %y: i32) -> i32 {
  %sum = arr.dot_pairs %x, %y : i32
  return %sum : i32
}
