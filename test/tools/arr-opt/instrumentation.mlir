// The flags that watch the passes. They write to standard error.

// DEFINE: %{opt} = arr-opt %s --arr-configure=fp=fast --cse -o /dev/null

// RUN: %{opt} --mlir-print-ir-after-all 2>&1 | FileCheck %s --check-prefixes=AFTER,AFTER-ALL
// RUN: %{opt} --mlir-print-ir-after=arr-configure 2>&1 | FileCheck %s --check-prefix=AFTER --implicit-check-not=CSE
// AFTER:      IR Dump After arr-configure
// AFTER-NEXT: module attributes {arr.machine = {{.+}}, arr.settings = {fp = "fast"}}
// AFTER-ALL:  IR Dump After CSE

// RUN: %{opt} --mlir-print-ir-before-all 2>&1 | FileCheck %s --check-prefixes=BEFORE,BEFORE-ALL
// RUN: %{opt} --mlir-print-ir-before=arr-configure 2>&1 | FileCheck %s --check-prefix=BEFORE --implicit-check-not=CSE
// BEFORE:      IR Dump Before arr-configure
// BEFORE-NEXT: module {
// BEFORE-ALL:  IR Dump Before CSE

// RUN: %{opt} --mlir-timing 2>&1 | FileCheck %s --check-prefix=TIMING
// TIMING: Execution time report
// TIMING: Parser
// TIMING: arr-configure
// TIMING: CSE

// MLIR prints the whole module around a function's pass only on one thread.
// RUN: arr-opt %s -p 'builtin.module(func.func(cse))' --mlir-print-ir-after-all --mlir-print-ir-module-scope \
// RUN:   --mlir-disable-threading -o /dev/null 2>&1 | FileCheck %s --check-prefix=SCOPE
// SCOPE:      IR Dump After CSE (cse) ('func.func' operation: @nothing)
// SCOPE-NEXT: module {

func.func @nothing() {
  return
}
