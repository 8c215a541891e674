// Each skeleton's access signature, broken.

// RUN: arr-opt %s --split-input-file --verify-diagnostics

!a = tensor<4xf32, #arr.facts<access = [collector]>>
!b = tensor<4xf32, #arr.facts<access = [collector]>>

func.func @juxtapose_two_collectors(%a: !a, %b: !b) {
  // expected-error @+1 {{expected axis 0 of operand #1 to be aligned with 'collector', but got 'collector'; a collector has no order, so write 'arr.downgrade' to a sequencer before it}}
  %r:2 = arr.juxtapose %a, %b : (!a, !b) -> (tensor<4xf32>, tensor<4xf32>)
  return
}

// -----

!a = tensor<4xf32, #arr.facts<access = [collector in p]>>
!b = tensor<4xf32, #arr.facts<access = [collector in q]>>

func.func @juxtapose_collectors_of_two_spaces(%a: !a, %b: !b) {
  // expected-error @+1 {{expected axis 0 of operand #1 to be aligned with 'collector in p', but got 'collector in q'; a collector has no order, so write 'arr.downgrade' to a sequencer before it}}
  %r:2 = arr.juxtapose %a, %b : (!a, !b) -> (tensor<4xf32>, tensor<4xf32>)
  return
}

// -----

!a = tensor<4xf32, #arr.facts<access = [collector]>>
!b = tensor<4xf32, #arr.facts<access = [sequencer]>>

func.func @juxtapose_collector_and_sequencer(%a: !a, %b: !b) {
  // expected-error @+1 {{expected axis 0 of operand #1 to be aligned with 'collector', but got 'sequencer'; a collector has no order, so write 'arr.downgrade' to a sequencer before it}}
  %r:2 = arr.juxtapose %a, %b : (!a, !b) -> (tensor<4xf32>, tensor<4xf32>)
  return
}

// -----

!a = tensor<4xf32, #arr.facts<access = [sequencer in p]>>
!r = tensor<4xf32, #arr.facts<access = [sequencer in q]>>

func.func @map_keeps_the_alignment(%a: !a) {
  // expected-error @+1 {{expected axis 0 of result #0 to have a supertype of 'sequencer in p', but got 'sequencer in q'; write 'arr.downgrade' after it}}
  %r = arr.map (%x = %a : !a) -> !r { arr.yield %x : f32 }
  return
}

// -----

!a = tensor<4xf32, #arr.facts<access = [collector]>>

func.func @associative_reduction_of_a_collector(%a: !a, %k: f32) {
  // expected-error @+1 {{expected axis 0 of operand #0 to have a subtype of 'sequencer', but got 'collector'; write 'arr.downgrade' before it}}
  %r = arr.reduce associative [1] (%x = %a : !a) from (%s = %k : f32) -> tensor<f32> { arr.yield %s : f32 }
  return
}

// -----

!a = tensor<4xf32, #arr.facts<access = [locator]>>

func.func @commutative_reduction_of_a_locator(%a: !a, %k: f32) {
  // expected-error @+1 {{expected axis 0 of operand #0 to have a subtype of 'collector', but got 'locator'; write 'arr.downgrade' before it}}
  %r = arr.reduce commutative [1] (%x = %a : !a) from (%s = %k : f32) -> tensor<f32> { arr.yield %s : f32 }
  return
}

// -----

!a = tensor<4xf32, #arr.facts<access = [sequencer]>>

func.func @extract_from_a_sequencer(%a: !a, %i: index) {
  // expected-error @+1 {{expected axis 0 of operand #0 to have a subtype of 'director', but got 'sequencer'; write 'arr.downgrade' before it}}
  %x = arr.extract %a[%i] : !a
  return
}

// -----

!a = tensor<4xf32, #arr.facts<access = [collector]>>
!i = tensor<4xindex, #arr.facts<symmetry = [as]>>

func.func @slice_of_a_collector(%a: !a, %i: !i) {
  // expected-error @+1 {{expected axis 0 of operand #0 to have a subtype of 'sequencer', but got 'collector'; write 'arr.downgrade' before it}}
  %r = arr.select %a[%i] : (!a, !i) -> tensor<4xf32>
  return
}

// -----

!a = tensor<4xf32, #arr.facts<access = [sequencer]>>
!i = tensor<4xindex, #arr.facts<access = [sequencer]>>

func.func @gather_from_a_sequencer(%a: !a, %i: !i) {
  // expected-error @+1 {{expected axis 0 of operand #0 to have a subtype of 'director', but got 'sequencer'; write 'arr.downgrade' before it}}
  %r = arr.select %a[%i] : (!a, !i) -> tensor<4xf32>
  return
}

// -----

!i = tensor<4xindex, #arr.facts<access = [collector]>>

func.func @select_by_two_collectors(%a: tensor<4x4xf32>, %i: !i, %j: !i) {
  // expected-error @+1 {{expected axis 0 of operand #2 to be aligned with 'collector', but got 'collector'; a collector has no order, so write 'arr.downgrade' to a sequencer before it}}
  %r = arr.select %a[%i, %j] : (tensor<4x4xf32>, !i, !i) -> tensor<4xf32>
  return
}

// -----

!a = tensor<4xf32, #arr.facts<access = [sequencer]>>
!b = tensor<4xf32, #arr.facts<access = [collector]>>

func.func @concatenate_a_senior_axis(%a: !a, %b: !b) {
  // expected-error @+1 {{expected axis 0 of operand #1 to have a subtype of 'sequencer', but got 'collector'; write 'arr.downgrade' before it}}
  %r = arr.concatenate %a, %b along 0 : (!a, !b) -> tensor<8xf32>
  return
}

// -----

!a = tensor<4xf32, #arr.facts<access = [director]>>
!r = tensor<8xf32, #arr.facts<access = [director]>>

func.func @concatenate_to_a_director(%a: !a) {
  // expected-error @+1 {{expected axis 0 of result #0 to have a supertype of 'sequencer', but got 'director'; write 'arr.downgrade' after it}}
  %r = arr.concatenate %a, %a along 0 : (!a, !a) -> !r
  return
}

// -----

!a = tensor<4x4xf32, #arr.facts<access = [sequencer, collector]>>

func.func @concatenate_beside_collectors(%a: !a, %b: !a) {
  // expected-error @+1 {{expected axis 1 of operand #1 to be aligned with 'collector', but got 'collector'; a collector has no order, so write 'arr.downgrade' to a sequencer before it}}
  %r = arr.concatenate %a, %b along 0 : (!a, !a) -> tensor<8x4xf32>
  return
}

// -----

!a = tensor<4xf32, #arr.facts<access = [locator]>>
!r = tensor<4xf32, #arr.facts<access = [director]>>

func.func @upgrade_to_a_junior_type(%a: !a) {
  // expected-error @+1 {{expected a supertype of <access = [locator]>, but got <access = [director]>; write 'arr.downgrade'}}
  %r = arr.upgrade %a : !a -> !r
  return
}
