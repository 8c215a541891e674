// A cast that would surely fail is still a valid program, which runs as long as it does not get there.

// RUN: arr-agree %s --each-pass --native

func.func @chain(%c: i1, %a: tensor<2xi32>, %b: tensor<3xi32>) -> tensor<3xi32> attributes {test.faults} {
  %r = scf.if %c -> tensor<3xi32> {
    %x = arr.cast %a : tensor<2xi32> -> tensor<?xi32>
    %y = arr.cast %x : tensor<?xi32> -> tensor<3xi32>
    scf.yield %y : tensor<3xi32>
  } else {
    scf.yield %b : tensor<3xi32>
  }
  return %r : tensor<3xi32>
}
