// Shortening a fold loses no check, and mistakes no position in a combiner for an index.

// RUN: arr-agree %s --passes arr-fuse --native
// RUN: arr-opt %s --arr-skip-unread | FileCheck %s

func.func @checked_outside(%a: tensor<500xi32>) -> i32 attributes {test.faults} {
  %zero = arith.constant 0 : i32
  %c100 = arith.constant 100 : index
  %c0 = arith.constant 0 : index
  %first = arr.extract %a[%c0] : tensor<500xi32>
  %never = arith.cmpi slt, %first, %first : i32
  %sum = arr.fold commutative (%j < 500) from (%zero : i32) {
    %is_early = arith.cmpi slt, %j, %c100 : index
    %term = scf.if %is_early -> i32 {
      %x = arr.extract %a[%j] : tensor<500xi32>
      scf.yield %x : i32
    } else {
      arr.check %never, "too far"
      scf.yield %zero : i32
    }
    arr.yield %term : i32
  } combine (%s: i32, %t: i32) {
    %next = arith.addi %s, %t : i32
    arr.yield %next : i32
  }
  return %sum : i32
}

// CHECK-LABEL: @by_position
// CHECK-NOT: scf.if
func.func @by_position(%a: tensor<50xf32>) -> index {
  %c0 = arith.constant 0 : index
  %keys = arr.generate (%i < 50) -> tensor<50xf32> {
    %x = arr.extract %a[%i] : tensor<50xf32>
    %y = math.exp %x : f32
    arr.yield %y : f32
  }
  %at = arr.fold ordered (%j < 50) from (%c0 : index) {
    arr.yield %j : index
  } combine (%best: index, %new: index) {
    %x = arr.extract %keys[%best] : tensor<50xf32>
    %y = arr.extract %keys[%new] : tensor<50xf32>
    %wins = arith.cmpf ogt, %y, %x : f32
    %next = arith.select %wins, %new, %best : index
    arr.yield %next : index
  }
  return %at : index
}
