// A symmetric array crosses loops and calls as its extents and coefficients.

// RUN: arr-opt %s --arr-infer-symmetry --arr-fuse | FileCheck %s --implicit-check-not=arr.facts
// RUN: arr-agree %s --passes arr-infer-symmetry,arr-fuse --native --extents 1,5,17

// No machine could store or traverse these arrays.
// RUN: arr-run %s --entry replicated_state --input 1000000000000 --input 3 | FileCheck %s --check-prefix=LOOP
// RUN: arr-run %s --entry affine_argument --input 1000000000000 --input 3 | FileCheck %s --check-prefix=CALL
// RUN: arr-run %s --entry polyhedral_state --input 1000000000000 --input 3 | FileCheck %s --check-prefix=MASK
// LOOP: 6561
// CALL: 7999999999992
// MASK: {{^}}3{{$}}

!m = tensor<?x40xi64>

// CHECK-LABEL: @replicated_state(
// CHECK: scf.for {{.*}} -> (index, tensor<40xi64>)
func.func @replicated_state(%n: index {test.extents}, %trips: index) -> i64 {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %row = arr.generate (%j < 40) -> tensor<40xi64> {
    %c3 = arith.constant 3 : index
    %x = arith.xori %j, %c3 : index
    %y = arith.index_cast %x : index to i64
    arr.yield %y : i64
  }
  %rows = arr.orient %row [0, 1] to [%n] : tensor<40xi64> -> !m
  %r = scf.for %t = %c0 to %trips step %c1 iter_args(%state = %rows) -> !m {
    %next = arr.map (%x = %state : !m) -> !m {
      %square = arith.muli %x, %x : i64
      arr.yield %square : i64
    }
    scf.yield %next : !m
  }
  %last = arith.subi %n, %c1 : index
  %x = arr.extract %r[%last, %c0] : !m
  return %x : i64
}

// CHECK-LABEL: @affine_argument(
// CHECK-NOT: tensor
// CHECK: func.func private @double(%{{.*}}: index, %{{.*}}: index, %{{.*}}: index, %{{.*}}: index) -> (index, index, index)
// CHECK-NOT: tensor
func.func @affine_argument(%n: index {test.extents}, %times: index) -> index {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %iota = arr.affine %c0 + [%c1 : %n] : index -> tensor<?xindex>
  %r = call @double(%iota, %times) : (tensor<?xindex>, index) -> tensor<?xindex>
  %last = arith.subi %n, %c1 : index
  %x = arr.extract %r[%last] : tensor<?xindex>
  return %x : index
}

func.func private @double(%a: tensor<?xindex>, %times: index) -> tensor<?xindex> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %more = arith.cmpi sgt, %times, %c0 : index
  %r = scf.if %more -> tensor<?xindex> {
    %twice = arr.map (%x = %a : tensor<?xindex>) -> tensor<?xindex> {
      %y = arith.addi %x, %x : index
      arr.yield %y : index
    }
    %less = arith.subi %times, %c1 : index
    %next = func.call @double(%twice, %less) : (tensor<?xindex>, index) -> tensor<?xindex>
    scf.yield %next : tensor<?xindex>
  } else {
    scf.yield %a : tensor<?xindex>
  }
  return %r : tensor<?xindex>
}

// Each trip replaces a hyperplane. The loop carries offsets and steps, and the sum visits only the two parts.
// CHECK-LABEL: @polyhedral_state(
// CHECK-NOT: tensor<{{.*}}xi1>
func.func @polyhedral_state(%n: index {test.extents}, %trips: index) -> tensor<index> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %none = arith.constant false
  %empty = arr.orient %none [0, 0, 0] to [2, 1, %n] : i1 -> tensor<2x1x?xi1>
  %table = scf.for %t = %c0 to %trips step %c1 iter_args(%state = %empty) -> tensor<2x1x?xi1> {
    %head = arr.generate (%i < %n) -> tensor<?xi1> {
      %in = arith.cmpi sle, %i, %t : index
      arr.yield %in : i1
    }
    %part = arith.andi %t, %c1 : index
    %next = arr.replace %state[%part, %c0] with %head : (tensor<2x1x?xi1>, tensor<?xi1>) -> tensor<2x1x?xi1>
    scf.yield %next : tensor<2x1x?xi1>
  }
  %domain = arr.polyhedron %table : tensor<2x1x?xi1> -> tensor<?xi1>
  %ones = arr.map (%in = %domain : tensor<?xi1>) -> tensor<?xindex> {
    %x = arith.select %in, %c1, %c0 : index
    arr.yield %x : index
  }
  %count = arr.reduce commutative [1] (%x = %ones : tensor<?xindex>) from (%s = %c0 : index) -> tensor<index> {
    %t = arith.addi %s, %x : index
    arr.yield %t : index
  }
  return %count : tensor<index>
}
