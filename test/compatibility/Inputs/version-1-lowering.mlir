// The attributes that the passes of `--arr-lower-to-llvm` hand each other. Never edit this file.

module {
  func.func private @lowered() attributes {arr.lowered}
  func.func @main(%arg0: tensor<?xf32>, %arg1: index, %arg2: i1) {
    scf.if %arg2 {
      %0 = arr.load %arg0[%arg1] {arr.prefetch = 64 : i64} : tensor<?xf32>, index -> f32
    } {arr.rare}
    return
  }
}
