// What only inference can find: a binding type that no upgrade reaches.

// RUN: arr-opt %s --arr-infer-symmetry --split-input-file --verify-diagnostics

!bag = tensor<4xf32, #arr.facts<access = [collector]>>

func.func @senior_through_a_plain_type(%a: !bag, %i: index) -> f32 {
  %b = arr.map (%x = %a : !bag) -> tensor<4xf32> { arr.yield %x : f32 }
  // expected-error @+1 {{expected axis 0 of operand #0 to have a subtype of 'director', but got 'collector'; write 'arr.downgrade' before it}}
  %x = arr.extract %b[%i] : tensor<4xf32>
  return %x : f32
}

// -----

!bag = tensor<4xf32, #arr.facts<access = [collector]>>
!row = tensor<4xf32, #arr.facts<access = [sequencer]>>

func.func @senior_to_the_result(%a: !bag) -> !row {
  %b = arr.upgrade %a : !bag -> tensor<4xf32>
  %c = arr.upgrade %b : tensor<4xf32> -> !row
  // expected-error @+1 {{expected operand #0 to have a subtype of <access = [sequencer]>, but got <access = [collector]>; write 'arr.downgrade' before it}}
  return %c : !row
}

// -----

!row = tensor<4xf32, #arr.facts<access = [sequencer]>>

func.func @gather_from_a_sequencer(%a: !row, %i: tensor<4xindex>) -> tensor<4xf32> {
  // expected-error @+1 {{expected axis 0 of operand #0 to have a subtype of 'director', but got 'sequencer'; write 'arr.downgrade' before it}}
  %r = arr.select %a[%i] : (!row, tensor<4xindex>) -> tensor<4xf32>
  return %r : tensor<4xf32>
}

// -----

func.func @space_of_two_types(%a: tensor<4xf32, #arr.facts<access = [sequencer in atmo.1]>>,
    // expected-error @+1 {{expected 'atmo.1' to be a sequencer as before, but got a director}}
    %b: tensor<4xf32, #arr.facts<access = [director in atmo.1]>>) {
  return
}
