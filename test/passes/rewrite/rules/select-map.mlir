// RUN: arr-opt %s --arr-rewrite='force=select-map explain' --verify-diagnostics -o /dev/null
// RUN: arr-agree %s --passes 'arr-rewrite{force=select-map}' --extents 0,1,3,6

func.func @column(%a: tensor<?xf32> {test.special}, %b: tensor<5xf32> {test.special}) -> tensor<?xf32> {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c3 = arith.constant 3 : index
  %0 = arr.orient %a [1, 0] to [5] : tensor<?xf32> -> tensor<?x5xf32>
  %a_0 = arr.dim %a, 0 : tensor<?xf32>
  %1 = arr.orient %b [0, 1] to [%a_0] : tensor<5xf32> -> tensor<?x5xf32>
  %2 = arr.map (%x = %0 : tensor<?x5xf32>, %y = %1 : tensor<?x5xf32>) -> tensor<?x5xf32> {
    %z = arith.subf %x, %y : f32
    arr.yield %z : f32
  }
  %3 = arr.affine %c0 + [%c1 : %a_0] : index -> tensor<?xindex>
  // expected-remark @below {{select-map}}
  %4 = arr.select %2[%3, %c3] : (tensor<?x5xf32>, tensor<?xindex>, index) -> tensor<?xf32>
  return %4 : tensor<?xf32>
}

func.func @diagonal_of_unequal_extents(%a: tensor<4x6xf32> {test.special}, %b: tensor<7x5xf32> {test.special})
    -> tensor<4xf32> {
  %c3 = arith.constant 3 : index
  %cm1 = arith.constant -1 : index
  %c1 = arith.constant 1 : index
  %0 = arr.map (%x = %a : tensor<4x6xf32>, %y = %b : tensor<7x5xf32>) -> tensor<4x5xf32> {
    %z = arith.divf %x, %y : f32
    arr.yield %z : f32
  }
  %1 = arr.affine %c3 + [%cm1 : 4] : index -> tensor<4xindex>
  %2 = arr.affine %c1 + [%c1 : 4] : index -> tensor<4xindex>
  // expected-remark @below {{select-map}}
  %3 = arr.select %0[%1, %2] : (tensor<4x5xf32>, tensor<4xindex>, tensor<4xindex>) -> tensor<4xf32>
  return %3 : tensor<4xf32>
}

// The selection drops less than half.
func.func @most_of_it(%a: tensor<8xi32> {test.special}) -> tensor<5xi32> {
  %c1 = arith.constant 1 : index
  %0 = arr.map (%x = %a : tensor<8xi32>) -> tensor<8xi32> {
    %z = arith.muli %x, %x : i32
    arr.yield %z : i32
  }
  %1 = arr.affine %c1 + [%c1 : 5] : index -> tensor<5xindex>
  %2 = arr.select %0[%1] : (tensor<8xi32>, tensor<5xindex>) -> tensor<5xi32>
  return %2 : tensor<5xi32>
}

func.func @may_be_out_of_range(%a: tensor<?xi32> {test.special}) -> tensor<2xi32> attributes {test.faults} {
  %c1 = arith.constant 1 : index
  %0 = arr.map (%x = %a : tensor<?xi32>) -> tensor<?xi32> {
    %z = arith.muli %x, %x : i32
    arr.yield %z : i32
  }
  %1 = arr.affine %c1 + [%c1 : 2] : index -> tensor<2xindex>
  %2 = arr.select %0[%1] : (tensor<?xi32>, tensor<2xindex>) -> tensor<2xi32>
  return %2 : tensor<2xi32>
}

// The index is in range for %a alone.
func.func @out_of_the_smaller_extent(%a: tensor<9xi32> {test.special}, %b: tensor<6xi32> {test.special})
    -> tensor<2xi32> attributes {test.faults} {
  %c5 = arith.constant 5 : index
  %c1 = arith.constant 1 : index
  %0 = arr.map (%x = %a : tensor<9xi32>, %y = %b : tensor<6xi32>) -> tensor<6xi32> {
    %z = arith.muli %x, %y : i32
    arr.yield %z : i32
  }
  %1 = arr.affine %c5 + [%c1 : 2] : index -> tensor<2xindex>
  %2 = arr.select %0[%1] : (tensor<6xi32>, tensor<2xindex>) -> tensor<2xi32>
  return %2 : tensor<2xi32>
}

func.func @body_can_fault(%a: tensor<8xi32> {test.range = [1, 9]}) -> tensor<2xi32> {
  %c1 = arith.constant 1 : index
  %0 = arr.map (%x = %a : tensor<8xi32>) -> tensor<8xi32> {
    %z = arith.divsi %x, %x : i32
    arr.yield %z : i32
  }
  %1 = arr.affine %c1 + [%c1 : 2] : index -> tensor<2xindex>
  %2 = arr.select %0[%1] : (tensor<8xi32>, tensor<2xindex>) -> tensor<2xi32>
  return %2 : tensor<2xi32>
}

func.func @gather(%a: tensor<8xi32> {test.special}, %at: tensor<2xindex> {test.range = [0, 7]})
    -> tensor<2xi32> {
  %0 = arr.map (%x = %a : tensor<8xi32>) -> tensor<8xi32> {
    %z = arith.muli %x, %x : i32
    arr.yield %z : i32
  }
  %1 = arr.select %0[%at] : (tensor<8xi32>, tensor<2xindex>) -> tensor<2xi32>
  return %1 : tensor<2xi32>
}
