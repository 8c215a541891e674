// RUN: arr-opt %s --arr-import-linalg --split-input-file --verify-diagnostics

func.func @extended(%a: tensor<4xf80>) -> tensor<4xf80> {
  // expected-error @+1 {{'arith.addf' op cannot be imported: expected elements that are i1, integers of 8 to 64 bits, index, floats of 16 to 64 bits, or complex, but got tensor<4xf80>}}
  %0 = arith.addf %a, %a : tensor<4xf80>
  return %0 : tensor<4xf80>
}

// -----

func.func @unranked(%a: tensor<*xf32>) -> index {
  // expected-error @+1 {{'tensor.rank' op cannot be imported: expected a ranked tensor, but got tensor<*xf32>}}
  %0 = tensor.rank %a : tensor<*xf32>
  return %0 : index
}

// -----

func.func @buffers(%x: f32, %a: memref<4xf32>) {
  // expected-error @+1 {{'linalg.fill' op cannot be imported: expected a ranked tensor, but got memref<4xf32>}}
  linalg.fill ins(%x : f32) outs(%a : memref<4xf32>)
  return
}

// -----

func.func @foreign_encoding(%a: tensor<4xf32, "sparse">, %i: index) -> f32 {
  // expected-error @+1 {{'tensor.extract' op cannot be imported: expected a tensor with no encoding}}
  %0 = tensor.extract %a[%i] : tensor<4xf32, "sparse">
  return %0 : f32
}

// -----

func.func @elided() -> tensor<4xf32> {
  // expected-error @+1 {{'arith.constant' op cannot be imported: expected dense elements, or a resource with all its data}}
  %0 = arith.constant dense_resource<__elided__> : tensor<4xf32>
  return %0 : tensor<4xf32>
}

// -----

func.func @winograd(%f: tensor<2x3x3x5xf32>, %out: tensor<6x6x5x2xf32>) -> tensor<6x6x5x2xf32> {
  // expected-error @+1 {{'linalg.winograd_filter_transform' op cannot be imported: arr has no counterpart of it}}
  %0 = linalg.winograd_filter_transform fmr(F_4_3) ins(%f : tensor<2x3x3x5xf32>)
      outs(%out : tensor<6x6x5x2xf32>) -> tensor<6x6x5x2xf32>
  return %0 : tensor<6x6x5x2xf32>
}

// -----

func.func @integer_softmax(%a: tensor<2xi32>) -> tensor<2xi32> {
  // expected-error @+1 {{'linalg.softmax' op cannot be imported: expected floats, but got tensor<2xi32>}}
  %0 = linalg.softmax dimension(0) ins(%a : tensor<2xi32>) outs(%a : tensor<2xi32>) -> tensor<2xi32>
  return %0 : tensor<2xi32>
}

// -----

func.func @unreachable_cycle(%a: tensor<?xi32>) -> tensor<?xi32> {
  return %a : tensor<?xi32>
^never:
  // expected-error @+1 {{'arr.cast' op expected operand #0 to be defined above its use}}
  %0 = arr.cast %1 : tensor<?xi32> -> tensor<?xi32>
  %1 = arr.cast %0 : tensor<?xi32> -> tensor<?xi32>
  %2 = arith.addi %0, %1 : tensor<?xi32>
  return %2 : tensor<?xi32>
}

// -----

// expected-error @+1 {{'tensor.cast' op expected operand #0 to be defined above its use}}
%itself = tensor.cast %itself : tensor<?xi32> to tensor<?xi32>

// -----

!rows = tensor<4x3xf32, #arr.facts<symmetry = [ts, ns]>>
func.func @symmetric_result(%a: !rows) -> !rows {
  // expected-error @+1 {{'arith.addf' op cannot be imported: expected a result type with no symmetry, but got <symmetry = [ts, ns]>; leave it to inference, or write 'arr.downgrade' after the op}}
  %0 = arith.addf %a, %a : !rows
  return %0 : !rows
}

// -----

!rows = tensor<4x3xf32, #arr.facts<symmetry = [ts, ns]>>
!any_rows = tensor<?x3xf32, #arr.facts<symmetry = [ts, ns]>>
func.func @symmetry_kept_then_broken(%a: !rows, %x: f32, %i: index) -> !any_rows {
  %0 = tensor.cast %a : !rows to !any_rows
  // expected-error @+1 {{'tensor.insert' op cannot be imported: expected a result type with no symmetry}}
  %1 = tensor.insert %x into %0[%i, %i] : !any_rows
  return %1 : !any_rows
}

// -----

func.func @unknown(%a: tensor<4xf32>) {
  // expected-error @+1 {{cannot be imported: expected a dimension of tensor<4xf32>}}
  %r = tm_tensor.sort dimension(1) outs(%a : tensor<4xf32>) {
  ^bb0(%x: f32, %y: f32):
    tm_tensor.yield %x : f32
  } -> tensor<4xf32>
  return
}

// -----

ml_program.global private mutable @state(dense<5> : tensor<i32>) : tensor<i32>

func.func @nested(%a: tensor<i32>, %now: i1) {
  scf.if %now {
    // expected-error @+1 {{cannot be imported: a global that changes must do so at the top of a function}}
    ml_program.global_store @state = %a : tensor<i32>
  }
  return
}
