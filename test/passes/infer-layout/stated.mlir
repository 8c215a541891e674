// A choice that the user wrote stands, an impossible one is an error, and a remark says what is left scalar.

// RUN: arr-opt %s --split-input-file --verify-diagnostics --arr-configure=remarks --arr-infer-layout | FileCheck %s

// CHECK: arr.generate (%{{.+}} < 100 lanes 2, %{{.+}} < 100)
func.func @kept(%x: f32) -> tensor<100x100xf32> {
  // expected-remark @+2 {{result #0 has layout 0}}
  // expected-remark @+1 {{axis 0 in 2 lanes}}
  %a = arr.generate (%i < 100 lanes 2, %j < 100) -> tensor<100x100xf32> {
    arr.yield %x : f32
  }
  return %a : tensor<100x100xf32>
}

// -----

func.func @ordered(%a: tensor<100xf32>, %start: f32) -> f32 {
  // expected-remark-re @+1 {{left scalar: 'arr.fold' at line {{[0-9]+}} must combine its terms in order}}
  %last = arr.fold ordered (%i < 100) from (%start : f32) {
    %x = arr.extract %a[%i] : tensor<100xf32>
    arr.yield %x : f32
  } combine (%state: f32, %x: f32) {
    %next = math.fma %state, %x, %x : f32
    arr.yield %next : f32
  }
  return %last : f32
}

// -----

func.func @ragged(%n: index) -> tensor<?xindex> {
  // expected-error-re @+1 {{cannot run axis 0 in lanes: {{.+}} gives arrays that may differ in shape from lane to lane}}
  %a = arr.generate (%i < %n lanes 4) -> tensor<?xindex> {
    %row = arr.generate (%j < %i) -> tensor<?xindex> {
      arr.yield %j : index
    }
    %length = arr.dim %row, 0 : tensor<?xindex>
    arr.yield %length : index
  }
  return %a : tensor<?xindex>
}

// -----

func.func @twice(%x: f32) -> tensor<8x8xf32> {
  %a = arr.generate (%i < 8 lanes 4) -> tensor<8x8xf32> {
    // expected-error @+1 {{expected one axis with lanes, but a nest around it has them too}}
    %row = arr.generate (%j < 8 lanes 4) -> tensor<8xf32> {
      arr.yield %x : f32
    }
    arr.yield %row : tensor<8xf32>
  }
  return %a : tensor<8x8xf32>
}

// -----

// expected-error @+1 {{cannot run as (idx) in 4 lanes: 'arr.generate'}}
func.func @row(%n: index) -> tensor<?xindex> attributes {arr.typings = [{arguments = ["idx"], width = 4}]} {
  %row = arr.generate (%j < %n) -> tensor<?xindex> {
    arr.yield %j : index
  }
  return %row : tensor<?xindex>
}
