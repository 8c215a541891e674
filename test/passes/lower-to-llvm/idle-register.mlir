// A masked load of two registers, of which the second has no lane on. LLVM's back end for AVX is apt to load it whole.

// RUN: arr-agree %s --native
// RUN: %if x86_64 %{ arr-agree %s --native --cpu x86-64-v3,sandybridge %}

func.func @main(%a: tensor<40x2xi32>, %rows: index {test.range = [20, 40]}) -> tensor<40x16xi32> {
  %two = arith.constant 2 : index
  %r = arr.generate (%i < 40, %j < 16 lanes 16) -> tensor<40x16xi32> {
    %row = arith.cmpi ult, %i, %rows : index
    %column = arith.cmpi slt, %j, %two : index
    %inside = arith.andi %row, %column : i1
    %x = scf.if %inside -> i32 {
      %read = arr.extract %a[%i, %j] : tensor<40x2xi32>
      scf.yield %read : i32
    } else {
      %other = arith.index_cast %i : index to i32
      scf.yield %other : i32
    }
    arr.yield %x : i32
  }
  return %r : tensor<40x16xi32>
}
