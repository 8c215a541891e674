// RUN: arr-opt %s --split-input-file --verify-diagnostics --arr-configure=grid=4 --arr-place --arr-partition

// RUN: not arr-opt %s --arr-place=strategy=best 2>&1 | FileCheck %s
// CHECK: error: option 'strategy': expected favoured or cost, but got 'best'
// RUN: not arr-opt %s --arr-place=report=yes 2>&1 | FileCheck %s --check-prefix=FLAG
// FLAG: error: option 'report': expected true or false, but got 'yes'
// RUN: not arr-opt %s --arr-configure=grid=auto:4 --arr-partition 2>&1 | FileCheck %s --check-prefix=ORDER
// ORDER: error: expected a grid's shape, but got auto:4: run --arr-place first

// expected-error @+1 {{expected a grid with dimension 1 for 'block on 1', but got 4}}
func.func @lacking(%a: tensor<8xf32, #arr.facts<mapping = <[block on 1]>>>) {
  return
}

// -----

func.func @constant() {
  // expected-error @+1 {{expected a constant with no mapping; write 'arr.distribute' after it}}
  %a = arith.constant dense<1.0> : tensor<8xf32, #arr.facts<mapping = <[block on 0]>>>
  return
}
