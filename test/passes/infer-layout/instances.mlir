// A function gets one instance for each layout signature, through recursion too.

// RUN: arr-opt %s --arr-configure=cpu=x86-64-v4 --arr-pin-layouts --arr-fuse --arr-infer-layout | FileCheck %s
// RUN: arr-agree %s --passes arr-pin-layouts,arr-fuse,arr-infer-layout --native --extents 0,1,17,40

!blocked = tensor<?x3xi32, #arr.facts<layout = 1, width = 8>>
!rows = tensor<?x3xi32, #arr.facts<layout = 0>>

// CHECK:     func.func private @[[BLOCKED:[a-z_0-9]+]](%{{.+}}: tensor<?x3xi32, #arr.facts<layout = 1, width = 8>>, %{{.+}}: i32)
// CHECK:       arr.generate (%{{.+}} lanes 8, %{{.+}}) -> tensor<?x3xi32, #arr.facts<layout = 1, width = 8>>
// CHECK:       call @[[BLOCKED]](
// CHECK:     func.func private @[[ROWS:[a-z_0-9]+]](%{{.+}}: tensor<?x3xi32>, %{{.+}}: i32)
// CHECK:       call @[[ROWS]](
// CHECK-NOT: func.func private
func.func private @squares(%a: tensor<?x3xi32>, %depth: i32) -> tensor<?x3xi32> {
  %zero = arith.constant 0 : i32
  %one = arith.constant 1 : i32
  %done = arith.cmpi eq, %depth, %zero : i32
  %result = scf.if %done -> tensor<?x3xi32> {
    scf.yield %a : tensor<?x3xi32>
  } else {
    %squared = arr.map (%x = %a : tensor<?x3xi32>) -> tensor<?x3xi32> {
      %square = arith.muli %x, %x : i32
      %odd = arith.addi %square, %one : i32
      arr.yield %odd : i32
    }
    %less = arith.subi %depth, %one : i32
    %deeper = func.call @squares(%squared, %less) : (tensor<?x3xi32>, i32) -> tensor<?x3xi32>
    scf.yield %deeper : tensor<?x3xi32>
  }
  return %result : tensor<?x3xi32>
}

// CHECK-LABEL: func.func @main(
// CHECK-NOT:   arr.generate
// CHECK:       call @[[BLOCKED]](
// CHECK:       call @[[ROWS]](
// CHECK:       call @[[BLOCKED]](
// CHECK-NOT:   arr.generate
func.func @main(%a: !blocked, %b: !rows, %c: !blocked) -> (!blocked, !rows, !blocked) {
  %depth = arith.constant 3 : i32
  %any_a = arr.relayout %a : !blocked -> tensor<?x3xi32>
  %any_b = arr.relayout %b : !rows -> tensor<?x3xi32>
  %any_c = arr.relayout %c : !blocked -> tensor<?x3xi32>
  %x = func.call @squares(%any_a, %depth) : (tensor<?x3xi32>, i32) -> tensor<?x3xi32>
  %y = func.call @squares(%any_b, %depth) : (tensor<?x3xi32>, i32) -> tensor<?x3xi32>
  %z = func.call @squares(%any_c, %depth) : (tensor<?x3xi32>, i32) -> tensor<?x3xi32>
  %first = arr.relayout %x : tensor<?x3xi32> -> !blocked
  %second = arr.relayout %y : tensor<?x3xi32> -> !rows
  %third = arr.relayout %z : tensor<?x3xi32> -> !blocked
  return %first, %second, %third : !blocked, !rows, !blocked
}
