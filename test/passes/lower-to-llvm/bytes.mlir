// Vectors of bytes, on which LLVM's back end is apt to take for ever.

// RUN: timeout 120 arr-agree %s --native --extents 0,1,67,200

// Shuffles of 64 bytes that arithmetic has made. They need AVX-512 to run, but not to compile.
// RUN: %if x86_64 %{ timeout 120 arr-compile %s --cpu x86-64-v4 -o %t.o %}
// RUN: %if x86_64 %{ timeout 120 arr-compile %s --cpu znver5 -o %t.o %}
func.func @repeated(%a: tensor<?xi1>) -> tensor<?x2xi1> {
  %r = arr.orient %a [1, 0] to [2] : tensor<?xi1> -> tensor<?x2xi1>
  return %r : tensor<?x2xi1>
}

func.func @repeated_sum(%a: tensor<96xi8>, %b: tensor<96xi8>) -> tensor<96x2xi8> {
  %sum = arith.addi %a, %b : tensor<96xi8>
  %r = arr.orient %sum [1, 0] to [2] : tensor<96xi8> -> tensor<96x2xi8>
  return %r : tensor<96x2xi8>
}

func.func @reversed_sum(%a: tensor<200xi8>, %b: tensor<200xi8>) -> tensor<200xi8> {
  %last = arith.constant 199 : index
  %r = arr.generate (%i < 200) -> tensor<200xi8> {
    %j = arith.subi %last, %i : index
    %x = arr.extract %a[%j] : tensor<200xi8>
    %y = arr.extract %b[%j] : tensor<200xi8>
    %sum = arith.addi %x, %y : i8
    arr.yield %sum : i8
  }
  return %r : tensor<200xi8>
}

// No processor has a masked gather or scatter of bytes. Spare lanes go to a slot in the frame, with no branch.
// The division keeps the edge from running as scalars.
// RUN: arr-opt %s --arr-pipeline | FileCheck %s
// CHECK-DAG: llvm.select {{.*}} vector<16x!llvm.ptr>
// CHECK-DAG: llvm.intr.masked.scatter
func.func @scattered(%a: tensor<?xi8>, %to: tensor<?xindex> {test.range = [0, 99]}, %b: tensor<100xi8>) -> tensor<100xi8> {
  %n = arr.dim %to, 0 : tensor<?xindex>
  %r = arr.update %b (%i < %n lanes 16) : tensor<100xi8> {
    %j = arr.extract %to[%i] : tensor<?xindex>
    %x = arr.extract %b[%j] : tensor<100xi8>
    %y = arr.extract %a[%i] : tensor<?xi8>
    %one = arith.constant 1 : i8
    %odd = arith.ori %y, %one : i8
    %z = arith.divui %x, %odd : i8
    arr.assign %z at [%j] : i8
  }
  return %r : tensor<100xi8>
}
