// The start value counts once, a copy of an array adds no terms, and ranks keep the order that a fold's kind demands.

// RUN: arr-opt %s --arr-configure=grid=2x2 --arr-place=strategy=favoured -o %t.mlir
// RUN: FileCheck %s < %t.mlir
// CHECK-COUNT-3: arr.fold {{.*}}arr.on
// RUN: %{on-grid} %s --grids 3x1 2x2 --inputs i8:1001 f4:1001 --results 3
// RUN: %{on-grid} %s --grids 4x1 --inputs i8:2 f4:0 --results 3

!numbers = tensor<?xi64, #arr.facts<mapping = <[block on 0]>>>
!floats = tensor<?xf32, #arr.facts<mapping = <[block on 0]>>>

func.func @main(%a: !numbers, %b: !floats) -> (i64, i64, f32) {
  %seven = arith.constant 7 : i64
  %tenth = arith.constant 0.1 : f32
  %n = arr.dim %a, 0 : !numbers
  %m = arr.dim %b, 0 : !floats
  %sum = arr.fold commutative (%i < %n) from (%seven : i64) {
    %x = arr.extract %a[%i] : !numbers
    arr.yield %x : i64
  } combine (%x: i64, %y: i64) {
    %z = arith.addi %x, %y : i64
    arr.yield %z : i64
  }
  // Composing the maps x -> slope * x + offset is associative, not commutative, and has no identity that we know.
  %slope, %offset = arr.fold associative (%i < %n) from (%seven : i64, %seven : i64) {
    %x = arr.extract %a[%i] : !numbers
    %odd = arith.ori %x, %seven : i64
    arr.yield %odd, %x : i64, i64
  } combine (%p: i64, %q: i64, %r: i64, %s: i64) {
    %slope = arith.muli %p, %r : i64
    %scaled = arith.muli %q, %r : i64
    %offset = arith.addi %scaled, %s : i64
    arr.yield %slope, %offset : i64, i64
  }
  %rounded = arr.fold ordered (%i < %m) from (%tenth : f32) {
    %x = arr.extract %b[%i] : !floats
    %small = arith.mulf %x, %tenth : f32
    arr.yield %small : f32
  } combine (%x: f32, %y: f32) {
    %z = arith.addf %x, %y : f32
    arr.yield %z : f32
  }
  return %sum, %offset, %rounded : i64, i64, f32
}
