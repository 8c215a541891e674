// A director is read by irregular gathers, even where the whole of it would be cheaper to send.

// RUN: arr-opt %s --arr-configure=grid=2 --arr-pin-mappings --arr-infer-symmetry --arr-fuse --arr-place \
// RUN:   --arr-partition | FileCheck %s
// RUN: arr-agree %s --grid 2

!director = tensor<6xi64, #arr.facts<access = [director]>>
!blocks = tensor<6xi64, #arr.facts<mapping = <[block on 0]>>>
!keys = tensor<40xindex, #arr.facts<mapping = <[block on 0]>>>
!found = tensor<40xi64, #arr.facts<mapping = <[block on 0]>>>

// CHECK-LABEL: func.func @in_signature(
// CHECK-NOT:     arr.fetch
// CHECK:         arr.gather
func.func @in_signature(%table: !director, %keys: !keys {test.range = [0, 5]}) -> !found {
  %r = arr.generate (%i < 40) -> !found {
    %key = arr.extract %keys[%i] : !keys
    %x = arr.extract %table[%key] : !director
    arr.yield %x : i64
  }
  return %r : !found
}

// CHECK-LABEL: func.func @downgraded(
// CHECK-NOT:     arr.fetch
// CHECK:         arr.gather
func.func @downgraded(%plain: tensor<6xi64>, %keys: !keys {test.range = [0, 5]}) -> !found {
  %table = arr.downgrade %plain : tensor<6xi64> -> !director
  %r = arr.generate (%i < 40) -> !found {
    %key = arr.extract %keys[%i] : !keys
    %x = arr.extract %table[%key] : !director
    arr.yield %x : i64
  }
  return %r : !found
}

// CHECK-LABEL: func.func @only_in_blocks(
// CHECK-NOT:     arr.gather
// CHECK:         arr.fetch
// CHECK-NOT:     arr.gather
func.func @only_in_blocks(%table: !blocks, %keys: !keys {test.range = [0, 5]}) -> !found {
  %r = arr.generate (%i < 40) -> !found {
    %key = arr.extract %keys[%i] : !keys
    %x = arr.extract %table[%key] : !blocks
    arr.yield %x : i64
  }
  return %r : !found
}
