module attributes {arr.settings = {cpu = "x86-64"}} {
  func.func private @smooth(%arg0: tensor<?xf32>, %arg1: index) -> tensor<?xf32> {
    %c0 = arith.constant 0 : index
    %c1 = arith.constant 1 : index
    %0 = arr.dim %arg0, 0 : tensor<?xf32>
    %1 = scf.for %arg2 = %c0 to %arg1 step %c1 iter_args(%arg3 = %arg0) -> (tensor<?xf32>) {
      %2 = arr.generate (%arg4 < %0) -> tensor<?xf32> {
        %3 = arith.subi %arg4, %c1 : index
        %4 = arith.maxsi %3, %c0 : index
        %5 = arr.extract %arg3[%4] : tensor<?xf32>
        %6 = arr.extract %arg3[%arg4] : tensor<?xf32>
        %7 = arith.addf %5, %6 : f32
        arr.yield %7 : f32
      }
      scf.yield %2 : tensor<?xf32>
    }
    return %1 : tensor<?xf32>
  }
  func.func @main(%arg0: tensor<?x3xf32>, %arg1: index) -> (tensor<?xf32>, f32) {
    %cst = arith.constant 0.000000e+00 : f32
    %cst_0 = arith.constant dense<[1.000000e+00, -2.000000e+00, 3.000000e+00]> : tensor<3xf32>
    %0 = arr.dim %arg0, 0 : tensor<?x3xf32>
    %1 = arr.orient %cst_0  [0, 1] to [%0] : tensor<3xf32> -> tensor<?x3xf32>
    %2 = arr.map (%arg2 = %arg0 : tensor<?x3xf32>, %arg3 = %1 : tensor<?x3xf32>) -> tensor<?x3xf32> {
      %10 = arith.mulf %arg2, %arg3 : f32
      arr.yield %10 : f32
    }
    %3 = arr.reduce commutative [0, 1] (%arg3 = %2 : tensor<?x3xf32>) from (%arg2 = %cst : f32) -> tensor<?xf32> {
      %10 = arith.addf %arg2, %arg3 : f32
      arr.yield %10 : f32
    }
    %4 = arr.relayout %3 : tensor<?xf32> -> tensor<?xf32, #arr.facts<layout = 1, width = 4>>
    %5 = arr.relayout %4 : tensor<?xf32, #arr.facts<layout = 1, width = 4>> -> tensor<?xf32>
    %6 = arr.map (%arg2 = %5 : tensor<?xf32>) -> tensor<?xf32> {
      %10 = arith.negf %arg2 : f32
      arr.yield %10 : f32
    }
    %7 = arr.map (%arg2 = %6 : tensor<?xf32>) -> tensor<?xf32> {
      %10 = arith.mulf %arg2, %arg2 : f32
      arr.yield %10 : f32
    }
    %8 = call @smooth(%7, %arg1) : (tensor<?xf32>, index) -> tensor<?xf32>
    %9 = arr.fold commutative (%arg2 < %0) from (%cst : f32) {
      %10 = arr.extract %8[%arg2] : tensor<?xf32>
      arr.yield %10 : f32
    } combine (%arg2: f32, %arg3: f32) {
      %10 = arith.addf %arg2, %arg3 : f32
      arr.yield %10 : f32
    }
    return %8, %9 : tensor<?xf32>, f32
  }
}

