// The symmetry of each skeleton's result.

// RUN: arr-opt %s --arr-infer-symmetry | FileCheck %s
// RUN: arr-opt %s --arr-infer-symmetry --arr-infer-symmetry | FileCheck %s
// RUN: arr-agree %s --passes arr-infer-symmetry --passes arr-infer-symmetry,arr-fuse --native

!m = tensor<4x4xindex>
!v = tensor<4xindex>

// i * j has no least type. The later axis stays affine, unless the other choice is written.
// CHECK-LABEL: @product(
// CHECK: arr.generate {{.*}} -> ({{.*}}<symmetry = [ns, as], range = [0, 9]>>, {{.*}}<symmetry = [as, ns]>>)
func.func @product() -> (!m, !m) {
  %r:2 = arr.generate (%i < 4, %j < 4) -> (!m, tensor<4x4xindex, #arr.facts<symmetry = [as, ns]>>) {
    %p = arith.muli %i, %j : index
    arr.yield %p, %p : index, index
  }
  %plain = arr.upgrade %r#1 : tensor<4x4xindex, #arr.facts<symmetry = [as, ns]>> -> !m
  return %r#0, %plain : !m, !m
}

// Any function keeps a replicated axis, and a linear one an affine axis.
// CHECK-LABEL: @map(
// CHECK: arr.map {{.*}} -> ({{.*}}<symmetry = [ts, as]>>, {{.*}}<symmetry = [ts, ns]>>)
func.func @map(%k: index) -> (!m, !m) {
  %c0 = arith.constant 0 : index
  %a = arr.affine %k + [%c0 : 4, %k : 4] : index -> !m
  %r:2 = arr.map (%x = %a : !m) -> (!m, !m) {
    %scaled = arith.muli %x, %k : index
    %other = arith.xori %x, %k : index
    arr.yield %scaled, %other : index, index
  }
  return %r#0, %r#1 : !m, !m
}

// Each input keeps its symmetry, and each extent is the smallest, which an unbounded one never is.
// CHECK-LABEL: @juxtapose(
// CHECK: arr.juxtapose {{.*}} -> ({{.*}}<symmetry = [ts, ns]>>, {{.*}}<symmetry = [as, as]>>, tensor<?x3xindex>)
func.func @juxtapose(%v: !v, %k: index, %m: tensor<2x5xindex>)
    -> (tensor<?x3xindex>, tensor<?x3xindex>, tensor<?x3xindex>) {
  %rows = arr.orient %v [0, 1] : !v -> tensor<?x4xindex>
  %a = arr.affine %k + [%k : 6, %k : 3] : index -> tensor<6x3xindex>
  %r:3 = arr.juxtapose %rows, %a, %m : (tensor<?x4xindex>, tensor<6x3xindex>, tensor<2x5xindex>)
      -> (tensor<?x3xindex>, tensor<?x3xindex>, tensor<?x3xindex>)
  return %r#0, %r#1, %r#2 : tensor<?x3xindex>, tensor<?x3xindex>, tensor<?x3xindex>
}

// CHECK-LABEL: @reduce(
// CHECK: arr.reduce ordered [0, 1] {{.*}} -> tensor<4xindex, #arr.facts<symmetry = [ts]>>
// CHECK: arr.reduce ordered [0, 1] {{.*}} -> tensor<4xindex> {
func.func @reduce(%v: !v, %k: index) -> (!v, !v) {
  %rows = arr.orient %v [0, 1] to [4] : !v -> !m
  %same = arr.reduce ordered [0, 1] (%x = %rows : !m) from (%s = %k : index) -> !v {
    %t = arith.subi %x, %s : index
    arr.yield %t : index
  }
  %each = arr.reduce ordered [0, 1] (%x = %rows : !m) from (%s = %v : !v) -> !v {
    %t = arith.subi %x, %s : index
    arr.yield %t : index
  }
  return %same, %each : !v, !v
}

