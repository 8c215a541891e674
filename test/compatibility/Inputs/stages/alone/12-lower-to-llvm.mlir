module {
  llvm.func internal @arr.main(%arg0: !llvm.ptr, %arg1: !llvm.ptr, %arg2: !llvm.ptr, %arg3: i64, %arg4: i64, %arg5: i64) -> !llvm.struct<(i1, ptr, ptr, i64, f32)> attributes {sym_visibility = "private"} {
    %0 = llvm.mlir.addressof @arr.unpack_20 : !llvm.ptr
    %1 = llvm.mlir.addressof @arr.unpack_17 : !llvm.ptr
    %2 = llvm.mlir.addressof @arr.constant_18 : !llvm.ptr
    %3 = llvm.mlir.constant(41 : index) : i64
    %4 = llvm.mlir.constant(16 : index) : i64
    %5 = llvm.mlir.constant(13333 : index) : i64
    %6 = llvm.mlir.constant(256 : index) : i64
    %7 = llvm.mlir.constant(-0.000000e+00 : f32) : f32
    %8 = llvm.mlir.addressof @arr.constant_9 : !llvm.ptr
    %9 = llvm.mlir.constant(false) : i1
    %10 = llvm.mlir.constant(32 : index) : i64
    %11 = llvm.mlir.constant(2867 : index) : i64
    %12 = llvm.mlir.constant(4.100000e+00 : f64) : f64
    %13 = llvm.mlir.addressof @arr.unpack_8 : !llvm.ptr
    %14 = llvm.mlir.addressof @arr.constant_6 : !llvm.ptr
    %15 = llvm.mlir.constant(4000 : index) : i64
    %16 = llvm.mlir.constant(4.000000e+00 : f64) : f64
    %17 = llvm.mlir.constant(0 : i8) : i8
    %18 = llvm.mlir.constant(6 : index) : i64
    %19 = llvm.mlir.constant(3 : i64) : i64
    %20 = llvm.mlir.constant(2.000000e+04 : f64) : f64
    %21 = llvm.mlir.addressof @arr.unpack : !llvm.ptr
    %22 = llvm.mlir.constant(64 : index) : i64
    %23 = llvm.mlir.constant(true) : i1
    %24 = llvm.mlir.addressof @arr.constant_3 : !llvm.ptr
    %25 = llvm.mlir.constant(4 : i64) : i64
    %26 = llvm.mlir.constant(1 : i64) : i64
    %27 = llvm.mlir.constant(281474976710656 : index) : i64
    %28 = llvm.mlir.constant(-4 : index) : i64
    %29 = llvm.mlir.constant(4 : index) : i64
    %30 = llvm.mlir.constant(1232 : index) : i64
    %31 = llvm.mlir.constant(2.500000e-01 : f64) : f64
    %32 = llvm.mlir.constant(1.300000e+01 : f64) : f64
    %33 = llvm.mlir.constant(1 : index) : i64
    %34 = llvm.mlir.constant(0 : index) : i64
    %35 = llvm.mlir.addressof @arr.constant : !llvm.ptr
    %36 = llvm.mlir.zero : !llvm.ptr
    %37 = llvm.mlir.constant(0.000000e+00 : f32) : f32
    %38 = llvm.mlir.constant(3 : index) : i64
    %39 = llvm.mlir.constant(80 : i64) : i64
    %40 = llvm.mlir.constant(48 : i64) : i64
    %41 = llvm.mlir.constant(64 : i64) : i64
    %42 = llvm.mlir.constant(24 : i64) : i64
    %43 = llvm.mlir.constant(72 : i64) : i64
    %44 = llvm.alloca %43 x i8 {alignment = 8 : i64} : (i64) -> !llvm.ptr
    %45 = llvm.alloca %42 x i8 {alignment = 8 : i64} : (i64) -> !llvm.ptr
    %46 = llvm.alloca %41 x i8 {alignment = 8 : i64} : (i64) -> !llvm.ptr
    %47 = llvm.alloca %42 x i8 {alignment = 8 : i64} : (i64) -> !llvm.ptr
    %48 = llvm.alloca %40 x i8 {alignment = 8 : i64} : (i64) -> !llvm.ptr
    %49 = llvm.alloca %42 x i8 {alignment = 8 : i64} : (i64) -> !llvm.ptr
    %50 = llvm.alloca %39 x i8 {alignment = 8 : i64} : (i64) -> !llvm.ptr
    %51 = llvm.alloca %42 x i8 {alignment = 8 : i64} : (i64) -> !llvm.ptr
    %52 = llvm.sitofp %arg3 : i64 to f64
    %53 = llvm.fmul %52, %32 {fastmathFlags = #llvm.fastmath<contract>} : f64
    %54 = llvm.fmul %53, %31 {fastmathFlags = #llvm.fastmath<contract>} : f64
    %55 = llvm.mlir.constant(0 : index) : i64
    %56 = llvm.icmp "eq" %arg3, %55 : i64
    %57 = llvm.mlir.constant(1 : index) : i64
    %58 = llvm.sub %arg3, %57 : i64
    %59 = llvm.udiv %58, %30 : i64
    %60 = llvm.add %59, %57 : i64
    %61 = llvm.select %56, %55, %60 : i1, i64
    %62 = llvm.add %arg3, %38 : i64
    %63 = llvm.and %62, %28 : i64
    %64 = llvm.icmp "ule" %arg3, %27 : i64
    %65 = llvm.select %64, %63, %arg3 : i1, i64
    %66 = llvm.getelementptr %51[1] : (!llvm.ptr) -> !llvm.ptr, i64
    %67 = llvm.getelementptr %51[2] : (!llvm.ptr) -> !llvm.ptr, i64
    llvm.store %25, %51 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %26, %66 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %65, %67 {alignment = 8 : i64} : i64, !llvm.ptr
    %68 = llvm.call @arr_allocate(%arg0, %24, %51) : (!llvm.ptr, !llvm.ptr, !llvm.ptr) -> !llvm.ptr
    %69 = llvm.icmp "eq" %68, %36 : !llvm.ptr
    llvm.cond_br %69 weights([1, 1048576]), ^bb1, ^bb2
  ^bb1:  // 8 preds: ^bb0, ^bb2, ^bb3, ^bb4, ^bb6, ^bb7, ^bb8, ^bb10
    %70 = llvm.mlir.poison : !llvm.struct<(i1, ptr, ptr, i64, f32)>
    %71 = llvm.insertvalue %23, %70[0] : !llvm.struct<(i1, ptr, ptr, i64, f32)> 
    %72 = llvm.insertvalue %36, %71[1] : !llvm.struct<(i1, ptr, ptr, i64, f32)> 
    %73 = llvm.insertvalue %36, %72[2] : !llvm.struct<(i1, ptr, ptr, i64, f32)> 
    %74 = llvm.insertvalue %34, %73[3] : !llvm.struct<(i1, ptr, ptr, i64, f32)> 
    %75 = llvm.insertvalue %37, %74[4] : !llvm.struct<(i1, ptr, ptr, i64, f32)> 
    llvm.return %75 : !llvm.struct<(i1, ptr, ptr, i64, f32)>
  ^bb2:  // pred: ^bb0
    %76 = llvm.getelementptr %68[64] : (!llvm.ptr) -> !llvm.ptr, i8
    %77 = llvm.fcmp "oge" %54, %20 : f64
    %78 = llvm.zext %77 : i1 to i64
    %79 = llvm.getelementptr %50[1] : (!llvm.ptr) -> !llvm.ptr, i64
    %80 = llvm.getelementptr %50[2] : (!llvm.ptr) -> !llvm.ptr, i64
    %81 = llvm.getelementptr %50[3] : (!llvm.ptr) -> !llvm.ptr, i64
    %82 = llvm.getelementptr %50[4] : (!llvm.ptr) -> !llvm.ptr, i64
    %83 = llvm.getelementptr %50[5] : (!llvm.ptr) -> !llvm.ptr, i64
    %84 = llvm.getelementptr %50[6] : (!llvm.ptr) -> !llvm.ptr, i64
    %85 = llvm.getelementptr %50[7] : (!llvm.ptr) -> !llvm.ptr, i64
    %86 = llvm.getelementptr %50[8] : (!llvm.ptr) -> !llvm.ptr, i64
    %87 = llvm.getelementptr %50[9] : (!llvm.ptr) -> !llvm.ptr, i64
    llvm.store %61, %50 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %arg3, %79 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %arg1, %80 {alignment = 8 : i64} : !llvm.ptr, !llvm.ptr
    llvm.store %arg2, %81 {alignment = 8 : i64} : !llvm.ptr, !llvm.ptr
    llvm.store %arg3, %82 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %19, %83 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %36, %84 {alignment = 8 : i64} : !llvm.ptr, !llvm.ptr
    llvm.store %35, %85 {alignment = 8 : i64} : !llvm.ptr, !llvm.ptr
    llvm.store %19, %86 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %76, %87 {alignment = 8 : i64} : !llvm.ptr, !llvm.ptr
    %88 = llvm.call @arr_parallel(%arg0, %21, %50, %61, %78) : (!llvm.ptr, !llvm.ptr, !llvm.ptr, i64, i64) -> i8
    %89 = llvm.icmp "ne" %88, %17 : i8
    llvm.cond_br %89 weights([1, 1048576]), ^bb1, ^bb3
  ^bb3:  // pred: ^bb2
    llvm.call @arr_release(%arg0, %arg1) : (!llvm.ptr, !llvm.ptr) -> ()
    %90 = llvm.fmul %52, %16 {fastmathFlags = #llvm.fastmath<contract>} : f64
    %91 = llvm.fmul %90, %31 {fastmathFlags = #llvm.fastmath<contract>} : f64
    %92 = llvm.mlir.constant(0 : index) : i64
    %93 = llvm.icmp "eq" %arg3, %92 : i64
    %94 = llvm.mlir.constant(1 : index) : i64
    %95 = llvm.sub %arg3, %94 : i64
    %96 = llvm.udiv %95, %15 : i64
    %97 = llvm.add %96, %94 : i64
    %98 = llvm.select %93, %92, %97 : i1, i64
    %99 = llvm.getelementptr %49[1] : (!llvm.ptr) -> !llvm.ptr, i64
    %100 = llvm.getelementptr %49[2] : (!llvm.ptr) -> !llvm.ptr, i64
    llvm.store %25, %49 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %26, %99 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %arg3, %100 {alignment = 8 : i64} : i64, !llvm.ptr
    %101 = llvm.call @arr_allocate(%arg0, %14, %49) : (!llvm.ptr, !llvm.ptr, !llvm.ptr) -> !llvm.ptr
    %102 = llvm.icmp "eq" %101, %36 : !llvm.ptr
    llvm.cond_br %102 weights([1, 1048576]), ^bb1, ^bb4
  ^bb4:  // pred: ^bb3
    %103 = llvm.getelementptr %101[64] : (!llvm.ptr) -> !llvm.ptr, i8
    %104 = llvm.fcmp "oge" %91, %20 : f64
    %105 = llvm.zext %104 : i1 to i64
    %106 = llvm.getelementptr %48[1] : (!llvm.ptr) -> !llvm.ptr, i64
    %107 = llvm.getelementptr %48[2] : (!llvm.ptr) -> !llvm.ptr, i64
    %108 = llvm.getelementptr %48[3] : (!llvm.ptr) -> !llvm.ptr, i64
    %109 = llvm.getelementptr %48[4] : (!llvm.ptr) -> !llvm.ptr, i64
    %110 = llvm.getelementptr %48[5] : (!llvm.ptr) -> !llvm.ptr, i64
    llvm.store %98, %48 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %arg3, %106 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %68, %107 {alignment = 8 : i64} : !llvm.ptr, !llvm.ptr
    llvm.store %76, %108 {alignment = 8 : i64} : !llvm.ptr, !llvm.ptr
    llvm.store %arg3, %109 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %103, %110 {alignment = 8 : i64} : !llvm.ptr, !llvm.ptr
    %111 = llvm.call @arr_parallel(%arg0, %13, %48, %98, %105) : (!llvm.ptr, !llvm.ptr, !llvm.ptr, i64, i64) -> i8
    %112 = llvm.icmp "ne" %111, %17 : i8
    llvm.cond_br %112 weights([1, 1048576]), ^bb1, ^bb5
  ^bb5:  // pred: ^bb4
    llvm.call @arr_release(%arg0, %68) : (!llvm.ptr, !llvm.ptr) -> ()
    %113 = llvm.fmul %52, %12 {fastmathFlags = #llvm.fastmath<contract>} : f64
    %114 = llvm.fmul %113, %31 {fastmathFlags = #llvm.fastmath<contract>} : f64
    %115 = llvm.intr.smax(%arg3, %33) : (i64, i64) -> i64
    %116 = llvm.mlir.constant(0 : index) : i64
    %117 = llvm.icmp "eq" %115, %116 : i64
    %118 = llvm.mlir.constant(1 : index) : i64
    %119 = llvm.sub %115, %118 : i64
    %120 = llvm.udiv %119, %10 : i64
    %121 = llvm.add %120, %118 : i64
    %122 = llvm.select %117, %116, %121 : i1, i64
    %123 = llvm.intr.smin(%122, %11) : (i64, i64) -> i64
    %124 = llvm.udiv %123, %18 : i64
    %125 = llvm.intr.smin(%124, %22) : (i64, i64) -> i64
    %126 = llvm.intr.smax(%125, %33) : (i64, i64) -> i64
    %127 = llvm.sub %126, %33 : i64
    %128 = llvm.add %127, %127 : i64
    %129 = llvm.sub %123, %128 : i64
    %130 = llvm.mul %127, %29 : i64
    %131 = llvm.intr.smax(%130, %33) : (i64, i64) -> i64
    %132 = llvm.intr.smax(%129, %131) : (i64, i64) -> i64
    %133 = llvm.mlir.constant(0 : index) : i64
    %134 = llvm.icmp "eq" %115, %133 : i64
    %135 = llvm.mlir.constant(1 : index) : i64
    %136 = llvm.sub %115, %135 : i64
    %137 = llvm.udiv %136, %132 : i64
    %138 = llvm.add %137, %135 : i64
    %139 = llvm.select %134, %133, %138 : i1, i64
    %140 = llvm.mlir.constant(0 : index) : i64
    %141 = llvm.icmp "eq" %115, %140 : i64
    %142 = llvm.mlir.constant(1 : index) : i64
    %143 = llvm.sub %115, %142 : i64
    %144 = llvm.udiv %143, %139 : i64
    %145 = llvm.add %144, %142 : i64
    %146 = llvm.select %141, %140, %145 : i1, i64
    %147 = llvm.mlir.constant(0 : index) : i64
    %148 = llvm.icmp "eq" %115, %147 : i64
    %149 = llvm.mlir.constant(1 : index) : i64
    %150 = llvm.sub %115, %149 : i64
    %151 = llvm.udiv %150, %146 : i64
    %152 = llvm.add %151, %149 : i64
    %153 = llvm.select %148, %147, %152 : i1, i64
    %154 = llvm.icmp "sgt" %arg5, %34 : i64
    %155 = llvm.select %154, %arg5, %34 : i1, i64
    %156 = llvm.mlir.constant(0 : index) : i64
    %157 = llvm.icmp "eq" %155, %156 : i64
    %158 = llvm.mlir.constant(1 : index) : i64
    %159 = llvm.sub %155, %158 : i64
    %160 = llvm.udiv %159, %126 : i64
    %161 = llvm.add %160, %158 : i64
    %162 = llvm.select %157, %156, %161 : i1, i64
    %163 = llvm.icmp "sgt" %arg3, %34 : i64
    %164 = llvm.select %163, %153, %33 : i1, i64
    %165 = llvm.icmp "sgt" %162, %34 : i64
    llvm.cond_br %165, ^bb6(%34, %101, %103 : i64, !llvm.ptr, !llvm.ptr), ^bb7(%101, %103 : !llvm.ptr, !llvm.ptr)
  ^bb6(%166: i64, %167: !llvm.ptr, %168: !llvm.ptr):  // 2 preds: ^bb5, ^bb9
    %169 = llvm.mul %166, %126 : i64
    %170 = llvm.sub %155, %169 : i64
    %171 = llvm.intr.umin(%170, %126) : (i64, i64) -> i64
    %172 = llvm.sub %171, %33 : i64
    %173 = llvm.sitofp %126 : i64 to f64
    %174 = llvm.fmul %114, %173 {fastmathFlags = #llvm.fastmath<contract>} : f64
    %175 = llvm.getelementptr %47[1] : (!llvm.ptr) -> !llvm.ptr, i64
    %176 = llvm.getelementptr %47[2] : (!llvm.ptr) -> !llvm.ptr, i64
    llvm.store %25, %47 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %26, %175 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %arg3, %176 {alignment = 8 : i64} : i64, !llvm.ptr
    %177 = llvm.call @arr_allocate(%arg0, %8, %47) : (!llvm.ptr, !llvm.ptr, !llvm.ptr) -> !llvm.ptr
    %178 = llvm.icmp "eq" %177, %36 : !llvm.ptr
    llvm.cond_br %178 weights([1, 1048576]), ^bb1, ^bb8
  ^bb7(%179: !llvm.ptr, %180: !llvm.ptr):  // 2 preds: ^bb5, ^bb9
    %181 = llvm.mlir.constant(0 : index) : i64
    %182 = llvm.icmp "eq" %arg3, %181 : i64
    %183 = llvm.mlir.constant(1 : index) : i64
    %184 = llvm.sub %arg3, %183 : i64
    %185 = llvm.udiv %184, %6 : i64
    %186 = llvm.add %185, %183 : i64
    %187 = llvm.select %182, %181, %186 : i1, i64
    %188 = llvm.intr.smax(%187, %5) : (i64, i64) -> i64
    %189 = llvm.mlir.constant(0 : index) : i64
    %190 = llvm.icmp "eq" %188, %189 : i64
    %191 = llvm.mlir.constant(1 : index) : i64
    %192 = llvm.sub %188, %191 : i64
    %193 = llvm.udiv %192, %4 : i64
    %194 = llvm.add %193, %191 : i64
    %195 = llvm.select %190, %189, %194 : i1, i64
    %196 = llvm.mul %195, %4 : i64
    %197 = llvm.mlir.constant(0 : index) : i64
    %198 = llvm.icmp "eq" %arg3, %197 : i64
    %199 = llvm.mlir.constant(1 : index) : i64
    %200 = llvm.sub %arg3, %199 : i64
    %201 = llvm.udiv %200, %196 : i64
    %202 = llvm.add %201, %199 : i64
    %203 = llvm.select %198, %197, %202 : i1, i64
    %204 = llvm.intr.umin(%203, %6) : (i64, i64) -> i64
    %205 = llvm.sitofp %204 : i64 to f64
    %206 = llvm.fmul %205, %32 {fastmathFlags = #llvm.fastmath<contract>} : f64
    %207 = llvm.mlir.constant(0 : index) : i64
    %208 = llvm.icmp "eq" %204, %207 : i64
    %209 = llvm.mlir.constant(1 : index) : i64
    %210 = llvm.sub %204, %209 : i64
    %211 = llvm.udiv %210, %3 : i64
    %212 = llvm.add %211, %209 : i64
    %213 = llvm.select %208, %207, %212 : i1, i64
    %214 = llvm.getelementptr %45[1] : (!llvm.ptr) -> !llvm.ptr, i64
    %215 = llvm.getelementptr %45[2] : (!llvm.ptr) -> !llvm.ptr, i64
    llvm.store %25, %45 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %26, %214 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %204, %215 {alignment = 8 : i64} : i64, !llvm.ptr
    %216 = llvm.call @arr_allocate(%arg0, %2, %45) : (!llvm.ptr, !llvm.ptr, !llvm.ptr) -> !llvm.ptr
    %217 = llvm.icmp "eq" %216, %36 : !llvm.ptr
    llvm.cond_br %217 weights([1, 1048576]), ^bb1, ^bb10
  ^bb8:  // pred: ^bb6
    %218 = llvm.getelementptr %177[64] : (!llvm.ptr) -> !llvm.ptr, i8
    %219 = llvm.fcmp "oge" %174, %20 : f64
    %220 = llvm.zext %219 : i1 to i64
    %221 = llvm.getelementptr %46[1] : (!llvm.ptr) -> !llvm.ptr, i64
    %222 = llvm.getelementptr %46[2] : (!llvm.ptr) -> !llvm.ptr, i64
    %223 = llvm.getelementptr %46[3] : (!llvm.ptr) -> !llvm.ptr, i64
    %224 = llvm.getelementptr %46[4] : (!llvm.ptr) -> !llvm.ptr, i64
    %225 = llvm.getelementptr %46[5] : (!llvm.ptr) -> !llvm.ptr, i64
    %226 = llvm.getelementptr %46[6] : (!llvm.ptr) -> !llvm.ptr, i64
    %227 = llvm.getelementptr %46[7] : (!llvm.ptr) -> !llvm.ptr, i64
    llvm.store %153, %46 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %146, %221 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %arg3, %222 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %172, %223 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %167, %224 {alignment = 8 : i64} : !llvm.ptr, !llvm.ptr
    llvm.store %168, %225 {alignment = 8 : i64} : !llvm.ptr, !llvm.ptr
    llvm.store %arg3, %226 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %218, %227 {alignment = 8 : i64} : !llvm.ptr, !llvm.ptr
    %228 = llvm.call @arr_parallel(%arg0, %1, %46, %164, %220) : (!llvm.ptr, !llvm.ptr, !llvm.ptr, i64, i64) -> i8
    %229 = llvm.icmp "ne" %228, %17 : i8
    llvm.cond_br %229 weights([1, 1048576]), ^bb1, ^bb9
  ^bb9:  // pred: ^bb8
    llvm.call @arr_release(%arg0, %167) : (!llvm.ptr, !llvm.ptr) -> ()
    %230 = llvm.add %166, %33 : i64
    %231 = llvm.icmp "slt" %230, %162 : i64
    llvm.cond_br %231, ^bb6(%230, %177, %218 : i64, !llvm.ptr, !llvm.ptr), ^bb7(%177, %218 : !llvm.ptr, !llvm.ptr)
  ^bb10:  // pred: ^bb7
    %232 = llvm.getelementptr %216[64] : (!llvm.ptr) -> !llvm.ptr, i8
    %233 = llvm.fcmp "oge" %206, %20 : f64
    %234 = llvm.zext %233 : i1 to i64
    %235 = llvm.getelementptr %44[1] : (!llvm.ptr) -> !llvm.ptr, i64
    %236 = llvm.getelementptr %44[2] : (!llvm.ptr) -> !llvm.ptr, i64
    %237 = llvm.getelementptr %44[3] : (!llvm.ptr) -> !llvm.ptr, i64
    %238 = llvm.getelementptr %44[4] : (!llvm.ptr) -> !llvm.ptr, i64
    %239 = llvm.getelementptr %44[5] : (!llvm.ptr) -> !llvm.ptr, i64
    %240 = llvm.getelementptr %44[6] : (!llvm.ptr) -> !llvm.ptr, i64
    %241 = llvm.getelementptr %44[7] : (!llvm.ptr) -> !llvm.ptr, i64
    %242 = llvm.getelementptr %44[8] : (!llvm.ptr) -> !llvm.ptr, i64
    llvm.store %213, %44 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %204, %235 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %195, %236 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %arg3, %237 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %196, %238 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %179, %239 {alignment = 8 : i64} : !llvm.ptr, !llvm.ptr
    llvm.store %180, %240 {alignment = 8 : i64} : !llvm.ptr, !llvm.ptr
    llvm.store %arg3, %241 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %232, %242 {alignment = 8 : i64} : !llvm.ptr, !llvm.ptr
    %243 = llvm.call @arr_parallel(%arg0, %0, %44, %213, %234) : (!llvm.ptr, !llvm.ptr, !llvm.ptr, i64, i64) -> i8
    %244 = llvm.icmp "ne" %243, %17 : i8
    llvm.cond_br %244 weights([1, 1048576]), ^bb1, ^bb11
  ^bb11:  // pred: ^bb10
    %245 = llvm.icmp "sgt" %204, %34 : i64
    llvm.cond_br %245, ^bb12(%34, %7 : i64, f32), ^bb13(%7 : f32)
  ^bb12(%246: i64, %247: f32):  // 2 preds: ^bb11, ^bb12
    %248 = llvm.getelementptr %232[%246] : (!llvm.ptr, i64) -> !llvm.ptr, f32
    %249 = llvm.load %248 {alignment = 4 : i64} : !llvm.ptr -> f32
    %250 = llvm.fadd %247, %249 {fastmathFlags = #llvm.fastmath<contract>} : f32
    %251 = llvm.add %246, %33 : i64
    %252 = llvm.icmp "slt" %251, %204 : i64
    llvm.cond_br %252, ^bb12(%251, %250 : i64, f32), ^bb13(%250 : f32)
  ^bb13(%253: f32):  // 2 preds: ^bb11, ^bb12
    llvm.call @arr_release(%arg0, %216) : (!llvm.ptr, !llvm.ptr) -> ()
    %254 = llvm.fadd %253, %37 {fastmathFlags = #llvm.fastmath<contract>} : f32
    %255 = llvm.mlir.poison : !llvm.struct<(i1, ptr, ptr, i64, f32)>
    %256 = llvm.insertvalue %9, %255[0] : !llvm.struct<(i1, ptr, ptr, i64, f32)> 
    %257 = llvm.insertvalue %179, %256[1] : !llvm.struct<(i1, ptr, ptr, i64, f32)> 
    %258 = llvm.insertvalue %180, %257[2] : !llvm.struct<(i1, ptr, ptr, i64, f32)> 
    %259 = llvm.insertvalue %arg3, %258[3] : !llvm.struct<(i1, ptr, ptr, i64, f32)> 
    %260 = llvm.insertvalue %254, %259[4] : !llvm.struct<(i1, ptr, ptr, i64, f32)> 
    llvm.return %260 : !llvm.struct<(i1, ptr, ptr, i64, f32)>
  }
  llvm.mlir.global private constant @arr.constant("\00\00\80?\00\00\00\C0\00\00@@") {addr_space = 0 : i32, alignment = 64 : i64}
  llvm.mlir.global private constant @arr.constant_3("<stdin>:28:10\00") {addr_space = 0 : i32, alignment = 1 : i64}
  llvm.func @arr_allocate(!llvm.ptr, !llvm.ptr, !llvm.ptr) -> !llvm.ptr attributes {sym_visibility = "private"}
  llvm.func internal @arr.tasks(%arg0: !llvm.ptr, %arg1: i64, %arg2: i64, %arg3: i64, %arg4: i64, %arg5: !llvm.ptr, %arg6: !llvm.ptr {llvm.noalias}, %arg7: i64, %arg8: i64, %arg9: !llvm.ptr, %arg10: !llvm.ptr {llvm.noalias}, %arg11: i64, %arg12: !llvm.ptr {llvm.noalias}) -> i8 attributes {sym_visibility = "private"} {
    %0 = llvm.mlir.constant(0 : i8) : i8
    %1 = llvm.mlir.constant(3 : index) : i64
    %2 = llvm.mlir.constant(1232 : index) : i64
    %3 = llvm.mlir.constant(0 : index) : i64
    %4 = llvm.mlir.constant(-4 : index) : i64
    %5 = llvm.mlir.constant(3696 : index) : i64
    %6 = llvm.mlir.constant(4 : index) : i64
    %7 = llvm.mlir.constant(8 : index) : i64
    %8 = llvm.mlir.constant(dense<0.000000e+00> : vector<4xf32>) : vector<4xf32>
    %9 = llvm.mlir.constant(1 : index) : i64
    %10 = llvm.mlir.constant(5 : index) : i64
    %11 = llvm.mlir.constant(dense<[0, 1, 2, 3]> : vector<4xi32>) : vector<4xi32>
    %12 = llvm.icmp "slt" %arg1, %arg2 : i64
    llvm.cond_br %12, ^bb1(%arg1 : i64), ^bb2
  ^bb1(%13: i64):  // 2 preds: ^bb0, ^bb6
    %14 = llvm.intr.umin(%13, %arg3) : (i64, i64) -> i64
    %15 = llvm.mul %14, %2 : i64
    %16 = llvm.sub %arg4, %15 : i64
    %17 = llvm.intr.smin(%16, %2) : (i64, i64) -> i64
    %18 = llvm.intr.smax(%17, %3) : (i64, i64) -> i64
    %19 = llvm.and %18, %4 : i64
    %20 = llvm.mul %14, %5 : i64
    %21 = llvm.icmp "sgt" %19, %3 : i64
    llvm.cond_br %21, ^bb3(%3 : i64), ^bb4
  ^bb2:  // 2 preds: ^bb0, ^bb6
    llvm.return %0 : i8
  ^bb3(%22: i64):  // 2 preds: ^bb1, ^bb3
    %23 = llvm.mul %22, %1 : i64
    %24 = llvm.add %20, %23 : i64
    %25 = llvm.getelementptr %arg6[%24] : (!llvm.ptr, i64) -> !llvm.ptr, f32
    %26 = llvm.load %25 {alignment = 4 : i64} : !llvm.ptr -> vector<4xf32>
    %27 = llvm.add %24, %6 : i64
    %28 = llvm.getelementptr %arg6[%27] : (!llvm.ptr, i64) -> !llvm.ptr, f32
    %29 = llvm.load %28 {alignment = 4 : i64} : !llvm.ptr -> vector<4xf32>
    %30 = llvm.add %24, %7 : i64
    %31 = llvm.getelementptr %arg6[%30] : (!llvm.ptr, i64) -> !llvm.ptr, f32
    %32 = llvm.getelementptr %31[4096] : (!llvm.ptr) -> !llvm.ptr, i8
    "llvm.intr.prefetch"(%32) <{cache = 1 : i32, hint = 3 : i32, rw = 0 : i32}> : (!llvm.ptr) -> ()
    %33 = llvm.load %31 {alignment = 4 : i64} : !llvm.ptr -> vector<4xf32>
    %34 = llvm.shufflevector %26, %29 [0, 3, 6, -1] : vector<4xf32> 
    %35 = llvm.shufflevector %34, %33 [0, 1, 2, 5] : vector<4xf32> 
    %36 = llvm.load %arg10 {alignment = 4 : i64} : !llvm.ptr -> f32
    %37 = llvm.mlir.poison : vector<4xf32>
    %38 = llvm.mlir.constant(0 : i32) : i32
    %39 = llvm.insertelement %36, %37[%38 : i32] : vector<4xf32>
    %40 = llvm.shufflevector %39, %37 [0, 0, 0, 0] : vector<4xf32> 
    %41 = llvm.fmul %35, %40 {fastmathFlags = #llvm.fastmath<contract>} : vector<4xf32>
    %42 = llvm.fadd %41, %8 {fastmathFlags = #llvm.fastmath<contract>} : vector<4xf32>
    %43 = llvm.shufflevector %26, %29 [1, 4, 7, -1] : vector<4xf32> 
    %44 = llvm.shufflevector %43, %33 [0, 1, 2, 6] : vector<4xf32> 
    %45 = llvm.getelementptr %arg10[1] : (!llvm.ptr) -> !llvm.ptr, f32
    %46 = llvm.load %45 {alignment = 4 : i64} : !llvm.ptr -> f32
    %47 = llvm.mlir.poison : vector<4xf32>
    %48 = llvm.mlir.constant(0 : i32) : i32
    %49 = llvm.insertelement %46, %47[%48 : i32] : vector<4xf32>
    %50 = llvm.shufflevector %49, %47 [0, 0, 0, 0] : vector<4xf32> 
    %51 = llvm.fmul %44, %50 {fastmathFlags = #llvm.fastmath<contract>} : vector<4xf32>
    %52 = llvm.fadd %42, %51 {fastmathFlags = #llvm.fastmath<contract>} : vector<4xf32>
    %53 = llvm.shufflevector %26, %29 [2, 5, -1, -1] : vector<4xf32> 
    %54 = llvm.shufflevector %53, %33 [0, 1, 4, 7] : vector<4xf32> 
    %55 = llvm.getelementptr %arg10[2] : (!llvm.ptr) -> !llvm.ptr, f32
    %56 = llvm.load %55 {alignment = 4 : i64} : !llvm.ptr -> f32
    %57 = llvm.mlir.poison : vector<4xf32>
    %58 = llvm.mlir.constant(0 : i32) : i32
    %59 = llvm.insertelement %56, %57[%58 : i32] : vector<4xf32>
    %60 = llvm.shufflevector %59, %57 [0, 0, 0, 0] : vector<4xf32> 
    %61 = llvm.fmul %54, %60 {fastmathFlags = #llvm.fastmath<contract>} : vector<4xf32>
    %62 = llvm.fadd %52, %61 {fastmathFlags = #llvm.fastmath<contract>} : vector<4xf32>
    %63 = llvm.add %15, %22 : i64
    %64 = llvm.getelementptr %arg12[%63] : (!llvm.ptr, i64) -> !llvm.ptr, f32
    %65 = llvm.getelementptr %64[4096] : (!llvm.ptr) -> !llvm.ptr, i8
    "llvm.intr.prefetch"(%65) <{cache = 1 : i32, hint = 3 : i32, rw = 0 : i32}> : (!llvm.ptr) -> ()
    llvm.store %62, %64 {alignment = 4 : i64} : vector<4xf32>, !llvm.ptr
    %66 = llvm.add %22, %6 : i64
    %67 = llvm.icmp "slt" %66, %19 : i64
    llvm.cond_br %67, ^bb3(%66 : i64), ^bb4
  ^bb4:  // 2 preds: ^bb1, ^bb3
    %68 = llvm.icmp "slt" %19, %17 : i64
    llvm.cond_br %68, ^bb5(%19 : i64), ^bb6
  ^bb5(%69: i64):  // 2 preds: ^bb4, ^bb5
    %70 = llvm.sub %17, %69 : i64
    %71 = llvm.intr.smin(%70, %10) : (i64, i64) -> i64
    %72 = llvm.trunc %71 : i64 to i32
    %73 = llvm.mlir.poison : vector<4xi32>
    %74 = llvm.mlir.constant(0 : i32) : i32
    %75 = llvm.insertelement %72, %73[%74 : i32] : vector<4xi32>
    %76 = llvm.shufflevector %75, %73 [0, 0, 0, 0] : vector<4xi32> 
    %77 = llvm.icmp "sgt" %76, %11 : vector<4xi32>
    %78 = llvm.shufflevector %77, %77 [0, 0, 0, 1] : vector<4xi1> 
    %79 = llvm.mul %69, %1 : i64
    %80 = llvm.add %20, %79 : i64
    %81 = llvm.getelementptr %arg6[%80] : (!llvm.ptr, i64) -> !llvm.ptr, f32
    %82 = llvm.intr.masked.load %81, %78, %8 {alignment = 4 : i32} : (!llvm.ptr, vector<4xi1>, vector<4xf32>) -> vector<4xf32>
    %83 = llvm.shufflevector %77, %77 [1, 1, 2, 2] : vector<4xi1> 
    %84 = llvm.add %80, %6 : i64
    %85 = llvm.getelementptr %arg6[%84] : (!llvm.ptr, i64) -> !llvm.ptr, f32
    %86 = llvm.intr.masked.load %85, %83, %8 {alignment = 4 : i32} : (!llvm.ptr, vector<4xi1>, vector<4xf32>) -> vector<4xf32>
    %87 = llvm.shufflevector %77, %77 [2, 3, 3, 3] : vector<4xi1> 
    %88 = llvm.add %80, %7 : i64
    %89 = llvm.getelementptr %arg6[%88] : (!llvm.ptr, i64) -> !llvm.ptr, f32
    %90 = llvm.intr.masked.load %89, %87, %8 {alignment = 4 : i32} : (!llvm.ptr, vector<4xi1>, vector<4xf32>) -> vector<4xf32>
    %91 = llvm.shufflevector %82, %86 [0, 3, 6, -1] : vector<4xf32> 
    %92 = llvm.shufflevector %91, %90 [0, 1, 2, 5] : vector<4xf32> 
    %93 = llvm.load %arg10 {alignment = 4 : i64} : !llvm.ptr -> f32
    %94 = llvm.mlir.poison : vector<4xf32>
    %95 = llvm.mlir.constant(0 : i32) : i32
    %96 = llvm.insertelement %93, %94[%95 : i32] : vector<4xf32>
    %97 = llvm.shufflevector %96, %94 [0, 0, 0, 0] : vector<4xf32> 
    %98 = llvm.fmul %92, %97 {fastmathFlags = #llvm.fastmath<contract>} : vector<4xf32>
    %99 = llvm.fadd %98, %8 {fastmathFlags = #llvm.fastmath<contract>} : vector<4xf32>
    %100 = llvm.shufflevector %82, %86 [1, 4, 7, -1] : vector<4xf32> 
    %101 = llvm.shufflevector %100, %90 [0, 1, 2, 6] : vector<4xf32> 
    %102 = llvm.getelementptr %arg10[1] : (!llvm.ptr) -> !llvm.ptr, f32
    %103 = llvm.load %102 {alignment = 4 : i64} : !llvm.ptr -> f32
    %104 = llvm.mlir.poison : vector<4xf32>
    %105 = llvm.mlir.constant(0 : i32) : i32
    %106 = llvm.insertelement %103, %104[%105 : i32] : vector<4xf32>
    %107 = llvm.shufflevector %106, %104 [0, 0, 0, 0] : vector<4xf32> 
    %108 = llvm.fmul %101, %107 {fastmathFlags = #llvm.fastmath<contract>} : vector<4xf32>
    %109 = llvm.fadd %99, %108 {fastmathFlags = #llvm.fastmath<contract>} : vector<4xf32>
    %110 = llvm.shufflevector %82, %86 [2, 5, -1, -1] : vector<4xf32> 
    %111 = llvm.shufflevector %110, %90 [0, 1, 4, 7] : vector<4xf32> 
    %112 = llvm.getelementptr %arg10[2] : (!llvm.ptr) -> !llvm.ptr, f32
    %113 = llvm.load %112 {alignment = 4 : i64} : !llvm.ptr -> f32
    %114 = llvm.mlir.poison : vector<4xf32>
    %115 = llvm.mlir.constant(0 : i32) : i32
    %116 = llvm.insertelement %113, %114[%115 : i32] : vector<4xf32>
    %117 = llvm.shufflevector %116, %114 [0, 0, 0, 0] : vector<4xf32> 
    %118 = llvm.fmul %111, %117 {fastmathFlags = #llvm.fastmath<contract>} : vector<4xf32>
    %119 = llvm.fadd %109, %118 {fastmathFlags = #llvm.fastmath<contract>} : vector<4xf32>
    %120 = llvm.add %15, %69 : i64
    %121 = llvm.getelementptr %arg12[%120] : (!llvm.ptr, i64) -> !llvm.ptr, f32
    llvm.intr.masked.store %119, %121, %77 {alignment = 4 : i32} : vector<4xf32>, vector<4xi1> into !llvm.ptr
    %122 = llvm.add %69, %6 : i64
    %123 = llvm.icmp "slt" %122, %17 : i64
    llvm.cond_br %123, ^bb5(%122 : i64), ^bb6
  ^bb6:  // 2 preds: ^bb4, ^bb5
    %124 = llvm.add %13, %9 : i64
    %125 = llvm.icmp "slt" %124, %arg2 : i64
    llvm.cond_br %125, ^bb1(%124 : i64), ^bb2
  }
  llvm.func internal @arr.unpack(%arg0: !llvm.ptr, %arg1: !llvm.ptr, %arg2: i64, %arg3: i64) -> i8 attributes {sym_visibility = "private"} {
    %0 = llvm.getelementptr %arg1[1] : (!llvm.ptr) -> !llvm.ptr, i64
    %1 = llvm.getelementptr %arg1[2] : (!llvm.ptr) -> !llvm.ptr, i64
    %2 = llvm.getelementptr %arg1[3] : (!llvm.ptr) -> !llvm.ptr, i64
    %3 = llvm.getelementptr %arg1[4] : (!llvm.ptr) -> !llvm.ptr, i64
    %4 = llvm.getelementptr %arg1[5] : (!llvm.ptr) -> !llvm.ptr, i64
    %5 = llvm.getelementptr %arg1[6] : (!llvm.ptr) -> !llvm.ptr, i64
    %6 = llvm.getelementptr %arg1[7] : (!llvm.ptr) -> !llvm.ptr, i64
    %7 = llvm.getelementptr %arg1[8] : (!llvm.ptr) -> !llvm.ptr, i64
    %8 = llvm.getelementptr %arg1[9] : (!llvm.ptr) -> !llvm.ptr, i64
    %9 = llvm.load %arg1 {alignment = 8 : i64} : !llvm.ptr -> i64
    %10 = llvm.load %0 {alignment = 8 : i64} : !llvm.ptr -> i64
    %11 = llvm.load %1 {alignment = 8 : i64} : !llvm.ptr -> !llvm.ptr
    %12 = llvm.load %2 {alignment = 8 : i64} : !llvm.ptr -> !llvm.ptr
    %13 = llvm.load %3 {alignment = 8 : i64} : !llvm.ptr -> i64
    %14 = llvm.load %4 {alignment = 8 : i64} : !llvm.ptr -> i64
    %15 = llvm.load %5 {alignment = 8 : i64} : !llvm.ptr -> !llvm.ptr
    %16 = llvm.load %6 {alignment = 8 : i64} : !llvm.ptr -> !llvm.ptr
    %17 = llvm.load %7 {alignment = 8 : i64} : !llvm.ptr -> i64
    %18 = llvm.load %8 {alignment = 8 : i64} : !llvm.ptr -> !llvm.ptr
    %19 = llvm.call @arr.tasks(%arg0, %arg2, %arg3, %9, %10, %11, %12, %13, %14, %15, %16, %17, %18) : (!llvm.ptr, i64, i64, i64, i64, !llvm.ptr, !llvm.ptr, i64, i64, !llvm.ptr, !llvm.ptr, i64, !llvm.ptr) -> i8
    llvm.return %19 : i8
  }
  llvm.func @arr_parallel(!llvm.ptr, !llvm.ptr, !llvm.ptr, i64, i64) -> i8 attributes {sym_visibility = "private"}
  llvm.func @arr_release(!llvm.ptr, !llvm.ptr) attributes {sym_visibility = "private"}
  llvm.mlir.global private constant @arr.constant_6("<stdin>:112:11\00") {addr_space = 0 : i32, alignment = 1 : i64}
  llvm.func internal @arr.tasks_7(%arg0: !llvm.ptr, %arg1: i64, %arg2: i64, %arg3: i64, %arg4: i64, %arg5: !llvm.ptr, %arg6: !llvm.ptr {llvm.noalias}, %arg7: i64, %arg8: !llvm.ptr {llvm.noalias}) -> i8 attributes {sym_visibility = "private"} {
    %0 = llvm.mlir.constant(1 : index) : i64
    %1 = llvm.mlir.constant(dense<0.000000e+00> : vector<4xf32>) : vector<4xf32>
    %2 = llvm.mlir.constant(0 : i8) : i8
    %3 = llvm.mlir.constant(4000 : index) : i64
    %4 = llvm.mlir.constant(0 : index) : i64
    %5 = llvm.mlir.constant(-4 : index) : i64
    %6 = llvm.mlir.constant(4 : index) : i64
    %7 = llvm.mlir.constant(5 : index) : i64
    %8 = llvm.mlir.constant(dense<[0, 1, 2, 3]> : vector<4xi32>) : vector<4xi32>
    %9 = llvm.icmp "slt" %arg1, %arg2 : i64
    llvm.cond_br %9, ^bb1(%arg1 : i64), ^bb2
  ^bb1(%10: i64):  // 2 preds: ^bb0, ^bb6
    %11 = llvm.intr.umin(%10, %arg3) : (i64, i64) -> i64
    %12 = llvm.mul %11, %3 : i64
    %13 = llvm.sub %arg4, %12 : i64
    %14 = llvm.intr.smin(%13, %3) : (i64, i64) -> i64
    %15 = llvm.intr.smax(%14, %4) : (i64, i64) -> i64
    %16 = llvm.and %15, %5 : i64
    %17 = llvm.icmp "sgt" %16, %4 : i64
    llvm.cond_br %17, ^bb3(%4 : i64), ^bb4
  ^bb2:  // 2 preds: ^bb0, ^bb6
    llvm.return %2 : i8
  ^bb3(%18: i64):  // 2 preds: ^bb1, ^bb3
    %19 = llvm.add %12, %18 : i64
    %20 = llvm.getelementptr %arg6[%19] : (!llvm.ptr, i64) -> !llvm.ptr, f32
    %21 = llvm.getelementptr %20[4096] : (!llvm.ptr) -> !llvm.ptr, i8
    "llvm.intr.prefetch"(%21) <{cache = 1 : i32, hint = 3 : i32, rw = 0 : i32}> : (!llvm.ptr) -> ()
    %22 = llvm.load %20 {alignment = 4 : i64} : !llvm.ptr -> vector<4xf32>
    %23 = llvm.fneg %22 {fastmathFlags = #llvm.fastmath<contract>} : vector<4xf32>
    %24 = llvm.fmul %23, %23 {fastmathFlags = #llvm.fastmath<contract>} : vector<4xf32>
    %25 = llvm.getelementptr %arg8[%19] : (!llvm.ptr, i64) -> !llvm.ptr, f32
    %26 = llvm.getelementptr %25[4096] : (!llvm.ptr) -> !llvm.ptr, i8
    "llvm.intr.prefetch"(%26) <{cache = 1 : i32, hint = 3 : i32, rw = 0 : i32}> : (!llvm.ptr) -> ()
    llvm.store %24, %25 {alignment = 4 : i64} : vector<4xf32>, !llvm.ptr
    %27 = llvm.add %18, %6 : i64
    %28 = llvm.icmp "slt" %27, %16 : i64
    llvm.cond_br %28, ^bb3(%27 : i64), ^bb4
  ^bb4:  // 2 preds: ^bb1, ^bb3
    %29 = llvm.icmp "slt" %16, %14 : i64
    llvm.cond_br %29, ^bb5(%16 : i64), ^bb6
  ^bb5(%30: i64):  // 2 preds: ^bb4, ^bb5
    %31 = llvm.sub %14, %30 : i64
    %32 = llvm.intr.smin(%31, %7) : (i64, i64) -> i64
    %33 = llvm.trunc %32 : i64 to i32
    %34 = llvm.mlir.poison : vector<4xi32>
    %35 = llvm.mlir.constant(0 : i32) : i32
    %36 = llvm.insertelement %33, %34[%35 : i32] : vector<4xi32>
    %37 = llvm.shufflevector %36, %34 [0, 0, 0, 0] : vector<4xi32> 
    %38 = llvm.icmp "sgt" %37, %8 : vector<4xi32>
    %39 = llvm.add %12, %30 : i64
    %40 = llvm.getelementptr %arg6[%39] : (!llvm.ptr, i64) -> !llvm.ptr, f32
    %41 = llvm.intr.masked.load %40, %38, %1 {alignment = 4 : i32} : (!llvm.ptr, vector<4xi1>, vector<4xf32>) -> vector<4xf32>
    %42 = llvm.fneg %41 {fastmathFlags = #llvm.fastmath<contract>} : vector<4xf32>
    %43 = llvm.fmul %42, %42 {fastmathFlags = #llvm.fastmath<contract>} : vector<4xf32>
    %44 = llvm.getelementptr %arg8[%39] : (!llvm.ptr, i64) -> !llvm.ptr, f32
    llvm.intr.masked.store %43, %44, %38 {alignment = 4 : i32} : vector<4xf32>, vector<4xi1> into !llvm.ptr
    %45 = llvm.add %30, %6 : i64
    %46 = llvm.icmp "slt" %45, %14 : i64
    llvm.cond_br %46, ^bb5(%45 : i64), ^bb6
  ^bb6:  // 2 preds: ^bb4, ^bb5
    %47 = llvm.add %10, %0 : i64
    %48 = llvm.icmp "slt" %47, %arg2 : i64
    llvm.cond_br %48, ^bb1(%47 : i64), ^bb2
  }
  llvm.func internal @arr.unpack_8(%arg0: !llvm.ptr, %arg1: !llvm.ptr, %arg2: i64, %arg3: i64) -> i8 attributes {sym_visibility = "private"} {
    %0 = llvm.getelementptr %arg1[1] : (!llvm.ptr) -> !llvm.ptr, i64
    %1 = llvm.getelementptr %arg1[2] : (!llvm.ptr) -> !llvm.ptr, i64
    %2 = llvm.getelementptr %arg1[3] : (!llvm.ptr) -> !llvm.ptr, i64
    %3 = llvm.getelementptr %arg1[4] : (!llvm.ptr) -> !llvm.ptr, i64
    %4 = llvm.getelementptr %arg1[5] : (!llvm.ptr) -> !llvm.ptr, i64
    %5 = llvm.load %arg1 {alignment = 8 : i64} : !llvm.ptr -> i64
    %6 = llvm.load %0 {alignment = 8 : i64} : !llvm.ptr -> i64
    %7 = llvm.load %1 {alignment = 8 : i64} : !llvm.ptr -> !llvm.ptr
    %8 = llvm.load %2 {alignment = 8 : i64} : !llvm.ptr -> !llvm.ptr
    %9 = llvm.load %3 {alignment = 8 : i64} : !llvm.ptr -> i64
    %10 = llvm.load %4 {alignment = 8 : i64} : !llvm.ptr -> !llvm.ptr
    %11 = llvm.call @arr.tasks_7(%arg0, %arg2, %arg3, %5, %6, %7, %8, %9, %10) : (!llvm.ptr, i64, i64, i64, i64, !llvm.ptr, !llvm.ptr, i64, !llvm.ptr) -> i8
    llvm.return %11 : i8
  }
  llvm.mlir.global private constant @arr.constant_9("<stdin>:186:13\00") {addr_space = 0 : i32, alignment = 1 : i64}
  llvm.func internal @arr.tasks_10(%arg0: !llvm.ptr, %arg1: i64, %arg2: i64, %arg3: i64, %arg4: i64, %arg5: i64, %arg6: i64, %arg7: !llvm.ptr, %arg8: !llvm.ptr {llvm.noalias}, %arg9: i64, %arg10: !llvm.ptr {llvm.noalias}) -> i8 attributes {sym_visibility = "private"} {
    %0 = llvm.mlir.addressof @arr.constant_13 : !llvm.ptr
    %1 = llvm.mlir.addressof @arr.constant_12 : !llvm.ptr
    %2 = llvm.mlir.constant(dense<0.000000e+00> : vector<4xf32>) : vector<4xf32>
    %3 = llvm.mlir.constant(dense<0> : vector<4xi64>) : vector<4xi64>
    %4 = llvm.mlir.constant(true) : i1
    %5 = llvm.mlir.constant(2.000000e+04 : f64) : f64
    %6 = llvm.mlir.addressof @arr.unpack_16 : !llvm.ptr
    %7 = llvm.mlir.zero : !llvm.ptr
    %8 = llvm.mlir.addressof @arr.constant_11 : !llvm.ptr
    %9 = llvm.mlir.constant(4 : i64) : i64
    %10 = llvm.mlir.constant(1 : i64) : i64
    %11 = llvm.mlir.constant(0 : i64) : i64
    %12 = llvm.mlir.constant(0 : i8) : i8
    %13 = llvm.mlir.constant(1 : i8) : i8
    %14 = llvm.mlir.constant(3904 : index) : i64
    %15 = llvm.mlir.constant(2.500000e-01 : f64) : f64
    %16 = llvm.mlir.constant(4.100000e+00 : f64) : f64
    %17 = llvm.mlir.constant(dense<3> : vector<4xi32>) : vector<4xi32>
    %18 = llvm.mlir.constant(dense<true> : vector<4xi1>) : vector<4xi1>
    %19 = llvm.mlir.constant(dense<0> : vector<4xindex>) : vector<4xi64>
    %20 = llvm.mlir.constant(dense<1> : vector<4xindex>) : vector<4xi64>
    %21 = llvm.mlir.constant(dense<[0, 1, 2, 3]> : vector<4xindex>) : vector<4xi64>
    %22 = llvm.mlir.constant(dense<[0, 1, 2, 3]> : vector<4xi32>) : vector<4xi32>
    %23 = llvm.mlir.constant(-5 : index) : i64
    %24 = llvm.mlir.constant(5 : index) : i64
    %25 = llvm.mlir.constant(4 : index) : i64
    %26 = llvm.mlir.constant(2 : index) : i64
    %27 = llvm.mlir.constant(3 : index) : i64
    %28 = llvm.mlir.constant(-4 : index) : i64
    %29 = llvm.mlir.constant(-1 : index) : i64
    %30 = llvm.mlir.constant(1 : index) : i64
    %31 = llvm.mlir.constant(562949953421311 : index) : i64
    %32 = llvm.mlir.constant(0 : index) : i64
    %33 = llvm.mlir.constant(24 : i64) : i64
    %34 = llvm.mlir.constant(8 : i64) : i64
    %35 = llvm.mlir.constant(88 : i64) : i64
    %36 = llvm.alloca %35 x i8 {alignment = 8 : i64} : (i64) -> !llvm.ptr
    %37 = llvm.alloca %34 x i8 {alignment = 8 : i64} : (i64) -> !llvm.ptr
    %38 = llvm.alloca %33 x i8 {alignment = 8 : i64} : (i64) -> !llvm.ptr
    %39 = llvm.icmp "slt" %arg1, %arg2 : i64
    llvm.cond_br %39, ^bb2(%arg1 : i64), ^bb1(%12 : i8)
  ^bb1(%40: i8):  // 5 preds: ^bb0, ^bb3, ^bb4, ^bb13, ^bb18
    llvm.return %40 : i8
  ^bb2(%41: i64):  // 2 preds: ^bb0, ^bb18
    %42 = llvm.intr.umin(%41, %arg3) : (i64, i64) -> i64
    %43 = llvm.mul %42, %arg4 : i64
    %44 = llvm.add %43, %arg4 : i64
    %45 = llvm.intr.smax(%43, %32) : (i64, i64) -> i64
    %46 = llvm.intr.smin(%45, %arg5) : (i64, i64) -> i64
    %47 = llvm.and %46, %31 : i64
    %48 = llvm.intr.smax(%44, %32) : (i64, i64) -> i64
    %49 = llvm.intr.smin(%48, %arg5) : (i64, i64) -> i64
    %50 = llvm.sub %49, %47 : i64
    %51 = llvm.and %50, %31 : i64
    llvm.call @arr_retain(%arg7) : (!llvm.ptr) -> ()
    %52 = llvm.icmp "sgt" %arg6, %32 : i64
    llvm.cond_br %52, ^bb3(%32, %arg7, %arg8, %32 : i64, !llvm.ptr, !llvm.ptr, i64), ^bb4(%arg7, %arg8, %arg9, %32 : !llvm.ptr, !llvm.ptr, i64, i64)
  ^bb3(%53: i64, %54: !llvm.ptr, %55: !llvm.ptr, %56: i64):  // 2 preds: ^bb2, ^bb7
    %57 = llvm.sub %arg6, %53 : i64
    %58 = llvm.sub %43, %57 : i64
    %59 = llvm.intr.smax(%58, %32) : (i64, i64) -> i64
    %60 = llvm.intr.smin(%59, %arg5) : (i64, i64) -> i64
    %61 = llvm.and %60, %31 : i64
    %62 = llvm.add %44, %57 : i64
    %63 = llvm.intr.smax(%62, %32) : (i64, i64) -> i64
    %64 = llvm.intr.smin(%63, %arg5) : (i64, i64) -> i64
    %65 = llvm.sub %64, %61 : i64
    %66 = llvm.and %65, %31 : i64
    %67 = llvm.add %61, %29 : i64
    %68 = llvm.sub %32, %67 : i64
    %69 = llvm.intr.smax(%68, %32) : (i64, i64) -> i64
    %70 = llvm.mul %61, %29 : i64
    %71 = llvm.add %70, %arg5 : i64
    %72 = llvm.add %71, %30 : i64
    %73 = llvm.intr.smin(%66, %72) : (i64, i64) -> i64
    %74 = llvm.and %66, %28 : i64
    %75 = llvm.add %69, %27 : i64
    %76 = llvm.and %75, %28 : i64
    %77 = llvm.intr.smin(%76, %74) : (i64, i64) -> i64
    %78 = llvm.intr.smax(%73, %77) : (i64, i64) -> i64
    %79 = llvm.sub %78, %77 : i64
    %80 = llvm.and %79, %28 : i64
    %81 = llvm.add %77, %80 : i64
    %82 = llvm.mul %56, %29 : i64
    %83 = llvm.getelementptr %38[1] : (!llvm.ptr) -> !llvm.ptr, i64
    %84 = llvm.getelementptr %38[2] : (!llvm.ptr) -> !llvm.ptr, i64
    llvm.store %9, %38 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %10, %83 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %66, %84 {alignment = 8 : i64} : i64, !llvm.ptr
    %85 = llvm.call @arr_allocate(%arg0, %8, %38) : (!llvm.ptr, !llvm.ptr, !llvm.ptr) -> !llvm.ptr
    %86 = llvm.icmp "eq" %85, %7 : !llvm.ptr
    llvm.cond_br %86 weights([1, 1048576]), ^bb1(%13 : i8), ^bb5
  ^bb4(%87: !llvm.ptr, %88: !llvm.ptr, %89: i64, %90: i64):  // 2 preds: ^bb2, ^bb7
    %91 = llvm.sitofp %51 : i64 to f64
    %92 = llvm.fmul %91, %16 {fastmathFlags = #llvm.fastmath<contract>} : f64
    %93 = llvm.fmul %92, %15 {fastmathFlags = #llvm.fastmath<contract>} : f64
    %94 = llvm.mlir.constant(0 : index) : i64
    %95 = llvm.icmp "eq" %51, %94 : i64
    %96 = llvm.mlir.constant(1 : index) : i64
    %97 = llvm.sub %51, %96 : i64
    %98 = llvm.udiv %97, %14 : i64
    %99 = llvm.add %98, %96 : i64
    %100 = llvm.select %95, %94, %99 : i1, i64
    %101 = llvm.mul %47, %29 : i64
    %102 = llvm.mul %90, %29 : i64
    %103 = llvm.fcmp "oge" %93, %5 : f64
    %104 = llvm.zext %103 : i1 to i64
    %105 = llvm.getelementptr %36[1] : (!llvm.ptr) -> !llvm.ptr, i64
    %106 = llvm.getelementptr %36[2] : (!llvm.ptr) -> !llvm.ptr, i64
    %107 = llvm.getelementptr %36[3] : (!llvm.ptr) -> !llvm.ptr, i64
    %108 = llvm.getelementptr %36[4] : (!llvm.ptr) -> !llvm.ptr, i64
    %109 = llvm.getelementptr %36[5] : (!llvm.ptr) -> !llvm.ptr, i64
    %110 = llvm.getelementptr %36[6] : (!llvm.ptr) -> !llvm.ptr, i64
    %111 = llvm.getelementptr %36[7] : (!llvm.ptr) -> !llvm.ptr, i64
    %112 = llvm.getelementptr %36[8] : (!llvm.ptr) -> !llvm.ptr, i64
    %113 = llvm.getelementptr %36[9] : (!llvm.ptr) -> !llvm.ptr, i64
    %114 = llvm.getelementptr %36[10] : (!llvm.ptr) -> !llvm.ptr, i64
    llvm.store %100, %36 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %51, %105 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %47, %106 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %101, %107 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %arg5, %108 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %90, %109 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %87, %110 {alignment = 8 : i64} : !llvm.ptr, !llvm.ptr
    llvm.store %88, %111 {alignment = 8 : i64} : !llvm.ptr, !llvm.ptr
    llvm.store %89, %112 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %102, %113 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %arg10, %114 {alignment = 8 : i64} : !llvm.ptr, !llvm.ptr
    %115 = llvm.call @arr_parallel(%arg0, %6, %36, %100, %104) : (!llvm.ptr, !llvm.ptr, !llvm.ptr, i64, i64) -> i8
    %116 = llvm.icmp "ne" %115, %12 : i8
    llvm.cond_br %116 weights([1, 1048576]), ^bb1(%13 : i8), ^bb18
  ^bb5:  // pred: ^bb3
    %117 = llvm.getelementptr %85[64] : (!llvm.ptr) -> !llvm.ptr, i8
    llvm.cond_br %4, ^bb6(%32 : i64), ^bb7
  ^bb6(%118: i64):  // 2 preds: ^bb5, ^bb16
    %119 = llvm.icmp "eq" %118, %32 : i64
    %120 = llvm.select %119, %32, %81 : i1, i64
    %121 = llvm.select %119, %77, %66 : i1, i64
    %122 = llvm.icmp "slt" %120, %121 : i64
    llvm.cond_br %122, ^bb8(%120 : i64), ^bb9
  ^bb7:  // 2 preds: ^bb5, ^bb16
    llvm.call @arr_release(%arg0, %54) : (!llvm.ptr, !llvm.ptr) -> ()
    %123 = llvm.add %53, %30 : i64
    %124 = llvm.icmp "slt" %123, %arg6 : i64
    llvm.cond_br %124, ^bb3(%123, %85, %117, %61 : i64, !llvm.ptr, !llvm.ptr, i64), ^bb4(%85, %117, %66, %61 : !llvm.ptr, !llvm.ptr, i64, i64)
  ^bb8(%125: i64):  // 2 preds: ^bb6, ^bb12
    %126 = llvm.sub %66, %125 : i64
    %127 = llvm.intr.smin(%126, %24) : (i64, i64) -> i64
    %128 = llvm.intr.smax(%127, %23) : (i64, i64) -> i64
    %129 = llvm.trunc %128 : i64 to i32
    %130 = llvm.mlir.poison : vector<4xi32>
    %131 = llvm.mlir.constant(0 : i32) : i32
    %132 = llvm.insertelement %129, %130[%131 : i32] : vector<4xi32>
    %133 = llvm.shufflevector %132, %130 [0, 0, 0, 0] : vector<4xi32> 
    %134 = llvm.icmp "sgt" %133, %22 : vector<4xi32>
    %135 = llvm.mlir.poison : vector<4xi64>
    %136 = llvm.mlir.constant(0 : i32) : i32
    %137 = llvm.insertelement %125, %135[%136 : i32] : vector<4xi64>
    %138 = llvm.shufflevector %137, %135 [0, 0, 0, 0] : vector<4xi64> 
    %139 = llvm.add %138, %21 : vector<4xi64>
    %140 = llvm.mlir.poison : vector<4xi64>
    %141 = llvm.mlir.constant(0 : i32) : i32
    %142 = llvm.insertelement %61, %140[%141 : i32] : vector<4xi64>
    %143 = llvm.shufflevector %142, %140 [0, 0, 0, 0] : vector<4xi64> 
    %144 = llvm.add %143, %139 : vector<4xi64>
    %145 = llvm.sub %144, %20 : vector<4xi64>
    %146 = llvm.intr.smax(%145, %19) : (vector<4xi64>, vector<4xi64>) -> vector<4xi64>
    %147 = llvm.mlir.poison : vector<4xi64>
    %148 = llvm.mlir.constant(0 : i32) : i32
    %149 = llvm.insertelement %arg5, %147[%148 : i32] : vector<4xi64>
    %150 = llvm.shufflevector %149, %147 [0, 0, 0, 0] : vector<4xi64> 
    %151 = llvm.icmp "ult" %146, %150 : vector<4xi64>
    %152 = llvm.xor %151, %18 : vector<4xi1>
    %153 = llvm.and %134, %152 : vector<4xi1>
    %154 = "llvm.intr.vector.reduce.or"(%153) : (vector<4xi1>) -> i1
    llvm.cond_br %154, ^bb10, ^bb11
  ^bb9:  // 2 preds: ^bb6, ^bb12
    llvm.cond_br %119, ^bb14, ^bb15
  ^bb10:  // pred: ^bb8
    %155 = llvm.select %153, %22, %17 : vector<4xi1>, vector<4xi32>
    %156 = "llvm.intr.vector.reduce.umin"(%155) : (vector<4xi32>) -> i32
    %157 = llvm.sext %156 : i32 to i64
    %158 = llvm.extractelement %146[%157 : i64] : vector<4xi64>
    llvm.cond_br %4 weights([1, 1048576]), ^bb13, ^bb11
  ^bb11:  // 2 preds: ^bb8, ^bb10
    llvm.br ^bb12
  ^bb12:  // pred: ^bb11
    %159 = llvm.mlir.poison : vector<4xi64>
    %160 = llvm.mlir.constant(0 : i32) : i32
    %161 = llvm.insertelement %56, %159[%160 : i32] : vector<4xi64>
    %162 = llvm.shufflevector %161, %159 [0, 0, 0, 0] : vector<4xi64> 
    %163 = llvm.sub %146, %162 : vector<4xi64>
    %164 = llvm.getelementptr %55[%163] : (!llvm.ptr, vector<4xi64>) -> vector<4x!llvm.ptr>, f32
    llvm.store %11, %37 {alignment = 8 : i64} : i64, !llvm.ptr
    %165 = llvm.getelementptr %37[%3] : (!llvm.ptr, vector<4xi64>) -> vector<4x!llvm.ptr>, i8
    %166 = llvm.select %134, %164, %165 : vector<4xi1>, vector<4x!llvm.ptr>
    %167 = llvm.intr.masked.gather %166, %18, %2 {alignment = 4 : i32} : (vector<4x!llvm.ptr>, vector<4xi1>, vector<4xf32>) -> vector<4xf32>
    %168 = llvm.add %61, %125 : i64
    %169 = llvm.add %168, %82 : i64
    %170 = llvm.getelementptr %55[%169] : (!llvm.ptr, i64) -> !llvm.ptr, f32
    %171 = llvm.intr.masked.load %170, %134, %2 {alignment = 4 : i32} : (!llvm.ptr, vector<4xi1>, vector<4xf32>) -> vector<4xf32>
    %172 = llvm.fadd %167, %171 {fastmathFlags = #llvm.fastmath<contract>} : vector<4xf32>
    %173 = llvm.getelementptr %117[%125] : (!llvm.ptr, i64) -> !llvm.ptr, f32
    llvm.intr.masked.store %172, %173, %134 {alignment = 4 : i32} : vector<4xf32>, vector<4xi1> into !llvm.ptr
    %174 = llvm.add %125, %25 : i64
    %175 = llvm.icmp "slt" %174, %121 : i64
    llvm.cond_br %175, ^bb8(%174 : i64), ^bb9
  ^bb13:  // pred: ^bb10
    llvm.call @arr_fault(%arg0, %1, %0, %158, %arg5, %32) : (!llvm.ptr, !llvm.ptr, !llvm.ptr, i64, i64, i64) -> ()
    llvm.br ^bb1(%13 : i8)
  ^bb14:  // pred: ^bb9
    %176 = llvm.icmp "slt" %77, %81 : i64
    llvm.cond_br %176, ^bb17(%77 : i64), ^bb15
  ^bb15:  // 3 preds: ^bb9, ^bb14, ^bb17
    llvm.br ^bb16
  ^bb16:  // pred: ^bb15
    %177 = llvm.add %118, %30 : i64
    %178 = llvm.icmp "slt" %177, %26 : i64
    llvm.cond_br %178, ^bb6(%177 : i64), ^bb7
  ^bb17(%179: i64):  // 2 preds: ^bb14, ^bb17
    %180 = llvm.add %61, %179 : i64
    %181 = llvm.add %180, %82 : i64
    %182 = llvm.add %181, %29 : i64
    %183 = llvm.getelementptr %55[%182] : (!llvm.ptr, i64) -> !llvm.ptr, f32
    %184 = llvm.load %183 {alignment = 4 : i64} : !llvm.ptr -> vector<4xf32>
    %185 = llvm.getelementptr %55[%181] : (!llvm.ptr, i64) -> !llvm.ptr, f32
    %186 = llvm.getelementptr %185[4096] : (!llvm.ptr) -> !llvm.ptr, i8
    "llvm.intr.prefetch"(%186) <{cache = 1 : i32, hint = 3 : i32, rw = 0 : i32}> : (!llvm.ptr) -> ()
    %187 = llvm.load %185 {alignment = 4 : i64} : !llvm.ptr -> vector<4xf32>
    %188 = llvm.fadd %184, %187 {fastmathFlags = #llvm.fastmath<contract>} : vector<4xf32>
    %189 = llvm.getelementptr %117[%179] : (!llvm.ptr, i64) -> !llvm.ptr, f32
    llvm.store %188, %189 {alignment = 4 : i64} : vector<4xf32>, !llvm.ptr
    %190 = llvm.add %179, %25 : i64
    %191 = llvm.sub %81, %179 : i64
    %192 = llvm.icmp "ugt" %191, %25 : i64
    llvm.cond_br %192, ^bb17(%190 : i64), ^bb15
  ^bb18:  // pred: ^bb4
    llvm.call @arr_release(%arg0, %87) : (!llvm.ptr, !llvm.ptr) -> ()
    %193 = llvm.add %41, %30 : i64
    %194 = llvm.icmp "slt" %193, %arg2 : i64
    llvm.cond_br %194, ^bb2(%193 : i64), ^bb1(%12 : i8)
  }
  llvm.func @arr_retain(!llvm.ptr) attributes {sym_visibility = "private"}
  llvm.mlir.global private constant @arr.constant_11("<stdin>:225:19\00") {addr_space = 0 : i32, alignment = 1 : i64}
  llvm.mlir.global private constant @arr.constant_12("<stdin>:253:21\00") {addr_space = 0 : i32, alignment = 1 : i64}
  llvm.mlir.global private constant @arr.constant_13("index {} is out of range for extent {}\00") {addr_space = 0 : i32, alignment = 1 : i64}
  llvm.func @arr_fault(!llvm.ptr, !llvm.ptr, !llvm.ptr, i64, i64, i64) attributes {sym_visibility = "private"}
  llvm.func internal @arr.tasks_14(%arg0: !llvm.ptr, %arg1: i64, %arg2: i64, %arg3: i64, %arg4: i64, %arg5: i64, %arg6: i64, %arg7: i64, %arg8: i64, %arg9: !llvm.ptr, %arg10: !llvm.ptr {llvm.noalias}, %arg11: i64, %arg12: i64, %arg13: !llvm.ptr {llvm.noalias}) -> i8 attributes {sym_visibility = "private"} {
    %0 = llvm.mlir.addressof @arr.constant_13 : !llvm.ptr
    %1 = llvm.mlir.addressof @arr.constant_15 : !llvm.ptr
    %2 = llvm.mlir.constant(dense<0.000000e+00> : vector<4xf32>) : vector<4xf32>
    %3 = llvm.mlir.constant(dense<0> : vector<4xi64>) : vector<4xi64>
    %4 = llvm.mlir.constant(0 : i64) : i64
    %5 = llvm.mlir.constant(0 : i8) : i8
    %6 = llvm.mlir.constant(true) : i1
    %7 = llvm.mlir.constant(1 : i8) : i8
    %8 = llvm.mlir.constant(dense<3> : vector<4xi32>) : vector<4xi32>
    %9 = llvm.mlir.constant(dense<true> : vector<4xi1>) : vector<4xi1>
    %10 = llvm.mlir.constant(dense<0> : vector<4xindex>) : vector<4xi64>
    %11 = llvm.mlir.constant(dense<1> : vector<4xindex>) : vector<4xi64>
    %12 = llvm.mlir.constant(dense<[0, 1, 2, 3]> : vector<4xindex>) : vector<4xi64>
    %13 = llvm.mlir.constant(dense<[0, 1, 2, 3]> : vector<4xi32>) : vector<4xi32>
    %14 = llvm.mlir.constant(-5 : index) : i64
    %15 = llvm.mlir.constant(5 : index) : i64
    %16 = llvm.mlir.constant(4 : index) : i64
    %17 = llvm.mlir.constant(2 : index) : i64
    %18 = llvm.mlir.constant(3 : index) : i64
    %19 = llvm.mlir.constant(-4 : index) : i64
    %20 = llvm.mlir.constant(1 : index) : i64
    %21 = llvm.mlir.constant(-3904 : index) : i64
    %22 = llvm.mlir.constant(0 : index) : i64
    %23 = llvm.mlir.constant(-1 : index) : i64
    %24 = llvm.mlir.constant(3904 : index) : i64
    %25 = llvm.mlir.constant(8 : i64) : i64
    %26 = llvm.alloca %25 x i8 {alignment = 8 : i64} : (i64) -> !llvm.ptr
    %27 = llvm.icmp "slt" %arg1, %arg2 : i64
    llvm.cond_br %27, ^bb2(%arg1 : i64), ^bb1(%5 : i8)
  ^bb1(%28: i8):  // 3 preds: ^bb0, ^bb4, ^bb10
    llvm.return %28 : i8
  ^bb2(%29: i64):  // 2 preds: ^bb0, ^bb4
    %30 = llvm.intr.umin(%29, %arg3) : (i64, i64) -> i64
    %31 = llvm.mul %30, %24 : i64
    %32 = llvm.sub %arg4, %31 : i64
    %33 = llvm.intr.smin(%32, %24) : (i64, i64) -> i64
    %34 = llvm.add %arg5, %31 : i64
    %35 = llvm.add %34, %23 : i64
    %36 = llvm.sub %22, %35 : i64
    %37 = llvm.intr.smax(%36, %22) : (i64, i64) -> i64
    %38 = llvm.mul %30, %21 : i64
    %39 = llvm.add %arg6, %38 : i64
    %40 = llvm.add %39, %arg7 : i64
    %41 = llvm.add %40, %20 : i64
    %42 = llvm.intr.smin(%33, %41) : (i64, i64) -> i64
    %43 = llvm.intr.smax(%33, %22) : (i64, i64) -> i64
    %44 = llvm.and %43, %19 : i64
    %45 = llvm.add %37, %18 : i64
    %46 = llvm.and %45, %19 : i64
    %47 = llvm.intr.smin(%46, %44) : (i64, i64) -> i64
    %48 = llvm.intr.smax(%42, %47) : (i64, i64) -> i64
    %49 = llvm.sub %48, %47 : i64
    %50 = llvm.and %49, %19 : i64
    %51 = llvm.add %47, %50 : i64
    llvm.cond_br %6, ^bb3(%22 : i64), ^bb4
  ^bb3(%52: i64):  // 2 preds: ^bb2, ^bb13
    %53 = llvm.icmp "eq" %52, %22 : i64
    %54 = llvm.select %53, %22, %51 : i1, i64
    %55 = llvm.select %53, %47, %33 : i1, i64
    %56 = llvm.icmp "slt" %54, %55 : i64
    llvm.cond_br %56, ^bb5(%54 : i64), ^bb6
  ^bb4:  // 2 preds: ^bb2, ^bb13
    %57 = llvm.add %29, %20 : i64
    %58 = llvm.icmp "slt" %57, %arg2 : i64
    llvm.cond_br %58, ^bb2(%57 : i64), ^bb1(%5 : i8)
  ^bb5(%59: i64):  // 2 preds: ^bb3, ^bb9
    %60 = llvm.sub %33, %59 : i64
    %61 = llvm.intr.smin(%60, %15) : (i64, i64) -> i64
    %62 = llvm.intr.smax(%61, %14) : (i64, i64) -> i64
    %63 = llvm.trunc %62 : i64 to i32
    %64 = llvm.mlir.poison : vector<4xi32>
    %65 = llvm.mlir.constant(0 : i32) : i32
    %66 = llvm.insertelement %63, %64[%65 : i32] : vector<4xi32>
    %67 = llvm.shufflevector %66, %64 [0, 0, 0, 0] : vector<4xi32> 
    %68 = llvm.icmp "sgt" %67, %13 : vector<4xi32>
    %69 = llvm.mlir.poison : vector<4xi64>
    %70 = llvm.mlir.constant(0 : i32) : i32
    %71 = llvm.insertelement %59, %69[%70 : i32] : vector<4xi64>
    %72 = llvm.shufflevector %71, %69 [0, 0, 0, 0] : vector<4xi64> 
    %73 = llvm.add %72, %12 : vector<4xi64>
    %74 = llvm.mlir.poison : vector<4xi64>
    %75 = llvm.mlir.constant(0 : i32) : i32
    %76 = llvm.insertelement %31, %74[%75 : i32] : vector<4xi64>
    %77 = llvm.shufflevector %76, %74 [0, 0, 0, 0] : vector<4xi64> 
    %78 = llvm.add %77, %73 : vector<4xi64>
    %79 = llvm.mlir.poison : vector<4xi64>
    %80 = llvm.mlir.constant(0 : i32) : i32
    %81 = llvm.insertelement %arg5, %79[%80 : i32] : vector<4xi64>
    %82 = llvm.shufflevector %81, %79 [0, 0, 0, 0] : vector<4xi64> 
    %83 = llvm.add %82, %78 : vector<4xi64>
    %84 = llvm.sub %83, %11 : vector<4xi64>
    %85 = llvm.intr.smax(%84, %10) : (vector<4xi64>, vector<4xi64>) -> vector<4xi64>
    %86 = llvm.mlir.poison : vector<4xi64>
    %87 = llvm.mlir.constant(0 : i32) : i32
    %88 = llvm.insertelement %arg7, %86[%87 : i32] : vector<4xi64>
    %89 = llvm.shufflevector %88, %86 [0, 0, 0, 0] : vector<4xi64> 
    %90 = llvm.icmp "ult" %85, %89 : vector<4xi64>
    %91 = llvm.xor %90, %9 : vector<4xi1>
    %92 = llvm.and %68, %91 : vector<4xi1>
    %93 = "llvm.intr.vector.reduce.or"(%92) : (vector<4xi1>) -> i1
    llvm.cond_br %93, ^bb7, ^bb8
  ^bb6:  // 2 preds: ^bb3, ^bb9
    llvm.cond_br %53, ^bb11, ^bb12
  ^bb7:  // pred: ^bb5
    %94 = llvm.select %92, %13, %8 : vector<4xi1>, vector<4xi32>
    %95 = "llvm.intr.vector.reduce.umin"(%94) : (vector<4xi32>) -> i32
    %96 = llvm.sext %95 : i32 to i64
    %97 = llvm.extractelement %85[%96 : i64] : vector<4xi64>
    llvm.cond_br %6 weights([1, 1048576]), ^bb10, ^bb8
  ^bb8:  // 2 preds: ^bb5, ^bb7
    llvm.br ^bb9
  ^bb9:  // pred: ^bb8
    %98 = llvm.mlir.poison : vector<4xi64>
    %99 = llvm.mlir.constant(0 : i32) : i32
    %100 = llvm.insertelement %arg8, %98[%99 : i32] : vector<4xi64>
    %101 = llvm.shufflevector %100, %98 [0, 0, 0, 0] : vector<4xi64> 
    %102 = llvm.sub %85, %101 : vector<4xi64>
    %103 = llvm.getelementptr %arg10[%102] : (!llvm.ptr, vector<4xi64>) -> vector<4x!llvm.ptr>, f32
    llvm.store %4, %26 {alignment = 8 : i64} : i64, !llvm.ptr
    %104 = llvm.getelementptr %26[%3] : (!llvm.ptr, vector<4xi64>) -> vector<4x!llvm.ptr>, i8
    %105 = llvm.select %68, %103, %104 : vector<4xi1>, vector<4x!llvm.ptr>
    %106 = llvm.intr.masked.gather %105, %9, %2 {alignment = 4 : i32} : (vector<4x!llvm.ptr>, vector<4xi1>, vector<4xf32>) -> vector<4xf32>
    %107 = llvm.add %34, %59 : i64
    %108 = llvm.add %107, %arg12 : i64
    %109 = llvm.getelementptr %arg10[%108] : (!llvm.ptr, i64) -> !llvm.ptr, f32
    %110 = llvm.intr.masked.load %109, %68, %2 {alignment = 4 : i32} : (!llvm.ptr, vector<4xi1>, vector<4xf32>) -> vector<4xf32>
    %111 = llvm.fadd %106, %110 {fastmathFlags = #llvm.fastmath<contract>} : vector<4xf32>
    %112 = llvm.getelementptr %arg13[%107] : (!llvm.ptr, i64) -> !llvm.ptr, f32
    llvm.intr.masked.store %111, %112, %68 {alignment = 4 : i32} : vector<4xf32>, vector<4xi1> into !llvm.ptr
    %113 = llvm.add %59, %16 : i64
    %114 = llvm.icmp "slt" %113, %55 : i64
    llvm.cond_br %114, ^bb5(%113 : i64), ^bb6
  ^bb10:  // pred: ^bb7
    llvm.call @arr_fault(%arg0, %1, %0, %97, %arg7, %22) : (!llvm.ptr, !llvm.ptr, !llvm.ptr, i64, i64, i64) -> ()
    llvm.br ^bb1(%7 : i8)
  ^bb11:  // pred: ^bb6
    %115 = llvm.icmp "slt" %47, %51 : i64
    llvm.cond_br %115, ^bb14(%47 : i64), ^bb12
  ^bb12:  // 3 preds: ^bb6, ^bb11, ^bb14
    llvm.br ^bb13
  ^bb13:  // pred: ^bb12
    %116 = llvm.add %52, %20 : i64
    %117 = llvm.icmp "slt" %116, %17 : i64
    llvm.cond_br %117, ^bb3(%116 : i64), ^bb4
  ^bb14(%118: i64):  // 2 preds: ^bb11, ^bb14
    %119 = llvm.add %34, %118 : i64
    %120 = llvm.add %119, %arg12 : i64
    %121 = llvm.add %120, %23 : i64
    %122 = llvm.getelementptr %arg10[%121] : (!llvm.ptr, i64) -> !llvm.ptr, f32
    %123 = llvm.load %122 {alignment = 4 : i64} : !llvm.ptr -> vector<4xf32>
    %124 = llvm.getelementptr %arg10[%120] : (!llvm.ptr, i64) -> !llvm.ptr, f32
    %125 = llvm.load %124 {alignment = 4 : i64} : !llvm.ptr -> vector<4xf32>
    %126 = llvm.fadd %123, %125 {fastmathFlags = #llvm.fastmath<contract>} : vector<4xf32>
    %127 = llvm.getelementptr %arg13[%119] : (!llvm.ptr, i64) -> !llvm.ptr, f32
    %128 = llvm.getelementptr %127[4096] : (!llvm.ptr) -> !llvm.ptr, i8
    "llvm.intr.prefetch"(%128) <{cache = 1 : i32, hint = 3 : i32, rw = 0 : i32}> : (!llvm.ptr) -> ()
    llvm.store %126, %127 {alignment = 4 : i64} : vector<4xf32>, !llvm.ptr
    %129 = llvm.add %118, %16 : i64
    %130 = llvm.sub %51, %118 : i64
    %131 = llvm.icmp "ugt" %130, %16 : i64
    llvm.cond_br %131, ^bb14(%129 : i64), ^bb12
  }
  llvm.mlir.global private constant @arr.constant_15("<stdin>:341:19\00") {addr_space = 0 : i32, alignment = 1 : i64}
  llvm.func internal @arr.unpack_16(%arg0: !llvm.ptr, %arg1: !llvm.ptr, %arg2: i64, %arg3: i64) -> i8 attributes {sym_visibility = "private"} {
    %0 = llvm.getelementptr %arg1[1] : (!llvm.ptr) -> !llvm.ptr, i64
    %1 = llvm.getelementptr %arg1[2] : (!llvm.ptr) -> !llvm.ptr, i64
    %2 = llvm.getelementptr %arg1[3] : (!llvm.ptr) -> !llvm.ptr, i64
    %3 = llvm.getelementptr %arg1[4] : (!llvm.ptr) -> !llvm.ptr, i64
    %4 = llvm.getelementptr %arg1[5] : (!llvm.ptr) -> !llvm.ptr, i64
    %5 = llvm.getelementptr %arg1[6] : (!llvm.ptr) -> !llvm.ptr, i64
    %6 = llvm.getelementptr %arg1[7] : (!llvm.ptr) -> !llvm.ptr, i64
    %7 = llvm.getelementptr %arg1[8] : (!llvm.ptr) -> !llvm.ptr, i64
    %8 = llvm.getelementptr %arg1[9] : (!llvm.ptr) -> !llvm.ptr, i64
    %9 = llvm.getelementptr %arg1[10] : (!llvm.ptr) -> !llvm.ptr, i64
    %10 = llvm.load %arg1 {alignment = 8 : i64} : !llvm.ptr -> i64
    %11 = llvm.load %0 {alignment = 8 : i64} : !llvm.ptr -> i64
    %12 = llvm.load %1 {alignment = 8 : i64} : !llvm.ptr -> i64
    %13 = llvm.load %2 {alignment = 8 : i64} : !llvm.ptr -> i64
    %14 = llvm.load %3 {alignment = 8 : i64} : !llvm.ptr -> i64
    %15 = llvm.load %4 {alignment = 8 : i64} : !llvm.ptr -> i64
    %16 = llvm.load %5 {alignment = 8 : i64} : !llvm.ptr -> !llvm.ptr
    %17 = llvm.load %6 {alignment = 8 : i64} : !llvm.ptr -> !llvm.ptr
    %18 = llvm.load %7 {alignment = 8 : i64} : !llvm.ptr -> i64
    %19 = llvm.load %8 {alignment = 8 : i64} : !llvm.ptr -> i64
    %20 = llvm.load %9 {alignment = 8 : i64} : !llvm.ptr -> !llvm.ptr
    %21 = llvm.call @arr.tasks_14(%arg0, %arg2, %arg3, %10, %11, %12, %13, %14, %15, %16, %17, %18, %19, %20) : (!llvm.ptr, i64, i64, i64, i64, i64, i64, i64, i64, !llvm.ptr, !llvm.ptr, i64, i64, !llvm.ptr) -> i8
    llvm.return %21 : i8
  }
  llvm.func internal @arr.unpack_17(%arg0: !llvm.ptr, %arg1: !llvm.ptr, %arg2: i64, %arg3: i64) -> i8 attributes {sym_visibility = "private"} {
    %0 = llvm.getelementptr %arg1[1] : (!llvm.ptr) -> !llvm.ptr, i64
    %1 = llvm.getelementptr %arg1[2] : (!llvm.ptr) -> !llvm.ptr, i64
    %2 = llvm.getelementptr %arg1[3] : (!llvm.ptr) -> !llvm.ptr, i64
    %3 = llvm.getelementptr %arg1[4] : (!llvm.ptr) -> !llvm.ptr, i64
    %4 = llvm.getelementptr %arg1[5] : (!llvm.ptr) -> !llvm.ptr, i64
    %5 = llvm.getelementptr %arg1[6] : (!llvm.ptr) -> !llvm.ptr, i64
    %6 = llvm.getelementptr %arg1[7] : (!llvm.ptr) -> !llvm.ptr, i64
    %7 = llvm.load %arg1 {alignment = 8 : i64} : !llvm.ptr -> i64
    %8 = llvm.load %0 {alignment = 8 : i64} : !llvm.ptr -> i64
    %9 = llvm.load %1 {alignment = 8 : i64} : !llvm.ptr -> i64
    %10 = llvm.load %2 {alignment = 8 : i64} : !llvm.ptr -> i64
    %11 = llvm.load %3 {alignment = 8 : i64} : !llvm.ptr -> !llvm.ptr
    %12 = llvm.load %4 {alignment = 8 : i64} : !llvm.ptr -> !llvm.ptr
    %13 = llvm.load %5 {alignment = 8 : i64} : !llvm.ptr -> i64
    %14 = llvm.load %6 {alignment = 8 : i64} : !llvm.ptr -> !llvm.ptr
    %15 = llvm.call @arr.tasks_10(%arg0, %arg2, %arg3, %7, %8, %9, %10, %11, %12, %13, %14) : (!llvm.ptr, i64, i64, i64, i64, i64, i64, !llvm.ptr, !llvm.ptr, i64, !llvm.ptr) -> i8
    llvm.return %15 : i8
  }
  llvm.mlir.global private constant @arr.constant_18("<stdin>:393:11\00") {addr_space = 0 : i32, alignment = 1 : i64}
  llvm.func internal @arr.tasks_19(%arg0: !llvm.ptr, %arg1: i64, %arg2: i64, %arg3: i64, %arg4: i64, %arg5: i64, %arg6: i64, %arg7: i64, %arg8: !llvm.ptr, %arg9: !llvm.ptr {llvm.noalias}, %arg10: i64, %arg11: !llvm.ptr {llvm.noalias}) -> i8 attributes {sym_visibility = "private"} {
    %0 = llvm.mlir.constant(dense<0.000000e+00> : vector<16xf32>) : vector<16xf32>
    %1 = llvm.mlir.constant(0 : i8) : i8
    %2 = llvm.mlir.constant(41 : index) : i64
    %3 = llvm.mlir.constant(0 : index) : i64
    %4 = llvm.mlir.constant(1 : index) : i64
    %5 = llvm.mlir.constant(16 : index) : i64
    %6 = llvm.mlir.constant(-16 : index) : i64
    %7 = llvm.mlir.constant(dense<-0.000000e+00> : vector<16xf32>) : vector<16xf32>
    %8 = llvm.mlir.constant(17 : index) : i64
    %9 = llvm.mlir.constant(dense<[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]> : vector<16xi8>) : vector<16xi8>
    %10 = llvm.icmp "slt" %arg1, %arg2 : i64
    llvm.cond_br %10, ^bb1(%arg1 : i64), ^bb2
  ^bb1(%11: i64):  // 2 preds: ^bb0, ^bb4
    %12 = llvm.intr.umin(%11, %arg3) : (i64, i64) -> i64
    %13 = llvm.mul %12, %2 : i64
    %14 = llvm.sub %arg4, %13 : i64
    %15 = llvm.intr.smin(%14, %2) : (i64, i64) -> i64
    %16 = llvm.icmp "sgt" %15, %3 : i64
    llvm.cond_br %16, ^bb3(%3 : i64), ^bb4
  ^bb2:  // 2 preds: ^bb0, ^bb4
    llvm.return %1 : i8
  ^bb3(%17: i64):  // 2 preds: ^bb1, ^bb8
    %18 = llvm.add %13, %17 : i64
    %19 = llvm.mul %18, %arg5 : i64
    %20 = llvm.mul %19, %5 : i64
    %21 = llvm.sub %arg6, %20 : i64
    %22 = llvm.intr.smin(%arg7, %21) : (i64, i64) -> i64
    %23 = llvm.intr.smax(%22, %3) : (i64, i64) -> i64
    %24 = llvm.and %23, %6 : i64
    %25 = llvm.icmp "sgt" %24, %3 : i64
    llvm.cond_br %25, ^bb5(%3, %7 : i64, vector<16xf32>), ^bb6(%7 : vector<16xf32>)
  ^bb4:  // 2 preds: ^bb1, ^bb8
    %26 = llvm.add %11, %4 : i64
    %27 = llvm.icmp "slt" %26, %arg2 : i64
    llvm.cond_br %27, ^bb1(%26 : i64), ^bb2
  ^bb5(%28: i64, %29: vector<16xf32>):  // 2 preds: ^bb3, ^bb5
    %30 = llvm.add %20, %28 : i64
    %31 = llvm.getelementptr %arg9[%30] : (!llvm.ptr, i64) -> !llvm.ptr, f32
    %32 = llvm.getelementptr %31[4096] : (!llvm.ptr) -> !llvm.ptr, i8
    "llvm.intr.prefetch"(%32) <{cache = 1 : i32, hint = 3 : i32, rw = 0 : i32}> : (!llvm.ptr) -> ()
    %33 = llvm.load %31 {alignment = 4 : i64} : !llvm.ptr -> vector<16xf32>
    %34 = llvm.fadd %29, %33 {fastmathFlags = #llvm.fastmath<contract>} : vector<16xf32>
    %35 = llvm.add %28, %5 : i64
    %36 = llvm.icmp "slt" %35, %24 : i64
    llvm.cond_br %36, ^bb5(%35, %34 : i64, vector<16xf32>), ^bb6(%34 : vector<16xf32>)
  ^bb6(%37: vector<16xf32>):  // 2 preds: ^bb3, ^bb5
    %38 = llvm.icmp "slt" %24, %22 : i64
    llvm.cond_br %38, ^bb7(%24, %37 : i64, vector<16xf32>), ^bb8(%37 : vector<16xf32>)
  ^bb7(%39: i64, %40: vector<16xf32>):  // 2 preds: ^bb6, ^bb7
    %41 = llvm.sub %22, %39 : i64
    %42 = llvm.intr.smin(%41, %8) : (i64, i64) -> i64
    %43 = llvm.trunc %42 : i64 to i8
    %44 = llvm.mlir.poison : vector<16xi8>
    %45 = llvm.mlir.constant(0 : i32) : i32
    %46 = llvm.insertelement %43, %44[%45 : i32] : vector<16xi8>
    %47 = llvm.shufflevector %46, %44 [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0] : vector<16xi8> 
    %48 = llvm.icmp "sgt" %47, %9 : vector<16xi8>
    %49 = llvm.add %20, %39 : i64
    %50 = llvm.getelementptr %arg9[%49] : (!llvm.ptr, i64) -> !llvm.ptr, f32
    %51 = llvm.intr.masked.load %50, %48, %0 {alignment = 4 : i32} : (!llvm.ptr, vector<16xi1>, vector<16xf32>) -> vector<16xf32>
    %52 = llvm.fadd %40, %51 {fastmathFlags = #llvm.fastmath<contract>} : vector<16xf32>
    %53 = llvm.select %48, %52, %40 : vector<16xi1>, vector<16xf32>
    %54 = llvm.add %39, %5 : i64
    %55 = llvm.icmp "slt" %54, %22 : i64
    llvm.cond_br %55, ^bb7(%54, %53 : i64, vector<16xf32>), ^bb8(%53 : vector<16xf32>)
  ^bb8(%56: vector<16xf32>):  // 2 preds: ^bb6, ^bb7
    %57 = llvm.shufflevector %56, %56 [0, 1, 2, 3, 4, 5, 6, 7] : vector<16xf32> 
    %58 = llvm.shufflevector %56, %56 [8, 9, 10, 11, 12, 13, 14, 15] : vector<16xf32> 
    %59 = llvm.fadd %57, %58 {fastmathFlags = #llvm.fastmath<contract>} : vector<8xf32>
    %60 = llvm.shufflevector %59, %59 [0, 1, 2, 3] : vector<8xf32> 
    %61 = llvm.shufflevector %59, %59 [4, 5, 6, 7] : vector<8xf32> 
    %62 = llvm.fadd %60, %61 {fastmathFlags = #llvm.fastmath<contract>} : vector<4xf32>
    %63 = llvm.shufflevector %62, %62 [0, 1] : vector<4xf32> 
    %64 = llvm.shufflevector %62, %62 [2, 3] : vector<4xf32> 
    %65 = llvm.fadd %63, %64 {fastmathFlags = #llvm.fastmath<contract>} : vector<2xf32>
    %66 = llvm.shufflevector %65, %65 [0] : vector<2xf32> 
    %67 = llvm.shufflevector %65, %65 [1] : vector<2xf32> 
    %68 = llvm.fadd %66, %67 {fastmathFlags = #llvm.fastmath<contract>} : vector<1xf32>
    %69 = llvm.mlir.constant(0 : i64) : i64
    %70 = llvm.extractelement %68[%69 : i64] : vector<1xf32>
    %71 = llvm.getelementptr %arg11[%18] : (!llvm.ptr, i64) -> !llvm.ptr, f32
    llvm.store %70, %71 {alignment = 4 : i64} : f32, !llvm.ptr
    %72 = llvm.add %17, %4 : i64
    %73 = llvm.icmp "slt" %72, %15 : i64
    llvm.cond_br %73, ^bb3(%72 : i64), ^bb4
  }
  llvm.func internal @arr.unpack_20(%arg0: !llvm.ptr, %arg1: !llvm.ptr, %arg2: i64, %arg3: i64) -> i8 attributes {sym_visibility = "private"} {
    %0 = llvm.getelementptr %arg1[1] : (!llvm.ptr) -> !llvm.ptr, i64
    %1 = llvm.getelementptr %arg1[2] : (!llvm.ptr) -> !llvm.ptr, i64
    %2 = llvm.getelementptr %arg1[3] : (!llvm.ptr) -> !llvm.ptr, i64
    %3 = llvm.getelementptr %arg1[4] : (!llvm.ptr) -> !llvm.ptr, i64
    %4 = llvm.getelementptr %arg1[5] : (!llvm.ptr) -> !llvm.ptr, i64
    %5 = llvm.getelementptr %arg1[6] : (!llvm.ptr) -> !llvm.ptr, i64
    %6 = llvm.getelementptr %arg1[7] : (!llvm.ptr) -> !llvm.ptr, i64
    %7 = llvm.getelementptr %arg1[8] : (!llvm.ptr) -> !llvm.ptr, i64
    %8 = llvm.load %arg1 {alignment = 8 : i64} : !llvm.ptr -> i64
    %9 = llvm.load %0 {alignment = 8 : i64} : !llvm.ptr -> i64
    %10 = llvm.load %1 {alignment = 8 : i64} : !llvm.ptr -> i64
    %11 = llvm.load %2 {alignment = 8 : i64} : !llvm.ptr -> i64
    %12 = llvm.load %3 {alignment = 8 : i64} : !llvm.ptr -> i64
    %13 = llvm.load %4 {alignment = 8 : i64} : !llvm.ptr -> !llvm.ptr
    %14 = llvm.load %5 {alignment = 8 : i64} : !llvm.ptr -> !llvm.ptr
    %15 = llvm.load %6 {alignment = 8 : i64} : !llvm.ptr -> i64
    %16 = llvm.load %7 {alignment = 8 : i64} : !llvm.ptr -> !llvm.ptr
    %17 = llvm.call @arr.tasks_19(%arg0, %arg2, %arg3, %8, %9, %10, %11, %12, %13, %14, %15, %16) : (!llvm.ptr, i64, i64, i64, i64, i64, i64, i64, !llvm.ptr, !llvm.ptr, i64, !llvm.ptr) -> i8
    llvm.return %17 : i8
  }
  llvm.func @arr_entry_main(%arg0: !llvm.ptr, %arg1: !llvm.ptr, %arg2: !llvm.ptr) -> i8 {
    %0 = llvm.mlir.constant(0 : i8) : i8
    %1 = llvm.mlir.constant(1 : i8) : i8
    %2 = llvm.mlir.zero : !llvm.ptr
    %3 = llvm.getelementptr %arg1[1] : (!llvm.ptr) -> !llvm.ptr, i64
    %4 = llvm.getelementptr %arg1[2] : (!llvm.ptr) -> !llvm.ptr, i64
    %5 = llvm.getelementptr %arg1[3] : (!llvm.ptr) -> !llvm.ptr, i64
    %6 = llvm.load %arg1 {alignment = 8 : i64} : !llvm.ptr -> !llvm.ptr
    %7 = llvm.load %3 {alignment = 8 : i64} : !llvm.ptr -> i64
    %8 = llvm.load %4 {alignment = 8 : i64} : !llvm.ptr -> i64
    %9 = llvm.load %5 {alignment = 8 : i64} : !llvm.ptr -> i64
    %10 = llvm.call @arr.main(%arg0, %2, %6, %7, %8, %9) : (!llvm.ptr, !llvm.ptr, !llvm.ptr, i64, i64, i64) -> !llvm.struct<(i1, ptr, ptr, i64, f32)>
    %11 = llvm.extractvalue %10[0] : !llvm.struct<(i1, ptr, ptr, i64, f32)> 
    %12 = llvm.extractvalue %10[1] : !llvm.struct<(i1, ptr, ptr, i64, f32)> 
    %13 = llvm.extractvalue %10[2] : !llvm.struct<(i1, ptr, ptr, i64, f32)> 
    %14 = llvm.extractvalue %10[3] : !llvm.struct<(i1, ptr, ptr, i64, f32)> 
    %15 = llvm.extractvalue %10[4] : !llvm.struct<(i1, ptr, ptr, i64, f32)> 
    llvm.cond_br %11 weights([1, 1048576]), ^bb1, ^bb2
  ^bb1:  // pred: ^bb0
    llvm.return %1 : i8
  ^bb2:  // pred: ^bb0
    %16 = llvm.getelementptr %arg2[1] : (!llvm.ptr) -> !llvm.ptr, i64
    %17 = llvm.getelementptr %arg2[2] : (!llvm.ptr) -> !llvm.ptr, i64
    %18 = llvm.getelementptr %arg2[3] : (!llvm.ptr) -> !llvm.ptr, i64
    llvm.store %12, %arg2 {alignment = 8 : i64} : !llvm.ptr, !llvm.ptr
    llvm.store %13, %16 {alignment = 8 : i64} : !llvm.ptr, !llvm.ptr
    llvm.store %14, %17 {alignment = 8 : i64} : i64, !llvm.ptr
    llvm.store %15, %18 {alignment = 4 : i64} : f32, !llvm.ptr
    llvm.return %0 : i8
  }
}

