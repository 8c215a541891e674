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
    %cst_1 = arith.constant 1.300000e+01 : f64
    %7 = arith.index_cast %3 : index to i64
    %8 = arith.sitofp %7 : i64 to f64
    %cst_2 = arith.constant 2.500000e-01 : f64
    %9 = arith.mulf %8, %cst_1 : f64
    %10 = arith.mulf %9, %cst_2 : f64
    %c1232 = arith.constant 1232 : index
    %11 = arith.ceildivui %3, %c1232 : index
    %c3 = arith.constant 3 : index
    %c-4 = arith.constant -4 : index
    %c4 = arith.constant 4 : index
    %cst_3 = arith.constant dense<[0, 1, 2, 3]> : vector<4xindex>
    %c3696 = arith.constant 3696 : index
    %c8 = arith.constant 8 : index
    %cst_4 = arith.constant dense<0.000000e+00> : vector<4xf32>
    %cst_5 = arith.constant dense<1> : vector<4xindex>
    %c5 = arith.constant 5 : index
    %c-5 = arith.constant -5 : index
    %cst_6 = arith.constant dense<[0, 1, 2, 3]> : vector<4xi32>
    %12 = arr.build (%3) -> tensor<?xf32, #arr.facts<layout = 1, width = 4>> with (%arg3: memref<?xf32>) {
      arr.parallel %11 work %10 with (%arg4: index) {
        %38 = arith.minui %arg4, %11 : index
        %39 = arith.muli %38, %c1232 : index
        %40 = arith.subi %3, %39 : index
        %41 = arith.minsi %40, %c1232 : index
        %42 = arith.maxsi %41, %c0 : index
        %43 = arith.andi %42, %c-4 : index
        %44 = arith.muli %38, %c3696 : index
        scf.for %arg5 = %c0 to %43 step %c4 {
          %45 = arith.muli %arg5, %c3 : index
          %46 = arith.addi %44, %45 : index
          %47 = arr.load %arg0[%46] : tensor<?x3xf32>, index -> vector<4xf32>
          %48 = arith.addi %46, %c4 : index
          %49 = arr.load %arg0[%48] : tensor<?x3xf32>, index -> vector<4xf32>
          %50 = arith.addi %46, %c8 : index
          %51 = arr.load %arg0[%50] : tensor<?x3xf32>, index -> vector<4xf32>
          %52 = vector.shuffle %47, %49 [0, 3, 6, -1] : vector<4xf32>, vector<4xf32>
          %53 = vector.shuffle %52, %51 [0, 1, 2, 5] : vector<4xf32>, vector<4xf32>
          %54 = arr.load %cst_0[%c0] : tensor<3xf32>, index -> f32
          %55 = vector.broadcast %54 : f32 to vector<4xf32>
          %56 = arith.mulf %53, %55 : vector<4xf32>
          %57 = arith.addf %56, %cst_4 : vector<4xf32>
          %58 = vector.shuffle %47, %49 [1, 4, 7, -1] : vector<4xf32>, vector<4xf32>
          %59 = vector.shuffle %58, %51 [0, 1, 2, 6] : vector<4xf32>, vector<4xf32>
          %60 = arr.load %cst_0[%c1] : tensor<3xf32>, index -> f32
          %61 = vector.broadcast %60 : f32 to vector<4xf32>
          %62 = arith.mulf %59, %61 : vector<4xf32>
          %63 = arith.addf %57, %62 : vector<4xf32>
          %64 = vector.shuffle %47, %49 [2, 5, -1, -1] : vector<4xf32>, vector<4xf32>
          %65 = vector.shuffle %64, %51 [0, 1, 4, 7] : vector<4xf32>, vector<4xf32>
          %66 = arr.load %cst_0[%c2] : tensor<3xf32>, index -> f32
          %67 = vector.broadcast %66 : f32 to vector<4xf32>
          %68 = arith.mulf %65, %67 : vector<4xf32>
          %69 = arith.addf %63, %68 : vector<4xf32>
          %70 = arith.addi %39, %arg5 : index
          arr.store %69, %arg3[%70] : vector<4xf32>, memref<?xf32>, index
        }
        scf.for %arg5 = %43 to %41 step %c4 {
          %45 = arith.subi %41, %arg5 : index
          %46 = arith.minsi %45, %c5 : index
          %47 = arith.index_cast %46 : index to i32
          %48 = vector.broadcast %47 : i32 to vector<4xi32>
          %49 = arith.cmpi sgt, %48, %cst_6 : vector<4xi32>
          %50 = vector.shuffle %49, %49 [0, 0, 0, 1] : vector<4xi1>, vector<4xi1>
          %51 = arith.muli %arg5, %c3 : index
          %52 = arith.addi %44, %51 : index
          %53 = arr.load %arg0[%52] mask %50 : vector<4xi1> : tensor<?x3xf32>, index -> vector<4xf32>
          %54 = vector.shuffle %49, %49 [1, 1, 2, 2] : vector<4xi1>, vector<4xi1>
          %55 = arith.addi %52, %c4 : index
          %56 = arr.load %arg0[%55] mask %54 : vector<4xi1> : tensor<?x3xf32>, index -> vector<4xf32>
          %57 = vector.shuffle %49, %49 [2, 3, 3, 3] : vector<4xi1>, vector<4xi1>
          %58 = arith.addi %52, %c8 : index
          %59 = arr.load %arg0[%58] mask %57 : vector<4xi1> : tensor<?x3xf32>, index -> vector<4xf32>
          %60 = vector.shuffle %53, %56 [0, 3, 6, -1] : vector<4xf32>, vector<4xf32>
          %61 = vector.shuffle %60, %59 [0, 1, 2, 5] : vector<4xf32>, vector<4xf32>
          %62 = arr.load %cst_0[%c0] : tensor<3xf32>, index -> f32
          %63 = vector.broadcast %62 : f32 to vector<4xf32>
          %64 = arith.mulf %61, %63 : vector<4xf32>
          %65 = arith.addf %64, %cst_4 : vector<4xf32>
          %66 = vector.shuffle %53, %56 [1, 4, 7, -1] : vector<4xf32>, vector<4xf32>
          %67 = vector.shuffle %66, %59 [0, 1, 2, 6] : vector<4xf32>, vector<4xf32>
          %68 = arr.load %cst_0[%c1] : tensor<3xf32>, index -> f32
          %69 = vector.broadcast %68 : f32 to vector<4xf32>
          %70 = arith.mulf %67, %69 : vector<4xf32>
          %71 = arith.addf %65, %70 : vector<4xf32>
          %72 = vector.shuffle %53, %56 [2, 5, -1, -1] : vector<4xf32>, vector<4xf32>
          %73 = vector.shuffle %72, %59 [0, 1, 4, 7] : vector<4xf32>, vector<4xf32>
          %74 = arr.load %cst_0[%c2] : tensor<3xf32>, index -> f32
          %75 = vector.broadcast %74 : f32 to vector<4xf32>
          %76 = arith.mulf %73, %75 : vector<4xf32>
          %77 = arith.addf %71, %76 : vector<4xf32>
          %78 = arith.addi %39, %arg5 : index
          arr.store %77, %arg3[%78] mask %49 : vector<4xi1> : vector<4xf32>, memref<?xf32>, index
        }
        arr.yield
      }
      arr.yield
    }
    %cst_7 = arith.constant 4.000000e+00 : f64
    %13 = arith.mulf %8, %cst_7 : f64
    %14 = arith.mulf %13, %cst_2 : f64
    %c4000 = arith.constant 4000 : index
    %15 = arith.ceildivui %3, %c4000 : index
    %16 = arr.build (%3) -> tensor<?xf32> with (%arg3: memref<?xf32>) {
      arr.parallel %15 work %14 with (%arg4: index) {
        %38 = arith.minui %arg4, %15 : index
        %39 = arith.muli %38, %c4000 : index
        %40 = arith.subi %3, %39 : index
        %41 = arith.minsi %40, %c4000 : index
        %42 = arith.maxsi %41, %c0 : index
        %43 = arith.andi %42, %c-4 : index
        scf.for %arg5 = %c0 to %43 step %c4 {
          %44 = arith.addi %39, %arg5 : index
          %45 = arr.load %12[%44] : tensor<?xf32, #arr.facts<layout = 1, width = 4>>, index -> vector<4xf32>
          %46 = arith.negf %45 : vector<4xf32>
          %47 = arith.mulf %46, %46 : vector<4xf32>
          arr.store %47, %arg3[%44] : vector<4xf32>, memref<?xf32>, index
        }
        scf.for %arg5 = %43 to %41 step %c4 {
          %44 = arith.subi %41, %arg5 : index
          %45 = arith.minsi %44, %c5 : index
          %46 = arith.index_cast %45 : index to i32
          %47 = vector.broadcast %46 : i32 to vector<4xi32>
          %48 = arith.cmpi sgt, %47, %cst_6 : vector<4xi32>
          %49 = arith.addi %39, %arg5 : index
          %50 = arr.load %12[%49] mask %48 : vector<4xi1> : tensor<?xf32, #arr.facts<layout = 1, width = 4>>, index -> vector<4xf32>
          %51 = arith.negf %50 : vector<4xf32>
          %52 = arith.mulf %51, %51 : vector<4xf32>
          arr.store %52, %arg3[%49] mask %48 : vector<4xi1> : vector<4xf32>, memref<?xf32>, index
        }
        arr.yield
      }
      arr.yield
    }
    %c-1 = arith.constant -1 : index
    %cst_8 = arith.constant 4.800000e+00 : f64
    %cst_9 = arith.constant 1.250000e-01 : f64
    %c6672 = arith.constant 6672 : index
    %17 = arith.ceildivui %3, %c6672 : index
    %c-6672 = arith.constant -6672 : index
    %18 = arith.muli %6, %c-1 : index
    %c-8 = arith.constant -8 : index
    %cst_10 = arith.constant dense<0> : vector<4xindex>
    %cst_11 = arith.constant dense<true> : vector<4xi1>
    %cst_12 = arith.constant dense<3> : vector<4xi32>
    %false = arith.constant false
    %19:2 = scf.for %arg3 = %c0 to %arg2 step %c1 iter_args(%arg4 = %16, %arg5 = %1) -> (tensor<?xf32>, index) {
      %38 = arith.maxsi %arg5, %c0 : index
      %39 = arith.minsi %38, %c281474976710656 : index
      %40:4 = arr.fetch %arg4 of (%39) <[block on 0]> for (%1) <[block on 0]> steps [1] bounds (%c-1, %c0) pointwise [0] halo : tensor<?xf32> -> tensor<?xf32>, tensor<?xf32>, index, index
      %start_21, %count_22 = arr.share %39 along 0 of <[block on 0]>
      %41 = arith.maxsi %count_22, %c0 : index
      %42 = arith.minsi %41, %39 : index
      %43 = arith.subi %39, %42 : index
      %44 = arith.maxsi %start_21, %c0 : index
      %45 = arith.minsi %44, %43 : index
      %46 = arith.mulf %8, %cst_8 : f64
      %47 = arith.mulf %46, %cst_9 : f64
      %48 = arith.muli %45, %c-1 : index
      %49 = arith.muli %39, %c-1 : index
      %50 = arr.build (%3) -> tensor<?xf32> with (%arg6: memref<?xf32>) {
        arr.parallel %17 work %47 with (%arg7: index) {
          %51 = arith.minui %arg7, %17 : index
          %52 = arith.muli %51, %c6672 : index
          %53 = arith.subi %3, %52 : index
          %54 = arith.minsi %53, %c6672 : index
          %55 = arith.addi %52, %6 : index
          %56 = arith.addi %55, %c-1 : index
          %57 = arith.subi %c0, %56 : index
          %58 = arith.maxsi %57, %c0 : index
          %59 = arith.muli %51, %c-6672 : index
          %60 = arith.addi %59, %18 : index
          %61 = arith.addi %60, %39 : index
          %62 = arith.addi %61, %c1 : index
          %63 = arith.minsi %54, %62 : index
          %64 = arith.addi %55, %48 : index
          %65 = arith.addi %64, %c-1 : index
          %66 = arith.subi %c0, %65 : index
          %67 = arith.maxsi %58, %66 : index
          %68 = arith.minsi %63, %61 : index
          %69 = arith.maxsi %54, %c0 : index
          %70 = arith.andi %69, %c-4 : index
          %71 = arith.addi %67, %c3 : index
          %72 = arith.andi %71, %c-4 : index
          %73 = arith.minsi %72, %70 : index
          %74 = arith.maxsi %68, %73 : index
          %75 = arith.subi %74, %73 : index
          %76 = arith.andi %75, %c-8 : index
          %77 = arith.addi %73, %76 : index
          scf.for %arg8 = %c0 to %c2 step %c1 {
            %78 = arith.cmpi eq, %arg8, %c0 : index
            %79 = arith.select %78, %c0, %77 : index
            %80 = arith.select %78, %73, %54 : index
            scf.for %arg9 = %79 to %80 step %c4 {
              %81 = arith.subi %54, %arg9 : index
              %82 = arith.minsi %81, %c5 : index
              %83 = arith.maxsi %82, %c-5 : index
              %84 = arith.index_cast %83 : index to i32
              %85 = vector.broadcast %84 : i32 to vector<4xi32>
              %86 = arith.cmpi sgt, %85, %cst_6 : vector<4xi32>
              %87 = vector.broadcast %arg9 : index to vector<4xindex>
              %88 = arith.addi %87, %cst_3 : vector<4xindex>
              %89 = vector.broadcast %52 : index to vector<4xindex>
              %90 = arith.addi %89, %88 : vector<4xindex>
              %91 = vector.broadcast %6 : index to vector<4xindex>
              %92 = arith.addi %90, %91 : vector<4xindex>
              %93 = arith.subi %92, %cst_5 : vector<4xindex>
              %94 = arith.maxsi %93, %cst_10 : vector<4xindex>
              %95 = vector.broadcast %39 : index to vector<4xindex>
              %96 = arith.cmpi ult, %94, %95 : vector<4xindex>
              %97 = arith.xori %96, %cst_11 : vector<4xi1>
              %98 = arith.andi %86, %97 : vector<4xi1>
              %99 = vector.reduction <or>, %98 : vector<4xi1> into i1
              scf.if %99 {
                %132 = arith.select %98, %cst_6, %cst_12 : vector<4xi1>, vector<4xi32>
                %133 = vector.reduction <minui>, %132 : vector<4xi32> into i32
                %134 = arith.index_cast %133 : i32 to index
                %135 = vector.extract %94[%134] : index from vector<4xindex>
                arr.check %false, "index {} is out of range for extent {}" (%135, %39)
              } else {
              }
              %100 = vector.broadcast %45 : index to vector<4xindex>
              %101 = arith.cmpi slt, %94, %100 : vector<4xindex>
              %102 = vector.broadcast %40#2 : index to vector<4xindex>
              %103 = arith.subi %94, %102 : vector<4xindex>
              %104 = arith.subi %94, %100 : vector<4xindex>
              %105 = arith.andi %86, %101 : vector<4xi1>
              %106 = arr.load %40#0[%103] mask %105 : vector<4xi1> : tensor<?xf32>, vector<4xindex> -> vector<4xf32>
              %107 = arith.xori %101, %cst_11 : vector<4xi1>
              %108 = arith.andi %86, %107 : vector<4xi1>
              %109 = arr.load %arg4[%104] mask %108 : vector<4xi1> : tensor<?xf32>, vector<4xindex> -> vector<4xf32>
              %110 = arith.select %101, %106, %109 : vector<4xi1>, vector<4xf32>
              %111 = arith.addi %52, %arg9 : index
              %112 = arith.addi %111, %6 : index
              %113 = arith.addi %112, %49 : index
              %114 = arith.subi %c0, %113 : index
              %115 = arith.minsi %114, %c5 : index
              %116 = arith.maxsi %115, %c-5 : index
              %117 = arith.index_cast %116 : index to i32
              %118 = vector.broadcast %117 : i32 to vector<4xi32>
              %119 = arith.cmpi sgt, %118, %cst_6 : vector<4xi32>
              %120 = arith.subi %c0, %112 : index
              %121 = arith.minsi %120, %c5 : index
              %122 = arith.maxsi %121, %c-5 : index
              %123 = arith.index_cast %122 : index to i32
              %124 = vector.broadcast %123 : i32 to vector<4xi32>
              %125 = arith.cmpi sle, %124, %cst_6 : vector<4xi32>
              %126 = arith.andi %119, %125 : vector<4xi1>
              %127 = arith.xori %126, %cst_11 : vector<4xi1>
              %128 = arith.andi %86, %127 : vector<4xi1>
              %129 = vector.reduction <or>, %128 : vector<4xi1> into i1
              scf.if %129 {
                %132 = arith.select %128, %cst_6, %cst_12 : vector<4xi1>, vector<4xi32>
                %133 = vector.reduction <minui>, %132 : vector<4xi32> into i32
                %134 = arith.index_cast %133 : i32 to index
                %135 = vector.extract %92[%134] : index from vector<4xindex>
                arr.check %false, "index {} is out of range for extent {}" (%135, %39)
              } else {
              }
              %130 = arr.load %arg4[%111] mask %86 : vector<4xi1> : tensor<?xf32>, index -> vector<4xf32>
              %131 = arith.addf %110, %130 : vector<4xf32>
              arr.store %131, %arg6[%111] mask %86 : vector<4xi1> : vector<4xf32>, memref<?xf32>, index
            }
            scf.if %78 {
              scf.for %arg9 = %73 to %77 step %c8 {
                %81 = arith.addi %52, %arg9 : index
                %82 = arith.addi %81, %6 : index
                %83 = arith.addi %82, %48 : index
                %84 = arith.addi %83, %c-1 : index
                %85 = arr.load %arg4[%84] : tensor<?xf32>, index -> vector<8xf32>
                %86 = arr.load %arg4[%81] : tensor<?xf32>, index -> vector<8xf32>
                %87 = arith.addf %85, %86 : vector<8xf32>
                arr.store %87, %arg6[%81] : vector<8xf32>, memref<?xf32>, index
              }
            } else {
            }
          }
          arr.yield
        }
        arr.yield
      }
      scf.yield %50, %1 : tensor<?xf32>, index
    }
    %20 = arith.maxsi %19#1, %c0 : index
    %21 = arith.minsi %20, %c281474976710656 : index
    %cst_13 = arith.constant -0.000000e+00 : f32
    %c256 = arith.constant 256 : index
    %22 = arith.ceildivui %3, %c256 : index
    %c12903 = arith.constant 12903 : index
    %23 = arith.maxsi %22, %c12903 : index
    %c16 = arith.constant 16 : index
    %24 = arith.ceildivui %23, %c16 : index
    %25 = arith.muli %24, %c16 : index
    %26 = arith.ceildivui %3, %25 : index
    %27 = arith.minui %26, %c256 : index
    %cst_14 = arith.constant 1.340000e+01 : f64
    %28 = arith.index_cast %27 : index to i64
    %29 = arith.sitofp %28 : i64 to f64
    %30 = arith.mulf %29, %cst_14 : f64
    %c39 = arith.constant 39 : index
    %31 = arith.ceildivui %27, %c39 : index
    %c-16 = arith.constant -16 : index
    %cst_15 = arith.constant dense<-0.000000e+00> : vector<16xf32>
    %c17 = arith.constant 17 : index
    %c-17 = arith.constant -17 : index
    %cst_16 = arith.constant dense<[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]> : vector<16xi8>
    %cst_17 = arith.constant dense<[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]> : vector<16xindex>
    %32 = arith.muli %21, %c-1 : index
    %cst_18 = arith.constant dense<true> : vector<16xi1>
    %cst_19 = arith.constant dense<[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]> : vector<16xi32>
    %cst_20 = arith.constant dense<15> : vector<16xi32>
    %33 = arr.build (%27) -> tensor<?xf32> with (%arg3: memref<?xf32>) {
      arr.parallel %31 work %30 with (%arg4: index) {
        %38 = arith.minui %arg4, %31 : index
        %39 = arith.muli %38, %c39 : index
        %40 = arith.subi %27, %39 : index
        %41 = arith.minsi %40, %c39 : index
        scf.for %arg5 = %c0 to %41 step %c1 {
          %42 = arith.addi %39, %arg5 : index
          %43 = arith.muli %42, %24 : index
          %44 = arith.muli %43, %c16 : index
          %45 = arith.subi %3, %44 : index
          %46 = arith.minsi %25, %45 : index
          %47 = arith.muli %43, %c-16 : index
          %48 = arith.addi %47, %18 : index
          %49 = arith.addi %48, %21 : index
          %50 = arith.minsi %46, %49 : index
          %51 = arith.maxsi %50, %c0 : index
          %52 = arith.andi %51, %c-16 : index
          %53 = scf.for %arg6 = %c0 to %c2 step %c1 iter_args(%arg7 = %cst_15) -> (vector<16xf32>) {
            %67 = arith.cmpi eq, %arg6, %c0 : index
            %68 = arith.select %67, %c0, %52 : index
            %69 = arith.select %67, %c0, %46 : index
            %70 = scf.for %arg8 = %68 to %69 step %c16 iter_args(%arg9 = %arg7) -> (vector<16xf32>) {
              %72 = arith.subi %46, %arg8 : index
              %73 = arith.minsi %72, %c17 : index
              %74 = arith.maxsi %73, %c-17 : index
              %75 = arith.index_cast %74 : index to i8
              %76 = vector.broadcast %75 : i8 to vector<16xi8>
              %77 = arith.cmpi sgt, %76, %cst_16 : vector<16xi8>
              %78 = vector.broadcast %arg8 : index to vector<16xindex>
              %79 = arith.addi %78, %cst_17 : vector<16xindex>
              %80 = vector.broadcast %44 : index to vector<16xindex>
              %81 = arith.addi %80, %79 : vector<16xindex>
              %82 = vector.broadcast %6 : index to vector<16xindex>
              %83 = arith.addi %81, %82 : vector<16xindex>
              %84 = arith.addi %44, %arg8 : index
              %85 = arith.addi %84, %6 : index
              %86 = arith.addi %85, %32 : index
              %87 = arith.subi %c0, %86 : index
              %88 = arith.minsi %87, %c17 : index
              %89 = arith.maxsi %88, %c-17 : index
              %90 = arith.index_cast %89 : index to i8
              %91 = vector.broadcast %90 : i8 to vector<16xi8>
              %92 = arith.cmpi sgt, %91, %cst_16 : vector<16xi8>
              %93 = arith.subi %c0, %85 : index
              %94 = arith.minsi %93, %c17 : index
              %95 = arith.maxsi %94, %c-17 : index
              %96 = arith.index_cast %95 : index to i8
              %97 = vector.broadcast %96 : i8 to vector<16xi8>
              %98 = arith.cmpi sle, %97, %cst_16 : vector<16xi8>
              %99 = arith.andi %92, %98 : vector<16xi1>
              %100 = arith.xori %99, %cst_18 : vector<16xi1>
              %101 = arith.andi %77, %100 : vector<16xi1>
              %102 = vector.reduction <or>, %101 : vector<16xi1> into i1
              scf.if %102 {
                %106 = arith.select %101, %cst_19, %cst_20 : vector<16xi1>, vector<16xi32>
                %107 = vector.reduction <minui>, %106 : vector<16xi32> into i32
                %108 = arith.index_cast %107 : i32 to index
                %109 = vector.extract %83[%108] : index from vector<16xindex>
                arr.check %false, "index {} is out of range for extent {}" (%109, %21)
              } else {
              }
              %103 = arr.load %19#0[%84] mask %77 : vector<16xi1> : tensor<?xf32>, index -> vector<16xf32>
              %104 = arith.addf %arg9, %103 : vector<16xf32>
              %105 = arith.select %77, %104, %arg9 : vector<16xi1>, vector<16xf32>
              scf.yield %105 : vector<16xf32>
            }
            %71 = scf.if %67 -> (vector<16xf32>) {
              %72 = scf.for %arg8 = %c0 to %52 step %c16 iter_args(%arg9 = %70) -> (vector<16xf32>) {
                %73 = arith.addi %44, %arg8 : index
                %74 = arr.load %19#0[%73] : tensor<?xf32>, index -> vector<16xf32>
                %75 = arith.addf %arg9, %74 : vector<16xf32>
                scf.yield %75 : vector<16xf32>
              }
              scf.yield %72 : vector<16xf32>
            } else {
              scf.yield %70 : vector<16xf32>
            }
            scf.yield %71 : vector<16xf32>
          }
          %54 = vector.shuffle %53, %53 [0, 1, 2, 3, 4, 5, 6, 7] : vector<16xf32>, vector<16xf32>
          %55 = vector.shuffle %53, %53 [8, 9, 10, 11, 12, 13, 14, 15] : vector<16xf32>, vector<16xf32>
          %56 = arith.addf %54, %55 : vector<8xf32>
          %57 = vector.shuffle %56, %56 [0, 1, 2, 3] : vector<8xf32>, vector<8xf32>
          %58 = vector.shuffle %56, %56 [4, 5, 6, 7] : vector<8xf32>, vector<8xf32>
          %59 = arith.addf %57, %58 : vector<4xf32>
          %60 = vector.shuffle %59, %59 [0, 1] : vector<4xf32>, vector<4xf32>
          %61 = vector.shuffle %59, %59 [2, 3] : vector<4xf32>, vector<4xf32>
          %62 = arith.addf %60, %61 : vector<2xf32>
          %63 = vector.shuffle %62, %62 [0] : vector<2xf32>, vector<2xf32>
          %64 = vector.shuffle %62, %62 [1] : vector<2xf32>, vector<2xf32>
          %65 = arith.addf %63, %64 : vector<1xf32>
          %66 = vector.extract %65[0] : f32 from vector<1xf32>
          arr.store %66, %arg3[%42] : f32, memref<?xf32>, index
        }
        arr.yield
      }
      arr.yield
    }
    %34 = scf.for %arg3 = %c0 to %27 step %c1 iter_args(%arg4 = %cst_13) -> (f32) {
      %38 = arr.load %33[%arg3] : tensor<?xf32>, index -> f32
      %39 = arith.addf %arg4, %38 : f32
      scf.yield %39 : f32
    }
    %35 = arr.all_gather %34 : f32 -> tensor<?xf32>
    %36 = scf.for %arg3 = %c0 to %c2 step %c1 iter_args(%arg4 = %cst_13) -> (f32) {
      %38 = arr.load %35[%arg3] : tensor<?xf32>, index -> f32
      %39 = arith.addf %arg4, %38 : f32
      scf.yield %39 : f32
    }
    %37 = arith.addf %36, %cst : f32
    return %19#0, %21, %37 : tensor<?xf32>, index, f32
  }
}

