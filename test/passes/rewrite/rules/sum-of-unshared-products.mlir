// RUN: arr-opt %s --arr-rewrite='force=sum-of-unshared-products explain' --verify-diagnostics -o /dev/null
// RUN: arr-agree %s --passes 'arr-rewrite{force=sum-of-unshared-products}' --extents 0,1,3,6

func.func @returned_too(%a: tensor<?xi8> {test.special}, %b: tensor<?xi8> {test.special})
    -> (tensor<?x?xi8>, tensor<?xi8>) {
  %c0_i8 = arith.constant 0 : i8
  %b_0 = arr.dim %b, 0 : tensor<?xi8>
  %0 = arr.orient %a [1, 0] to [%b_0] : tensor<?xi8> -> tensor<?x?xi8>
  %a_0 = arr.dim %a, 0 : tensor<?xi8>
  %1 = arr.orient %b [0, 1] to [%a_0] : tensor<?xi8> -> tensor<?x?xi8>
  %2 = arr.map (%x = %0 : tensor<?x?xi8>, %y = %1 : tensor<?x?xi8>) -> tensor<?x?xi8> {
    %z = arith.muli %x, %y : i8
    arr.yield %z : i8
  }
  %v2_0 = arr.dim %2, 0 : tensor<?x?xi8>
  %3 = arr.orient %a [0, 1] to [%v2_0] : tensor<?xi8> -> tensor<?x?xi8>
  %4 = arr.map (%x = %2 : tensor<?x?xi8>, %y = %3 : tensor<?x?xi8>) -> tensor<?x?xi8> {
    %z = arith.muli %x, %y : i8
    arr.yield %z : i8
  }
  // expected-remark @below {{sum-of-unshared-products}}
  %5 = arr.reduce commutative [0, 1] (%x = %4 : tensor<?x?xi8>) from (%s = %c0_i8 : i8) -> tensor<?xi8> {
    %z = arith.addi %s, %x : i8
    arr.yield %z : i8
  }
  return %2, %5 : tensor<?x?xi8>, tensor<?xi8>
}

// The other rule has found the same term.
func.func @nothing_shared(%a: tensor<?xi8> {test.special}, %b: tensor<?xi8> {test.special}) -> tensor<?xi8> {
  %c0_i8 = arith.constant 0 : i8
  %b_0 = arr.dim %b, 0 : tensor<?xi8>
  %0 = arr.orient %a [1, 0] to [%b_0] : tensor<?xi8> -> tensor<?x?xi8>
  %a_0 = arr.dim %a, 0 : tensor<?xi8>
  %1 = arr.orient %b [0, 1] to [%a_0] : tensor<?xi8> -> tensor<?x?xi8>
  %2 = arr.map (%x = %0 : tensor<?x?xi8>, %y = %1 : tensor<?x?xi8>) -> tensor<?x?xi8> {
    %z = arith.muli %x, %y : i8
    arr.yield %z : i8
  }
  %3 = arr.reduce commutative [0, 1] (%x = %2 : tensor<?x?xi8>) from (%s = %c0_i8 : i8) -> tensor<?xi8> {
    %z = arith.addi %s, %x : i8
    arr.yield %z : i8
  }
  return %3 : tensor<?xi8>
}
