// The marks that keep the copies of a value alike. Never edit this file.

func.func @main(%x: f32) -> f32 {
  %0 = arith.mulf %x, %x {arr.exact, arr.shared} : f32
  return %0 : f32
}
