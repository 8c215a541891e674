module attributes {arr.mapped = {functions = {main = (tensor<?x3xf32, #arr.facts<mapping = <[block on 0, sequential]>>>, index) -> (tensor<?xf32, #arr.facts<mapping = <[block on 0]>>>, f32)}, grid = array<i64: 2>}, arr.settings = {cpu = "x86-64", grid = "2"}} {
  func.func @main(%arg0: tensor<?x3xf32>, %arg1: index, %arg2: index) -> (tensor<?xf32>, index, f32) {
    %c0 = arith.constant 0 : index
    %0 = arith.maxsi %arg1, %c0 : index
    %c281474976710656 = arith.constant 281474976710656 : index
    %1 = arith.minsi %0, %c281474976710656 : index
    %cst = arith.constant 0.000000e+00 : f32
    %cst_0 = arith.constant dense<[1.000000e+00, -2.000000e+00, 3.000000e+00]> : tensor<3xf32>
    %c1 = arith.constant 1 : index
    %c2 = arith.constant 2 : index
    %start, %count = arr.share %1 along 0 of <[block on 0]>
    %2 = arith.maxsi %count, %c0 : index
    %3 = arith.minsi %2, %1 : index
    %4 = arith.subi %1, %3 : index
    %5 = arith.maxsi %start, %c0 : index
    %6 = arith.minsi %5, %4 : index
    %7 = arr.generate (%arg3 < %3 lanes 4) -> tensor<?xf32, #arr.facts<layout = 1, width = 4>> {
      %16 = arr.extract %arg0[%arg3, %c0] in_bounds : tensor<?x3xf32>
      %17 = arr.extract %cst_0[%c0] in_bounds : tensor<3xf32>
      %18 = arith.mulf %16, %17 : f32
      %19 = arith.addf %18, %cst : f32
      %20 = arr.extract %arg0[%arg3, %c1] in_bounds : tensor<?x3xf32>
      %21 = arr.extract %cst_0[%c1] in_bounds : tensor<3xf32>
      %22 = arith.mulf %20, %21 : f32
      %23 = arith.addf %19, %22 : f32
      %24 = arr.extract %arg0[%arg3, %c2] in_bounds : tensor<?x3xf32>
      %25 = arr.extract %cst_0[%c2] in_bounds : tensor<3xf32>
      %26 = arith.mulf %24, %25 : f32
      %27 = arith.addf %23, %26 : f32
      arr.yield %27 : f32
    }
    %8 = arr.generate (%arg3 < %3 lanes 4) -> tensor<?xf32> {
      %16 = arr.extract %7[%arg3] in_bounds : tensor<?xf32, #arr.facts<layout = 1, width = 4>>
      %17 = arith.negf %16 : f32
      %18 = arith.mulf %17, %17 : f32
      arr.yield %18 : f32
    }
    %c-1 = arith.constant -1 : index
    %9:2 = scf.for %arg3 = %c0 to %arg2 step %c1 iter_args(%arg4 = %8, %arg5 = %1) -> (tensor<?xf32>, index) {
      %16 = arith.maxsi %arg5, %c0 : index
      %17 = arith.minsi %16, %c281474976710656 : index
      %18:4 = arr.fetch %arg4 of (%17) <[block on 0]> for (%1) <[block on 0]> steps [1] bounds (%c-1, %c0) pointwise [0] halo : tensor<?xf32> -> tensor<?xf32>, tensor<?xf32>, index, index
      %start_2, %count_3 = arr.share %17 along 0 of <[block on 0]>
      %19 = arith.maxsi %count_3, %c0 : index
      %20 = arith.minsi %19, %17 : index
      %21 = arith.subi %17, %20 : index
      %22 = arith.maxsi %start_2, %c0 : index
      %23 = arith.minsi %22, %21 : index
      %24 = arr.generate (%arg6 < %3 lanes 8) -> tensor<?xf32> {
        %25 = arith.addi %arg6, %6 : index
        %26 = arith.subi %25, %c1 : index
        %27 = arith.maxsi %26, %c0 : index
        %28 = arith.cmpi ult, %27, %17 : index
        arr.check %28, "index {} is out of range for extent {}" (%27, %17)
        %29 = arith.cmpi slt, %27, %23 : index
        %30 = arith.subi %27, %18#2 : index
        %31 = arith.subi %27, %23 : index
        %32 = scf.if %29 -> (f32) {
          %36 = arr.extract %18#0[%30] in_bounds : tensor<?xf32>
          scf.yield %36 : f32
        } else {
          %36 = arr.extract %arg4[%31] in_bounds : tensor<?xf32>
          scf.yield %36 : f32
        }
        %33 = arith.cmpi ult, %25, %17 : index
        arr.check %33, "index {} is out of range for extent {}" (%25, %17)
        %34 = arr.extract %arg4[%arg6] in_bounds : tensor<?xf32>
        %35 = arith.addf %32, %34 : f32
        arr.yield %35 : f32
      }
      scf.yield %24, %1 : tensor<?xf32>, index
    }
    %10 = arith.maxsi %9#1, %c0 : index
    %11 = arith.minsi %10, %c281474976710656 : index
    %cst_1 = arith.constant -0.000000e+00 : f32
    %12 = arr.fold commutative (%arg3 < %3 lanes 16) from (%cst_1 : f32) {
      %16 = arith.addi %arg3, %6 : index
      %17 = arith.cmpi ult, %16, %11 : index
      arr.check %17, "index {} is out of range for extent {}" (%16, %11)
      %18 = arr.extract %9#0[%arg3] in_bounds : tensor<?xf32>
      arr.yield %18 : f32
    } combine (%arg3: f32, %arg4: f32) {
      %16 = arith.addf %arg3, %arg4 : f32
      arr.yield %16 : f32
    }
    %13 = arr.all_gather %12 : f32 -> tensor<?xf32>
    %14 = arr.fold ordered (%arg3 < 2) from (%cst_1 : f32) {
      %16 = arr.extract %13[%arg3] in_bounds : tensor<?xf32>
      arr.yield %16 : f32
    } combine (%arg3: f32, %arg4: f32) {
      %16 = arith.addf %arg3, %arg4 : f32
      arr.yield %16 : f32
    }
    %15 = arith.addf %14, %cst : f32
    return %9#0, %11, %15 : tensor<?xf32>, index, f32
  }
}

