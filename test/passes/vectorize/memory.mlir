// Each way in which lanes can lie in memory.

// RUN: arr-opt %s --arr-configure=cpu=x86-64-v4 --arr-vectorize | FileCheck %s
// RUN: arr-agree %s --native --cpu native,x86-64 --extents 0,1,7,8,9,35,100

// Whole vectors need no mask, and the last partial one has one.
// CHECK-LABEL: func.func @adjacent(
// CHECK:       arr.load %{{[^ ]+}} : tensor<?xf32>, index -> vector<8xf32>
// CHECK:       arr.load %{{.+}} mask %[[MASK:[^ ]+]] : vector<8xi1>
// CHECK:       arr.store {{.+}} mask %[[MASK]]
func.func @adjacent(%a: tensor<?xf32>) -> tensor<?xf32> {
  %n = arr.dim %a, 0 : tensor<?xf32>
  %b = arr.generate (%i < %n lanes 8) -> tensor<?xf32> {
    %x = arr.extract %a[%i] : tensor<?xf32>
    arr.yield %x : f32
  }
  return %b : tensor<?xf32>
}

// CHECK-LABEL: func.func @reversed(
// CHECK:       %[[V:.+]] = arr.load {{.+}}, index -> vector<4xi16>
// CHECK-NEXT:  vector.shuffle %[[V]], %[[V]] [3, 2, 1, 0]
func.func @reversed(%a: tensor<?xi16>) -> tensor<?xi16> {
  %c1 = arith.constant 1 : index
  %n = arr.dim %a, 0 : tensor<?xi16>
  %last = arith.subi %n, %c1 : index
  %b = arr.generate (%i < %n lanes 4) -> tensor<?xi16> {
    %j = arith.subi %last, %i : index
    %x = arr.extract %a[%j] : tensor<?xi16>
    arr.yield %x : i16
  }
  return %b : tensor<?xi16>
}

// CHECK-LABEL: func.func @records(
// CHECK-COUNT-3: arr.load {{.+}}, index -> vector<8xf32>
// CHECK-NOT:   arr.load
// CHECK-COUNT-2: arr.store {{.+}}, index
// CHECK-NOT:   arr.store
func.func @records(%a: tensor<16x3xf32>) -> tensor<16x2xf32> {
  %c0 = arith.constant 0 : index
  %c2 = arith.constant 2 : index
  %b = arr.generate (%i < 16 lanes 8) -> tensor<16x2xf32> {
    %x = arr.extract %a[%i, %c0] : tensor<16x3xf32>
    %z = arr.extract %a[%i, %c2] : tensor<16x3xf32>
    %pair = arr.array [%z, %x] : tensor<2xf32>
    arr.yield %pair : tensor<2xf32>
  }
  return %b : tensor<16x2xf32>
}

// CHECK-LABEL: func.func @gather(
// CHECK:       arr.check
// CHECK:       arr.load {{.+}} : tensor<50xf64>, vector<8xi32> -> vector<8xf64>
func.func @gather(%table: tensor<50xf64>, %at: tensor<?xi8> {test.range = [0, 50]}) -> tensor<?xf64>
    attributes {test.faults} {
  %n = arr.dim %at, 0 : tensor<?xi8>
  %b = arr.generate (%i < %n lanes 8) -> tensor<?xf64> {
    %byte = arr.extract %at[%i] : tensor<?xi8>
    %j = arith.index_cast %byte : i8 to index
    %x = arr.extract %table[%j] : tensor<50xf64>
    arr.yield %x : f64
  }
  return %b : tensor<?xf64>
}

// Rows are transposed in registers, on the way in and on the way out.
// CHECK-LABEL: func.func @rows(
// CHECK-NOT:   vector<8xindex> ->
// CHECK:       arr.build -> tensor<8x8xi32>
// CHECK:         vector.shuffle
// CHECK:       arr.build -> tensor<8x8xi32>
// CHECK:       vector.shuffle
// CHECK-NOT:   vector<8xindex> ->
// CHECK:       return
func.func @rows(%a: tensor<?x?xi32>) -> tensor<?x?xi32> {
  %n = arr.dim %a, 0 : tensor<?x?xi32>
  %m = arr.dim %a, 1 : tensor<?x?xi32>
  %b = arr.generate (%i < %n lanes 8, %j < %m) -> tensor<?x?xi32> {
    %x = arr.extract %a[%i, %j] : tensor<?x?xi32>
    %square = arith.muli %x, %x : i32
    arr.yield %square : i32
  }
  return %b : tensor<?x?xi32>
}

// Only the last register of the shifted vector is loaded across a cache line.
// CHECK-LABEL: func.func @shifted(
// CHECK-COUNT-5: arr.load {{.+}}, index -> vector<8xf64>
// CHECK-NOT:   arr.load
// CHECK:       arith.subf
func.func @shifted(%a: tensor<66xf64>) -> tensor<64xf64> {
  %c2 = arith.constant 2 : index
  %b = arr.generate (%i < 64 lanes 32) -> tensor<64xf64> {
    %j = arith.addi %i, %c2 : index
    %x = arr.extract %a[%i] : tensor<66xf64>
    %y = arr.extract %a[%j] : tensor<66xf64>
    %difference = arith.subf %y, %x : f64
    arr.yield %difference : f64
  }
  return %b : tensor<64xf64>
}

// An array that differs from lane to lane is stacked: the lanes are its last axis.
// CHECK-LABEL: func.func @stacked(
// CHECK:       arr.build -> tensor<40x4xindex>
func.func @stacked(%k: index {test.range = [0, 39]}) -> tensor<10xindex> {
  %b = arr.generate (%i < 10 lanes 4) -> tensor<10xindex> {
    %multiples = arr.generate (%j < 40) -> tensor<40xindex> {
      %multiple = arith.muli %i, %j : index
      arr.yield %multiple : index
    }
    %changed = arr.update %multiples (%j < 1) : tensor<40xindex> {
      arr.assign %k at [%i] : index
    }
    %x = arr.extract %changed[%k] : tensor<40xindex>
    arr.yield %x : index
  }
  return %b : tensor<10xindex>
}

// CHECK-LABEL: func.func @repeated(
// CHECK:       arr.load {{.+}}, index -> vector<2xi32>
// CHECK-NEXT:  vector.shuffle {{.+}} [0, 0, 0, 0, 1, 1, 1, 1]
// CHECK:       arr.load {{.+}}, index -> vector<4xi32>
// CHECK-NEXT:  vector.shuffle {{.+}} [0, 1, 2, 3, 0, 1, 2, 3]
// CHECK:       arr.load {{.+}}, index -> vector<8xi32>
func.func @repeated(%a: tensor<16xi32>) -> tensor<61xi32> {
  %c4 = arith.constant 4 : index
  %c16 = arith.constant 16 : index
  %b = arr.generate (%i < 61 lanes 8) -> tensor<61xi32> {
    %group = arith.divui %i, %c4 : index
    %member = arith.remui %i, %c4 : index
    %column = arith.remui %i, %c16 : index
    %x = arr.extract %a[%group] : tensor<16xi32>
    %y = arr.extract %a[%member] : tensor<16xi32>
    %z = arr.extract %a[%column] : tensor<16xi32>
    %product = arith.muli %x, %y : i32
    %sum = arith.addi %product, %z : i32
    arr.yield %sum : i32
  }
  return %b : tensor<61xi32>
}
