// A caller passes elements, from which hyperplanes cannot be recovered.

// RUN: arr-opt %s --arr-fuse --verify-diagnostics

// expected-error @+1 {{expected a polyhedron to be made by this module's own skeletons}}
func.func @main(%mask: tensor<4xi1, #arr.facts<symmetry = [as], parts = [1]>>) {
  return
}
