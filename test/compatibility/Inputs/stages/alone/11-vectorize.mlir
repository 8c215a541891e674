module attributes {arr.settings = {cpu = "x86-64"}} {
  func.func @main(%arg0: tensor<?x3xf32>, %arg1: index) -> (tensor<?xf32>, f32) {
    %cst = arith.constant 0.000000e+00 : f32
    %cst_0 = arith.constant dense<[1.000000e+00, -2.000000e+00, 3.000000e+00]> : tensor<3xf32>
    %0 = arr.dim %arg0, 0 : tensor<?x3xf32>
    %c0 = arith.constant 0 : index
    %c1 = arith.constant 1 : index
    %c2 = arith.constant 2 : index
    %cst_1 = arith.constant 1.300000e+01 : f64
    %1 = arith.index_cast %0 : index to i64
    %2 = arith.sitofp %1 : i64 to f64
    %cst_2 = arith.constant 2.500000e-01 : f64
    %3 = arith.mulf %2, %cst_1 : f64
    %4 = arith.mulf %3, %cst_2 : f64
    %c1232 = arith.constant 1232 : index
    %5 = arith.ceildivui %0, %c1232 : index
    %c3 = arith.constant 3 : index
    %c4 = arith.constant 4 : index
    %c-4 = arith.constant -4 : index
    %cst_3 = arith.constant dense<[0, 1, 2, 3]> : vector<4xindex>
    %c3696 = arith.constant 3696 : index
    %c8 = arith.constant 8 : index
    %cst_4 = arith.constant dense<0.000000e+00> : vector<4xf32>
    %cst_5 = arith.constant dense<1> : vector<4xindex>
    %c5 = arith.constant 5 : index
    %c-5 = arith.constant -5 : index
    %cst_6 = arith.constant dense<[0, 1, 2, 3]> : vector<4xi32>
    %6 = arr.build (%0) -> tensor<?xf32, #arr.facts<layout = 1, width = 4>> with (%arg2: memref<?xf32>) {
      arr.parallel %5 work %4 with (%arg3: index) {
        %48 = arith.minui %arg3, %5 : index
        %49 = arith.muli %48, %c1232 : index
        %50 = arith.subi %0, %49 : index
        %51 = arith.minsi %50, %c1232 : index
        %52 = arith.maxsi %51, %c0 : index
        %53 = arith.andi %52, %c-4 : index
        %54 = arith.muli %48, %c3696 : index
        scf.for %arg4 = %c0 to %53 step %c4 {
          %55 = arith.muli %arg4, %c3 : index
          %56 = arith.addi %54, %55 : index
          %57 = arr.load %arg0[%56] : tensor<?x3xf32>, index -> vector<4xf32>
          %58 = arith.addi %56, %c4 : index
          %59 = arr.load %arg0[%58] : tensor<?x3xf32>, index -> vector<4xf32>
          %60 = arith.addi %56, %c8 : index
          %61 = arr.load %arg0[%60] : tensor<?x3xf32>, index -> vector<4xf32>
          %62 = vector.shuffle %57, %59 [0, 3, 6, -1] : vector<4xf32>, vector<4xf32>
          %63 = vector.shuffle %62, %61 [0, 1, 2, 5] : vector<4xf32>, vector<4xf32>
          %64 = arr.load %cst_0[%c0] : tensor<3xf32>, index -> f32
          %65 = vector.broadcast %64 : f32 to vector<4xf32>
          %66 = arith.mulf %63, %65 : vector<4xf32>
          %67 = arith.addf %66, %cst_4 : vector<4xf32>
          %68 = vector.shuffle %57, %59 [1, 4, 7, -1] : vector<4xf32>, vector<4xf32>
          %69 = vector.shuffle %68, %61 [0, 1, 2, 6] : vector<4xf32>, vector<4xf32>
          %70 = arr.load %cst_0[%c1] : tensor<3xf32>, index -> f32
          %71 = vector.broadcast %70 : f32 to vector<4xf32>
          %72 = arith.mulf %69, %71 : vector<4xf32>
          %73 = arith.addf %67, %72 : vector<4xf32>
          %74 = vector.shuffle %57, %59 [2, 5, -1, -1] : vector<4xf32>, vector<4xf32>
          %75 = vector.shuffle %74, %61 [0, 1, 4, 7] : vector<4xf32>, vector<4xf32>
          %76 = arr.load %cst_0[%c2] : tensor<3xf32>, index -> f32
          %77 = vector.broadcast %76 : f32 to vector<4xf32>
          %78 = arith.mulf %75, %77 : vector<4xf32>
          %79 = arith.addf %73, %78 : vector<4xf32>
          %80 = arith.addi %49, %arg4 : index
          arr.store %79, %arg2[%80] : vector<4xf32>, memref<?xf32>, index
        }
        scf.for %arg4 = %53 to %51 step %c4 {
          %55 = arith.subi %51, %arg4 : index
          %56 = arith.minsi %55, %c5 : index
          %57 = arith.index_cast %56 : index to i32
          %58 = vector.broadcast %57 : i32 to vector<4xi32>
          %59 = arith.cmpi sgt, %58, %cst_6 : vector<4xi32>
          %60 = vector.shuffle %59, %59 [0, 0, 0, 1] : vector<4xi1>, vector<4xi1>
          %61 = arith.muli %arg4, %c3 : index
          %62 = arith.addi %54, %61 : index
          %63 = arr.load %arg0[%62] mask %60 : vector<4xi1> : tensor<?x3xf32>, index -> vector<4xf32>
          %64 = vector.shuffle %59, %59 [1, 1, 2, 2] : vector<4xi1>, vector<4xi1>
          %65 = arith.addi %62, %c4 : index
          %66 = arr.load %arg0[%65] mask %64 : vector<4xi1> : tensor<?x3xf32>, index -> vector<4xf32>
          %67 = vector.shuffle %59, %59 [2, 3, 3, 3] : vector<4xi1>, vector<4xi1>
          %68 = arith.addi %62, %c8 : index
          %69 = arr.load %arg0[%68] mask %67 : vector<4xi1> : tensor<?x3xf32>, index -> vector<4xf32>
          %70 = vector.shuffle %63, %66 [0, 3, 6, -1] : vector<4xf32>, vector<4xf32>
          %71 = vector.shuffle %70, %69 [0, 1, 2, 5] : vector<4xf32>, vector<4xf32>
          %72 = arr.load %cst_0[%c0] : tensor<3xf32>, index -> f32
          %73 = vector.broadcast %72 : f32 to vector<4xf32>
          %74 = arith.mulf %71, %73 : vector<4xf32>
          %75 = arith.addf %74, %cst_4 : vector<4xf32>
          %76 = vector.shuffle %63, %66 [1, 4, 7, -1] : vector<4xf32>, vector<4xf32>
          %77 = vector.shuffle %76, %69 [0, 1, 2, 6] : vector<4xf32>, vector<4xf32>
          %78 = arr.load %cst_0[%c1] : tensor<3xf32>, index -> f32
          %79 = vector.broadcast %78 : f32 to vector<4xf32>
          %80 = arith.mulf %77, %79 : vector<4xf32>
          %81 = arith.addf %75, %80 : vector<4xf32>
          %82 = vector.shuffle %63, %66 [2, 5, -1, -1] : vector<4xf32>, vector<4xf32>
          %83 = vector.shuffle %82, %69 [0, 1, 4, 7] : vector<4xf32>, vector<4xf32>
          %84 = arr.load %cst_0[%c2] : tensor<3xf32>, index -> f32
          %85 = vector.broadcast %84 : f32 to vector<4xf32>
          %86 = arith.mulf %83, %85 : vector<4xf32>
          %87 = arith.addf %81, %86 : vector<4xf32>
          %88 = arith.addi %49, %arg4 : index
          arr.store %87, %arg2[%88] mask %59 : vector<4xi1> : vector<4xf32>, memref<?xf32>, index
        }
        arr.yield
      }
      arr.yield
    }
    %cst_7 = arith.constant 4.000000e+00 : f64
    %7 = arith.mulf %2, %cst_7 : f64
    %8 = arith.mulf %7, %cst_2 : f64
    %c4000 = arith.constant 4000 : index
    %9 = arith.ceildivui %0, %c4000 : index
    %10 = arr.build (%0) -> tensor<?xf32> with (%arg2: memref<?xf32>) {
      arr.parallel %9 work %8 with (%arg3: index) {
        %48 = arith.minui %arg3, %9 : index
        %49 = arith.muli %48, %c4000 : index
        %50 = arith.subi %0, %49 : index
        %51 = arith.minsi %50, %c4000 : index
        %52 = arith.maxsi %51, %c0 : index
        %53 = arith.andi %52, %c-4 : index
        scf.for %arg4 = %c0 to %53 step %c4 {
          %54 = arith.addi %49, %arg4 : index
          %55 = arr.load %6[%54] : tensor<?xf32, #arr.facts<layout = 1, width = 4>>, index -> vector<4xf32>
          %56 = arith.negf %55 : vector<4xf32>
          %57 = arith.mulf %56, %56 : vector<4xf32>
          arr.store %57, %arg2[%54] : vector<4xf32>, memref<?xf32>, index
        }
        scf.for %arg4 = %53 to %51 step %c4 {
          %54 = arith.subi %51, %arg4 : index
          %55 = arith.minsi %54, %c5 : index
          %56 = arith.index_cast %55 : index to i32
          %57 = vector.broadcast %56 : i32 to vector<4xi32>
          %58 = arith.cmpi sgt, %57, %cst_6 : vector<4xi32>
          %59 = arith.addi %49, %arg4 : index
          %60 = arr.load %6[%59] mask %58 : vector<4xi1> : tensor<?xf32, #arr.facts<layout = 1, width = 4>>, index -> vector<4xf32>
          %61 = arith.negf %60 : vector<4xf32>
          %62 = arith.mulf %61, %61 : vector<4xf32>
          arr.store %62, %arg2[%59] mask %58 : vector<4xi1> : vector<4xf32>, memref<?xf32>, index
        }
        arr.yield
      }
      arr.yield
    }
    %cst_8 = arith.constant 4.100000e+00 : f64
    %11 = arith.mulf %2, %cst_8 : f64
    %12 = arith.mulf %11, %cst_2 : f64
    %13 = arith.maxsi %0, %c1 : index
    %c2867 = arith.constant 2867 : index
    %c64 = arith.constant 64 : index
    %c32 = arith.constant 32 : index
    %14 = arith.ceildivui %13, %c32 : index
    %15 = arith.minsi %14, %c2867 : index
    %c6 = arith.constant 6 : index
    %16 = arith.divui %15, %c6 : index
    %17 = arith.minsi %16, %c64 : index
    %18 = arith.maxsi %17, %c1 : index
    %19 = arith.subi %18, %c1 : index
    %20 = arith.addi %19, %19 : index
    %21 = arith.subi %15, %20 : index
    %22 = arith.muli %19, %c4 : index
    %23 = arith.maxsi %22, %c1 : index
    %24 = arith.maxsi %21, %23 : index
    %25 = arith.ceildivui %13, %24 : index
    %26 = arith.ceildivui %13, %25 : index
    %27 = arith.ceildivui %13, %26 : index
    %28 = arith.cmpi sgt, %arg1, %c0 : index
    %29 = arith.select %28, %arg1, %c0 : index
    %30 = arith.ceildivui %29, %18 : index
    %31 = arith.index_cast %18 : index to i64
    %32 = arith.cmpi sgt, %0, %c0 : index
    %33 = arith.select %32, %27, %c1 : index
    %c562949953421311 = arith.constant 562949953421311 : index
    %c3904 = arith.constant 3904 : index
    %c-1 = arith.constant -1 : index
    %cst_9 = arith.constant dense<0> : vector<4xindex>
    %cst_10 = arith.constant dense<true> : vector<4xi1>
    %cst_11 = arith.constant dense<3> : vector<4xi32>
    %false = arith.constant false
    %c-3904 = arith.constant -3904 : index
    %34 = scf.for %arg2 = %c0 to %30 step %c1 iter_args(%arg3 = %10) -> (tensor<?xf32>) {
      %48 = arith.muli %arg2, %18 : index
      %49 = arith.subi %29, %48 : index
      %50 = arith.minui %49, %18 : index
      %51 = arith.subi %50, %c1 : index
      %52 = arith.sitofp %31 : i64 to f64
      %53 = arith.mulf %12, %52 : f64
      %54 = arr.build (%0) -> tensor<?xf32> with (%arg4: memref<?xf32>) {
        arr.parallel %33 work %53 with (%arg5: index) {
          %55 = arith.minui %arg5, %27 : index
          %56 = arith.muli %55, %26 : index
          %57 = arith.addi %56, %26 : index
          %58 = arith.maxsi %56, %c0 : index
          %59 = arith.minsi %58, %0 : index
          %60 = arith.andi %59, %c562949953421311 : index
          %61 = arith.maxsi %57, %c0 : index
          %62 = arith.minsi %61, %0 : index
          %63 = arith.subi %62, %60 : index
          %64 = arith.andi %63, %c562949953421311 : index
          %65:2 = scf.for %arg6 = %c0 to %51 step %c1 iter_args(%arg7 = %arg3, %arg8 = %c0) -> (tensor<?xf32>, index) {
            %73 = arith.subi %51, %arg6 : index
            %74 = arith.subi %56, %73 : index
            %75 = arith.maxsi %74, %c0 : index
            %76 = arith.minsi %75, %0 : index
            %77 = arith.andi %76, %c562949953421311 : index
            %78 = arith.addi %57, %73 : index
            %79 = arith.maxsi %78, %c0 : index
            %80 = arith.minsi %79, %0 : index
            %81 = arith.subi %80, %77 : index
            %82 = arith.andi %81, %c562949953421311 : index
            %83 = arith.addi %77, %c-1 : index
            %84 = arith.subi %c0, %83 : index
            %85 = arith.maxsi %84, %c0 : index
            %86 = arith.muli %77, %c-1 : index
            %87 = arith.addi %86, %0 : index
            %88 = arith.addi %87, %c1 : index
            %89 = arith.minsi %82, %88 : index
            %90 = arith.andi %82, %c-4 : index
            %91 = arith.addi %85, %c3 : index
            %92 = arith.andi %91, %c-4 : index
            %93 = arith.minsi %92, %90 : index
            %94 = arith.maxsi %89, %93 : index
            %95 = arith.subi %94, %93 : index
            %96 = arith.andi %95, %c-4 : index
            %97 = arith.addi %93, %96 : index
            %98 = arith.muli %arg8, %c-1 : index
            %99 = arr.build (%82) -> tensor<?xf32> with (%arg9: memref<?xf32>) {
              scf.for %arg10 = %c0 to %c2 step %c1 {
                %100 = arith.cmpi eq, %arg10, %c0 : index
                %101 = arith.select %100, %c0, %97 : index
                %102 = arith.select %100, %93, %82 : index
                scf.for %arg11 = %101 to %102 step %c4 {
                  %103 = arith.subi %82, %arg11 : index
                  %104 = arith.minsi %103, %c5 : index
                  %105 = arith.maxsi %104, %c-5 : index
                  %106 = arith.index_cast %105 : index to i32
                  %107 = vector.broadcast %106 : i32 to vector<4xi32>
                  %108 = arith.cmpi sgt, %107, %cst_6 : vector<4xi32>
                  %109 = vector.broadcast %arg11 : index to vector<4xindex>
                  %110 = arith.addi %109, %cst_3 : vector<4xindex>
                  %111 = vector.broadcast %77 : index to vector<4xindex>
                  %112 = arith.addi %111, %110 : vector<4xindex>
                  %113 = arith.subi %112, %cst_5 : vector<4xindex>
                  %114 = arith.maxsi %113, %cst_9 : vector<4xindex>
                  %115 = vector.broadcast %0 : index to vector<4xindex>
                  %116 = arith.cmpi ult, %114, %115 : vector<4xindex>
                  %117 = arith.xori %116, %cst_10 : vector<4xi1>
                  %118 = arith.andi %108, %117 : vector<4xi1>
                  %119 = vector.reduction <or>, %118 : vector<4xi1> into i1
                  scf.if %119 {
                    %127 = arith.select %118, %cst_6, %cst_11 : vector<4xi1>, vector<4xi32>
                    %128 = vector.reduction <minui>, %127 : vector<4xi32> into i32
                    %129 = arith.index_cast %128 : i32 to index
                    %130 = vector.extract %114[%129] : index from vector<4xindex>
                    arr.check %false, "index {} is out of range for extent {}" (%130, %0)
                  } else {
                  }
                  %120 = vector.broadcast %arg8 : index to vector<4xindex>
                  %121 = arith.subi %114, %120 : vector<4xindex>
                  %122 = arr.load %arg7[%121] mask %108 : vector<4xi1> : tensor<?xf32>, vector<4xindex> -> vector<4xf32>
                  %123 = arith.addi %77, %arg11 : index
                  %124 = arith.addi %123, %98 : index
                  %125 = arr.load %arg7[%124] mask %108 : vector<4xi1> : tensor<?xf32>, index -> vector<4xf32>
                  %126 = arith.addf %122, %125 : vector<4xf32>
                  arr.store %126, %arg9[%arg11] mask %108 : vector<4xi1> : vector<4xf32>, memref<?xf32>, index
                }
                scf.if %100 {
                  scf.for %arg11 = %93 to %97 step %c4 {
                    %103 = arith.addi %77, %arg11 : index
                    %104 = arith.addi %103, %98 : index
                    %105 = arith.addi %104, %c-1 : index
                    %106 = arr.load %arg7[%105] : tensor<?xf32>, index -> vector<4xf32>
                    %107 = arr.load %arg7[%104] : tensor<?xf32>, index -> vector<4xf32>
                    %108 = arith.addf %106, %107 : vector<4xf32>
                    arr.store %108, %arg9[%arg11] : vector<4xf32>, memref<?xf32>, index
                  }
                } else {
                }
              }
              arr.yield
            }
            scf.yield %99, %77 : tensor<?xf32>, index
          }
          %66 = arith.index_cast %64 : index to i64
          %67 = arith.sitofp %66 : i64 to f64
          %68 = arith.mulf %67, %cst_8 : f64
          %69 = arith.mulf %68, %cst_2 : f64
          %70 = arith.ceildivui %64, %c3904 : index
          %71 = arith.muli %60, %c-1 : index
          %72 = arith.muli %65#1, %c-1 : index
          arr.parallel %70 work %69 with (%arg6: index) {
            %73 = arith.minui %arg6, %70 : index
            %74 = arith.muli %73, %c3904 : index
            %75 = arith.subi %64, %74 : index
            %76 = arith.minsi %75, %c3904 : index
            %77 = arith.addi %60, %74 : index
            %78 = arith.addi %77, %c-1 : index
            %79 = arith.subi %c0, %78 : index
            %80 = arith.maxsi %79, %c0 : index
            %81 = arith.muli %73, %c-3904 : index
            %82 = arith.addi %71, %81 : index
            %83 = arith.addi %82, %0 : index
            %84 = arith.addi %83, %c1 : index
            %85 = arith.minsi %76, %84 : index
            %86 = arith.maxsi %76, %c0 : index
            %87 = arith.andi %86, %c-4 : index
            %88 = arith.addi %80, %c3 : index
            %89 = arith.andi %88, %c-4 : index
            %90 = arith.minsi %89, %87 : index
            %91 = arith.maxsi %85, %90 : index
            %92 = arith.subi %91, %90 : index
            %93 = arith.andi %92, %c-4 : index
            %94 = arith.addi %90, %93 : index
            scf.for %arg7 = %c0 to %c2 step %c1 {
              %95 = arith.cmpi eq, %arg7, %c0 : index
              %96 = arith.select %95, %c0, %94 : index
              %97 = arith.select %95, %90, %76 : index
              scf.for %arg8 = %96 to %97 step %c4 {
                %98 = arith.subi %76, %arg8 : index
                %99 = arith.minsi %98, %c5 : index
                %100 = arith.maxsi %99, %c-5 : index
                %101 = arith.index_cast %100 : index to i32
                %102 = vector.broadcast %101 : i32 to vector<4xi32>
                %103 = arith.cmpi sgt, %102, %cst_6 : vector<4xi32>
                %104 = vector.broadcast %arg8 : index to vector<4xindex>
                %105 = arith.addi %104, %cst_3 : vector<4xindex>
                %106 = vector.broadcast %74 : index to vector<4xindex>
                %107 = arith.addi %106, %105 : vector<4xindex>
                %108 = vector.broadcast %60 : index to vector<4xindex>
                %109 = arith.addi %108, %107 : vector<4xindex>
                %110 = arith.subi %109, %cst_5 : vector<4xindex>
                %111 = arith.maxsi %110, %cst_9 : vector<4xindex>
                %112 = vector.broadcast %0 : index to vector<4xindex>
                %113 = arith.cmpi ult, %111, %112 : vector<4xindex>
                %114 = arith.xori %113, %cst_10 : vector<4xi1>
                %115 = arith.andi %103, %114 : vector<4xi1>
                %116 = vector.reduction <or>, %115 : vector<4xi1> into i1
                scf.if %116 {
                  %124 = arith.select %115, %cst_6, %cst_11 : vector<4xi1>, vector<4xi32>
                  %125 = vector.reduction <minui>, %124 : vector<4xi32> into i32
                  %126 = arith.index_cast %125 : i32 to index
                  %127 = vector.extract %111[%126] : index from vector<4xindex>
                  arr.check %false, "index {} is out of range for extent {}" (%127, %0)
                } else {
                }
                %117 = vector.broadcast %65#1 : index to vector<4xindex>
                %118 = arith.subi %111, %117 : vector<4xindex>
                %119 = arr.load %65#0[%118] mask %103 : vector<4xi1> : tensor<?xf32>, vector<4xindex> -> vector<4xf32>
                %120 = arith.addi %77, %arg8 : index
                %121 = arith.addi %120, %72 : index
                %122 = arr.load %65#0[%121] mask %103 : vector<4xi1> : tensor<?xf32>, index -> vector<4xf32>
                %123 = arith.addf %119, %122 : vector<4xf32>
                arr.store %123, %arg4[%120] mask %103 : vector<4xi1> : vector<4xf32>, memref<?xf32>, index
              }
              scf.if %95 {
                scf.for %arg8 = %90 to %94 step %c4 {
                  %98 = arith.addi %77, %arg8 : index
                  %99 = arith.addi %98, %72 : index
                  %100 = arith.addi %99, %c-1 : index
                  %101 = arr.load %65#0[%100] : tensor<?xf32>, index -> vector<4xf32>
                  %102 = arr.load %65#0[%99] : tensor<?xf32>, index -> vector<4xf32>
                  %103 = arith.addf %101, %102 : vector<4xf32>
                  arr.store %103, %arg4[%98] : vector<4xf32>, memref<?xf32>, index
                }
              } else {
              }
            }
            arr.yield
          }
          arr.yield
        }
        arr.yield
      }
      scf.yield %54 : tensor<?xf32>
    }
    %cst_12 = arith.constant -0.000000e+00 : f32
    %c256 = arith.constant 256 : index
    %35 = arith.ceildivui %0, %c256 : index
    %c13333 = arith.constant 13333 : index
    %36 = arith.maxsi %35, %c13333 : index
    %c16 = arith.constant 16 : index
    %37 = arith.ceildivui %36, %c16 : index
    %38 = arith.muli %37, %c16 : index
    %39 = arith.ceildivui %0, %38 : index
    %40 = arith.minui %39, %c256 : index
    %41 = arith.index_cast %40 : index to i64
    %42 = arith.sitofp %41 : i64 to f64
    %43 = arith.mulf %42, %cst_1 : f64
    %c41 = arith.constant 41 : index
    %44 = arith.ceildivui %40, %c41 : index
    %c-16 = arith.constant -16 : index
    %cst_13 = arith.constant dense<-0.000000e+00> : vector<16xf32>
    %c17 = arith.constant 17 : index
    %cst_14 = arith.constant dense<[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]> : vector<16xi8>
    %45 = arr.build (%40) -> tensor<?xf32> with (%arg2: memref<?xf32>) {
      arr.parallel %44 work %43 with (%arg3: index) {
        %48 = arith.minui %arg3, %44 : index
        %49 = arith.muli %48, %c41 : index
        %50 = arith.subi %40, %49 : index
        %51 = arith.minsi %50, %c41 : index
        scf.for %arg4 = %c0 to %51 step %c1 {
          %52 = arith.addi %49, %arg4 : index
          %53 = arith.muli %52, %37 : index
          %54 = arith.muli %53, %c16 : index
          %55 = arith.subi %0, %54 : index
          %56 = arith.minsi %38, %55 : index
          %57 = arith.maxsi %56, %c0 : index
          %58 = arith.andi %57, %c-16 : index
          %59 = scf.for %arg5 = %c0 to %58 step %c16 iter_args(%arg6 = %cst_13) -> (vector<16xf32>) {
            %74 = arith.addi %54, %arg5 : index
            %75 = arr.load %34[%74] : tensor<?xf32>, index -> vector<16xf32>
            %76 = arith.addf %arg6, %75 : vector<16xf32>
            scf.yield %76 : vector<16xf32>
          }
          %60 = scf.for %arg5 = %58 to %56 step %c16 iter_args(%arg6 = %59) -> (vector<16xf32>) {
            %74 = arith.subi %56, %arg5 : index
            %75 = arith.minsi %74, %c17 : index
            %76 = arith.index_cast %75 : index to i8
            %77 = vector.broadcast %76 : i8 to vector<16xi8>
            %78 = arith.cmpi sgt, %77, %cst_14 : vector<16xi8>
            %79 = arith.addi %54, %arg5 : index
            %80 = arr.load %34[%79] mask %78 : vector<16xi1> : tensor<?xf32>, index -> vector<16xf32>
            %81 = arith.addf %arg6, %80 : vector<16xf32>
            %82 = arith.select %78, %81, %arg6 : vector<16xi1>, vector<16xf32>
            scf.yield %82 : vector<16xf32>
          }
          %61 = vector.shuffle %60, %60 [0, 1, 2, 3, 4, 5, 6, 7] : vector<16xf32>, vector<16xf32>
          %62 = vector.shuffle %60, %60 [8, 9, 10, 11, 12, 13, 14, 15] : vector<16xf32>, vector<16xf32>
          %63 = arith.addf %61, %62 : vector<8xf32>
          %64 = vector.shuffle %63, %63 [0, 1, 2, 3] : vector<8xf32>, vector<8xf32>
          %65 = vector.shuffle %63, %63 [4, 5, 6, 7] : vector<8xf32>, vector<8xf32>
          %66 = arith.addf %64, %65 : vector<4xf32>
          %67 = vector.shuffle %66, %66 [0, 1] : vector<4xf32>, vector<4xf32>
          %68 = vector.shuffle %66, %66 [2, 3] : vector<4xf32>, vector<4xf32>
          %69 = arith.addf %67, %68 : vector<2xf32>
          %70 = vector.shuffle %69, %69 [0] : vector<2xf32>, vector<2xf32>
          %71 = vector.shuffle %69, %69 [1] : vector<2xf32>, vector<2xf32>
          %72 = arith.addf %70, %71 : vector<1xf32>
          %73 = vector.extract %72[0] : f32 from vector<1xf32>
          arr.store %73, %arg2[%52] : f32, memref<?xf32>, index
        }
        arr.yield
      }
      arr.yield
    }
    %46 = scf.for %arg2 = %c0 to %40 step %c1 iter_args(%arg3 = %cst_12) -> (f32) {
      %48 = arr.load %45[%arg2] : tensor<?xf32>, index -> f32
      %49 = arith.addf %arg3, %48 : f32
      scf.yield %49 : f32
    }
    %47 = arith.addf %46, %cst : f32
    return %34, %47 : tensor<?xf32>, f32
  }
}

