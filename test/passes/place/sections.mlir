// HPJava's sections: a triplet gives a subrange, and a scalar a restricted group. None of this sends anything.

// RUN: arr-opt %s --arr-configure=grid=2x3 --arr-pin-mappings --arr-import-linalg --arr-fuse --arr-place \
// RUN:   --mlir-print-local-scope | FileCheck %s
// RUN: %{on-grid} %s --grids 2x3 --entry all --inputs f4:96x96 f4:96x96 --results 6 | FileCheck %s --check-prefix=SENT
// SENT: sent 0, modelled 0

!a = tensor<96x96xf32, #arr.facts<mapping = <[block on 0, block on 1]>>>
!dealt = tensor<96x96xf32, #arr.facts<mapping = <[cyclic(4) on 0, cyclic on 1]>>>
!row = tensor<96xf32, #arr.facts<mapping = <[block on 1], within block on 0 at 50 of 96>>>

// b = a[[0 : N - 1 : 2, 0 : N / 2 - 1]]
// CHECK-LABEL: func.func @triplets(
// CHECK-SAME:    -> tensor<48x48xf32, #arr.facts<mapping = <[block on 0 by 2 of 96, block on 1 of 96]>>>
func.func @triplets(%a: !a) -> tensor<48x48xf32> {
  %c2 = arith.constant 2 : index
  %r = arr.generate (%i < 48, %j < 48) -> tensor<48x48xf32> {
    %row = arith.muli %i, %c2 : index
    %x = arr.extract %a[%row, %j] : !a
    arr.yield %x : f32
  }
  return %r : tensor<48x48xf32>
}

// c = a[[0, :]] lives on p / x[0].
// CHECK-LABEL: func.func @scalar(
// CHECK-SAME:    -> tensor<96xf32, #arr.facts<mapping = <[block on 1], within block on 0 of 96>>>
func.func @scalar(%a: !a) -> tensor<96xf32> {
  %c0 = arith.constant 0 : index
  %r = arr.generate (%j < 96) -> tensor<96xf32> {
    %x = arr.extract %a[%c0, %j] : !a
    arr.yield %x : f32
  }
  return %r : tensor<96xf32>
}

// b[[30, 47 : 0 : -1]] is a section of a section, and b itself is never made.
// CHECK-LABEL: func.func @nested(
// CHECK-SAME:    -> tensor<48xf32, #arr.facts<mapping = <[block on 1 at 47 by -1 of 96], within block on 0 at 60 of 96>>>
// CHECK:         arr.generate
// CHECK-NOT:     arr.generate
// CHECK:         return
func.func @nested(%a: !a) -> tensor<48xf32> {
  %c30 = arith.constant 30 : index
  %c47 = arith.constant 47 : index
  %b = func.call @triplets(%a) : (!a) -> tensor<48x48xf32>
  %r = arr.generate (%j < 48) -> tensor<48xf32> {
    %back = arith.subi %c47, %j : index
    %x = arr.extract %b[%c30, %back] : tensor<48x48xf32>
    arr.yield %x : f32
  }
  return %r : tensor<48xf32>
}

// CHECK-LABEL: func.func @cyclic(
// CHECK-SAME:    -> tensor<32xf32, #arr.facts<mapping = <[cyclic(4) on 0 at 95 by -3], within cyclic on 1 at 7>>>
func.func @cyclic(%a: !dealt) -> tensor<32xf32> {
  %c3 = arith.constant 3 : index
  %c7 = arith.constant 7 : index
  %c95 = arith.constant 95 : index
  %r = arr.generate (%i < 32) -> tensor<32xf32> {
    %down = arith.muli %i, %c3 : index
    %row = arith.subi %c95, %down : index
    %x = arr.extract %a[%row, %c7] : !dealt
    arr.yield %x : f32
  }
  return %r : tensor<32xf32>
}

// A new array on a restricted group, assigned through the section a[[50, :]].
// CHECK-LABEL: func.func @assigned(
// CHECK:         arr.update {{.*}}arr.on = #arr.mapping<[block on 1], within block on 0 at 50 of 96>
func.func @assigned(%a: !a) -> (!a, !row) {
  %c50 = arith.constant 50 : index
  %new = arr.generate (%j < 96) -> !row {
    %wide = arith.index_cast %j : index to i32
    %x = arith.sitofp %wide : i32 to f32
    arr.yield %x : f32
  }
  %r = arr.update %a (%j < 96) : !a {
    %x = arr.extract %new[%j] : !row
    arr.assign %x at [%c50, %j] : f32
  }
  return %r, %new : !a, !row
}

func.func @all(%a: !a, %d: !dealt) -> (tensor<48x48xf32>, tensor<96xf32>, tensor<48xf32>, tensor<32xf32>, !a, !row) {
  %0 = func.call @triplets(%a) : (!a) -> tensor<48x48xf32>
  %1 = func.call @scalar(%a) : (!a) -> tensor<96xf32>
  %2 = func.call @nested(%a) : (!a) -> tensor<48xf32>
  %3 = func.call @cyclic(%d) : (!dealt) -> tensor<32xf32>
  %4:2 = func.call @assigned(%a) : (!a) -> (!a, !row)
  return %0, %1, %2, %3, %4#0, %4#1 : tensor<48x48xf32>, tensor<96xf32>, tensor<48xf32>, tensor<32xf32>, !a, !row
}

// However large it is, and though half the ranks then have none of it.
!large = tensor<4096x4096xf32, #arr.facts<mapping = <[block on 0, block on 1]>>>
// CHECK-LABEL: func.func @large(
// CHECK-SAME: -> tensor<2048x2048xf32, #arr.facts<mapping = <[block on 0 by 2 of 4096, block on 1 of 4096]>>>
func.func @large(%a: !large) -> tensor<2048x2048xf32> {
  %b = tensor.extract_slice %a[0, 0] [2048, 2048] [2, 1] : !large to tensor<2048x2048xf32>
  return %b : tensor<2048x2048xf32>
}
