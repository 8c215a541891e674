// The flags that choose the form of the output.

// RUN: arr-opt %s | FileCheck %s --check-prefix=PLAIN --implicit-check-not=loc
// PLAIN: arr.dim %{{.*}}, 0 : tensor<?xf32>

// RUN: arr-opt %s --mlir-print-op-generic | FileCheck %s --check-prefix=GENERIC
// GENERIC: "arr.dim"(%{{.*}}) <{axis = 0 : i64}> : (tensor<?xf32>) -> index

// RUN: arr-opt %s --mlir-print-debuginfo | FileCheck %s --check-prefix=ALIAS
// ALIAS: arr.dim {{.*}} loc(#[[PLACE:.*]])
// ALIAS: #[[PLACE]] = loc("model.py":3:7)

// RUN: arr-opt %s --mlir-print-debuginfo --mlir-print-local-scope | FileCheck %s --check-prefix=LOCAL
// LOCAL: arr.dim {{.*}} loc("model.py":3:7)

// RUN: arr-opt %s --emit-bytecode -o %t
// RUN: head -c 4 %t | od -An -tx1 | FileCheck %s --check-prefix=MAGIC
// RUN: arr-opt %t --mlir-print-debuginfo | FileCheck %s --check-prefix=ALIAS
// MAGIC: 4d 4c ef 52

func.func @length(%a: tensor<?xf32>) -> index {
  %n = arr.dim %a, 0 : tensor<?xf32> loc("model.py":3:7)
  return %n : index
}
