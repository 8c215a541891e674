// RUN: arr-opt %s --split-input-file --verify-diagnostics

// expected-error @+1 {{'func.func' op has 'arr.entyr', which is no attribute of the arr dialect}}
func.func private @f() attributes {arr.entyr}

// -----

// expected-error @+1 {{'func.func' op in 'arr.rare': expected it only on scf.if}}
func.func private @f() attributes {arr.rare}

// -----

// expected-error @+1 {{in 'arr.entry': expected no value, but got false}}
func.func private @f() attributes {arr.entry = false}

// -----

// expected-error @+1 {{in 'arr.mapped': expected a type or a dictionary, but got 1 : i64}}
module attributes {arr.mapped = 1} {}

// -----

// expected-error @+1 {{in 'arr.settings': option 'fp': expected one of strict, contract, fast, but got 'loose'}}
module attributes {arr.settings = {fp = "loose"}} {}

// -----

func.func @f(%a: tensor<4xf32>, %i: index) {
  // expected-error @+1 {{'arr.dim' op in 'arr.gathered': expected it only on arr.extract}}
  %n = arr.dim %a, 0 {arr.gathered} : tensor<4xf32>
  return
}

// -----

func.func @f(%a: tensor<4xf32>, %i: index) {
  // expected-error @+1 {{in 'arr.prefetch': expected 0 to 4096 bytes, but got 1000000000000}}
  %x = arr.load %a[%i] {arr.prefetch = 1000000000000} : tensor<4xf32>, index -> f32
  return
}
