func.func @messages(%a: tensor<?xf32>, %ranks: tensor<?xindex>, %n: index, %zero: f32) -> (tensor<?xf32>, tensor<?xf32>, f32) {
  %ticket = arr.fetch %a of (%n) <[block on 0]> for (%n) <[block on 0]> steps [0] bounds (%n, %n) pointwise [0] {arr.deferred, arr.inspected} : tensor<?xf32> -> index
  %window:2 = arr.wait %ticket : tensor<?xf32>, index
  %arrived = arr.route %a to %ranks : tensor<?xindex>, tensor<?xf32> -> tensor<?xf32>
  %sum = arr.fold commutative (%i < %n) from (%zero : f32) attributes {arr.partial} {
    arr.yield %zero : f32
  } combine (%x: f32, %y: f32) {
    %z = arith.addf %x, %y : f32
    arr.yield %z : f32
  }
  return %window#0, %arrived, %sum : tensor<?xf32>, tensor<?xf32>, f32
}
