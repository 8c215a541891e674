module attributes {arr.settings = {cpu = "x86-64"}} {
  func.func @main(%arg0: tensor<?x3xf32>, %arg1: index) -> (tensor<?xf32>, f32) {
    %cst = arith.constant 0.000000e+00 : f32
    %cst_0 = arith.constant dense<[1.000000e+00, -2.000000e+00, 3.000000e+00]> : tensor<3xf32>
    %0 = arr.dim %arg0, 0 : tensor<?x3xf32>
    %c0 = arith.constant 0 : index
    %c1 = arith.constant 1 : index
    %c2 = arith.constant 2 : index
    %1 = arr.generate (%arg2 < %0) -> tensor<?xf32> {
      %7 = arr.extract %arg0[%arg2, %c0] in_bounds : tensor<?x3xf32>
      %8 = arr.extract %cst_0[%c0] in_bounds : tensor<3xf32>
      %9 = arith.mulf %7, %8 : f32
      %10 = arith.addf %9, %cst : f32
      %11 = arr.extract %arg0[%arg2, %c1] in_bounds : tensor<?x3xf32>
      %12 = arr.extract %cst_0[%c1] in_bounds : tensor<3xf32>
      %13 = arith.mulf %11, %12 : f32
      %14 = arith.addf %10, %13 : f32
      %15 = arr.extract %arg0[%arg2, %c2] in_bounds : tensor<?x3xf32>
      %16 = arr.extract %cst_0[%c2] in_bounds : tensor<3xf32>
      %17 = arith.mulf %15, %16 : f32
      %18 = arith.addf %14, %17 : f32
      arr.yield %18 : f32
    }
    %2 = arr.relayout %1 : tensor<?xf32> -> tensor<?xf32, #arr.facts<layout = 1, width = 4>>
    %3 = arr.relayout %2 : tensor<?xf32, #arr.facts<layout = 1, width = 4>> -> tensor<?xf32>
    %4 = arr.generate (%arg2 < %0) -> tensor<?xf32> {
      %7 = arr.extract %3[%arg2] in_bounds : tensor<?xf32>
      %8 = arith.negf %7 : f32
      %9 = arith.mulf %8, %8 : f32
      arr.yield %9 : f32
    }
    %5 = scf.for %arg2 = %c0 to %arg1 step %c1 iter_args(%arg3 = %4) -> (tensor<?xf32>) {
      %7 = arr.generate (%arg4 < %0) -> tensor<?xf32> {
        %8 = arith.subi %arg4, %c1 : index
        %9 = arith.maxsi %8, %c0 : index
        %10 = arr.extract %arg3[%9] : tensor<?xf32>
        %11 = arr.extract %arg3[%arg4] : tensor<?xf32>
        %12 = arith.addf %10, %11 : f32
        arr.yield %12 : f32
      }
      scf.yield %7 : tensor<?xf32>
    }
    %6 = arr.fold commutative (%arg2 < %0) from (%cst : f32) {
      %7 = arr.extract %5[%arg2] : tensor<?xf32>
      arr.yield %7 : f32
    } combine (%arg2: f32, %arg3: f32) {
      %7 = arith.addf %arg2, %arg3 : f32
      arr.yield %7 : f32
    }
    return %5, %6 : tensor<?xf32>, f32
  }
}

