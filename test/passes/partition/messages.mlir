// Which reads need messages, and where those stand.

// RUN: arr-opt %s --arr-configure=grid=4 --arr-partition | FileCheck %s

!blocks = tensor<400xf32, #arr.facts<mapping = <[block on 0]>>>
!half = tensor<200xf32, #arr.facts<mapping = <[block on 0 by 2 of 400]>>>

// CHECK-LABEL: func.func @aligned(%arg0: tensor<100xf32>) -> tensor<50xf32>
// CHECK-NOT:     arr.fetch
// CHECK:         arr.generate (%{{.*}} < 50)
// CHECK-NOT:     scf.if
func.func @aligned(%a: !blocks) -> !half {
  %c2 = arith.constant 2 : index
  %r = arr.generate (%i < 200) -> !half {
    %even = arith.muli %i, %c2 : index
    %x = arr.extract %a[%even] : !blocks
    arr.yield %x : f32
  }
  return %r : !half
}

// A shift looks only at the side that it points to.
// CHECK-LABEL: func.func @shifted(
// CHECK:         %[[HALO:.*]]:4 = arr.fetch {{.*}} halo
// CHECK-NOT:     arr.extract %[[HALO]]#0
// CHECK:         arr.extract %[[HALO]]#1
// CHECK-NOT:     arr.extract %[[HALO]]#0
// CHECK:         return
func.func @shifted(%a: !blocks) -> !blocks {
  %c1 = arith.constant 1 : index
  %r = arr.generate (%i < 400) -> !blocks {
    %next = arith.addi %i, %c1 : index
    %x = arr.extract %a[%next] : !blocks
    arr.yield %x : f32
  }
  return %r : !blocks
}

// The reversal of %a is fetched once, and that of the carried array on each trip.
// CHECK-LABEL: func.func @hoisted(
// CHECK:         arr.fetch %arg0
// CHECK:         scf.for {{.*}}iter_args(%[[B:.*]] = %arg0)
// CHECK-NOT:       arr.fetch %arg0
// CHECK:           arr.fetch %[[B]]
// CHECK-NOT:       arr.fetch
// CHECK:         return
func.func @hoisted(%a: !blocks, %n: index) -> !blocks {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c399 = arith.constant 399 : index
  %r = scf.for %t = %c0 to %n step %c1 iter_args(%b = %a) -> !blocks {
    %next = arr.generate (%i < 400) -> !blocks {
      %back = arith.subi %c399, %i : index
      %x = arr.extract %a[%back] : !blocks
      %y = arr.extract %b[%back] : !blocks
      %z = arith.addf %x, %y : f32
      arr.yield %z : f32
    }
    scf.yield %next : !blocks
  }
  return %r : !blocks
}

// Listing the subscripts would run the call a second time, so the array is fetched whole.
// CHECK-LABEL: func.func @effects(
// CHECK-NOT:     call
// CHECK:         arr.fetch
// CHECK:         call @tick
// CHECK-NOT:     call
// CHECK:         return
func.func @effects(%a: !blocks, %at: tensor<4xindex>) -> tensor<4xf32> {
  %r = arr.generate (%i < 4) -> tensor<4xf32> {
    func.call @tick(%i) : (index) -> ()
    %j = arr.extract %at[%i] : tensor<4xindex>
    %x = arr.extract %a[%j] {arr.gathered} : !blocks
    arr.yield %x : f32
  }
  return %r : tensor<4xf32>
}
func.func private @tick(index)

// With one deep halo for several steps, stale elements at its rim would become subscripts that nothing checks.
// CHECK-LABEL: func.func @looked_up(
// CHECK:         scf.for
// CHECK:           arr.fetch {{.*}} halo
// CHECK-NOT:       scf.for
// CHECK:         return
!cells = tensor<4000xindex, #arr.facts<mapping = <[block on 0]>>>
func.func @looked_up(%start: !cells, %table: tensor<100xindex>) -> !cells {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c9 = arith.constant 9 : index
  %end = scf.for %t = %c0 to %c9 step %c1 iter_args(%a = %start) -> !cells {
    %next = arr.generate (%i < 4000) -> !cells {
      %before = arith.subi %i, %c1 : index
      %left = arith.maxsi %before, %c0 : index
      %x = arr.extract %a[%left] in_bounds : !cells
      %entry = arith.subi %x, %c1 : index
      %y = arr.extract %table[%entry] in_bounds : tensor<100xindex>
      arr.yield %y : index
    }
    scf.yield %next : !cells
  }
  return %end : !cells
}

// Nor may a stale element open the guard of a read that is in range only by promise.
// CHECK-LABEL: func.func @promised(
// CHECK:         scf.for
// CHECK:           arr.fetch {{.*}} halo
// CHECK-NOT:       scf.for
// CHECK:         return
func.func @promised(%start: !cells, %table: tensor<100xindex>) -> !cells {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c9 = arith.constant 9 : index
  %end = scf.for %t = %c0 to %c9 step %c1 iter_args(%a = %start) -> !cells {
    %next = arr.generate (%i < 4000) -> !cells {
      %before = arith.subi %i, %c1 : index
      %left = arith.maxsi %before, %c0 : index
      %x = arr.extract %a[%left] in_bounds : !cells
      %is_listed = arith.cmpi eq, %x, %c0 : index
      %y = scf.if %is_listed -> index {
        %entry = arr.extract %table[%i] in_bounds : tensor<100xindex>
        scf.yield %entry : index
      } else {
        scf.yield %x : index
      }
      arr.yield %y : index
    }
    scf.yield %next : !cells
  }
  return %end : !cells
}

// A guard does no harm where the read is in range without it.
// CHECK-LABEL: func.func @proved(
// CHECK:         scf.for {{.*}} step %c9
// CHECK:           arr.fetch
// CHECK:           scf.for
func.func @proved(%start: !cells, %table: tensor<4000xindex>) -> !cells {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c9 = arith.constant 9 : index
  %end = scf.for %t = %c0 to %c9 step %c1 iter_args(%a = %start) -> !cells {
    %next = arr.generate (%i < 4000) -> !cells {
      %before = arith.subi %i, %c1 : index
      %left = arith.maxsi %before, %c0 : index
      %x = arr.extract %a[%left] in_bounds : !cells
      %is_listed = arith.cmpi eq, %x, %c0 : index
      %y = scf.if %is_listed -> index {
        %entry = arr.extract %table[%i] in_bounds : tensor<4000xindex>
        scf.yield %entry : index
      } else {
        scf.yield %x : index
      }
      arr.yield %y : index
    }
    scf.yield %next : !cells
  }
  return %end : !cells
}
