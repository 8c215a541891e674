// RUN: arr-opt %s --arr-legalize-arith | FileCheck %s
// RUN: arr-agree %s --passes arr-legalize-arith --native

// CHECK-LABEL: @shifts
// CHECK:         %[[BY:.*]] = arith.minui %arg1, %c31
// CHECK:         arith.shrsi %arg0, %[[BY]]
// CHECK:         %[[FITS:.*]] = arith.cmpi ule, %arg1, %c31
// CHECK:         %[[LEFT:.*]] = arith.shli %arg0, %arg1 : i32
// CHECK:         arith.select %[[FITS]], %[[LEFT]], %c0
// CHECK:         arith.addi %arg0, %arg1 : i32
func.func @shifts(%x: i32, %by: i32 {test.range = [-2, 40]}) -> (i32, i32, i32) attributes {arr.entry} {
  %right = arith.shrsi %x, %by : i32
  %left = arith.shli %x, %by overflow<nsw> : i32
  %sum = arith.addi %x, %by overflow<nsw> : i32
  return %right, %left, %sum : i32, i32, i32
}

// CHECK-LABEL: @saturates
// CHECK:         %[[SAFE:.*]] = arith.select %{{.*}}, %{{.*}}, %cst
// CHECK:         arith.fptosi %[[SAFE]]
// CHECK:         arith.select %{{.*}}, %c127_i8
func.func @saturates(%x: f32) -> i8 attributes {arr.entry} {
  %scale = arith.constant 300.0 : f32
  %large = arith.mulf %x, %scale : f32
  %r = arith.fptosi %large : f32 to i8
  return %r : i8
}

// Only where the sign of a zero matters.
// CHECK-LABEL: @zeros
// CHECK:         arith.andi
// CHECK:         arith.select
// CHECK-NEXT:    arith.minnumf %arg0, %arg1 fastmath<nsz>
// CHECK-NEXT:    return
func.func @zeros(%x: f32, %y: f32) -> (f32, f32) attributes {arr.entry} {
  %most = arith.maxnumf %x, %y : f32
  %least = arith.minnumf %x, %y fastmath<nsz> : f32
  return %most, %least : f32, f32
}
