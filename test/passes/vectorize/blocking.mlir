// Register blocks, packed panels, and blocks of a long reduction.

// RUN: arr-opt %s --arr-configure=cpu=x86-64-v4 --arr-vectorize | FileCheck %s
// RUN: arr-agree %s --native

// The panel holds the squares, which all the rows share. Three rows of sums stay in registers.
// CHECK-LABEL: func.func @short(
// CHECK:       %[[PANEL:.+]] = arr.build {{.*}}-> tensor<{{.+}}x8xi32>
// CHECK:         arith.muli {{.+}} : vector<8xi32>
// CHECK:       scf.for {{.+}} -> (vector<8xi32>, vector<8xi32>, vector<8xi32>)
// CHECK:         arr.load %[[PANEL]]
// CHECK-NOT:     arr.load %[[PANEL]]
// CHECK:         scf.yield
func.func @short(%a: tensor<?x30xi32>, %b: tensor<30x?xi32>) -> tensor<?x?xi32> {
  %zero = arith.constant 0 : i32
  %n = arr.dim %a, 0 : tensor<?x30xi32>
  %m = arr.dim %b, 1 : tensor<30x?xi32>
  %c = arr.generate (%i < %n jam 3, %j < %m lanes 8) -> tensor<?x?xi32> schedule <order = [1, 0], pack = true> {
    %total = arr.fold commutative (%k < 30) from (%zero : i32) {
      %x = arr.extract %a[%i, %k] : tensor<?x30xi32>
      %y = arr.extract %b[%k, %j] : tensor<30x?xi32>
      %square = arith.muli %y, %y : i32
      %term = arith.muli %x, %square : i32
      arr.yield %term : i32
    } combine (%sum: i32, %term: i32) {
      %next = arith.addi %sum, %term : i32
      arr.yield %next : i32
    }
    arr.yield %total : i32
  }
  return %c : tensor<?x?xi32>
}

// The terms keep their order across the blocks, and what follows the fold runs once.
// CHECK-LABEL: func.func @long(
// CHECK:       scf.for {{.+}} -> (tensor<?x?xi64>)
// CHECK:         arr.build -> tensor<102x256xi64>
// CHECK-NOT:     arith.xori {{.+}} : vector<256xi64>
// CHECK:       arr.build (%{{.+}}) -> tensor<?x256xi64>
// CHECK:         arith.xori {{.+}} : vector<256xi64>
func.func @long(%a: tensor<3x?xi64> {test.extents = [[3, 0], [3, 5], [3, 1001]]}, %start: i64) -> tensor<3x5xi64> {
  %three = arith.constant 3 : i64
  %length = arr.dim %a, 1 : tensor<3x?xi64>
  %c = arr.generate (%i < 3 jam 2, %j < 5 lanes 256) -> tensor<3x5xi64> schedule <order = [1, 0], pack = true> {
    %hash = arr.fold ordered (%k < %length) from (%start : i64) schedule <block = 102> {
      %x = arr.extract %a[%i, %k] : tensor<3x?xi64>
      %both = arith.muli %k, %j : index
      %y = arith.index_cast %both : index to i64
      %term = arith.muli %x, %y : i64
      arr.yield %term : i64
    } combine (%state: i64, %term: i64) {
      %scaled = arith.muli %state, %three : i64
      %next = arith.addi %scaled, %term : i64
      arr.yield %next : i64
    }
    %mixed = arith.xori %hash, %start : i64
    arr.yield %mixed : i64
  }
  return %c : tensor<3x5xi64>
}
