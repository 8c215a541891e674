// The examples of Carpenter's placement notes, and three more, with each node's source and destination map.

// RUN: arr-opt %s --arr-configure=grid=2x2 --arr-place='strategy=favoured report=true' -o %t.mlir 2>&1 | FileCheck %s
// RUN: FileCheck %s --check-prefix=IR < %t.mlir

// RUN: %{on-grid} %t.mlir --grids 2x2 --entry collapsed --inputs i8:64 8
// RUN: %{on-grid} %t.mlir --grids 2x2 --entry pivot --inputs f8:64 f8:64x64 f8:64 5
// RUN: %{on-grid} %t.mlir --grids 2x2 --entry transposed --inputs f8:64x64 f8:64x64 f8:64x64

!matrix = tensor<64x64xf64, #arr.facts<mapping = <[block on 0, block on 1]>>>
!vector = tensor<64xf64, #arr.facts<mapping = <[block on 0]>>>
!long = tensor<127xf64, #arr.facts<mapping = <[block on 0]>>>
!indices = tensor<64x64xindex, #arr.facts<mapping = <[block on 0, block on 1]>>>
!flat = tensor<64xindex, #arr.facts<mapping = <[block on 0]>>>

// a(x, y) = x + y
// CHECK:      arr x, y a:[x->1,y->2]
// CHECK-NEXT:   fun = a:[x->1,y->2] a:[x->1,y->2]
// CHECK-NEXT:     var a a:[x->1,y->2] a:[x->1,y->2]
// CHECK-NEXT:       idx x
// CHECK-NEXT:       idx y
// CHECK-NEXT:     fun + a:[x->1,y->2] a:[x->1,y->2]
// IR-LABEL: func.func @natural(
// IR:         arr.update {{.*}}arr.on = #arr.mapping<[block on 0, block on 1]>
func.func @natural(%a: !indices loc("a")) -> !indices {
  %r = arr.update %a (%x < 64, %y < 64) : !indices {
    %sum = arith.addi %x, %y : index
    arr.assign %sum at [%x, %y] : index
  }
  return %r : !indices
}

// v(x + n * (y - 1)) = x + y, where y counts from 0 here, so that the 1 is added.
// CHECK:      arr x, y v:[x->1,y->*]
// CHECK-NEXT:   fun = v:[x->1,y->*] v:[x->1,y->*]
// CHECK-NEXT:     var v v:[x->1,y->*] v:[x->1,y->*]
// CHECK-NEXT:       fun + v:[x->1,y->*] v:[x->1,y->*]
// CHECK-NEXT:         idx x
// CHECK-NEXT:         fun * v:[y->*] v:[y->*]
// CHECK-NEXT:           var n n:[] v:[]
// CHECK-NEXT:           fun + v:[y->*] v:[y->*]
// CHECK-NEXT:             idx y
// CHECK-NEXT:             var 1 1:[] v:[]
// CHECK-NEXT:     fun + v:[x->1,y->*] v:[x->1,y->*]
// IR-LABEL: func.func @collapsed(
// IR:         arr.update {{.*}}arr.on = #arr.mapping<[block on 0, sequential]>
func.func @collapsed(%v: !flat loc("v"), %n: index loc("n")) -> !flat {
  %one = arith.constant 1 : index
  %r = arr.update %v (%x < 8, %y < 7) : !flat {
    %column = arith.addi %y, %one : index
    %start = arith.muli %n, %column : index
    %at = arith.addi %x, %start : index
    %sum = arith.addi %x, %y : index
    arr.assign %sum at [%at] : index
  }
  return %r : !flat
}

// u(j) = a(r, j) / l(r) divides where a lives, and remaps the quotient.
// CHECK:      arr x u:[x->1]
// CHECK-NEXT:   fun = u:[x->1] u:[x->1]
// CHECK-NEXT:     var u u:[x->1] u:[x->1]
// CHECK-NEXT:       idx x
// CHECK-NEXT:     fun / a:[x->2] u:[x->1]
// CHECK-NEXT:       var a a:[x->2] a:[x->2]
// CHECK-NEXT:         var r r:[] a:[]
// CHECK-NEXT:         idx x
// CHECK-NEXT:       var l l:[] a:[]
// CHECK-NEXT:         var r r:[] l:[]
// IR-LABEL: func.func @pivot(
// IR:         arr.generate {{.*}}mapping = <[block on 1]>
// IR:           arith.divf
// IR:         arr.update {{.*}}arr.on = #arr.mapping<[block on 0]>
func.func @pivot(%u: !vector loc("u"), %a: !matrix loc("a"), %l: !vector loc("l"), %r: index loc("r")) -> !vector {
  %new = arr.update %u (%j < 64) : !vector {
    %x = arr.extract %a[%r, %j] : !matrix
    %y = arr.extract %l[%r] : !vector
    %z = arith.divf %x, %y : f64
    arr.assign %z at [%j] : f64
  }
  return %new : !vector
}

