!vector = tensor<?xi64>
!blocked = tensor<?x?xi16, #arr.facts<layout = 1, width = 4>>

// Writes one element.
func.func @poke(%a: !vector, %at: index) -> !vector {
  %mark = arith.constant -1 : i64
  %r = tensor.insert %mark into %a[%at] : !vector
  return %r : !vector
}

func.func @reverse(%a: !vector) -> !vector {
  %c1 = arith.constant 1 : index
  %n = arr.dim %a, 0 : !vector
  %last = arith.subi %n, %c1 : index
  %r = arr.generate (%i < %n) -> !vector {
    %j = arith.subi %last, %i : index
    %x = arr.extract %a[%j] : !vector
    arr.yield %x : i64
  }
  return %r : !vector
}

func.func @reverse_often(%a: !vector, %times: index) -> !vector {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %r = scf.for %time = %c0 to %times step %c1 iter_args(%old = %a) -> !vector {
    %n = arr.dim %old, 0 : !vector
    %last = arith.subi %n, %c1 : index
    %new = arr.generate (%i < %n) -> !vector {
      %j = arith.subi %last, %i : index
      %x = arr.extract %old[%j] : !vector
      arr.yield %x : i64
    }
    scf.yield %new : !vector
  }
  return %r : !vector
}

func.func @swap(%a: !vector, %b: !vector) -> (!vector, !vector, !vector) {
  return %b, %a, %a : !vector, !vector, !vector
}

func.func @same(%a: tensor<?x?x?xf32>) -> tensor<?x?x?xf32> {
  return %a : tensor<?x?x?xf32>
}

func.func @same_blocked(%a: !blocked) -> !blocked {
  return %a : !blocked
}
