// A name that would be cut short is refused, since two such names could pass for one.

// RUN: arr-opt %s --arr-configure --split-input-file --verify-diagnostics | FileCheck %s

// CHECK: func.func private @"gr\C3\B6\C3\9Fe \22a\22\0A"()
func.func private @"größe \"a\"\n"()

// -----

// expected-error @+1 {{'func.func' op expected a name in UTF-8 with no NUL, but got "f\xfe"}}
func.func private @"f\FE"()

// -----

// expected-error @+1 {{'func.func' op expected a name in UTF-8 with no NUL, but got "f\x00g"}}
func.func private @"f\00g"()
