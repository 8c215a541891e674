// Pass flags run in their order, upstream's among ours, with one dash or two.

// RUN: arr-opt %s --arr-configure=fp=fast --cse --arr-configure=fp=strict | FileCheck %s
// RUN: arr-opt -arr-configure=fp=fast -cse -arr-configure=fp=strict %s | FileCheck %s
// RUN: arr-opt %s --pass-pipeline='builtin.module(arr-configure{fp=strict}, func.func(cse))' | FileCheck %s
// RUN: arr-opt %s -p 'builtin.module(arr-configure{fp=strict}, func.func(cse))' | FileCheck %s
// RUN: arr-opt %s --arr-configure=fp=strict --canonicalize='max-iterations=2 top-down' --cse | FileCheck %s

// CHECK:      module attributes {arr.machine = {{.+}}, arr.settings = {fp = "strict"}}
// CHECK-NEXT:   func.func @twice
// CHECK-NEXT:     %[[N:.*]] = arr.dim
// CHECK-NEXT:     return %[[N]], %[[N]]

// RUN: arr-opt %s --cse --arr-configure=fp=fast --dump-pass-pipeline 2>&1 | FileCheck %s --check-prefix=DUMP

// DUMP:      builtin.module(
// DUMP-NEXT:   cse,
// DUMP-NEXT:   arr-configure{{.*}}fp=fast
// DUMP-NEXT: )

// RUN: echo | arr-opt --arr-pipeline=fp=fast --dump-pass-pipeline 2>&1 | FileCheck %s --check-prefix=PIPELINE

// PIPELINE:      builtin.module(
// PIPELINE-NEXT:   arr-configure{{.*}}fp=fast

func.func @twice(%a: tensor<?xf32>) -> (index, index) {
  %n = arr.dim %a, 0 : tensor<?xf32>
  %m = arr.dim %a, 0 : tensor<?xf32>
  return %n, %m : index, index
}
