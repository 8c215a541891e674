// Fixed points through loops, branches and calls.

// RUN: arr-opt %s --arr-infer-symmetry | FileCheck %s
// RUN: arr-agree %s --passes arr-infer-symmetry --passes arr-infer-symmetry,arr-fuse --native

!v = tensor<5xi32>

// The first array stays replicated. The second turns affine on the first trip, and the third on the second.
// CHECK-LABEL: @loop(
// CHECK: scf.for {{.*}} -> ({{.*}}<symmetry = [ts]>>, {{.*}}<symmetry = [as]>>, {{.*}}<symmetry = [as]>>)
func.func @loop(%n: index, %k: i32) -> (!v, !v, !v) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %same = arr.orient %k [0] to [5] : i32 -> !v
  %line = arr.affine %k + [%k : 5] : i32 -> !v
  %r:3 = scf.for %t = %c0 to %n step %c1 iter_args(%a = %same, %b = %same, %c = %same) -> (!v, !v, !v) {
    %next:2 = arr.map (%x = %a : !v, %y = %b : !v, %z = %line : !v) -> (!v, !v) {
      %square = arith.muli %x, %x : i32
      %sum = arith.addi %y, %z : i32
      arr.yield %square, %sum : i32, i32
    }
    scf.yield %next#0, %next#1, %b : !v, !v, !v
  }
  return %r#0, %r#1, %r#2 : !v, !v, !v
}

// CHECK-LABEL: @while(
// CHECK: scf.while {{.*}} -> (tensor<5xi32, #arr.facts<symmetry = [as]>>, i32)
func.func @while(%k: i32) -> !v {
  %zero = arith.constant 0 : i32
  %one = arith.constant 1 : i32
  %line = arr.affine %zero + [%one : 5] : i32 -> !v
  %r:2 = scf.while (%a = %line, %left = %k) : (!v, i32) -> (!v, i32) {
    %more = arith.cmpi sgt, %left, %zero : i32
    scf.condition(%more) %a, %left : !v, i32
  } do {
  ^bb0(%a: !v, %left: i32):
    %next = arr.map (%x = %a : !v) -> !v {
      %twice = arith.addi %x, %x : i32
      arr.yield %twice : i32
    }
    %less = arith.subi %left, %one : i32
    scf.yield %next, %less : !v, i32
  }
  return %r#0 : !v
}

// CHECK-LABEL: @branch(
// CHECK: scf.if {{.*}} -> (tensor<5xi32>)
// CHECK: arr.upgrade {{.*}}<symmetry = [ts]>> -> tensor<5xi32>
func.func @branch(%c: i1, %k: i32, %any: !v) -> !v {
  %r = scf.if %c -> !v {
    %same = arr.orient %k [0] to [5] : i32 -> !v
    scf.yield %same : !v
  } else {
    scf.yield %any : !v
  }
  return %r : !v
}

// Each function of the cycle gets one copy for replicated arguments, and one for plain.
// CHECK-LABEL: @recursion(
// CHECK: call @[[SAME:even.*]](%{{.*}}) : (tensor<5xi32, #arr.facts<symmetry = [ts]>>, i32) -> tensor<5xi32, #arr.facts<symmetry = [ts]>>
// CHECK: call @[[ANY:even.*]](%{{.*}}) : (tensor<5xi32>, i32) -> tensor<5xi32>
// CHECK-COUNT-2: func.func private @even
// CHECK-COUNT-2: func.func private @odd
// CHECK-NOT: func.func private
func.func @recursion(%k: i32, %any: !v) -> (!v, !v) {
  %same = arr.orient %k [0] to [5] : i32 -> !v
  %a = call @even(%same, %k) : (!v, i32) -> !v
  %b = call @even(%any, %k) : (!v, i32) -> !v
  return %a, %b : !v, !v
}

func.func private @even(%a: !v, %left: i32) -> !v {
  %zero = arith.constant 0 : i32
  %more = arith.cmpi sgt, %left, %zero : i32
  %r = scf.if %more -> !v {
    %next = func.call @odd(%a, %left) : (!v, i32) -> !v
    scf.yield %next : !v
  } else {
    scf.yield %a : !v
  }
  return %r : !v
}

func.func private @odd(%a: !v, %left: i32) -> !v {
  %one = arith.constant 1 : i32
  %next = arr.map (%x = %a : !v) -> !v {
    %y = arith.xori %x, %left : i32
    arr.yield %y : i32
  }
  %less = arith.subi %left, %one : i32
  %r = call @even(%next, %less) : (!v, i32) -> !v
  return %r : !v
}

// A public signature stays as it is written.
// CHECK-LABEL: func.func @identity(%{{.*}}: tensor<5xi32>) -> tensor<5xi32>
func.func @identity(%a: !v) -> !v {
  return %a : !v
}

// CHECK-LABEL: @calls_public(
// CHECK: %[[PLAIN:.+]] = arr.upgrade
// CHECK: call @identity(%[[PLAIN]])
func.func @calls_public(%k: i32) -> !v {
  %same = arr.orient %k [0] to [5] : i32 -> !v
  %r = call @identity(%same) : (!v) -> !v
  return %r : !v
}
