// A bad command line gives status 2.

// DEFINE: %{refuses} = %{expect-status} 2 arr-opt %s

// RUN: %{refuses} --arr-configur 2>&1 | FileCheck %s --check-prefix=FLAG
// FLAG: Unknown command line argument '--arr-configur'
// FLAG: Did you mean '--arr-configure'?

// RUN: %{refuses} second.mlir 2>&1 | FileCheck %s --check-prefix=INPUTS
// INPUTS: Too many positional arguments

// RUN: %{refuses} -o 2>&1 | FileCheck %s --check-prefix=VALUE
// VALUE: for the -o option: requires a value

// RUN: %{refuses} --pass-pipeline='builtin.module(absent)' 2>&1 | FileCheck %s --check-prefix=PASS
// PASS: 'absent' does not refer to a registered pass or pass pipeline

// RUN: %{refuses} --pass-pipeline=cse 2>&1 | FileCheck %s --check-prefix=ANCHOR
// ANCHOR: error: expected pass pipeline to be wrapped with the anchor operation type

// RUN: %{refuses} --pass-pipeline='builtin.module(cse)' --cse 2>&1 | FileCheck %s --check-prefix=BOTH
// BOTH: error: '-pass-pipeline' option can't be used with individual pass options

// RUN: %{refuses} --arr-configure=speed=11 2>&1 | FileCheck %s --check-prefix=OPTION
// OPTION: error: {{.*}}no such option speed

// RUN: %{refuses} --arr-pipeline=fp=loose 2>&1 | FileCheck %s --check-prefix=SETTING
// SETTING: error: option 'fp': expected one of strict, contract, fast, but got 'loose'

module {}