// An axis of the result is replicated if each index is, or reads a replicated axis of the source. It is affine
// if the others are affine and read affine axes.
// CHECK-LABEL: @select(
// CHECK: arr.select {{.*}} -> tensor<4xindex, #arr.facts<symmetry = [as]>>
// CHECK: arr.select {{.*}} -> tensor<4xindex, #arr.facts<symmetry = [as]>>
// CHECK: arr.select {{.*}} -> tensor<4xindex, #arr.facts<symmetry = [ts]>>
// CHECK: arr.select {{.*}} -> tensor<4xindex>
// CHECK: arr.select {{.*}} -> tensor<4xindex, #arr.facts<symmetry = [ts]>>
// CHECK: arr.select {{.*}} -> tensor<4xindex>
func.func @select(%k: index, %any: !v {test.range = [0, 3]}) -> (!v, !v, !v, !v, !v, !v) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %plane = arr.affine %k + [%k : 4, %c1 : 4] : index -> !m
  %rows = arr.affine %k + [%c0 : 4, %k : 4] : index -> !m
  %iota = arr.affine %c0 + [%c1 : 4] : index -> !v
  %ones = arr.orient %c1 [0] to [4] : index -> !v
  %affine_of_affine = arr.select %plane[%iota, %iota] : (!m, !v, !v) -> !v
  %gather_of_replicated = arr.select %rows[%any, %iota] : (!m, !v, !v) -> !v
  %all_replicated = arr.select %rows[%any, %ones] : (!m, !v, !v) -> !v
  %gather_of_affine = arr.select %plane[%any, %iota] : (!m, !v, !v) -> !v
  %replicated_of_general = arr.select %any[%ones] : (!v, !v) -> !v
  %affine_of_general = arr.select %any[%iota] : (!v, !v) -> !v
  return %affine_of_affine, %gather_of_replicated, %all_replicated, %gather_of_affine, %replicated_of_general,
      %affine_of_general : !v, !v, !v, !v, !v, !v
}

// Ξ follows the rule of Select.
// CHECK-LABEL: @extract(
// CHECK: arr.generate {{.*}}<symmetry = [ns, ts]>>
func.func @extract(%v: !v) -> !m {
  %rows = arr.orient %v [0, 1] to [4] : !v -> !m
  %r = arr.generate (%i < 4, %j < 4) -> !m {
    %x = arr.extract %rows[%j, %i] : !m
    arr.yield %x : index
  }
  return %r : !m
}

// The joined axis loses its symmetry, and each other takes the senior of the inputs'.
// CHECK-LABEL: @concatenate(
// CHECK: arr.concatenate {{.*}} -> {{.*}}<symmetry = [ns, ts]
// CHECK: arr.concatenate {{.*}} -> {{.*}}<symmetry = [ns, as]
func.func @concatenate(%k: index) -> (tensor<8x4xindex>, tensor<6x3xindex>) {
  %same = arr.orient %k [0, 0] to [4, 4] : index -> !m
  %plane = arr.affine %k + [%k : 2, %k : 3] : index -> tensor<2x3xindex>
  %twice = arr.concatenate %same, %same along 0 : (!m, !m) -> tensor<8x4xindex>
  %mixed = arr.concatenate %same, %plane along 0 : (!m, tensor<2x3xindex>) -> tensor<6x3xindex>
  return %twice, %mixed : tensor<8x4xindex>, tensor<6x3xindex>
}

// CHECK-LABEL: @choice(
// CHECK: scf.if {{.*}}<symmetry = [as]>>)
func.func @choice(%c: i1, %k: index) -> !v {
  %same = arr.orient %k [0] to [4] : index -> !v
  %line = arr.affine %k + [%k : 4] : index -> !v
  %r = arith.select %c, %same, %line : !v
  return %r : !v
}

// A check that varies must run at every index.
// CHECK-LABEL: @checked(
// CHECK: arr.generate {{.*}} -> tensor<4xindex> {
func.func @checked(%k: index {test.range = [2, 5]}) -> !v attributes {test.faults} {
  %r = arr.generate (%i < 4) -> !v {
    %differs = arith.cmpi ne, %i, %k : index
    arr.check %differs, "met {}" (%i)
    arr.yield %k : index
  }
  return %r : !v
}
