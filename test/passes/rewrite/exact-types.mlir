// A user that needs just the type that it had still gets it, whatever facts the new array has.

// RUN: arr-opt %s --arr-rewrite=force=normalise | FileCheck %s
// RUN: arr-agree %s --passes arr-rewrite --passes 'arr-rewrite{force=normalise}' --native

!plain = tensor<3x?xi32>
!typed = tensor<3x?xi32, #arr.facts<access = [director, director]>>
!rows = tensor<4x5xi32, #arr.facts<symmetry = [ts, ns]>>

// CHECK-LABEL: @term
// CHECK:       %[[PLAIN:.+]] = arr.upgrade {{.*}} -> tensor<3x?xi32>
// CHECK-NEXT:  arr.yield %[[PLAIN]]
func.func @term(%a: !plain) -> !plain {
  %r = arr.fold associative (%i < 3) from (%a : !plain) {
    %typed = arr.downgrade %a : !plain -> !typed
    %plain = arr.upgrade %typed : !typed -> !plain
    arr.yield %plain : !plain
  } combine (%s: !plain, %x: !plain) {
    %next = arith.addi %s, %x : !plain
    arr.yield %next : !plain
  }
  return %r : !plain
}

func.func @same(%a: tensor<4x5xi32>) -> tensor<4x5xi32> attributes {no_inline} {
  return %a : tensor<4x5xi32>
}

// CHECK-LABEL: @argument
// CHECK-NOT:   arr.map
// CHECK:       %[[PLAIN:.+]] = arr.upgrade {{.*}} -> tensor<4x5xi32>
// CHECK-NEXT:  call @same(%[[PLAIN]])
func.func @argument(%row: tensor<5xi32>) -> tensor<4x5xi32> {
  %rows = arr.orient %row [0, 1] to [4] : tensor<5xi32> -> !rows
  %copy = arr.map (%x = %rows : !rows) -> tensor<4x5xi32> {
    arr.yield %x : i32
  }
  %r = func.call @same(%copy) : (tensor<4x5xi32>) -> tensor<4x5xi32>
  return %r : tensor<4x5xi32>
}
