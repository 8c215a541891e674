!rows = tensor<?x3xf32, #arr.facts<mapping = <[block on 0, sequential]>>>
!blocks = tensor<?xf32, #arr.facts<layout = 1, width = 4>>

func.func private @smooth(%a: tensor<?xf32>, %steps: index) -> tensor<?xf32> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %n = arr.dim %a, 0 : tensor<?xf32>
  %end = scf.for %t = %c0 to %steps step %c1 iter_args(%u = %a) -> tensor<?xf32> {
    %next = arr.generate (%i < %n) -> tensor<?xf32> {
      %before = arith.subi %i, %c1 : index
      %left = arith.maxsi %before, %c0 : index
      %x = arr.extract %u[%left] : tensor<?xf32>
      %y = arr.extract %u[%i] : tensor<?xf32>
      %sum = arith.addf %x, %y : f32
      arr.yield %sum : f32
    }
    scf.yield %next : tensor<?xf32>
  }
  return %end : tensor<?xf32>
}

func.func @main(%a: !rows, %steps: index) -> (tensor<?xf32>, f32) {
  %zero = arith.constant 0.0 : f32
  %c0 = arith.constant 0 : index
  %weights = arith.constant dense<[1.0, -2.0, 3.0]> : tensor<3xf32>
  %n = tensor.dim %a, %c0 : !rows
  %room = tensor.empty(%n) : tensor<?xf32>
  %zeros = linalg.fill ins(%zero : f32) outs(%room : tensor<?xf32>) -> tensor<?xf32>
  %mixed = linalg.matvec ins(%a, %weights : !rows, tensor<3xf32>) outs(%zeros : tensor<?xf32>) -> tensor<?xf32>
  %blocked = arr.relayout %mixed : tensor<?xf32> -> !blocks
  %plain = arr.relayout %blocked : !blocks -> tensor<?xf32>
  %negated = arith.negf %plain : tensor<?xf32>
  %squares = arith.mulf %negated, %negated : tensor<?xf32>
  %smooth = call @smooth(%squares, %steps) : (tensor<?xf32>, index) -> tensor<?xf32>
  %total = arr.fold commutative (%i < %n) from (%zero : f32) {
    %x = arr.extract %smooth[%i] : tensor<?xf32>
    arr.yield %x : f32
  } combine (%sum: f32, %term: f32) {
    %next = arith.addf %sum, %term : f32
    arr.yield %next : f32
  }
  return %smooth, %total : tensor<?xf32>, f32
}
