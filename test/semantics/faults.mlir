// Every run-time error has a place and a message, and they are the same interpreted and compiled.

// RUN: arr-agree %s --native --extents 0,1,2,40
// RUN: arr-run %s --entry index --input 3 --interpret | grep -x 40

// DEFINE: %{fails} = %{expect-status} 1 arr-run %s --interpret 2>> %t
// RUN: rm -f %t

// RUN: %{fails} --entry index --input -1
func.func @index(%i: index) -> i32 attributes {test.faults} {
  %a = arith.constant dense<[10, 20, 30, 40]> : tensor<4xi32>
  // CHECK: faults.mlir:[[@LINE+1]]:8: error: index -1 is out of range for extent 4
  %x = arr.extract %a[%i] : tensor<4xi32>
  return %x : i32
}

// RUN: %{fails} --entry quotient --input 1 --input 0
// RUN: %{fails} --entry quotient --input -128 --input -1
func.func @quotient(%a: i8, %b: i8 {test.range = [0, 0]}) -> i8 attributes {test.faults} {
  // CHECK-NEXT: :[[@LINE+2]]:8: error: integer division by zero
  // CHECK-NEXT: :[[@LINE+1]]:8: error: integer division overflows
  %q = arith.divsi %a, %b : i8
  return %q : i8
}

func.func @overflow(%a: i8 {test.range = [-128, -128]}, %b: i8 {test.range = [-1, -1]}) -> i8
    attributes {test.faults} {
  %q = arith.floordivsi %a, %b : i8
  return %q : i8
}

// RUN: %{fails} --entry power --input 0 --input -1
func.func @power(%a: i32 {test.range = [0, 0]}, %n: i32 {test.range = [-3, -1]}) -> i32 attributes {test.faults} {
  // CHECK-NEXT: :[[@LINE+1]]:8: error: integer division by zero
  %p = math.ipowi %a, %n : i32
  return %p : i32
}

// RUN: %{fails} --entry cast --input 3
func.func @cast(%n: index {test.extents}) -> tensor<2xindex> attributes {test.faults} {
  %a = arr.orient %n [0] to [%n] : index -> tensor<?xindex>
  // CHECK-NEXT: :[[@LINE+1]]:8: error: expected extent 2, but got 3
  %b = arr.cast %a : tensor<?xindex> -> tensor<2xindex>
  return %b : tensor<2xindex>
}

// RUN: %{fails} --entry step --input 0
func.func @step(%by: index {test.extents}) -> index attributes {test.faults} {
  %nine = arith.constant 9 : index
  // CHECK-NEXT: :[[@LINE+1]]:8: error: expected a positive step, but got 0
  %r = scf.for %i = %by to %nine step %by iter_args(%last = %by) -> index { scf.yield %i : index }
  return %r : index
}

// RUN: %{fails} --entry check --input 7
func.func @check(%n: index {test.extents}) -> index attributes {test.faults} {
  %two = arith.constant 2 : index
  %small = arith.cmpi slt, %n, %two : index
  // CHECK-NEXT: :[[@LINE+1]]:3: error: 7 is not below 2
  arr.check %small, "{} is not below {}" (%n, %two)
  return %n : index
}

// RUN: FileCheck %s < %t

// The first lane and the first task that fault are the ones reported.
func.func @gather(%a: tensor<?xf32> {test.extents = [[9]]},
                  %at: tensor<?xindex> {test.extents = [[50000]], test.range = [0, 900]}) -> tensor<?xf32>
    attributes {test.faults} {
  %b = arr.select %a[%at] : (tensor<?xf32>, tensor<?xindex>) -> tensor<?xf32>
  return %b : tensor<?xf32>
}
