// Settings that the module has already.

// RUN: arr-opt %s --arr-configure=fp=contract --split-input-file --verify-diagnostics | FileCheck %s

// An option replaces its own setting, and keeps the others.
// CHECK: module @kept attributes {arr.machine = {{.+}}, arr.settings = {unchecked = "true"}, other.note} {
module @kept attributes {arr.settings = {fp = "fast", unchecked = true}, other.note} {}

// -----

// CHECK: module @emptied attributes {arr.machine = {{[^}]+}}}} {
module @emptied attributes {arr.settings = {fp = "fast"}} {}

// -----

// expected-error @+1 {{in 'arr.settings': option 'fp': expected one of strict, contract, fast, but got 'loose'}}
module attributes {arr.settings = {fp = "loose"}} {}

// -----

// expected-error @+1 {{in 'arr.settings': option 'fpp': expected one of fp, cpu, unchecked, remarks, brief, profile, disable, grid}}
module attributes {arr.settings = {fpp = "strict"}} {}

// -----

// expected-error @+1 {{in 'arr.settings': expected a dictionary, but got "strict"}}
module attributes {arr.settings = "strict"} {}
