// Skeletons whose results depend on the order along an axis, or on the data.

include "ArrBase.td"

def Arr_ScanOp : Arr_RegionOp<"scan", [AttrSizedOperandSegments]> {
  let summary = "Gives the running results of a reduction along one axis";
  let description = [{
    Juxtaposes the inputs, and folds the body along `axis`, from index 0 or, in
    `reverse`, from the last. Each element of a result is the accumulator after
    that index or, if `exclusive`, before it. The kind is as in `arr.reduce`. It
    is an error if the axis is unbounded.

    ```mlir
    %totals = arr.scan associative along 1 (%x = %a : tensor<?x3xf32>)
        from (%sum = %zero : f32) -> tensor<?x3xf32> {
      %next = arith.addf %sum, %x : f32
      arr.yield %next : f32
    }
    ```

    `exclusive` and `reverse` follow the axis, in that order.

    Constraints:
    - At least one input is an array, and the arrays have one rank, of which
      `axis` is an axis.
    - There is one start value for each result, of its element type.
    - The body is as in `arr.reduce`.
  }];
  let arguments = (ins Arr_ReductionKind:$kind, I64Attr:$axis,
                       UnitAttr:$exclusive, UnitAttr:$reverse,
                       Variadic<Arr_Value>:$inputs, Variadic<Arr_Scalar>:$inits);
  let results = (outs Variadic<Arr_Array>:$results);
  let regions = (region SizedRegion<1>:$body);
}

def Arr_AccumulateOp : Arr_Op<"accumulate", [RecursiveMemoryEffects]> {
  let summary = "Combines values into an array, at arrays of indices";
  let description = [{
    The counterpart of `arr.select`: a scatter with a combiner, such as a
    histogram. The indices are juxtaposed, and each tuple of them names an element
    of the target or, if there are fewer indices than axes, a slice. `values` has
    the indices' axes, then those of a slice, and is juxtaposed with both.

    Values that meet at one position are combined into it in row-major order, as
    far as the kind demands (see `arr.reduce`). A position out of range is an
    error, unless the op says `drop`.

    ```mlir
    %h = arr.accumulate commutative drop %one into %zeros[%bins]
        : (i32, tensor<256xi32>, tensor<?xi32>) -> tensor<256xi32>
        with (%count: i32, %more: i32) {
      %next = arith.addi %count, %more : i32
      arr.yield %next : i32
    }
    ```

    Constraints:
    - There is at most one index for each axis of the target, of signed integers.
      Those that are arrays have one rank.
    - `values` is a scalar, or has that rank plus that of a slice.
    - The body takes an element of the target and a value, and yields the new
      element. Unless `ordered`, the two have one type.
    - The result has the target's shape and element type.
  }];
  let arguments = (ins Arr_ReductionKind:$kind, UnitAttr:$drop,
                       Arr_Value:$values, Arr_Array:$target,
                       Variadic<Arr_Value>:$indices);
  let results = (outs Arr_Array:$result);
  let regions = (region SizedRegion<1>:$body);
  let assemblyFormat = [{
    $kind (`drop` $drop^)? $values `into` $target `[` $indices `]` attr-dict
    `:` functional-type(operands, $result) `with` custom<Body>($body)
  }];
}

def Arr_SortOp : Arr_Op<"sort", [RecursiveMemoryEffects]> {
  let summary = "Sorts arrays along one axis";
  let description = [{
    Juxtaposes the inputs, and sorts the tuples of their elements along `axis`.
    The body takes two tuples, and says whether the first must come before the
    second. The sort is stable: tuples that it does not tell apart keep their
    order. If the body is no strict weak order, as `olt` is not among NaNs, the
    tuples come in some order. It is an error if the axis is unbounded.

    ```mlir
    %r:2 = arr.sort %keys, %names along 0
        : (tensor<?xi32>, tensor<?xindex>) -> (tensor<?xi32>, tensor<?xindex>)
        by (%key: i32, %name: index, %other: i32, %its: index) {
      %less = arith.cmpi slt, %key, %other : i32
      arr.yield %less : i1
    }
    ```

    Constraints:
    - There is at least one input, and all have one rank, of which `axis` is an
      axis.
    - The body takes an element of each input, twice over, and yields an `i1`.
    - Each result has its input's element type.
  }];
  let arguments = (ins Variadic<Arr_Array>:$inputs, I64Attr:$axis);
  let results = (outs Variadic<Arr_Array>:$results);
  let regions = (region SizedRegion<1>:$body);
  let assemblyFormat = [{
    $inputs `along` $axis attr-dict `:` functional-type($inputs, $results)
    `by` custom<Body>($body)
  }];
}

def Arr_CompressOp : Arr_Op<"compress", [NoMemoryEffect]> {
  let summary = "Keeps the elements where a mask holds";
  let description = [{
    Juxtaposes the inputs and the mask, and gives the inputs' elements at the
    indices where the mask is true, in order. It is an error if they are
    unbounded.

    ```mlir
    %kept = arr.compress %a where %m : (tensor<8xf32>, tensor<8xi1>) -> tensor<?xf32>
    ```

    Constraints:
    - There is at least one input. The inputs and the mask have rank 1.
    - Each result has its input's element type, and a dynamic extent.
  }];
  let arguments = (ins Variadic<Arr_Array>:$inputs, RankedTensorOf<[I1]>:$mask);
  let results = (outs Variadic<Arr_Array>:$results);
  let assemblyFormat = [{
    $inputs `where` $mask attr-dict `:` functional-type(operands, $results)
  }];
}
