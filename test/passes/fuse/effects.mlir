// A nest that calls the host keeps its order and its number of calls. Its twin, which does not, is transformed.

// RUN: sed 's/TERM/func.call @host(%%x) : (i32) -> i32/' %s | arr-opt --arr-fuse | FileCheck %s --check-prefixes=CHECK,HOST
// RUN: sed 's/TERM/arith.muli %%x, %%x : i32/' %s > %t.mlir
// RUN: arr-opt %t.mlir --arr-fuse | FileCheck %s --check-prefixes=CHECK,PURE
// RUN: arr-agree %t.mlir --passes arr-fuse --native

func.func private @host(i32) -> i32

// CHECK-LABEL: func @search
// HOST: arr.fold ordered
// PURE: arr.fold commutative
func.func @search(%a: tensor<200xi32>, %least: i32) -> index {
  %zero = arith.constant 0 : index
  %key, %at = arr.fold ordered (%i < 200) from (%least : i32, %zero : index) {
    %x = arr.extract %a[%i] : tensor<200xi32>
    %y = TERM
    arr.yield %y, %i : i32, index
  } combine (%best: i32, %where: index, %y: i32, %i: index) {
    %wins = arith.cmpi sgt, %y, %best : i32
    %0 = arith.select %wins, %y, %best : i32
    %1 = arith.select %wins, %i, %where : index
    arr.yield %0, %1 : i32, index
  }
  return %at : index
}

// CHECK-LABEL: func @update
// HOST: arr.update
// PURE-NOT: arr.update
// PURE: arr.generate
func.func @update(%a: tensor<100xi32>) -> tensor<100xi32> {
  %r = arr.update %a (%i < 90) : tensor<100xi32> {
    %x = arr.extract %a[%i] : tensor<100xi32>
    %y = TERM
    arr.assign %y at [%i] : i32
  }
  return %r : tensor<100xi32>
}
