// Schedules that are well formed, but that the code around them or within them rules out.

// RUN: arr-opt %s --split-input-file --verify-diagnostics --arr-schedule
// RUN: arr-opt %s --split-input-file --verify-diagnostics --arr-vectorize

func.func @twice(%a: tensor<9xi32>, %at: tensor<64xindex>, %x: i32) -> tensor<9xi32> {
  // expected-error @+1 {{cannot run its points out of order: it may assign one position twice}}
  %r = arr.update %a (%i < 64) : tensor<9xi32> schedule <tasks = [8]> {
    %p = arr.extract %at[%i] : tensor<64xindex>
    arr.assign %x at [%p] : i32
  }
  return %r : tensor<9xi32>
}

// -----

func.func private @print(index)

func.func @effect(%x: f32) -> tensor<8xf32> {
  // expected-error @+1 {{cannot be jammed: its body has effects}}
  %a = arr.generate (%i < 8 jam 3) -> tensor<8xf32> schedule <> {
    func.call @print(%i) : (index) -> ()
    arr.yield %x : f32
  }
  return %a : tensor<8xf32>
}

// -----

func.func @triangle(%a: tensor<?xi32>, %start: i32) -> tensor<64xi32> {
  %g = arr.generate (%i < 64) -> tensor<64xi32> {
    // expected-error @+1 {{cannot run in blocks}}
    %r = arr.fold commutative (%k < %i) from (%start : i32) schedule <block = 8> {
      %x = arr.extract %a[%k] : tensor<?xi32>
      arr.yield %x : i32
    } combine (%s: i32, %t: i32) {
      %next = arith.addi %s, %t : i32
      arr.yield %next : i32
    }
    arr.yield %r : i32
  }
  return %g : tensor<64xi32>
}

// -----

func.func @tasks_in_lanes(%x: i32) -> tensor<8x64xi32> {
  %g = arr.generate (%i < 8 lanes 8) -> tensor<8x64xi32> {
    // expected-error @+1 {{cannot be cut into tasks or blocks: a nest around it has lanes}}
    %row = arr.generate (%j < 64) -> tensor<64xi32> schedule <tasks = [8]> {
      arr.yield %x : i32
    }
    arr.yield %row : tensor<64xi32>
  }
  return %g : tensor<8x64xi32>
}

// -----

func.func @far(%a: tensor<64xi32>) -> tensor<64xi32> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c63 = arith.constant 63 : index
  // expected-error @+1 {{cannot run in overlapped tiles}}
  %r = scf.for %t = %c0 to %c63 step %c1 iter_args(%old = %a) -> tensor<64xi32> {
    %new = arr.generate (%i < 64) -> tensor<64xi32> {
      %mirror = arith.subi %c63, %i : index
      %x = arr.extract %old[%mirror] : tensor<64xi32>
      arr.yield %x : i32
    }
    scf.yield %new : tensor<64xi32>
  } {arr.schedule = #arr.schedule<overlap = [16], steps = 2>}
  return %r : tensor<64xi32>
}
