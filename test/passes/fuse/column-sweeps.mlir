// RUN: arr-opt %s --arr-fuse | FileCheck %s
// RUN: arr-agree %s --passes arr-fuse --native

!m = tensor<40x50xi32>

// CHECK-LABEL: @along_rows
// CHECK: arr.generate (%{{.*}} < 40)
// CHECK: scf.for
func.func @along_rows(%start: !m) -> !m {
  %c1 = arith.constant 1 : index
  %c39 = arith.constant 39 : index
  %c50 = arith.constant 50 : index
  %r = scf.for %j = %c1 to %c50 step %c1 iter_args(%a = %start) -> !m {
    %left = arith.subi %j, %c1 : index
    %new = arr.update %a (%i < 40) : !m {
      %mirror = arith.subi %c39, %i : index
      %x = arr.extract %a[%i, %left] in_bounds : !m
      %y = arr.extract %a[%i, %j] in_bounds : !m
      %z = arith.subi %y, %x : i32
      arr.assign %z at [%i, %j] : i32
    }
    scf.yield %new : !m
  }
  return %r : !m
}

// CHECK-LABEL: @across_rows
// CHECK-NOT: arr.generate
// CHECK: scf.for
func.func @across_rows(%start: !m) -> !m {
  %c1 = arith.constant 1 : index
  %c39 = arith.constant 39 : index
  %c50 = arith.constant 50 : index
  %r = scf.for %j = %c1 to %c50 step %c1 iter_args(%a = %start) -> !m {
    %left = arith.subi %j, %c1 : index
    %new = arr.update %a (%i < 40) : !m {
      %mirror = arith.subi %c39, %i : index
      %x = arr.extract %a[%mirror, %left] in_bounds : !m
      %y = arr.extract %a[%i, %j] in_bounds : !m
      %z = arith.subi %y, %x : i32
      arr.assign %z at [%i, %j] : i32
    }
    scf.yield %new : !m
  }
  return %r : !m
}
