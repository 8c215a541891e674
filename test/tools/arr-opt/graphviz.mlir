// No name, location or attribute of a program can end a string in the Graphviz file.

// RUN: arr-opt %s --arr-rewrite=dot=%t -o /dev/null
// RUN: FileCheck %s --implicit-check-not=stray < %t
// CHECK: label = "arg0 : i32[i < 4]"

func.func @"stray\22]; }"(%a: tensor<4xi32> loc("stray\22\0A")) -> tensor<4xi32> {
  %k = arith.constant {test.note = "stray\22"} 3 : i32 loc("stray\22":1:1)
  %b = arr.map (%x = %a : tensor<4xi32>) -> tensor<4xi32> {
    %y = arith.xori %x, %k {test.note = "stray\22"} : i32 loc("stray\22")
    %z = math.ctpop %y {test.note = "stray\22"} : i32
    arr.yield %z : i32
  } loc("stray\22":2:1)
  return %b : tensor<4xi32>
}
