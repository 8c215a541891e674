// Rare forms, against answers worked out by hand.

// RUN: arr-run %s --interpret | FileCheck %s --match-full-lines
// RUN: arr-run %s | FileCheck %s --match-full-lines

func.func @main() -> (tensor<2xi32>, tensor<2xi32>, tensor<4xi32>, tensor<2x3xindex>) {
  %a = arith.constant dense<[3, 4]> : tensor<2xi32>

  // Two shared outputs start as one array, and only the second is written.
  // CHECK:      [3 4]
  // CHECK-NEXT: [9 4]
  %nine = arith.constant dense<9> : tensor<1xi32>
  %shared:2 = scf.forall () in () shared_outs(%x = %a, %y = %a) -> (tensor<2xi32>, tensor<2xi32>) {
    scf.forall.in_parallel {
      tensor.parallel_insert_slice %nine into %y[0] [1] [1] : tensor<1xi32> into tensor<2xi32>
    }
  }

  // The body of a pad would fault where the source lies: by a read out of range, and by a division by zero.
  // CHECK-NEXT: [7 8 3 4]
  %margin = arith.constant dense<[7, 8]> : tensor<2xi32>
  %read = tensor.pad %a low[2] high[0] {
  ^bb0(%i: index):
    %x = tensor.extract %margin[%i] : tensor<2xi32>
    tensor.yield %x : i32
  } : tensor<2xi32> to tensor<4xi32>

  // CHECK-NEXT{LITERAL}: [[ 5 12 6]
  // CHECK-NEXT{LITERAL}: [12 6 4]]
  %corner = arith.constant dense<5> : tensor<1x1xindex>
  %twelve = arith.constant 12 : index
  %divided = tensor.pad %corner low[0, 0] high[1, 2] {
  ^bb0(%i: index, %j: index):
    %distance = arith.addi %i, %j : index
    %x = arith.divui %twelve, %distance : index
    tensor.yield %x : index
  } : tensor<1x1xindex> to tensor<2x3xindex>

  return %shared#0, %shared#1, %read, %divided : tensor<2xi32>, tensor<2xi32>, tensor<4xi32>, tensor<2x3xindex>
}
