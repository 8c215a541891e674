// RUN: arr-opt %s --split-input-file --verify-diagnostics

// expected-error @+1 {{expected one range on a grid dimension, but got 'block on 0' and 'cyclic on 0'}}
func.func private @f(tensor<8x8xf32, #arr.facts<mapping = <[block on 0, cyclic on 0]>>>)

// -----

// expected-error @+1 {{expected one range on a grid dimension, but got 'block on 0' and 'cyclic on 0 at 1'}}
func.func private @f(tensor<8xf32, #arr.facts<mapping = <[block on 0], within cyclic on 0 at 1>>>)

// -----

// expected-error @+1 {{expected a tensor's mapping as '#arr.facts<mapping = <...>>', but got #arr.mapping<[block on 0]>}}
func.func private @f(tensor<8xf32, #arr.mapping<[block on 0]>>)

// -----

// expected-error @+1 {{expected 2 ranges, one for each axis, but got 1}}
func.func private @f(tensor<8x8xf32, #arr.facts<mapping = <[block on 0]>>>)

// -----

// expected-error @+1 {{expected every process to have an array of rank 0}}
func.func private @f(tensor<f32, #arr.facts<mapping = <[], within cyclic on 0>>>)

// -----

// expected-error @+1 {{expected a grid dimension below 8, but got 8}}
func.func private @f(tensor<8xf32, #arr.facts<mapping = <[block on 8]>>>)

// -----

// expected-error @+1 {{expected a stride other than 0}}
func.func private @f(tensor<8xf32, #arr.facts<mapping = <[cyclic on 0 by 0]>>>)

// -----

// expected-error @+1 {{expected the extent of the template, as 'of N', after 'block on 0 at 1'}}
func.func private @f(tensor<8xf32, #arr.facts<mapping = <[block on 0 at 1]>>>)

// -----

// expected-error @+1 {{expected positions within the template of 'block on 0 by 2 of 14', but got 14}}
func.func private @f(tensor<8xf32, #arr.facts<mapping = <[block on 0 by 2 of 14]>>>)

// -----

// expected-error @+1 {{expected at least 1, but got 0}}
#mapping = #arr.mapping<[cyclic(0) on 0]>

// -----

// expected-error @+1 {{expected 'sequential', 'block' or 'cyclic'}}
#mapping = #arr.mapping<[striped on 0]>

// -----

func.func @f(%a: tensor<?xf32>, %at: tensor<?xindex>, %n: index) {
  // expected-error @+1 {{expected a result of type tensor<?xf32>, but got tensor<4xf32>}}
  %0 = arr.distribute %a to <[block on 0]> : tensor<?xf32> -> tensor<4xf32>
  return
}

// -----

func.func @f(%a: tensor<?xf32>, %at: tensor<?xindex>, %n: index) {
  // expected-error @+1 {{expected a result with the mapping [block on 0], but got [cyclic on 0]}}
  %0 = arr.distribute %a to <[block on 0]> : tensor<?xf32> -> tensor<?xf32, #arr.facts<mapping = <[cyclic on 0]>>>
  return
}

// -----

func.func @f(%a: tensor<?xf32>, %at: tensor<?xindex>, %n: index) {
  // expected-error @+1 {{expected an axis below the rank 1, but got 1}}
  %0:2 = arr.share %n along 1 of <[block on 0]>
  return
}

// -----

func.func @f(%a: tensor<?xf32>, %at: tensor<?xindex>, %n: index) {
  // expected-error @+1 {{expected an axis below the rank 1, but got 2}}
  %0 = arr.owned %n along 2 of <[block on 0]> : tensor<?xindex>
  return
}

// -----

func.func @f(%a: tensor<?xf32>, %at: tensor<?xindex>, %n: index) {
  // expected-error @+1 {{expected 2 bounds, two for each axis, but got 1}}
  %0:2 = arr.fetch %a of (%n) <[block on 0]> for (%n) <[block on 0]> steps [1] bounds (%n) pointwise [0] : tensor<?xf32> -> tensor<?xf32>, index
  return
}

// -----

func.func @f(%a: tensor<?xf32>, %at: tensor<?xindex>, %n: index) {
  // expected-error @+1 {{expected 1 step other than 0 on a pointwise axis, but got 0}}
  %0:2 = arr.fetch %a of (%n) <[block on 0]> for (%n) <[block on 0]> steps [0] bounds (%n, %n) pointwise [1] : tensor<?xf32> -> tensor<?xf32>, index
  return
}

// -----

func.func @f(%a: tensor<?xf32>, %at: tensor<?xindex>, %n: index) {
  // expected-error @+1 {{expected a halo of blocks, and not pointwise}}
  %0:2 = arr.fetch %a of (%n) <[block on 0]> for (%n) <[block on 0]> steps [1] bounds (%n, %n) pointwise [1] halo : tensor<?xf32> -> tensor<?xf32>, index
  return
}

// -----

func.func @f(%a: tensor<?xf32>, %at: tensor<?xindex>, %n: index) {
  // expected-error @+1 {{expected a window of type tensor<?xf32>, but got tensor<?xi8>}}
  %0:2 = arr.fetch %a of (%n) <[block on 0]> for (%n) <[block on 0]> steps [1] bounds (%n, %n) pointwise [0] : tensor<?xf32> -> tensor<?xi8>, index
  return
}

// -----

func.func @f(%a: tensor<?xf32>, %at: tensor<?xindex>, %n: index) {
  // expected-error @+1 {{expected 1 extent, one for each axis, but got 2}}
  %0 = arr.gather %a of (%n, %n) <[block on 0]> at %at : tensor<?xf32>, tensor<?xindex> -> tensor<?xf32>
  return
}

// -----

func.func @f(%a: tensor<?xf32>, %at: tensor<?xindex>, %n: index) {
  // expected-error @+1 {{expected values of type tensor<?xf32>, but got tensor<?xindex>}}
  %0 = arr.scatter %at at %at for (%n) <[block on 0]> into %a of (%n) <[block on 0]> : tensor<?xindex>, tensor<?xindex> -> tensor<?xf32>
  return
}

// -----

func.func @f(%a: tensor<?xf32>, %at: tensor<?xindex>, %n: index) {
  // expected-error @+1 {{expected result #0 to have type tensor<?xindex>, but got tensor<2xindex>}}
  %0 = arr.all_gather %n : index -> tensor<2xindex>
  return
}

// -----

func.func @f(%a: tensor<?xf32>, %at: tensor<?xindex>, %n: index) {
  // expected-error @+1 {{in 'arr.on': expected 1 ranges, one for each axis, but got 0}}
  %0 = arr.update %at (%i < %n) : tensor<?xindex> attributes {arr.on = #arr.mapping<[]>} {
    arr.assign %i at [%i] : index
  }
  return
}

// -----

func.func @f(%a: tensor<?xf32>, %n: index) -> index {
  // expected-error @+1 {{expected the ticket's one use to be an 'arr.wait' in the same block}}
  %0 = arr.fetch %a of (%n) <[block on 0]> for (%n) <[block on 0]> steps [1] bounds (%n, %n) pointwise [0] {arr.deferred} : tensor<?xf32> -> index
  return %0 : index
}

// -----

func.func @f(%n: index) {
  // expected-error @+1 {{expected the ticket of a deferred 'arr.fetch'}}
  %0:2 = arr.wait %n : tensor<?xf32>, index
  return
}

// -----

func.func @f(%a: tensor<?xf32>, %n: index) {
  %0 = arr.fetch %a of (%n) <[block on 0]> for (%n) <[block on 0]> steps [1] bounds (%n, %n) pointwise [0] {arr.deferred} : tensor<?xf32> -> index
  // expected-error @+1 {{expected 2 results, but got 1}}
  %1 = arr.wait %0 : tensor<?xf32>
  return
}

// -----

func.func @f(%a: tensor<?x2xf32>, %to: tensor<?xindex>) {
  // expected-error @+1 {{expected arrays of rank 1, but got 2}}
  %0 = arr.route %a to %to : tensor<?xindex>, tensor<?x2xf32> -> tensor<?xf32>
  return
}
