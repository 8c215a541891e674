// Schedules, and what the passes that follow them hand each other. Never edit this file.

module attributes {arr.machine = {cores = 2 : i64, cpu = "x86-64-v3", l2_bytes = 524288 : i64}} {
  func.func private @copy() attributes {arr.template = "main"}
  func.func @main(%a: tensor<?x8xf32> {arr.typical = array<i64: 100, 8>}, %n: index, %x: f32, %cycles: f64) {
    %0 = arr.generate (%i < 64 jam 2, %j < 64 lanes 8) -> tensor<64x64xf32>
        schedule <order = [1, 0], tasks = [32, 0], tiles = [[8, 16]], pack = true, prefetch = 4096, cycles = 1.5> {
      %1 = arr.fold commutative (%k < %n, %l < 3) from (%x : f32) schedule <unroll = [1, 3], block = 16> {
        arr.yield %x : f32
      } combine (%s: f32, %t: f32) {
        arr.yield %t : f32
      }
      arr.yield %1 : f32
    }
    %2 = arr.fold commutative (%k < %n) from (%x : f32) schedule <split = 1024> {
      arr.yield %x : f32
    } combine (%s: f32, %t: f32) {
      arr.yield %t : f32
    }
    scf.for %t = %n to %n step %n {
      %3 = arith.cmpi slt, %t, %n {arr.likely = -1 : i64} : index
      scf.if %3 {
      } {arr.speculatable}
    } {arr.schedule = #arr.schedule<overlap = [16], steps = 4>}
    arr.profile "a kernel" (%cycles, %cycles)
    return
  }
}
