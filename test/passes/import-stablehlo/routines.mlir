// Transforms and factorisations run in the interpreter, in the JIT and from a library.

// RUN: arr-run %s | FileCheck %s
// RUN: arr-run %s --interpret | FileCheck %s
// RUN: arr-compile %s -o %t.so --header %t.h --prefix routines
// RUN: clang -x c %S/Inputs/routines.c -include %t.h -x none %t.so -o %t.host && %t.host | FileCheck %s --check-prefix=HOST

// HOST: 2 0 1 3
!square = tensor<2x2xf32>
func.func @factor(%a: !square) -> !square {
  %l = stablehlo.cholesky %a, lower = true : !square
  return %l : !square
}

func.func @main() -> (tensor<3xcomplex<f32>>, tensor<4xf32>, !square, tensor<1x2xf32>) {
  // CHECK: [10.+0.j -2.+2.j -2.+0.j]
  // CHECK-NEXT: [1. 2. 3. 4.]
  %x = stablehlo.constant dense<[1.0, 2.0, 3.0, 4.0]> : tensor<4xf32>
  %spectrum = stablehlo.fft %x, type = RFFT, length = [4] : (tensor<4xf32>) -> tensor<3xcomplex<f32>>
  %back = stablehlo.fft %spectrum, type = IRFFT, length = [4] : (tensor<3xcomplex<f32>>) -> tensor<4xf32>

  // Only the upper half is read.
  // CHECK-NEXT: [2. 1.]
  // CHECK-NEXT: [0. 3.]
  %a = stablehlo.constant dense<[[4.0, 2.0], [99.0, 10.0]]> : !square
  %u = stablehlo.cholesky %a : !square

  // CHECK-NEXT: [1. 2.{{0*[0-9]?}}]
  %b = stablehlo.constant dense<[[2.0, 7.0]]> : tensor<1x2xf32>
  %y = "stablehlo.triangular_solve"(%u, %b) <{left_side = false, lower = false, transpose_a = #stablehlo<transpose NO_TRANSPOSE>, unit_diagonal = false}> : (!square, tensor<1x2xf32>) -> tensor<1x2xf32>
  return %spectrum, %back, %u, %y : tensor<3xcomplex<f32>>, tensor<4xf32>, !square, tensor<1x2xf32>
}
