// Skeletons: the whole-array level, after Shafarenko's array algebra.

include "ArrBase.td"

def Arr_MapOp : Arr_RegionOp<"map"> {
  let summary = "Applies a function to each element";
  let description = [{
    Juxtaposes the inputs, and runs the body on each tuple of elements.

    ```mlir
    %sum = arr.map (%x = %a : tensor<?xf32>, %y = %b : tensor<?xf32>) -> tensor<?xf32> {
      %s = arith.addf %x, %y : f32
      arr.yield %s : f32
    }
    ```

    With a mask the map is *oriented*: the body takes the subarrays along the
    axes marked 1, and the result has the axes marked 0.

    ```mlir
    %firsts = arr.map [0, 1] (%row = %a : tensor<4x3xf32>) -> tensor<4xf32> {
      %x = arr.extract %row[%c0] : tensor<3xf32>
      arr.yield %x : f32
    }
    ```

    Constraints:
    - At least one input is an array, and the arrays have one rank.
    - A mask has a 0 or a 1 for each axis, and at least one 1.
    - The body takes an element or subarray of each input, and yields an element
      of each result.
  }];
  let arguments = (ins Variadic<Arr_Value>:$inputs,
                       OptionalAttr<DenseI64ArrayAttr>:$mask);
  let results = (outs Variadic<Arr_Array>:$results);
  let regions = (region SizedRegion<1>:$body);
}

def Arr_JuxtaposeOp : Arr_Op<"juxtapose", [Pure]> {
  let summary = "Brings arrays to one shape";
  let description = [{
    Gives the array of tuples of the inputs' elements, as one result for each
    input. Each extent is the smallest of the inputs'.

    ```mlir
    %p:2 = arr.juxtapose %a, %b : (tensor<3xf32>, tensor<5xi32>) -> (tensor<3xf32>, tensor<3xi32>)
    ```

    Constraints:
    - At least one input is an array, and the arrays have one rank.
    - Each result has its input's element type.
  }];
  let arguments = (ins Variadic<Arr_Value>:$inputs);
  let results = (outs Variadic<Arr_Array>:$results);
  let assemblyFormat = [{
    $inputs attr-dict `:` functional-type($inputs, $results)
  }];
}

def Arr_ReduceOp : Arr_RegionOp<"reduce", [AttrSizedOperandSegments]> {
  let summary = "Combines the elements along some axes";
  let description = [{
    Juxtaposes the inputs and folds the body over the axes that the mask marks
    1, in row-major order from index 0. The results have the axes marked 0. Each
    start value is a scalar, or an array juxtaposed with those axes. It counts
    once, and need not be the body's identity.

    The kind is the program's promise about the body, and holds in every
    floating-point mode: an `ordered` reduction keeps its order, an
    `associative` one may be rebracketed, and a `commutative` one may also be
    permuted.

    ```mlir
    %sums = arr.reduce commutative [0, 1] (%x = %a : tensor<?x3xf32>)
        from (%sum = %zero : f32) -> tensor<?xf32> {
      %next = arith.addf %sum, %x : f32
      arr.yield %next : f32
    }
    ```

    Constraints:
    - At least one input is an array, and the arrays have one rank.
    - The mask has a 0 or a 1 for each axis.
    - There is one start value for each result, of its element type and rank.
    - The body takes the accumulators, then the elements, and yields the
      accumulators. Unless `ordered`, the two have the same types.
  }];
  let arguments = (ins Arr_ReductionKind:$kind, DenseI64ArrayAttr:$mask,
                       Variadic<Arr_Value>:$inputs, Variadic<Arr_Value>:$inits);
  let results = (outs Variadic<Arr_Array>:$results);
  let regions = (region SizedRegion<1>:$body);
}

def Arr_SelectOp : Arr_Op<"select", [NoMemoryEffect]> {
  let summary = "Reads an array at arrays of indices";
  let description = [{
    Juxtaposes the indices, one for each axis of the source, and reads the
    source at each tuple of them. With `arr.affine` indices this is a slice, a
    transpose, a reversal or a diagonal. An index out of range is an error.

    ```mlir
    %diagonal = arr.select %a[%i, %i] : (tensor<4x4xf32>, tensor<4xindex>, tensor<4xindex>) -> tensor<4xf32>
    ```

    Constraints:
    - There is one index for each axis of the source, of signed integers.
    - The indices that are arrays have the result's rank, which is 0 if none is.
    - The result has the source's element type.
  }];
  let arguments = (ins Arr_Array:$source, Variadic<Arr_Value>:$indices);
  let results = (outs Arr_Array:$result);
  let assemblyFormat = [{
    $source `[` $indices `]` attr-dict `:` functional-type(operands, $result)
  }];
}

