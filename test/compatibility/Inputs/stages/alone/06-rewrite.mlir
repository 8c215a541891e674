module attributes {arr.settings = {cpu = "x86-64"}} {
  func.func private @smooth(%arg0: tensor<?xf32, #arr.facts<access = [director]>>, %arg1: index) -> tensor<?xf32, #arr.facts<access = [sequencer]>> {
    %c0 = arith.constant 0 : index
    %c1 = arith.constant 1 : index
    %0 = arr.dim %arg0, 0 : tensor<?xf32, #arr.facts<access = [director]>>
    %1 = scf.for %arg2 = %c0 to %arg1 step %c1 iter_args(%arg3 = %arg0) -> (tensor<?xf32, #arr.facts<access = [director]>>) {
      %3 = arr.generate (%arg4 < %0) -> tensor<?xf32, #arr.facts<access = [director]>> {
        %4 = arith.subi %arg4, %c1 : index
        %5 = arith.maxsi %4, %c0 : index
        %6 = arr.extract %arg3[%5] : tensor<?xf32, #arr.facts<access = [director]>>
        %7 = arr.extract %arg3[%arg4] : tensor<?xf32, #arr.facts<access = [director]>>
        %8 = arith.addf %6, %7 : f32
        arr.yield %8 : f32
      }
      scf.yield %3 : tensor<?xf32, #arr.facts<access = [director]>>
    }
    %2 = arr.upgrade %1 : tensor<?xf32, #arr.facts<access = [director]>> -> tensor<?xf32, #arr.facts<access = [sequencer]>>
    return %2 : tensor<?xf32, #arr.facts<access = [sequencer]>>
  }
  func.func @main(%arg0: tensor<?x3xf32>, %arg1: index) -> (tensor<?xf32>, f32) {
    %0 = arr.upgrade %arg0 : tensor<?x3xf32> -> tensor<?x3xf32, #arr.facts<access = [locator, sequencer]>>
    %cst = arith.constant 0.000000e+00 : f32
    %cst_0 = arith.constant dense<[1.000000e+00, -2.000000e+00, 3.000000e+00]> : tensor<3xf32>
    %1 = arr.dim %0, 0 : tensor<?x3xf32, #arr.facts<access = [locator, sequencer]>>
    %2 = arr.orient %cst_0  [0, 1] to [%1] : tensor<3xf32> -> tensor<?x3xf32, #arr.facts<symmetry = [ts, ns], access = [replicator, sequencer]>>
    %3 = arr.map (%arg2 = %0 : tensor<?x3xf32, #arr.facts<access = [locator, sequencer]>>, %arg3 = %2 : tensor<?x3xf32, #arr.facts<symmetry = [ts, ns], access = [replicator, sequencer]>>) -> tensor<?x3xf32, #arr.facts<access = [locator, collector]>> {
      %12 = arith.mulf %arg2, %arg3 : f32
      arr.yield %12 : f32
    }
    %4 = arr.reduce commutative [0, 1] (%arg3 = %3 : tensor<?x3xf32, #arr.facts<access = [locator, collector]>>) from (%arg2 = %cst : f32) -> tensor<?xf32> {
      %12 = arith.addf %arg2, %arg3 : f32
      arr.yield %12 : f32
    }
    %5 = arr.relayout %4 : tensor<?xf32> -> tensor<?xf32, #arr.facts<layout = 1, width = 4>>
    %6 = arr.relayout %5 : tensor<?xf32, #arr.facts<layout = 1, width = 4>> -> tensor<?xf32>
    %7 = arr.map (%arg2 = %6 : tensor<?xf32>) -> tensor<?xf32, #arr.facts<access = [director]>> {
      %12 = arith.negf %arg2 : f32
      arr.yield %12 : f32
    }
    %8 = arr.map (%arg2 = %7 : tensor<?xf32, #arr.facts<access = [director]>>) -> tensor<?xf32, #arr.facts<access = [director]>> {
      %12 = arith.mulf %arg2, %arg2 : f32
      arr.yield %12 : f32
    }
    %9 = call @smooth(%8, %arg1) : (tensor<?xf32, #arr.facts<access = [director]>>, index) -> tensor<?xf32, #arr.facts<access = [sequencer]>>
    %10 = arr.fold commutative (%arg2 < %1) from (%cst : f32) {
      %12 = arr.extract %9[%arg2] : tensor<?xf32, #arr.facts<access = [sequencer]>>
      arr.yield %12 : f32
    } combine (%arg2: f32, %arg3: f32) {
      %12 = arith.addf %arg2, %arg3 : f32
      arr.yield %12 : f32
    }
    %11 = arr.upgrade %9 : tensor<?xf32, #arr.facts<access = [sequencer]>> -> tensor<?xf32>
    return %11, %10 : tensor<?xf32>, f32
  }
}

