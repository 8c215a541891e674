// RUN: arr-opt %s --arr-configure=cpu=x86-64-v4 --arr-lower-shuffles | FileCheck %s
// RUN: arr-opt %s --arr-configure=cpu=x86-64-v3 --arr-lower-shuffles | not grep inline_asm

// CHECK:      llvm.inline_asm "valignq $$3, $1, $2, $0", "=v,v,v" %arg0, %arg1
// CHECK-NEXT: vector.shuffle
func.func private @shift(%x: vector<8xf64>, %y: vector<8xf64>) -> (vector<8xf64>, vector<8xf64>)
    attributes {arr.entry} {
  %run = vector.shuffle %x, %y [3, 4, 5, 6, 7, 8, 9, 10] : vector<8xf64>, vector<8xf64>
  %even = vector.shuffle %x, %y [0, 2, 4, 6, 8, 10, 12, 14] : vector<8xf64>, vector<8xf64>
  return %run, %even : vector<8xf64>, vector<8xf64>
}
