// The joint alignment space atmo = (s, s, d), from section 5 of Shafarenko's paper, whose axes count from 1.

// RUN: arr-opt %s --arr-infer-symmetry | FileCheck %s
// RUN: arr-agree %s --passes arr-infer-symmetry --passes arr-infer-symmetry,arr-fuse --native --extents 0,1,5

!elevation = tensor<?x?xf32, #arr.facts<access = [sequencer in atmo.1, sequencer in atmo.2]>>
!winter = tensor<?xf32, #arr.facts<access = [sequencer in atmo.2]>>
!temperature = tensor<?x?x?xf32, #arr.facts<access = [sequencer in atmo.1, sequencer in atmo.2, director in atmo.3]>>
!gravity = tensor<?xf32, #arr.facts<access = [director in atmo.3]>>

// CHECK-LABEL: func.func @atmo(
// CHECK: arr.orient {{.*}} -> {{.*}} access = [sequencer in atmo.1, sequencer in atmo.2, replicator]>>
// CHECK: arr.orient {{.*}} -> {{.*}} access = [replicator, sequencer in atmo.2, replicator]>>
// CHECK: arr.orient {{.*}} -> {{.*}} access = [replicator, replicator, director in atmo.3]>>
// CHECK: %[[R:.+]] = arr.map {{.*}} -> {{.*}}<access = [sequencer in atmo.1, sequencer in atmo.2, director in atmo.3]>> {
// CHECK: return %[[R]]
func.func @atmo(%elevation: !elevation, %winter: !winter, %temperature: !temperature, %gravity: !gravity)
    -> !temperature {
  %e = arr.orient %elevation [1, 1, 0] : !elevation -> tensor<?x?x?xf32>
  %w = arr.orient %winter [0, 1, 0] : !winter -> tensor<?x?x?xf32>
  %g = arr.orient %gravity [0, 0, 1] : !gravity -> tensor<?x?x?xf32>
  %r = arr.map (%a = %e : tensor<?x?x?xf32>, %b = %w : tensor<?x?x?xf32>, %c = %temperature : !temperature,
                %d = %g : tensor<?x?x?xf32>) -> !temperature {
    %ab = arith.mulf %a, %b : f32
    %cd = arith.mulf %c, %d : f32
    %sum = arith.subf %cd, %ab : f32
    arr.yield %sum : f32
  }
  return %r : !temperature
}
