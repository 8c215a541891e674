// RUN: arr-opt %s --arr-configure='fp=strict cpu=x86-64-v4' --arr-apply-float-mode | FileCheck %s --check-prefix=STRICT
// RUN: arr-opt %s --arr-configure='fp=fast cpu=x86-64-v4' --arr-apply-float-mode > %t
// RUN: FileCheck %s --check-prefix=FAST < %t

// The freedom is spent, so a second run gives none to the estimate, which relies on NaN.
// RUN: arr-opt %t --arr-apply-float-mode | diff %t -

// FAST: fp = "strict"

// STRICT-LABEL: @ours
// STRICT-NEXT:    arith.addf %{{.*}}, %{{.*}} fastmath<nnan> :
// STRICT-NEXT:    math.rsqrt %{{[0-9]+}} :
// FAST-LABEL:   @ours
// FAST-NEXT:      arith.addf %{{.*}}, %{{.*}} fastmath<reassoc,nnan,nsz,contract> :
// FAST-NOT:       fastmath
// FAST:           rsqrt14.ps
// FAST-NOT:       fastmath
// FAST:           return
func.func private @ours(%x: vector<16xf32>) -> vector<16xf32> attributes {arr.entry} {
  %s = arith.addf %x, %x fastmath<nnan,afn> : vector<16xf32>
  %r = math.rsqrt %s : vector<16xf32>
  return %r : vector<16xf32>
}

// FAST-LABEL: @hosts
// FAST-NEXT:    arith.addf %arg0, %arg0 : f32
func.func @hosts(%x: f32) -> f32 {
  %s = arith.addf %x, %x : f32
  return %s : f32
}
