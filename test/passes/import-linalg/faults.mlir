// What upstream leaves undefined is an error at the op's own place.

// RUN: arr-agree %s --native --threads 1
// RUN: not sh -c 'for entry in unequal past_the_end asserted; do arr-run %s --entry $entry --input 3; done' 2>&1 \
// RUN:   | FileCheck %s

func.func @unequal(%n: index {test.extents}) -> tensor<?xf32> attributes {test.faults} {
  %a = tensor.empty(%n) : tensor<?xf32>
  %b = tensor.empty() : tensor<5xf32>
  // CHECK: faults.mlir:[[@LINE+1]]:8: error: expected extent 5, but got 3
  %0 = linalg.add ins(%a, %b : tensor<?xf32>, tensor<5xf32>) outs(%a : tensor<?xf32>) -> tensor<?xf32>
  return %0 : tensor<?xf32>
}

func.func @past_the_end(%at: index {test.extents = [0, 3]}) -> tensor<2xi8> attributes {test.faults} {
  %a = arith.constant dense<[1, 2, 3, 4]> : tensor<4xi8>
  // CHECK-NEXT: faults.mlir:[[@LINE+1]]:8: error: index 4 is out of range for extent 4
  %0 = tensor.extract_slice %a[%at] [2] [1] : tensor<4xi8> to tensor<2xi8>
  return %0 : tensor<2xi8>
}

func.func @asserted(%n: index {test.extents}) -> index attributes {test.faults} {
  %one = arith.constant 1 : index
  %is_one = arith.cmpi eq, %n, %one : index
  // CHECK-NEXT: faults.mlir:[[@LINE+1]]:3: error: mismatched size for broadcast
  cf.assert %is_one, "mismatched size for broadcast"
  return %n : index
}
