// RUN: arr-opt %s --split-input-file --verify-diagnostics --arr-vectorize

func.func @skeleton(%x: f32) -> tensor<4xf32> {
  // expected-error @+1 {{is a skeleton: run --arr-fuse first}}
  %a = arr.orient %x [0] to [4] : f32 -> tensor<4xf32>
  return %a : tensor<4xf32>
}

// -----

func.func @conversion(%a: tensor<4x3xf32>) -> tensor<4x3xf32, #arr.facts<layout = 1>> {
  // expected-error @+1 {{changes the layout: run --arr-infer-layout first}}
  %b = arr.relayout %a : tensor<4x3xf32> -> tensor<4x3xf32, #arr.facts<layout = 1>>
  return %b : tensor<4x3xf32, #arr.facts<layout = 1>>
}

// -----

func.func private @print(index)

func.func @effect(%x: f32) -> tensor<8xf32> {
  // expected-error-re @+1 {{cannot run axis 0 in lanes: {{.+}} calls a function that cannot run in lanes}}
  %a = arr.generate (%i < 8 lanes 4) -> tensor<8xf32> {
    func.call @print(%i) : (index) -> ()
    arr.yield %x : f32
  }
  return %a : tensor<8xf32>
}
