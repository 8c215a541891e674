// The memory ops, in each form of their syntax, through custom text, generic text and bytecode.

// RUN: arr-opt %s | FileCheck %s
// RUN: arr-opt %s | arr-opt | FileCheck %s
// RUN: arr-opt %s --mlir-print-op-generic | arr-opt | FileCheck %s
// RUN: arr-opt %s --mlir-print-debuginfo | arr-opt | FileCheck %s
// RUN: arr-opt %s --emit-bytecode | arr-opt | FileCheck %s

// CHECK-LABEL: func.func @build(
// CHECK-SAME:  %[[N:.+]]: index, %[[M:.+]]: index)
// CHECK-NEXT:  = arr.build (%[[N]], %[[M]]) -> tensor<?x3xf32>, tensor<?xi8> with (%[[FIRST:.+]]: memref<?xf32>, %[[SECOND:.+]]: memref<?xi8>) {
// CHECK-NEXT:  arr.yield
// CHECK-NEXT:  }
func.func @build(%n: index, %m: index) {
  %r:2 = arr.build (%n, %m) -> tensor<?x3xf32>, tensor<?xi8> with (%first: memref<?xf32>, %second: memref<?xi8>) {
    arr.yield
  }
  return
}

// CHECK-LABEL: func.func @static_build(
// CHECK-NEXT:  = arr.build -> tensor<4xf32> attributes {test.note} with (%[[OUT:.+]]: memref<?xf32>) {
// CHECK-NEXT:  arr.yield {test.note}
// CHECK-NEXT:  }
func.func @static_build() {
  %r = arr.build -> tensor<4xf32> attributes {test.note} with (%out: memref<?xf32>) {
    arr.yield {test.note}
  }
  return
}

// CHECK-LABEL: func.func @build_from(
// CHECK-SAME:  %[[A:.+]]: tensor<?xf32>)
// CHECK-NEXT:  = arr.build from %[[A]] : tensor<?xf32> -> tensor<?xf32> with (%[[OUT:.+]]: memref<?xf32>) {
// CHECK-NEXT:  arr.yield
// CHECK-NEXT:  }
func.func @build_from(%a: tensor<?xf32>) {
  %r = arr.build from %a : tensor<?xf32> -> tensor<?xf32> with (%out: memref<?xf32>) {
    arr.yield
  }
  return
}

// CHECK-LABEL: func.func @parallel(
// CHECK-SAME:  %[[COUNT:.+]]: index, %[[CYCLES:.+]]: f64)
// CHECK-NEXT:  arr.parallel %[[COUNT]] work %[[CYCLES]] with (%[[TASK:.+]]: index) {
// CHECK-NEXT:  arr.yield
// CHECK-NEXT:  }
// CHECK-NEXT:  arr.parallel %[[COUNT]] work %[[CYCLES]] {test.note} with (%[[OTHER:.+]]: index) {
// CHECK-NEXT:  arr.yield
// CHECK-NEXT:  }
func.func @parallel(%count: index, %cycles: f64) {
  arr.parallel %count work %cycles with (%task: index) {
    arr.yield
  }
  arr.parallel %count work %cycles {test.note} with (%other: index) {
    arr.yield
  }
  return
}

// CHECK-LABEL: func.func @load(
// CHECK-SAME:  %[[A:.+]]: tensor<?x3xf32>, %[[I:.+]]: index, %[[IS:.+]]: vector<8xi32>, %[[M:.+]]: vector<8xi1>)
// CHECK-NEXT:  = arr.load %[[A]][%[[I]]] : tensor<?x3xf32>, index -> f32
// CHECK-NEXT:  = arr.load %[[A]][%[[I]]] mask %[[M]] : vector<8xi1> : tensor<?x3xf32>, index -> vector<8xf32>
// CHECK-NEXT:  = arr.load %[[A]][%[[IS]]] {test.note} : tensor<?x3xf32>, vector<8xi32> -> vector<8xf32>
func.func @load(%a: tensor<?x3xf32>, %i: index, %is: vector<8xi32>, %m: vector<8xi1>) {
  %x = arr.load %a[%i] : tensor<?x3xf32>, index -> f32
  %y = arr.load %a[%i] mask %m : vector<8xi1> : tensor<?x3xf32>, index -> vector<8xf32>
  %z = arr.load %a[%is] {test.note} : tensor<?x3xf32>, vector<8xi32> -> vector<8xf32>
  return
}

// CHECK-LABEL: func.func @store(
// CHECK-SAME:  %[[OUT:.+]]: memref<?xf32>, %[[X:.+]]: f32, %[[V:.+]]: vector<8xf32>, %[[I:.+]]: index, %[[IS:.+]]: vector<8xindex>, %[[M:.+]]: vector<8xi1>)
// CHECK-NEXT:  arr.store %[[X]], %[[OUT]][%[[I]]] : f32, memref<?xf32>, index
// CHECK-NEXT:  arr.store %[[V]], %[[OUT]][%[[I]]] {test.note} : vector<8xf32>, memref<?xf32>, index
// CHECK-NEXT:  arr.store %[[V]], %[[OUT]][%[[IS]]] mask %[[M]] : vector<8xi1> : vector<8xf32>, memref<?xf32>, vector<8xindex>
func.func @store(%out: memref<?xf32>, %x: f32, %v: vector<8xf32>, %i: index, %is: vector<8xindex>, %m: vector<8xi1>) {
  arr.store %x, %out[%i] : f32, memref<?xf32>, index
  arr.store %v, %out[%i] {test.note} : vector<8xf32>, memref<?xf32>, index
  arr.store %v, %out[%is] mask %m : vector<8xi1> : vector<8xf32>, memref<?xf32>, vector<8xindex>
  return
}
