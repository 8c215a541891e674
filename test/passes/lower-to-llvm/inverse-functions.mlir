// The inverse and the hyperbolic functions, and the remainder, run as vector code too.

// RUN: sed 's/FLOAT/f32/g' %s > %t.single.mlir
// RUN: sed 's/FLOAT/f64/g' %s > %t.double.mlir
// RUN: arr-opt %t.single.mlir --arr-pipeline=cpu=x86-64-v3 | FileCheck %s --implicit-check-not llvm.frem --implicit-check-not '@{{(asin|acos|atan|atan2|erfc|cbrt)f}}'
// RUN: arr-agree %t.single.mlir --native --threads 1 --tolerance 1e-6 --cpu native,x86-64
// RUN: arr-agree %t.double.mlir --native --threads 1 --tolerance 2e-15 --cpu native,x86-64

// CHECK: llvm.intr.fma({{.+}}) -> vector<{{[0-9]+}}xf32>

func.func @of_tan(%x: tensor<67xFLOAT> {test.special}) -> tensor<67xFLOAT> {
  %y = math.tan %x : tensor<67xFLOAT>
  return %y : tensor<67xFLOAT>
}

func.func @of_asin(%x: tensor<67xFLOAT> {test.special}) -> tensor<67xFLOAT> {
  %y = math.asin %x : tensor<67xFLOAT>
  return %y : tensor<67xFLOAT>
}

func.func @of_acos(%x: tensor<67xFLOAT> {test.special}) -> tensor<67xFLOAT> {
  %y = math.acos %x : tensor<67xFLOAT>
  return %y : tensor<67xFLOAT>
}

func.func @of_atan(%x: tensor<67xFLOAT> {test.special}) -> tensor<67xFLOAT> {
  %y = math.atan %x : tensor<67xFLOAT>
  return %y : tensor<67xFLOAT>
}

func.func @of_sinh(%x: tensor<67xFLOAT> {test.special}) -> tensor<67xFLOAT> {
  %y = math.sinh %x : tensor<67xFLOAT>
  return %y : tensor<67xFLOAT>
}

func.func @of_cosh(%x: tensor<67xFLOAT> {test.special}) -> tensor<67xFLOAT> {
  %y = math.cosh %x : tensor<67xFLOAT>
  return %y : tensor<67xFLOAT>
}

func.func @of_asinh(%x: tensor<67xFLOAT> {test.special}) -> tensor<67xFLOAT> {
  %y = math.asinh %x : tensor<67xFLOAT>
  return %y : tensor<67xFLOAT>
}

func.func @of_acosh(%x: tensor<67xFLOAT> {test.special}) -> tensor<67xFLOAT> {
  %y = math.acosh %x : tensor<67xFLOAT>
  return %y : tensor<67xFLOAT>
}

func.func @of_atanh(%x: tensor<67xFLOAT> {test.special}) -> tensor<67xFLOAT> {
  %y = math.atanh %x : tensor<67xFLOAT>
  return %y : tensor<67xFLOAT>
}

func.func @of_erfc(%x: tensor<67xFLOAT> {test.special}) -> tensor<67xFLOAT> {
  %y = math.erfc %x : tensor<67xFLOAT>
  return %y : tensor<67xFLOAT>
}

func.func @of_cbrt(%x: tensor<67xFLOAT> {test.special}) -> tensor<67xFLOAT> {
  %y = math.cbrt %x : tensor<67xFLOAT>
  return %y : tensor<67xFLOAT>
}

func.func @of_atan2(%x: tensor<67xFLOAT> {test.special}, %y: tensor<67xFLOAT> {test.special}) -> tensor<67xFLOAT> {
  %z = math.atan2 %x, %y : tensor<67xFLOAT>
  return %z : tensor<67xFLOAT>
}

func.func @of_remf(%x: tensor<67xFLOAT> {test.special}, %y: tensor<67xFLOAT> {test.special}) -> tensor<67xFLOAT> {
  %z = arith.remf %x, %y : tensor<67xFLOAT>
  return %z : tensor<67xFLOAT>
}
