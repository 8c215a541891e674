// Vectors of integers are divided as floats, and exactly.

// RUN: arr-opt %s --arr-pipeline=cpu=x86-64-v4 | FileCheck %s
// RUN: arr-agree %s --native --threads 1 --extents 1,500

// CHECK-LABEL: llvm.func internal @arr.i8.kernel_
// CHECK:       llvm.fdiv {{.+}} : vector<{{[0-9]+}}xf32>
func.func @i8(%a: tensor<?xi8> {test.special}) -> (tensor<?xi8>, tensor<?xi8>, tensor<?xi8>) {
  %one = arith.constant 1 : i8
  %two = arith.constant 2 : i8
  %seven = arith.constant 7 : i8
  %results:3 = arr.map (%x = %a : tensor<?xi8>) -> (tensor<?xi8>, tensor<?xi8>, tensor<?xi8>) {
    // Neither 0 nor -1.
    %mixed = arith.muli %x, %seven : i8
    %shorter = arith.shrsi %mixed, %two : i8
    %even = arith.shli %shorter, %one : i8
    %y = arith.ori %even, %two : i8
    %divsi = arith.divsi %x, %y : i8
    %remsi = arith.remsi %x, %y : i8
    %floordivsi = arith.floordivsi %x, %y : i8
    %ceildivsi = arith.ceildivsi %x, %y : i8
    %divui = arith.divui %x, %y : i8
    %remui = arith.remui %x, %y : i8
    %ceildivui = arith.ceildivui %x, %y : i8
    %rounded = arith.muli %floordivsi, %seven : i8
    %signed = arith.addi %rounded, %ceildivsi : i8
    %quotients = arith.xori %divui, %ceildivui : i8
    %all_quotients = arith.addi %quotients, %divsi : i8
    %remainders = arith.addi %remsi, %remui : i8
    arr.yield %signed, %all_quotients, %remainders : i8, i8, i8
  }
  return %results#0, %results#1, %results#2 : tensor<?xi8>, tensor<?xi8>, tensor<?xi8>
}

// CHECK-LABEL: llvm.func internal @arr.i32.kernel_
// CHECK:       llvm.fdiv {{.+}} : vector<{{[0-9]+}}xf64>
func.func @i32(%a: tensor<?xi32> {test.special}) -> (tensor<?xi32>, tensor<?xi32>, tensor<?xi32>) {
  %one = arith.constant 1 : i32
  %two = arith.constant 2 : i32
  %seven = arith.constant 7 : i32
  %results:3 = arr.map (%x = %a : tensor<?xi32>) -> (tensor<?xi32>, tensor<?xi32>, tensor<?xi32>) {
    // Neither 0 nor -1.
    %mixed = arith.muli %x, %seven : i32
    %shorter = arith.shrsi %mixed, %two : i32
    %even = arith.shli %shorter, %one : i32
    %y = arith.ori %even, %two : i32
    %divsi = arith.divsi %x, %y : i32
    %remsi = arith.remsi %x, %y : i32
    %floordivsi = arith.floordivsi %x, %y : i32
    %ceildivsi = arith.ceildivsi %x, %y : i32
    %divui = arith.divui %x, %y : i32
    %remui = arith.remui %x, %y : i32
    %ceildivui = arith.ceildivui %x, %y : i32
    %rounded = arith.muli %floordivsi, %seven : i32
    %signed = arith.addi %rounded, %ceildivsi : i32
    %quotients = arith.xori %divui, %ceildivui : i32
    %all_quotients = arith.addi %quotients, %divsi : i32
    %remainders = arith.addi %remsi, %remui : i32
    arr.yield %signed, %all_quotients, %remainders : i32, i32, i32
  }
  return %results#0, %results#1, %results#2 : tensor<?xi32>, tensor<?xi32>, tensor<?xi32>
}

// CHECK-LABEL: llvm.func internal @arr.i64.kernel_
// CHECK:       llvm.fdiv {{.+}} : vector<{{[0-9]+}}xf64>
func.func @i64(%a: tensor<?xi64> {test.special}) -> (tensor<?xi64>, tensor<?xi64>, tensor<?xi64>) {
  %one = arith.constant 1 : i64
  %two = arith.constant 2 : i64
  %seven = arith.constant 7 : i64
  %results:3 = arr.map (%x = %a : tensor<?xi64>) -> (tensor<?xi64>, tensor<?xi64>, tensor<?xi64>) {
    // Neither 0 nor -1.
    %mixed = arith.muli %x, %seven : i64
    %shorter = arith.shrsi %mixed, %two : i64
    %even = arith.shli %shorter, %one : i64
    %y = arith.ori %even, %two : i64
    %divsi = arith.divsi %x, %y : i64
    %remsi = arith.remsi %x, %y : i64
    %floordivsi = arith.floordivsi %x, %y : i64
    %ceildivsi = arith.ceildivsi %x, %y : i64
    %divui = arith.divui %x, %y : i64
    %remui = arith.remui %x, %y : i64
    %ceildivui = arith.ceildivui %x, %y : i64
    %rounded = arith.muli %floordivsi, %seven : i64
    %signed = arith.addi %rounded, %ceildivsi : i64
    %quotients = arith.xori %divui, %ceildivui : i64
    %all_quotients = arith.addi %quotients, %divsi : i64
    %remainders = arith.addi %remsi, %remui : i64
    arr.yield %signed, %all_quotients, %remainders : i64, i64, i64
  }
  return %results#0, %results#1, %results#2 : tensor<?xi64>, tensor<?xi64>, tensor<?xi64>
}

func.func @below_2_to_the_52(%a: tensor<500xi64> {test.range = [4503599627370000, 4503599627370495]},
                             %b: tensor<500xi64> {test.range = [1, 9]}) -> tensor<500xi64> {
  %remainders = arith.remsi %a, %b : tensor<500xi64>
  return %remainders : tensor<500xi64>
}