def Arr_ConcatenateOp : Arr_Op<"concatenate", [NoMemoryEffect]> {
  let summary = "Joins arrays along an axis";
  let description = [{
    Lays the inputs end to end along `axis`, and juxtaposes the other axes. It
    is an error if the joined extent is unbounded.

    ```mlir
    %c = arr.concatenate %a, %b along 0 : (tensor<2xi32>, tensor<5xi32>) -> tensor<7xi32>
    ```

    Constraints:
    - There is at least one input, and all have the result's rank and element
      type.
    - `axis` is one of the axes.
  }];
  let arguments = (ins Variadic<Arr_Array>:$inputs, I64Attr:$axis);
  let results = (outs Arr_Array:$result);
  let assemblyFormat = [{
    $inputs `along` $axis attr-dict `:` functional-type($inputs, $result)
  }];
}

def Arr_OrientOp : Arr_Op<"orient", [NoMemoryEffect]> {
  let summary = "Replicates an array along new axes";
  let description = [{
    The source's axes go, in order, where the mask has a 1. Each 0 is a new axis
    along which nothing varies. `to` gives the extents of the new axes; one that
    is `inf`, as all are without `to`, is *unbounded*, and takes the extent of
    whatever it is juxtaposed with. An unbounded extent reads as the largest
    `index`. A negative extent is an error.

    ```mlir
    %rows = arr.orient %v [0, 1] : tensor<3xf32> -> tensor<?x3xf32>
    %ones = arr.orient %one [0, 0] to [%n, 4] : f32 -> tensor<?x4xf32>
    ```

    Constraints:
    - The mask has a 1 for each axis of the source, and an extent for each 0.
    - The result has the source's element type.
  }];
  let arguments = (ins Arr_Value:$source, DenseI64ArrayAttr:$mask,
                       Variadic<Index>:$extents,
                       DenseI64ArrayAttr:$static_extents);
  let results = (outs Arr_Array:$result);
  let assemblyFormat = [{
    $source ` ` custom<Orientation>($mask, $extents, $static_extents) attr-dict
    `:` type($source) `->` type($result)
  }];
}

def Arr_ProjectOp : Arr_Op<"project", [NoMemoryEffect]> {
  let summary = "Drops replicated axes";
  let description = [{
    The inverse of `arr.orient`: keeps the axes that the mask marks 1, and reads
    index 0 of the others. It is an error if a dropped axis is empty.

    ```mlir
    %v = arr.project %rows [0, 1] : tensor<?x3xf32> -> tensor<3xf32>
    ```

    Constraints:
    - The mask has a 0 or a 1 for each axis of the source.
    - The result has the source's element type.
  }];
  let arguments = (ins Arr_Array:$source, DenseI64ArrayAttr:$mask);
  let results = (outs Arr_Array:$result);
  let assemblyFormat = [{
    $source $mask attr-dict `:` type($source) `->` type($result)
  }];
}

def Arr_AffineOp : Arr_Op<"affine", [NoMemoryEffect, AttrSizedOperandSegments]> {
  let summary = "Makes an integer array from the coefficients of an affine form";
  let description = [{
    The element at `[i, j, ...]` is `offset + step0 * i + step1 * j + ...`, in
    wrapping arithmetic. Each axis is written `step : extent`. A negative extent
    is an error.

    ```mlir
    %odd = arr.affine %c1 + [%c2 : %n] : index -> tensor<?xindex>
    ```

    In a *partially* affine array the coefficients are arrays. They are
    juxtaposed, and their axes go, in order, where the list has `_`.

    ```mlir
    %lines = arr.affine %starts + [_, %slopes : 8] : tensor<3xi32> -> tensor<3x8xi32>
    ```

    Constraints:
    - The coefficients have one type, with the result's integer element type and
      an axis for each `_`. Only their facts may differ, and then the type of
      each step follows that of the offset.
  }];
  let arguments = (ins Arr_Value:$offset, Variadic<Arr_Value>:$steps,
                       DenseI64ArrayAttr:$mask, Variadic<Index>:$extents,
                       DenseI64ArrayAttr:$static_extents);
  let results = (outs Arr_Array:$result);
  let assemblyFormat = [{
    $offset `+` custom<AffineAxes>($steps, $mask, $extents, $static_extents)
    attr-dict `:` type($offset)
    `` custom<StepTypes>(ref($steps), ref(type($offset)), type($steps))
    `->` type($result)
  }];
}
