// A product of three matrices, bracketed the costly way: A B has 10^12 elements. See docs/rewriting.md.

// RUN: arr-opt %s --arr-import-linalg --arr-configure=remarks --arr-rewrite=explain 2>&1 -o /dev/null | FileCheck %s

// CHECK: remark: rewritten: the cost was 1.30e13, and is 4.90e7
// CHECK: remark: rewritten by these rules:
// CHECK-NEXT: t7[i < 1000000, j < 3] = reduce(k < 1000000) add(0, t6[i, j, k])
// CHECK-NEXT:   = {sum-of-products} sum(k < 2, l < 1000000) mul(arg0[i, k], arg1[k, l], arg2[l, j])
// CHECK-NEXT:   = {rebracket} sum(k < 2) mul(arg0[i, k], t10[k, j])
// CHECK-NEXT: t10[i < 2, j < 3] = sum(k < 1000000) mul(arg1[i, k], arg2[k, j])

!a = tensor<1000000x2xi64>
!b = tensor<2x1000000xi64>
!c = tensor<1000000x3xi64>
!square = tensor<1000000x1000000xi64>

func.func @main(%a: !a, %b: !b, %c: !c) -> !c {
  %square = arith.constant dense<0> : !square
  %ab = linalg.matmul ins(%a, %b : !a, !b) outs(%square : !square) -> !square
  %tall = arith.constant dense<0> : !c
  %abc = linalg.matmul ins(%ab, %c : !square, !c) outs(%tall : !c) -> !c
  return %abc : !c
}
