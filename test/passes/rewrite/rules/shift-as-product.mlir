// RUN: arr-opt %s --arr-rewrite='force=shift-as-product explain' --verify-diagnostics -o /dev/null
// RUN: arr-agree %s --passes 'arr-rewrite{force=shift-as-product}' --extents 0,1,3,6

func.func @any_amount(%a: tensor<?xi8> {test.special}, %b: tensor<?xi8> {test.special}) -> tensor<?x?xi8> {
  %b_0 = arr.dim %b, 0 : tensor<?xi8>
  %0 = arr.orient %a [1, 0] to [%b_0] : tensor<?xi8> -> tensor<?x?xi8>
  %a_0 = arr.dim %a, 0 : tensor<?xi8>
  %1 = arr.orient %b [0, 1] to [%a_0] : tensor<?xi8> -> tensor<?x?xi8>
  // expected-remark @below {{shift-as-product}}
  %2 = arr.map (%x = %0 : tensor<?x?xi8>, %y = %1 : tensor<?x?xi8>) -> tensor<?x?xi8> {
    %z = arith.shli %x, %y : i8
    arr.yield %z : i8
  }
  return %2 : tensor<?x?xi8>
}

func.func @whole_amount(%a: tensor<?xi8> {test.special}, %m: tensor<?x?xi8> {test.special})
    -> tensor<?x?xi8> {
  %a_0 = arr.dim %a, 0 : tensor<?xi8>
  %0 = arr.orient %a [1, 0] to [%a_0] : tensor<?xi8> -> tensor<?x?xi8>
  %1 = arr.orient %a [0, 1] to [%a_0] : tensor<?xi8> -> tensor<?x?xi8>
  %2 = arr.map (%x = %0 : tensor<?x?xi8>, %y = %1 : tensor<?x?xi8>) -> tensor<?x?xi8> {
    %z = arith.muli %x, %y : i8
    arr.yield %z : i8
  }
  %3 = arr.map (%x = %2 : tensor<?x?xi8>, %y = %m : tensor<?x?xi8>) -> tensor<?x?xi8> {
    %z = arith.shli %x, %y : i8
    arr.yield %z : i8
  }
  return %3 : tensor<?x?xi8>
}
