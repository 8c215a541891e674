module attributes {arr.settings = {cpu = "x86-64"}} {
  func.func @main(%arg0: tensor<?x3xf32>, %arg1: index) -> (tensor<?xf32>, f32) {
    %cst = arith.constant 0.000000e+00 : f32
    %cst_0 = arith.constant dense<[1.000000e+00, -2.000000e+00, 3.000000e+00]> : tensor<3xf32>
    %0 = arr.dim %arg0, 0 : tensor<?x3xf32>
    %c0 = arith.constant 0 : index
    %c1 = arith.constant 1 : index
    %c2 = arith.constant 2 : index
    %1 = arr.generate (%arg2 < %0 lanes 4) -> tensor<?xf32, #arr.facts<layout = 1, width = 4>> {
      %5 = arr.extract %arg0[%arg2, %c0] in_bounds : tensor<?x3xf32>
      %6 = arr.extract %cst_0[%c0] in_bounds : tensor<3xf32>
      %7 = arith.mulf %5, %6 : f32
      %8 = arith.addf %7, %cst : f32
      %9 = arr.extract %arg0[%arg2, %c1] in_bounds : tensor<?x3xf32>
      %10 = arr.extract %cst_0[%c1] in_bounds : tensor<3xf32>
      %11 = arith.mulf %9, %10 : f32
      %12 = arith.addf %8, %11 : f32
      %13 = arr.extract %arg0[%arg2, %c2] in_bounds : tensor<?x3xf32>
      %14 = arr.extract %cst_0[%c2] in_bounds : tensor<3xf32>
      %15 = arith.mulf %13, %14 : f32
      %16 = arith.addf %12, %15 : f32
      arr.yield %16 : f32
    }
    %2 = arr.generate (%arg2 < %0 lanes 4) -> tensor<?xf32> {
      %5 = arr.extract %1[%arg2] in_bounds : tensor<?xf32, #arr.facts<layout = 1, width = 4>>
      %6 = arith.negf %5 : f32
      %7 = arith.mulf %6, %6 : f32
      arr.yield %7 : f32
    }
    %3 = scf.for %arg2 = %c0 to %arg1 step %c1 iter_args(%arg3 = %2) -> (tensor<?xf32>) {
      %5 = arr.generate (%arg4 < %0 lanes 4) -> tensor<?xf32> {
        %6 = arith.subi %arg4, %c1 : index
        %7 = arith.maxsi %6, %c0 : index
        %8 = arr.extract %arg3[%7] : tensor<?xf32>
        %9 = arr.extract %arg3[%arg4] : tensor<?xf32>
        %10 = arith.addf %8, %9 : f32
        arr.yield %10 : f32
      }
      scf.yield %5 : tensor<?xf32>
    }
    %4 = arr.fold commutative (%arg2 < %0 lanes 16) from (%cst : f32) {
      %5 = arr.extract %3[%arg2] : tensor<?xf32>
      arr.yield %5 : f32
    } combine (%arg2: f32, %arg3: f32) {
      %5 = arith.addf %arg2, %arg3 : f32
      arr.yield %5 : f32
    }
    return %3, %4 : tensor<?xf32>, f32
  }
}