// a(x, y) = v(x + y)
// CHECK:      arr x, y a:[x->1,y->2]
// CHECK:          var v a:[x->1,y->2] a:[x->1,y->2]
func.func @diagonals(%a: !matrix loc("a"), %v: !long loc("v")) -> !matrix {
  %r = arr.update %a (%x < 64, %y < 64) : !matrix {
    %at = arith.addi %x, %y : index
    %z = arr.extract %v[%at] : !long
    arr.assign %z at [%x, %y] : f64
  }
  return %r : !matrix
}

// a(x, y) = b(y, x) + c(y, x)
// CHECK:      arr x, y a:[x->1,y->2]
// CHECK:          fun + b:[x->2,y->1] a:[x->1,y->2]
// CHECK-NEXT:       var b b:[x->2,y->1] b:[x->2,y->1]
// CHECK:            var c c:[x->2,y->1] b:[x->2,y->1]
// IR-LABEL: func.func @transposed(
// IR:         arr.generate {{.*}}mapping = <[block on 1, block on 0]>
// IR:           arith.addf
// IR:         arr.update
func.func @transposed(%a: !matrix loc("a"), %b: !matrix loc("b"), %c: !matrix loc("c")) -> !matrix {
  %r = arr.update %a (%x < 64, %y < 64) : !matrix {
    %p = arr.extract %b[%y, %x] : !matrix
    %q = arr.extract %c[%y, %x] : !matrix
    %z = arith.addf %p, %q : f64
    arr.assign %z at [%x, %y] : f64
  }
  return %r : !matrix
}

// a(x, y) = u(x) * w(y)
// CHECK:      arr x, y a:[x->1,y->2]
// CHECK:          fun * a:[x->1,y->2] a:[x->1,y->2]
// CHECK-NEXT:       var u u:[x->1] a:[x->1]
// CHECK:            var w w:[y->1] a:[y->2]
func.func @outer(%a: !matrix loc("a"), %u: !vector loc("u"), %w: !vector loc("w")) -> !matrix {
  %r = arr.update %a (%x < 64, %y < 64) : !matrix {
    %p = arr.extract %u[%x] : !vector
    %q = arr.extract %w[%y] : !vector
    %z = arith.mulf %p, %q : f64
    arr.assign %z at [%x, %y] : f64
  }
  return %r : !matrix
}

// FORALL (x) FORALL (y = 0 : x) a(x, y) = 1. The extent of y depends on x, so y is collapsed.
// CHECK:      runs on [block on 0]
// CHECK-NEXT: arr x a:[x->1]
// CHECK:          fun update a:[x->1,y->*] a:[x->1,y->*]
// IR-LABEL: func.func @triangular(
// IR:         arr.generate {{.*}}mapping = <[block on 0, sequential]>
func.func @triangular(%a: !matrix loc("a")) -> tensor<64x64xf64> {
  %c1 = arith.constant 1 : index
  %one = arith.constant 1.0 : f64
  %r = arr.generate (%x < 64) -> tensor<64x64xf64> {
    %row = arr.generate (%y < 64) -> tensor<64xf64> {
      %old = arr.extract %a[%x, %y] : !matrix
      arr.yield %old : f64
    }
    %count = arith.addi %x, %c1 : index
    %new = arr.update %row (%y < %count) : tensor<64xf64> {
      arr.assign %one at [%y] : f64
    }
    arr.yield %new : tensor<64xf64>
  }
  return %r : tensor<64x64xf64>
}

// The array that is assigned and the one that is read are one variable.
// CHECK:      arr x, y a:[x->*,y->1]
func.func @itself(%a: tensor<64xindex> loc("a")) -> tensor<64xindex> {
  %new = arr.update %a (%x < 16, %y < 16) : tensor<64xindex> {
    %at = arith.addi %x, %y : index
    %value = arr.extract %a[%y] : tensor<64xindex>
    arr.assign %value at [%at] : index
  }
  return %new : tensor<64xindex>
}
