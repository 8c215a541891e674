// RUN: arr-opt %s --split-input-file --verify-diagnostics

func.func @f(%x: i32, %n: index) {
  // expected-error @+1 {{expected 'order' to name each axis once, but it lacks 0}}
  %r = arr.generate (%i < 8, %j < 8) -> tensor<8x8xi32> schedule <order = [1, 1]> {
    arr.yield %x : i32
  }
  return
}

// -----

func.func @f(%x: i32, %n: index) {
  // expected-error @+1 {{expected 2 'tasks' entries, one for each axis, but got 1}}
  %r = arr.generate (%i < 8, %j < 8) -> tensor<8x8xi32> schedule <tasks = [4]> {
    arr.yield %x : i32
  }
  return
}

// -----

func.func @f(%x: i32, %n: index) {
  // expected-error @+1 {{expected 'tiles' from 0 to}}
  %r = arr.generate (%i < 8, %j < 8) -> tensor<8x8xi32> schedule <tiles = [[4, -1]]> {
    arr.yield %x : i32
  }
  return
}

// -----

func.func @f(%x: i32, %n: index) {
  // expected-error @+1 {{expected no 'pack' without 'lanes'}}
  %r = arr.generate (%i < 8, %j < 8) -> tensor<8x8xi32> schedule <pack = true> {
    arr.yield %x : i32
  }
  return
}

// -----

func.func @f(%x: i32, %n: index) {
  // expected-error @+1 {{expected no 'unroll' outside a reduction}}
  %r = arr.generate (%i < 8, %j < 8) -> tensor<8x8xi32> schedule <unroll = [1, 8]> {
    arr.yield %x : i32
  }
  return
}

// -----

func.func @f(%x: i32, %n: index) {
  // expected-error @+1 {{expected no 'steps' outside a time loop}}
  %r = arr.generate (%i < 8, %j < 8) -> tensor<8x8xi32> schedule <overlap = [4], steps = 2> {
    arr.yield %x : i32
  }
  return
}

// -----

func.func @f(%x: i32, %n: index) {
  // expected-error @+1 {{expected no 'tasks' on a reduction}}
  %r = arr.fold commutative (%i < 8, %j < 8) from (%x : i32) schedule <tasks = [4, 4]> {
    arr.yield %x : i32
  } combine (%s: i32, %t: i32) {
    arr.yield %t : i32
  }
  return
}

// -----

func.func @f(%x: i32, %n: index) {
  // expected-error @+1 {{expected no 'split' on a fold that must keep its order}}
  %r = arr.fold ordered (%i < 8, %j < 8) from (%x : i32) schedule <split = 4> {
    arr.yield %x : i32
  } combine (%s: i32, %t: i32) {
    arr.yield %t : i32
  }
  return
}

// -----

func.func @f(%x: i32, %n: index) {
  // expected-error @+1 {{expected no 'split' beside 'block'}}
  %r = arr.fold commutative (%i < 8, %j < 8) from (%x : i32) schedule <split = 4, block = 2> {
    arr.yield %x : i32
  } combine (%s: i32, %t: i32) {
    arr.yield %t : i32
  }
  return
}

// -----

func.func @f(%x: i32, %n: index) {
  // expected-error @+1 {{expected axis 1 to be unrolled whole, by 8, but got 1}}
  %r = arr.fold commutative (%i < 8, %j < 8) from (%x : i32) schedule <unroll = [2, 1]> {
    arr.yield %x : i32
  } combine (%s: i32, %t: i32) {
    arr.yield %t : i32
  }
  return
}

// -----

func.func @f(%x: i32, %n: index) {
  // expected-error @+1 {{expected a static extent to unroll on axis 0}}
  %r = arr.fold commutative (%i < %n) from (%x : i32) schedule <unroll = [2]> {
    arr.yield %x : i32
  } combine (%s: i32, %t: i32) {
    arr.yield %t : i32
  }
  return
}

// -----

func.func @f(%x: i32, %n: index) {
  // expected-error @+1 {{expected both 'overlap' and 'steps', or neither}}
  scf.for %t = %n to %n step %n {
  } {arr.schedule = #arr.schedule<overlap = [4]>}
  return
}

// -----

func.func @f(%x: i32, %n: index) {
  // expected-error @+1 {{expected no 'order' on a sequential loop}}
  scf.for %t = %n to %n step %n {
  } {arr.schedule = #arr.schedule<order = [0]>}
  return
}

// -----

// expected-error @+1 {{in 'arr.typical' of argument #0: expected an array<i64> of 2 that are not negative}}
func.func private @f(%a: tensor<?x?xf32> {arr.typical = array<i64: 4>})

// -----

// expected-error @+1 {{in 'arr.machine': expected 'cores' to be an integer from 1 to}}
module attributes {arr.machine = {cores = 0}} {}
