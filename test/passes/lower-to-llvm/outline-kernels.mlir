// `../kernels` compares the values.

// RUN: arr-opt %s --arr-outline-kernels | FileCheck %s
// RUN: arr-opt %s --arr-outline-kernels --arr-bufferize | FileCheck %s --check-prefix=LOWERED
// RUN: %{expect-status} 1 arr-opt %s --arr-bufferize 2>&1 | grep 'run --arr-outline-kernels first'

// The caller allocates. The kernel has its own constants and index arithmetic, and knows the range of what it is given.
// CHECK:      func.func private @shifted.kernel_[[#@LINE+27]](
// CHECK-SAME:     %[[A:.*]]: tensor<?xf32>, %[[T:.*]]: index, %[[OUT:.*]]: memref<?xf32>) attributes {arr.kernel}
// CHECK:        %[[N:.*]] = arr.dim %[[A]], 0
// CHECK:        %[[LOW:.*]] = arith.maxsi %[[T]], %c0
// CHECK:        %[[CLAMPED:.*]] = arith.minsi %[[LOW]], %c9
// CHECK:        %[[START:.*]] = arith.muli %[[CLAMPED]],
// CHECK:        scf.for %{{.*}} to %[[N]]
// CHECK-NEXT:     arr.load %[[A]][%[[START]]]
// CHECK:      func.func @shifted(
// CHECK:        arr.build ({{.*}}) -> tensor<?xf32> with (%[[BUFFER:.*]]: memref<?xf32>)
// CHECK-NEXT:     func.call @shifted.kernel_{{.*}}, %[[BUFFER]])

// It borrows the array, as an address and an extent.
// LOWERED-LABEL: func.func private @arr.shifted.kernel_
// LOWERED-SAME:    (%arg0: !llvm.ptr, %arg1: !llvm.ptr {llvm.noalias}, %arg2: index, %arg3: index, %arg4: !llvm.ptr {llvm.noalias}) -> i1
// LOWERED-SAME:    "noinline"
// LOWERED-NOT:     call
// LOWERED:       func.func private
func.func @shifted(%first: tensor<?xf32>) -> tensor<?xf32> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %c10 = arith.constant 10 : index
  %last = scf.for %t = %c0 to %c10 step %c1 iter_args(%a = %first) -> tensor<?xf32> {
    %n = arr.dim %a, 0 : tensor<?xf32>
    %start = arith.muli %t, %c2 : index

    %r = arr.kernel -> tensor<?xf32> with () {
      %b = arr.build (%n) -> tensor<?xf32> with (%out: memref<?xf32>) {
        scf.for %i = %c0 to %n step %c1 {
          %x = arr.load %a[%start] : tensor<?xf32>, index -> f32
          arr.store %x, %out[%i] : f32, memref<?xf32>, index
        }
        arr.yield
      }
      arr.yield %b : tensor<?xf32>
    }
    scf.yield %r : tensor<?xf32>
  }
  return %last : tensor<?xf32>
}

// The source is read before it is updated, so the kernel owns it, and nothing is copied.
// CHECK:         func.func private @swap.kernel_{{.*}}(%[[A:.*]]: tensor<8xf32>) -> tensor<8xf32>
// CHECK:           arr.load %[[A]]
// CHECK:           arr.build from %[[A]]
// LOWERED-LABEL: func.func private @arr.swap.kernel_
// LOWERED-NOT:     noalias
// LOWERED-NOT:     arr_retain
// LOWERED:       func.func @arr_entry_swap
func.func @swap(%a: tensor<8xf32>) -> tensor<8xf32> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %r = arr.kernel -> tensor<8xf32> with () {
    %x = arr.load %a[%c0] : tensor<8xf32>, index -> f32
    %b = arr.build from %a : tensor<8xf32> -> tensor<8xf32> with (%out: memref<?xf32>) {
      arr.store %x, %out[%c1] : f32, memref<?xf32>, index
      arr.yield
    }
    arr.yield %b : tensor<8xf32>
  }
  return %r : tensor<8xf32>
}

// An extent of the source does not make the kernel hold it.
// CHECK:         func.func private @mark.kernel_{{.*}}(%{{.*}}: index, %{{.*}}: memref<?xindex>) attributes
// LOWERED-LABEL: func.func private @arr.mark(
// LOWERED-NOT:     arr_retain
// LOWERED:       func.func @arr_entry_mark
func.func @mark(%a: tensor<?xindex>) -> tensor<?xindex> {
  %c0 = arith.constant 0 : index
  %r = arr.kernel -> tensor<?xindex> with () {
    %b = arr.build from %a : tensor<?xindex> -> tensor<?xindex> with (%out: memref<?xindex>) {
      %n = arr.dim %a, 0 : tensor<?xindex>
      arr.store %n, %out[%c0] : index, memref<?xindex>, index
      arr.yield
    }
    arr.yield %b : tensor<?xindex>
  }
  return %r : tensor<?xindex>
}
