// Remarks say what was inferred, and where a symmetry was lost.

// RUN: arr-opt %s --arr-configure=remarks --arr-infer-symmetry --verify-diagnostics -o /dev/null

func.func @lost_in_a_body(%k: i32) -> tensor<5xi32> {
  // expected-remark @+1 {{result #0 has <symmetry = [as]>}}
  %line = arr.affine %k + [%k : 5] : i32 -> tensor<5xi32>
  %r = arr.map (%x = %line : tensor<5xi32>) -> tensor<5xi32> {
    %y = arith.addi %x, %k : i32
    // expected-remark @+1 {{symmetry is lost along axes [0], at 'arith.muli'}}
    %square = arith.muli %y, %y : i32
    arr.yield %square : i32
  }
  return %r : tensor<5xi32>
}

func.func @lost_at_a_signature(%k: f32) -> tensor<5xf32> {
  // expected-remark @+1 {{result #0 has <symmetry = [ts]>}}
  %same = arr.orient %k [0] to [5] : f32 -> tensor<5xf32>
  // expected-remark @+1 {{symmetry is lost: 'func.return' takes <symmetry = [ts]> as <symmetry = [ns]>}}
  return %same : tensor<5xf32>
}

func.func @lost_in_a_concatenation(%k: f32) -> tensor<10xf32> {
  // expected-remark @+1 {{result #0 has <symmetry = [ts]>}}
  %same = arr.orient %k [0] to [5] : f32 -> tensor<5xf32>
  // expected-remark @+1 {{symmetry is lost along axes [0], at 'arr.concatenate'}}
  %r = arr.concatenate %same, %same along 0 : (tensor<5xf32>, tensor<5xf32>) -> tensor<10xf32>
  return %r : tensor<10xf32>
}

// expected-remark @+1 {{argument #0 has <access = [director]>}}
func.func @access(%a: tensor<5xf32>, %i: index) -> f32 {
  %x = arr.extract %a[%i] : tensor<5xf32>
  return %x : f32
}
