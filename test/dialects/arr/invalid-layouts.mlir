// RUN: arr-opt %s --split-input-file --verify-diagnostics

func.func @shape(%a: tensor<?x3xf32>) {
  // expected-error @+1 {{expected a result, facts aside, of type tensor<?x3xf32>, but got tensor<2x3xf32>}}
  %b = arr.relayout %a : tensor<?x3xf32> -> tensor<2x3xf32, #arr.facts<layout = 1>>
  return
}

// -----

// expected-error @+1 {{expected a 'layout' from 0 to the rank 2, but got 3}}
func.func private @f(tensor<?x3xf32, #arr.facts<layout = 3>>)

// -----

// expected-error @+1 {{expected a 'width' only with a 'layout' above 0}}
func.func private @f(tensor<?x3xf32, #arr.facts<layout = 0, width = 4>>)

// -----

// expected-error @+1 {{expected a 'width' that is a power of two up to 1024, but got 12}}
func.func private @f(tensor<?x3xf32, #arr.facts<layout = 1, width = 12>>)

// -----

// expected-error @+1 {{expected a 'layout' only on an array with no 'ts' or 'as' axis}}
func.func private @f(tensor<?x3xf32, #arr.facts<symmetry = [ts, ns], layout = 2>>)

// -----

func.func private @loads_the_dialect(tensor<1xf32, #arr.facts<layout = 0>>)
// expected-error @+1 {{expected a list, but got 3}}
func.func private @f(f32) attributes {arr.typings = 3}

// -----

func.func private @loads_the_dialect(tensor<1xf32, #arr.facts<layout = 0>>)
// expected-error @+1 {{expected 1 'arguments', but got 0}}
func.func private @f(f32) attributes {arr.typings = [{arguments = [], width = 4}]}

// -----

func.func private @loads_the_dialect(tensor<1xf32, #arr.facts<layout = 0>>)
// expected-error @+1 {{expected "idx" only on an index, but got f32}}
func.func private @f(f32) attributes {arr.typings = [{arguments = ["idx"], width = 4}]}

// -----

func.func private @loads_the_dialect(tensor<1xf32, #arr.facts<layout = 0>>)
// expected-error @+1 {{expected "uniform", "idx" or "stacked", but got "wide"}}
func.func private @f(f32) attributes {arr.typings = [{arguments = ["wide"], width = 4}]}

// -----

func.func private @loads_the_dialect(tensor<1xf32, #arr.facts<layout = 0>>)
// expected-error @+1 {{expected at most one "idx", but got 2}}
func.func private @f(index, index) attributes {arr.typings = [{arguments = ["idx", "idx"], width = 4}]}

// -----

func.func private @loads_the_dialect(tensor<1xf32, #arr.facts<layout = 0>>)
// expected-error @+1 {{but got {width = 4 : i64}}
func.func private @f(f32) attributes {arr.typings = [{width = 4}]}
