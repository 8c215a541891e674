module attributes {arr.settings = {cpu = "x86-64", grid = "2"}} {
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
  func.func @main(%arg0: tensor<?x3xf32, #arr.facts<mapping = <[block on 0, sequential]>>>, %arg1: index) -> (tensor<?xf32>, f32) {
    %cst = arith.constant 0.000000e+00 : f32
    %c0 = arith.constant 0 : index
    %cst_0 = arith.constant dense<[1.000000e+00, -2.000000e+00, 3.000000e+00]> : tensor<3xf32>
    %dim = tensor.dim %arg0, %c0 : tensor<?x3xf32, #arr.facts<mapping = <[block on 0, sequential]>>>
    %0 = tensor.empty(%dim) : tensor<?xf32>
    %1 = linalg.fill ins(%cst : f32) outs(%0 : tensor<?xf32>) -> tensor<?xf32>
    %2 = linalg.matvec ins(%arg0, %cst_0 : tensor<?x3xf32, #arr.facts<mapping = <[block on 0, sequential]>>>, tensor<3xf32>) outs(%1 : tensor<?xf32>) -> tensor<?xf32>
    %3 = arr.relayout %2 : tensor<?xf32> -> tensor<?xf32, #arr.facts<layout = 1, width = 4>>
    %4 = arr.relayout %3 : tensor<?xf32, #arr.facts<layout = 1, width = 4>> -> tensor<?xf32>
    %5 = arith.negf %4 : tensor<?xf32>
    %6 = arith.mulf %5, %5 : tensor<?xf32>
    %7 = call @smooth(%6, %arg1) : (tensor<?xf32>, index) -> tensor<?xf32>
    %8 = arr.fold commutative (%arg2 < %dim) from (%cst : f32) {
      %9 = arr.extract %7[%arg2] : tensor<?xf32>
      arr.yield %9 : f32
    } combine (%arg2: f32, %arg3: f32) {
      %9 = arith.addf %arg2, %arg3 : f32
      arr.yield %9 : f32
    }
    return %7, %8 : tensor<?xf32>, f32
  }
}

