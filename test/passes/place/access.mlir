// Access types decide formats, and the axes of an alignment space are placed together.

// RUN: arr-opt %s --arr-configure=grid=2x2 --arr-pin-mappings --arr-infer-symmetry --arr-fuse --arr-place \
// RUN:   --mlir-print-local-scope | FileCheck %s

// CHECK-LABEL: func.func @formats(
// CHECK-SAME:    tensor<8xf32, #arr.facts<mapping = <[block on 0]>>>,
// CHECK-SAME:    tensor<8xf32, #arr.facts<mapping = <[cyclic on 0]>>>,
// CHECK-SAME:    tensor<8xf32, #arr.facts<mapping = <[sequential], within cyclic on 0, within cyclic on 1>>>,
// CHECK-SAME:    tensor<8x8xf32, #arr.facts<mapping = <[sequential, block on 0]>>>,
// CHECK-SAME:    tensor<9000000xf32>)
func.func @formats(%sequencer: tensor<8xf32, #arr.facts<access = [sequencer]>>,
                   %collector: tensor<8xf32, #arr.facts<access = [collector]>>,
                   %locator: tensor<8xf32, #arr.facts<access = [locator]>>,
                   %mixed: tensor<8x8xf32, #arr.facts<access = [replicator, director]>>,
                   %replicator: tensor<9000000xf32, #arr.facts<access = [replicator]>>) {
  return
}

// CHECK-LABEL: func.func @atmosphere(
// CHECK-SAME:    tensor<8x6xf32, #arr.facts<mapping = <[block on 0, block on 1]>>>,
// CHECK-SAME:    tensor<5xf32, #arr.facts<mapping = <[block on 1 of 6]>>>,
// CHECK-SAME:    tensor<4x6x8xf32, #arr.facts<mapping = <[sequential, block on 1, block on 0]>>>)
func.func @atmosphere(%elevation: tensor<8x6xf32, #arr.facts<access = [sequencer in atmo.1, sequencer in atmo.2]>>,
                      %winter: tensor<5xf32, #arr.facts<access = [sequencer in atmo.2]>>,
                      %temperature: tensor<4x6x8xf32, #arr.facts<access = [director in atmo.3, sequencer in atmo.2, sequencer in atmo.1]>>) {
  return
}
