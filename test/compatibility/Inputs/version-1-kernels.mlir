// Kernels, before and after they are outlined. Never edit this file.

module {
  func.func private @main.kernel_1() attributes {arr.kernel}
  func.func @main(%arg0: f32) {
    %0 = arr.kernel -> f32 with () {
      arr.yield %arg0 : f32
    }
    call @main.kernel_1() {arr.relocations = {"a:1:1" = "a:2:1"}} : () -> ()
    return
  }
}
