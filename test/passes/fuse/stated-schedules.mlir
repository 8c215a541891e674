// The algebra stage leaves the loops that a schedule needs, or else says that they have gone.

// RUN: arr-opt %s --arr-configure='remarks brief' --arr-infer-symmetry --arr-fuse --verify-diagnostics | FileCheck %s
// RUN: arr-agree %s --native

// Without the blocks, so small an array would become scalars.
// CHECK-LABEL: func.func @kept(
// CHECK:       arr.generate (%{{.+}} < 3)
// CHECK-NEXT:    arr.fold {{.+}} schedule <block = 7>
func.func @kept(%a: tensor<40x3xi32>, %start: i32) -> tensor<3xi32> {
  %g = arr.generate (%j < 3) -> tensor<3xi32> {
    %r = arr.fold ordered (%k < 40) from (%start : i32) schedule <block = 7> {
      %x = arr.extract %a[%k, %j] : tensor<40x3xi32>
      arr.yield %x : i32
    } combine (%s: i32, %t: i32) {
      %next = arith.subi %t, %s : i32
      arr.yield %next : i32
    }
    arr.yield %r : i32
  }
  return %g : tensor<3xi32>
}

// Every element is the same, so there is no nest left around the fold.
// CHECK-LABEL: func.func @dropped(
// CHECK-NOT:   block =
func.func @dropped(%a: tensor<40xi32>, %start: i32) -> tensor<30xi32> {
  %g = arr.generate (%j < 30) -> tensor<30xi32> {
    // expected-remark @+1 {{its blocks or overlapped tiles are dropped}}
    %r = arr.fold ordered (%k < 40) from (%start : i32) schedule <block = 7> {
      %x = arr.extract %a[%k] : tensor<40xi32>
      arr.yield %x : i32
    } combine (%s: i32, %t: i32) {
      %next = arith.subi %t, %s : i32
      arr.yield %next : i32
    }
    arr.yield %r : i32
  }
  return %g : tensor<30xi32>
}
