// The Mandelbrot set. Each pixel leaves the loop at its own time, and still they run side by side in vector lanes.
//
// RUN: arr-run %s --input 3 --input 6 --input 50 | FileCheck %s
// RUN: arr-run %s --input 3 --input 6 --input 50 --remarks 2>&1 | FileCheck %s --check-prefix=REMARK
// RUN: arr-agree %s --native
//
// CHECK:      {{\[}}[ 1  2  3  4 50  2]
// CHECK-NEXT:  [ 1  4 11 50 50  6]
// REMARK: axis 1 in {{[0-9]+}} lanes

func.func @main(%height: index {test.extents}, %width: index {test.extents}, %limit: i32 {test.range = [0, 60]})
    -> tensor<?x?xi32> {
  %zero = arith.constant 0.0 : f32
  %two = arith.constant 2.0 : f32
  %three = arith.constant 3.0 : f32
  %four = arith.constant 4.0 : f32
  %unit = arith.constant 1.0 : f32
  %none = arith.constant 0 : i32
  %one = arith.constant 1 : i32
  %depths = arr.generate (%row < %height, %column < %width) -> tensor<?x?xi32> {
    %re = func.call @coordinate(%column, %width, %three, %two) : (index, index, f32, f32) -> f32
    %im = func.call @coordinate(%row, %height, %two, %unit) : (index, index, f32, f32) -> f32
    %last:3 = scf.while (%x = %zero, %y = %zero, %depth = %none) : (f32, f32, i32) -> (f32, f32, i32) {
      %xx = arith.mulf %x, %x : f32
      %yy = arith.mulf %y, %y : f32
      %norm = arith.addf %xx, %yy : f32
      %inside = arith.cmpf ole, %norm, %four : f32
      %patient = arith.cmpi slt, %depth, %limit : i32
      %again = arith.andi %inside, %patient : i1
      scf.condition(%again) %x, %y, %depth : f32, f32, i32
    } do {
    ^bb0(%x: f32, %y: f32, %depth: i32):
      %xx = arith.mulf %x, %x : f32
      %yy = arith.mulf %y, %y : f32
      %difference = arith.subf %xx, %yy : f32
      %next_x = arith.addf %difference, %re : f32
      %twice = arith.mulf %two, %x : f32
      %product = arith.mulf %twice, %y : f32
      %next_y = arith.addf %product, %im : f32
      %deeper = arith.addi %depth, %one : i32
      scf.yield %next_x, %next_y, %deeper : f32, f32, i32
    }
    arr.yield %last#2 : i32
  }
  return %depths : tensor<?x?xi32>
}

// span * index / extent - shift
func.func private @coordinate(%index: index, %extent: index, %span: f32, %shift: f32) -> f32 {
  %whole_index = arith.index_cast %index : index to i32
  %whole_extent = arith.index_cast %extent : index to i32
  %i = arith.sitofp %whole_index : i32 to f32
  %n = arith.sitofp %whole_extent : i32 to f32
  %scaled = arith.mulf %span, %i : f32
  %share = arith.divf %scaled, %n : f32
  %coordinate = arith.subf %share, %shift : f32
  return %coordinate : f32
}
