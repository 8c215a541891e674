// The Mandelbrot set in complex numbers. Their two parts run in separate vectors.
//
// RUN: %{python-with-numpy} -c "import numpy as np; np.save('%t.npy', np.complex64([0, 1, -1, 0.5j, 0.5+0.5j]))"
// RUN: arr-run %s --input %t.npy --input 50 | FileCheck %s
// RUN: arr-agree %s --native
//
// CHECK: [50 3 50 50 5]

func.func @main(%points: tensor<?xcomplex<f32>>, %limit: i32 {test.range = [0, 40]}) -> tensor<?xi32> {
  %origin = complex.constant [0.0 : f32, 0.0 : f32] : complex<f32>
  %four = arith.constant 4.0 : f32
  %zero = arith.constant 0 : i32
  %one = arith.constant 1 : i32
  %depths = arr.map (%c = %points : tensor<?xcomplex<f32>>) -> tensor<?xi32> {
    %last:2 = scf.while (%z = %origin, %depth = %zero) : (complex<f32>, i32) -> (complex<f32>, i32) {
      %conjugate = complex.conj %z : complex<f32>
      %product = complex.mul %z, %conjugate : complex<f32>
      %norm = complex.re %product : complex<f32>
      %is_near = arith.cmpf ole, %norm, %four : f32
      %has_time = arith.cmpi slt, %depth, %limit : i32
      %goes_on = arith.andi %is_near, %has_time : i1
      scf.condition(%goes_on) %z, %depth : complex<f32>, i32
    } do {
    ^bb0(%z: complex<f32>, %depth: i32):
      %square = complex.mul %z, %z : complex<f32>
      %next = complex.add %square, %c : complex<f32>
      %deeper = arith.addi %depth, %one : i32
      scf.yield %next, %deeper : complex<f32>, i32
    }
    arr.yield %last#1 : i32
  }
  return %depths : tensor<?xi32>
}
