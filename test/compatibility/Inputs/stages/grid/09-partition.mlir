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
    %7 = arr.generate (%arg3 < %3) -> tensor<?xf32> {
      %18 = arr.extract %arg0[%arg3, %c0] in_bounds : tensor<?x3xf32>
      %19 = arr.extract %cst_0[%c0] in_bounds : tensor<3xf32>
      %20 = arith.mulf %18, %19 : f32
      %21 = arith.addf %20, %cst : f32
      %22 = arr.extract %arg0[%arg3, %c1] in_bounds : tensor<?x3xf32>
      %23 = arr.extract %cst_0[%c1] in_bounds : tensor<3xf32>
      %24 = arith.mulf %22, %23 : f32
      %25 = arith.addf %21, %24 : f32
      %26 = arr.extract %arg0[%arg3, %c2] in_bounds : tensor<?x3xf32>
      %27 = arr.extract %cst_0[%c2] in_bounds : tensor<3xf32>
      %28 = arith.mulf %26, %27 : f32
      %29 = arith.addf %25, %28 : f32
      arr.yield %29 : f32
    }
    %8 = arr.relayout %7 : tensor<?xf32> -> tensor<?xf32, #arr.facts<layout = 1, width = 4>>
    %9 = arr.relayout %8 : tensor<?xf32, #arr.facts<layout = 1, width = 4>> -> tensor<?xf32>
    %10 = arr.generate (%arg3 < %3) -> tensor<?xf32> {
      %18 = arr.extract %9[%arg3] in_bounds : tensor<?xf32>
      %19 = arith.negf %18 : f32
      %20 = arith.mulf %19, %19 : f32
      arr.yield %20 : f32
    }
    %c-1 = arith.constant -1 : index
    %11:2 = scf.for %arg3 = %c0 to %arg2 step %c1 iter_args(%arg4 = %10, %arg5 = %1) -> (tensor<?xf32>, index) {
      %18 = arith.maxsi %arg5, %c0 : index
      %19 = arith.minsi %18, %c281474976710656 : index
      %20:4 = arr.fetch %arg4 of (%19) <[block on 0]> for (%1) <[block on 0]> steps [1] bounds (%c-1, %c0) pointwise [0] halo : tensor<?xf32> -> tensor<?xf32>, tensor<?xf32>, index, index
      %start_2, %count_3 = arr.share %19 along 0 of <[block on 0]>
      %21 = arith.maxsi %count_3, %c0 : index
      %22 = arith.minsi %21, %19 : index
      %23 = arith.subi %19, %22 : index
      %24 = arith.maxsi %start_2, %c0 : index
      %25 = arith.minsi %24, %23 : index
      %26 = arr.generate (%arg6 < %3) -> tensor<?xf32> {
        %27 = arith.addi %arg6, %6 : index
        %28 = arith.subi %27, %c1 : index
        %29 = arith.maxsi %28, %c0 : index
        %30 = arith.cmpi ult, %29, %19 : index
        arr.check %30, "index {} is out of range for extent {}" (%29, %19)
        %31 = arith.cmpi slt, %29, %25 : index
        %32 = arith.subi %29, %20#2 : index
        %33 = arith.subi %29, %25 : index
        %34 = scf.if %31 -> (f32) {
          %38 = arr.extract %20#0[%32] in_bounds : tensor<?xf32>
          scf.yield %38 : f32
        } else {
          %38 = arr.extract %arg4[%33] in_bounds : tensor<?xf32>
          scf.yield %38 : f32
        }
        %35 = arith.cmpi ult, %27, %19 : index
        arr.check %35, "index {} is out of range for extent {}" (%27, %19)
        %36 = arr.extract %arg4[%arg6] in_bounds : tensor<?xf32>
        %37 = arith.addf %34, %36 : f32
        arr.yield %37 : f32
      }
      scf.yield %26, %1 : tensor<?xf32>, index
    }
    %12 = arith.maxsi %11#1, %c0 : index
    %13 = arith.minsi %12, %c281474976710656 : index
    %cst_1 = arith.constant -0.000000e+00 : f32
    %14 = arr.fold commutative (%arg3 < %3) from (%cst_1 : f32) {
      %18 = arith.addi %arg3, %6 : index
      %19 = arith.cmpi ult, %18, %13 : index
      arr.check %19, "index {} is out of range for extent {}" (%18, %13)
      %20 = arr.extract %11#0[%arg3] in_bounds : tensor<?xf32>
      arr.yield %20 : f32
    } combine (%arg3: f32, %arg4: f32) {
      %18 = arith.addf %arg3, %arg4 : f32
      arr.yield %18 : f32
    }
    %15 = arr.all_gather %14 : f32 -> tensor<?xf32>
    %16 = arr.fold ordered (%arg3 < 2) from (%cst_1 : f32) {
      %18 = arr.extract %15[%arg3] in_bounds : tensor<?xf32>
      arr.yield %18 : f32
    } combine (%arg3: f32, %arg4: f32) {
      %18 = arith.addf %arg3, %arg4 : f32
      arr.yield %18 : f32
    }
    %17 = arith.addf %16, %cst : f32
    return %11#0, %13, %17 : tensor<?xf32>, index, f32
  }
}

