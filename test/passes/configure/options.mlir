// The options become `arr.settings`, which leaves out the defaults.

// RUN: arr-opt %s --arr-configure | FileCheck %s --check-prefix=DEFAULT
// RUN: arr-opt %s --arr-configure='fp=contract cpu=native unchecked=false remarks=false' \
// RUN:   | FileCheck %s --check-prefix=DEFAULT
// DEFAULT: module attributes {arr.machine = {cores = {{.+}}, multiply_bits = {{[0-9]+}} : i64}} {

// RUN: arr-opt %s --arr-configure='fp=strict cpu=znver4 unchecked=true remarks=true disable=fuse,layout' \
// RUN:   | FileCheck %s --check-prefix=ALL
// RUN: arr-opt %s -p 'builtin.module(arr-configure{fp=strict cpu=znver4 unchecked remarks disable=fuse,layout})' \
// RUN:   | FileCheck %s --check-prefix=ALL
// ALL: module attributes {arr.machine = {{.+}}, arr.settings = {cpu = "znver4", disable = "fuse,layout", fp = "strict", remarks = "true", unchecked = "true"}} {

// RUN: arr-opt %s --arr-configure=unchecked | FileCheck %s --check-prefix=BARE
// BARE: module attributes {arr.machine = {{.+}}, arr.settings = {unchecked = "true"}} {

// What `--dump-pass-pipeline` prints means the same when it is read back.
// RUN: arr-opt %s -p 'builtin.module(arr-configure{cpu= disable= fp= remarks= unchecked=})' \
// RUN:   | FileCheck %s --check-prefix=DEFAULT

// RUN: not arr-opt %s --arr-configure=fp=loose 2>&1 | FileCheck %s --check-prefix=FP
// FP: error: option 'fp': expected one of strict, contract, fast, but got 'loose'

// RUN: not arr-opt %s --arr-configure=unchecked=yes 2>&1 | FileCheck %s --check-prefix=FLAG
// FLAG: error: option 'unchecked': expected true or false, but got 'yes'

// RUN: not arr-opt %s --arr-configure=disable=fuse,cse 2>&1 | FileCheck %s --check-prefix=STAGE
// STAGE: error: option 'disable': expected one of symmetry, rewrite, fuse, layout, vectorize, order, {{.+}}, versions, but got 'cse'

module {}
