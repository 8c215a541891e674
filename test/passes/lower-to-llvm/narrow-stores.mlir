// A truncation that is stored under a mask with one lane on. LLVM's back end for AVX-512 is apt to write the wide
// element, which for the last row is past the array.

// RUN: arr-agree %s --native --threads 1,2

func.func @bytes(%a: tensor<?x9xi64>) -> tensor<?x9xi8> {
  %n = arr.dim %a, 0 : tensor<?x9xi64>
  %r = arr.generate (%i < %n, %j < 9 lanes 8) -> tensor<?x9xi8> {
    %x = arr.extract %a[%i, %j] : tensor<?x9xi64>
    %low = arith.trunci %x : i64 to i8
    arr.yield %low : i8
  }
  return %r : tensor<?x9xi8>
}

func.func @two_bytes(%a: tensor<?x3xi64>) -> tensor<?x3xi8> {
  %n = arr.dim %a, 0 : tensor<?x3xi64>
  %r = arr.generate (%i < %n, %j < 3 lanes 2) -> tensor<?x3xi8> {
    %x = arr.extract %a[%i, %j] : tensor<?x3xi64>
    %low = arith.trunci %x : i64 to i8
    arr.yield %low : i8
  }
  return %r : tensor<?x3xi8>
}

func.func @halves(%a: tensor<?x17xi32>) -> tensor<?x17xi16> {
  %n = arr.dim %a, 0 : tensor<?x17xi32>
  %r = arr.generate (%i < %n, %j < 17 lanes 16) -> tensor<?x17xi16> {
    %x = arr.extract %a[%i, %j] : tensor<?x17xi32>
    %low = arith.trunci %x : i32 to i16
    arr.yield %low : i16
  }
  return %r : tensor<?x17xi16>
}

func.func @words_in_two_registers(%a: tensor<?x25xi64>) -> tensor<?x25xi32> {
  %n = arr.dim %a, 0 : tensor<?x25xi64>
  %r = arr.generate (%i < %n, %j < 25 lanes 16) -> tensor<?x25xi32> {
    %x = arr.extract %a[%i, %j] : tensor<?x25xi64>
    %low = arith.trunci %x : i64 to i32
    arr.yield %low : i32
  }
  return %r : tensor<?x25xi32>
}

func.func @bytes_in_two_registers(%a: tensor<?x97xi16>) -> tensor<?x97xi8> {
  %n = arr.dim %a, 0 : tensor<?x97xi16>
  %r = arr.generate (%i < %n, %j < 97 lanes 64) -> tensor<?x97xi8> {
    %x = arr.extract %a[%i, %j] : tensor<?x97xi16>
    %low = arith.trunci %x : i16 to i8
    arr.yield %low : i8
  }
  return %r : tensor<?x97xi8>
}
