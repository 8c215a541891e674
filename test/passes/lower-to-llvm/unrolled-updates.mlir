// Updates in place that differ only in the rows that they read and write, as an unrolled loop leaves them, share one function.

// RUN: arr-opt %s --arr-pipeline | FileCheck %s
// RUN: arr-agree %s --native --fp contract

// CHECK: llvm.func internal @arr.main.kernel_
// CHECK-NOT: llvm.func internal @arr.main.kernel_
func.func @main(%x0: tensor<13x32xf32>) -> tensor<13x32xf32> {
  %a1 = tensor.extract_slice %x0[1, 0] [1, 32] [1, 1] : tensor<13x32xf32> to tensor<32xf32>
  %b1 = math.sin %a1 : tensor<32xf32>
  %x1 = tensor.insert_slice %b1 into %x0[2, 0] [1, 32] [1, 1] : tensor<32xf32> into tensor<13x32xf32>
  %a2 = tensor.extract_slice %x1[2, 0] [1, 32] [1, 1] : tensor<13x32xf32> to tensor<32xf32>
  %b2 = math.sin %a2 : tensor<32xf32>
  %x2 = tensor.insert_slice %b2 into %x1[3, 0] [1, 32] [1, 1] : tensor<32xf32> into tensor<13x32xf32>
  %a3 = tensor.extract_slice %x2[3, 0] [1, 32] [1, 1] : tensor<13x32xf32> to tensor<32xf32>
  %b3 = math.sin %a3 : tensor<32xf32>
  %x3 = tensor.insert_slice %b3 into %x2[4, 0] [1, 32] [1, 1] : tensor<32xf32> into tensor<13x32xf32>
  %a4 = tensor.extract_slice %x3[4, 0] [1, 32] [1, 1] : tensor<13x32xf32> to tensor<32xf32>
  %b4 = math.sin %a4 : tensor<32xf32>
  %x4 = tensor.insert_slice %b4 into %x3[5, 0] [1, 32] [1, 1] : tensor<32xf32> into tensor<13x32xf32>
  %a5 = tensor.extract_slice %x4[5, 0] [1, 32] [1, 1] : tensor<13x32xf32> to tensor<32xf32>
  %b5 = math.sin %a5 : tensor<32xf32>
  %x5 = tensor.insert_slice %b5 into %x4[6, 0] [1, 32] [1, 1] : tensor<32xf32> into tensor<13x32xf32>
  %a6 = tensor.extract_slice %x5[6, 0] [1, 32] [1, 1] : tensor<13x32xf32> to tensor<32xf32>
  %b6 = math.sin %a6 : tensor<32xf32>
  %x6 = tensor.insert_slice %b6 into %x5[7, 0] [1, 32] [1, 1] : tensor<32xf32> into tensor<13x32xf32>
  %a7 = tensor.extract_slice %x6[7, 0] [1, 32] [1, 1] : tensor<13x32xf32> to tensor<32xf32>
  %b7 = math.sin %a7 : tensor<32xf32>
  %x7 = tensor.insert_slice %b7 into %x6[8, 0] [1, 32] [1, 1] : tensor<32xf32> into tensor<13x32xf32>
  %a8 = tensor.extract_slice %x7[8, 0] [1, 32] [1, 1] : tensor<13x32xf32> to tensor<32xf32>
  %b8 = math.sin %a8 : tensor<32xf32>
  %x8 = tensor.insert_slice %b8 into %x7[9, 0] [1, 32] [1, 1] : tensor<32xf32> into tensor<13x32xf32>
  %a9 = tensor.extract_slice %x8[9, 0] [1, 32] [1, 1] : tensor<13x32xf32> to tensor<32xf32>
  %b9 = math.sin %a9 : tensor<32xf32>
  %x9 = tensor.insert_slice %b9 into %x8[10, 0] [1, 32] [1, 1] : tensor<32xf32> into tensor<13x32xf32>
  %a10 = tensor.extract_slice %x9[10, 0] [1, 32] [1, 1] : tensor<13x32xf32> to tensor<32xf32>
  %b10 = math.sin %a10 : tensor<32xf32>
  %x10 = tensor.insert_slice %b10 into %x9[11, 0] [1, 32] [1, 1] : tensor<32xf32> into tensor<13x32xf32>
  return %x10 : tensor<13x32xf32>
}
