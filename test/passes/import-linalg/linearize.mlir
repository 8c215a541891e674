// RUN: arr-opt %s --arr-import-linalg | not grep affine
// RUN: arr-agree %s --stock --native
// RUN: arr-run %s --entry apart --input 47 --input 3 | tr '\n' ' ' | grep -x '3 0 2 9 2 '

func.func @apart(%i: index {test.range = [0, 59]}, %n: index {test.range = [3, 7]}) -> (index, index, index, index, index) {
  %bounded:3 = affine.delinearize_index %i into (4, %n, 5) : index, index, index
  %open:2 = affine.delinearize_index %i into (5) : index, index
  return %bounded#0, %bounded#1, %bounded#2, %open#0, %open#1 : index, index, index, index, index
}

func.func @together(%i: index {test.range = [0, 3]}, %j: index {test.range = [0, 2]}, %n: index {test.range = [4, 7]})
    -> (index, index) {
  %bounded = affine.linearize_index [%i, %j, %i] by (4, 3, %n) : index
  %open = affine.linearize_index disjoint [%i, %j] by (%n) : index
  return %bounded, %open : index, index
}
