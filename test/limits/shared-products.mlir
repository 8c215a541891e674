// Unrolled, this fold is a chain in which each step uses all the earlier ones. Guessing the size of its result, for the
// comparison or for the extent, must not follow every path.

// RUN: timeout 120 arr-agree %s --native
// RUN: timeout 120 arr-opt %s --arr-pipeline=grid=2 -o /dev/null

func.func @main(%a: tensor<?xf32>, %start: index, %term: index) -> (tensor<?xf32>, tensor<?xf32>) {
  %n = arr.dim %a, 0 : tensor<?xf32>
  %special = arr.fold commutative (%k < 24) from (%start : index) {
    %next = arith.xori %term, %k : index
    arr.yield %next : index
  } combine (%x : index, %y : index) {
    %sum = arith.addi %x, %y : index
    %product = arith.muli %x, %y : index
    %both = arith.addi %sum, %product : index
    arr.yield %both : index
  }
  %zero = arith.constant 0.0 : f32
  %cleared = arr.generate (%i < %n) -> tensor<?xf32> {
    %x = arr.extract %a[%i] : tensor<?xf32>
    %is_other = arith.cmpi ne, %i, %special : index
    %y = arith.select %is_other, %x, %zero : f32
    arr.yield %y : f32
  }
  %length = arith.minui %n, %special : index
  %front = arr.generate (%i < %length) -> tensor<?xf32> {
    %x = arr.extract %a[%i] : tensor<?xf32>
    arr.yield %x : f32
  }
  return %cleared, %front : tensor<?xf32>, tensor<?xf32>
}
