// RUN: arr-run %s --entry constants | FileCheck %s --match-full-lines
// RUN: arr-run %s --entry constants --interpret | FileCheck %s --match-full-lines
// RUN: arr-agree %s --each-pass --native

// Rounded quotients of the least index, which cannot be negated. Upstream's folder and lowering give the first one the
// wrong sign, so neither may see it before it is imported.

func.func @quotients(%n: index {test.special}) -> (index, index, index, index) {
  %two = index.constant 2
  %minus_three = index.constant -3
  %0 = index.ceildivs %n, %two
  %1 = index.floordivs %n, %two
  %2 = index.ceildivs %n, %minus_three
  %3 = index.floordivs %n, %minus_three
  return %0, %1, %2, %3 : index, index, index, index
}

// CHECK:      -4611686018427387904
// CHECK-NEXT: -4611686018427387904
// CHECK-NEXT: 3074457345618258603
// CHECK-NEXT: 3074457345618258602
func.func @constants() -> (index, index, index, index) {
  %least = index.constant -9223372036854775808
  %r:4 = func.call @quotients(%least) : (index) -> (index, index, index, index)
  return %r#0, %r#1, %r#2, %r#3 : index, index, index, index
}
