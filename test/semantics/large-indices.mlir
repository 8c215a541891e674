// Indices and offsets past 2^31 and 2^32 do not wrap.

// RUN: arr-run %s --entry windows --input 4294967290 | FileCheck %s --check-prefix=WINDOWS
// RUN: arr-run %s --entry windows --input 2147483642 --disable layout | FileCheck %s --check-prefix=HALF
// WINDOWS: 429496733950
// HALF: 214748369150
func.func @windows(%from: index) -> index {
  %zero = arith.constant 0 : index
  %all = arr.generate (%i < 8589934592) -> tensor<8589934592xindex> { arr.yield %i : index }
  %sum = arr.fold commutative (%k < 100) from (%zero : index) {
    %i = arith.addi %from, %k : index
    %x = arr.extract %all[%i] : tensor<8589934592xindex>
    arr.yield %x : index
  } combine (%s: index, %x: index) {
    %next = arith.addi %s, %x : index
    arr.yield %next : index
  }
  return %sum : index
}

// The file has holes, but reading it takes 4 GiB, so `make fuzz` asks for this with `--param long=1`.
// RUN: %if long %{ %{python} %{root}/test/tools/arr-run/Inputs/npy.py %t.npy '|i1' 65537x65536 -- \
// RUN:   && truncate --size=+4295032831 %t.npy && printf '\007' >> %t.npy \
// RUN:   && arr-run %s --entry corners --input %t.npy | FileCheck %s --check-prefix=CORNERS && rm %t.npy %}
// CORNERS:      7
// CORNERS-NEXT: [0 0 0 ... 0 0 7]
func.func @corners(%a: tensor<?x65536xi8>) -> (tensor<i8>, tensor<?xi8>) {
  %zero = arith.constant 0 : i8
  %sum = arr.reduce commutative [1, 1] (%x = %a : tensor<?x65536xi8>) from (%s = %zero : i8) -> tensor<i8> {
    %next = arith.addi %s, %x : i8
    arr.yield %next : i8
  }
  %n = arr.dim %a, 0 : tensor<?x65536xi8>
  %last = arith.constant 65535 : index
  %column = arr.generate (%i < %n lanes 16) -> tensor<?xi8> {
    %x = arr.extract %a[%i, %last] : tensor<?x65536xi8>
    arr.yield %x : i8
  }
  return %sum, %column : tensor<i8>, tensor<?xi8>
}
