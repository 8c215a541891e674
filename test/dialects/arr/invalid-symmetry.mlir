// Each constraint on symmetry types, coercions and polyhedra, broken.

// RUN: arr-opt %s --split-input-file --verify-diagnostics

// expected-error @+1 {{expected 1 'symmetry' entries, one for each axis, but got 2}}
func.func private @f(tensor<4xf32, #arr.facts<symmetry = [ts, ts]>>)

// -----

// expected-error @+1 {{expected 'ts', 'as' or 'ns', but got 'xs'}}
func.func private @f(tensor<4xf32, #arr.facts<symmetry = [xs]>>)

// -----

// expected-error @+1 {{expected integers or Booleans for an 'as' axis, but got f32}}
func.func private @f(tensor<4xf32, #arr.facts<symmetry = [as]>>)

// -----

// expected-error @+1 {{expected facts on an array of i1, i8}}
func.func private @f(tensor<4xf16, #arr.facts<symmetry = [ts]>>)

// -----

// expected-error @+1 {{expected 1 to 8 'parts' of 1 to 8 hyperplanes, but got []}}
func.func private @f(tensor<4xi1, #arr.facts<symmetry = [as]>>)

// -----

// expected-error @+1 {{expected 1 to 8 'parts' of 1 to 8 hyperplanes, but got [9]}}
func.func private @f(tensor<4xi1, #arr.facts<symmetry = [as], parts = [9]>>)

// -----

// expected-error @+1 {{expected 'parts' only on Booleans with an 'as' axis}}
func.func private @f(tensor<4xi8, #arr.facts<symmetry = [as], parts = [1]>>)

// -----

// expected-error @+1 {{expected a 'range' only on integers with a 'ts' or an 'as' axis}}
func.func private @f(tensor<4xi8, #arr.facts<range = [0, 1]>>)

// -----

// expected-error @+1 {{expected a 'range' of two i8 numbers in order, but got [0, 200]}}
func.func private @f(tensor<4xi8, #arr.facts<symmetry = [as], range = [0, 200]>>)

// -----

// expected-error @+1 {{expected one of [replicator, director, sequencer, collector, locator], but got 'janitor'}}
func.func private @f(tensor<4xf32, #arr.facts<access = [janitor]>>)

// -----

// expected-error @+1 {{expected no alignment for a replicator}}
func.func private @f(tensor<4xf32, #arr.facts<access = [replicator in p]>>)

// -----

// expected-error @+1 {{expected 'replicator' on an axis that is 'ts', but got 'director'}}
func.func private @f(tensor<4xf32, #arr.facts<symmetry = [ts], access = [director]>>)

// -----

!a = tensor<4xi32, #arr.facts<symmetry = [as]>>

func.func @map(%a: !a) {
  // expected-error @+1 {{expected result #0 to have a supertype of <symmetry = [ns]>, but got <symmetry = [as]>; write 'arr.downgrade' after it}}
  %r = arr.map (%x = %a : !a) -> !a {
    %y = arith.muli %x, %x : i32
    arr.yield %y : i32
  }
  return
}

// -----

!r = tensor<4x4xindex, #arr.facts<symmetry = [as, as]>>

func.func @jointly_affine() {
  // expected-error @+1 {{expected result #0 to have a supertype of <symmetry = [ns, as], range = [0, 9]>, but got <symmetry = [as, as]>; write 'arr.downgrade' after it}}
  %r = arr.generate (%i < 4, %j < 4) -> !r {
    %p = arith.muli %i, %j : index
    arr.yield %p : index
  }
  return
}

// -----

!r = tensor<4xf32, #arr.facts<symmetry = [ts]>>

func.func @juxtapose(%a: tensor<4xf32>) {
  // expected-error @+1 {{expected result #0 to have a supertype of <symmetry = [ns]>, but got <symmetry = [ts]>; write 'arr.downgrade' after it}}
  %r = arr.juxtapose %a : (tensor<4xf32>) -> !r
  return
}

// -----

!a = tensor<4xi32, #arr.facts<symmetry = [as]>>

func.func @select(%a: !a, %i: tensor<4xi32>) {
  // expected-error @+1 {{expected result #0 to have a supertype of <symmetry = [ns]>, but got <symmetry = [as]>; write 'arr.downgrade' after it}}
  %r = arr.select %a[%i] : (!a, tensor<4xi32>) -> !a
  return
}

// -----

!a = tensor<4xf32, #arr.facts<symmetry = [ts]>>
!r = tensor<8xf32, #arr.facts<symmetry = [ts]>>

func.func @concatenate(%a: !a) {
  // expected-error @+1 {{expected result #0 to have a supertype of <symmetry = [ns]>, but got <symmetry = [ts]>; write 'arr.downgrade' after it}}
  %r = arr.concatenate %a, %a along 0 : (!a, !a) -> !r
  return
}

// -----

!r = tensor<4xindex, #arr.facts<symmetry = [as], range = [0, 2]>>

func.func @range() {
  // expected-error @+1 {{expected result #0 to have a supertype of <symmetry = [as], range = [0, 3]>, but got <symmetry = [as], range = [0, 2]>; write 'arr.downgrade' after it}}
  %r = arr.generate (%i < 4) -> !r { arr.yield %i : index }
  return
}

// -----

!r = tensor<4xi1, #arr.facts<symmetry = [as], parts = [1]>>

func.func @parts(%k: index) {
  // expected-error @+1 {{expected result #0 to have a supertype of <symmetry = [as], parts = [2]>, but got <symmetry = [as], parts = [1]>; write 'arr.downgrade' after it}}
  %r = arr.generate (%i < 4) -> !r {
    %on = arith.cmpi eq, %i, %k : index
    arr.yield %on : i1
  }
  return
}

// -----

!r = tensor<4xf32, #arr.facts<symmetry = [ts]>>

func.func @upgrade_to_a_subtype(%a: tensor<4xf32>) {
  // expected-error @+1 {{expected a supertype of <symmetry = [ns]>, but got <symmetry = [ts]>; write 'arr.downgrade'}}
  %r = arr.upgrade %a : tensor<4xf32> -> !r
  return
}

// -----

func.func @upgrade_to_another_shape(%a: tensor<4xf32>) {
  // expected-error @+1 {{expected a result of type tensor<4xf32> with any facts, but got tensor<?xf32>}}
  %r = arr.upgrade %a : tensor<4xf32> -> tensor<?xf32>
  return
}

// -----

!r = tensor<4xi1, #arr.facts<symmetry = [as], parts = [1]>>

func.func @downgrade_to_a_polyhedron(%a: tensor<4xi1>) {
  // expected-error @+1 {{hyperplanes cannot be recovered from elements}}
  %r = arr.downgrade %a : tensor<4xi1> -> !r
  return
}

// -----

func.func @replace_too_deep(%a: tensor<4xf32>, %x: f32, %i: index) {
  // expected-error @+1 {{expected at most 1 indices, but got 2}}
  %r = arr.replace %a[%i, %i] with %x : (tensor<4xf32>, f32) -> tensor<4xf32>
  return
}

// -----

func.func @replace_with_another_rank(%a: tensor<4xf32>, %i: index) {
  // expected-error @+1 {{expected a value of rank 0, but got 1}}
  %r = arr.replace %a[%i] with %a : (tensor<4xf32>, tensor<4xf32>) -> tensor<4xf32>
  return
}

// -----

func.func @replace_with_another_element(%a: tensor<4xf32>, %i: index) {
  // expected-error @+1 {{expected a value with element type f32, but got index}}
  %r = arr.replace %a[%i] with %i : (tensor<4xf32>, index) -> tensor<4xf32>
  return
}

// -----

func.func @polyhedron_of_a_vector(%a: tensor<4xi1>) {
  // expected-error @+1 {{expected a table of at least 2 axes, but got tensor<4xi1>}}
  %r = arr.polyhedron %a : tensor<4xi1> -> tensor<i1>
  return
}

// -----

func.func @polyhedron_of_another_shape(%a: tensor<2x2x4xi1>) {
  // expected-error @+1 {{expected result #0 to have type tensor<4xi1>, but got tensor<2xi1>}}
  %r = arr.polyhedron %a : tensor<2x2x4xi1> -> tensor<2xi1>
  return
}
