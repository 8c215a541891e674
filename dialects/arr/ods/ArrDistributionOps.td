// Remapping, and the communication that `--arr-partition` leaves.

include "ArrFacts.td"

def Arr_DistributeOp : Arr_Op<"distribute", [NoMemoryEffect]> {
  let summary = "Gives an equal array that has another mapping";
  let description = [{
    It sends messages only where the two mappings turn out to differ, and does
    nothing in a program that is compiled for no grid.

    ```mlir
    %b = arr.distribute %a to <[cyclic on 0]> : tensor<8xf32> -> tensor<8xf32>
    ```

    Constraints:
    - The shape and the element type stay, and the mapping suits them.
    - The result's type states this mapping, or none.
  }];
  let arguments = (ins Arr_Array:$source, Arr_MappingAttr:$mapping);
  let results = (outs Arr_Array:$result);
  let assemblyFormat = [{
    $source `to` $mapping attr-dict `:` type($source) `->` type($result)
  }];
}

def Arr_RankOp : Arr_Op<"rank", [Pure]> {
  let summary = "Gives this process's place in the grid, in row-major order";
  let description = [{
    ```mlir
    %me = arr.rank
    ```
  }];
  let results = (outs Index:$result);
  let assemblyFormat = "attr-dict";
}

class Arr_AxisOp<string mnemonic, list<Trait> traits> : Arr_Op<mnemonic, traits> {
  let arguments = (ins Index:$extent, I64Attr:$axis, Arr_MappingAttr:$mapping);
}

def Arr_ShareOp : Arr_AxisOp<"share", [Pure]> {
  let summary = "Gives this process's share of one axis";
  let description = [{
    Gives how many indices of an axis of `extent` the process has and, for a
    block range, the first of them. A process outside the mapping's group has
    none of axis 0.

    ```mlir
    %start, %count = arr.share %n along 0 of <[block on 0, sequential]>
    ```

    Constraints:
    - The mapping has the axis.
  }];
  let results = (outs Index:$start, Index:$count);
  let assemblyFormat = "$extent `along` $axis `of` $mapping attr-dict";
}

def Arr_OwnedOp : Arr_AxisOp<"owned", [NoMemoryEffect]> {
  let summary = "Lists this process's indices of one axis, in order";
  let description = [{
    ```mlir
    %indices = arr.owned %n along 0 of <[cyclic(4) on 0]> : tensor<?xindex>
    ```

    Constraints:
    - The mapping has the axis.
  }];
  let results = (outs 1DTensorOf<[Index]>:$result);
  let assemblyFormat = [{
    $extent `along` $axis `of` $mapping attr-dict `:` type($result)
  }];
}

// The ops below are collective: every process runs them in the same order, with
// the same extents. Each takes this process's piece of a distributed array.

def Arr_FetchOp : Arr_Op<"fetch", [AttrSizedOperandSegments]> {
  let summary = "Brings each process the elements that its points of a nest read";
  let description = [{
    On each axis of the array, a point reads the subscripts `Σ step · index`
    plus anything from a low to a high bound. The result is a *window* that has
    all such elements that exist, and then the subscript at which it starts on
    each axis. Along a `pointwise` axis it has one element for each of the
    process's indices instead.

    With `halo` there are two windows for each distributed axis, which have only
    what lies below and above the process's own block. All the starts follow.

    With `arr.inspected`, each process gives its own bounds. With `arr.deferred`,
    the op only posts the messages, and gives a ticket for `arr.wait`.

    ```mlir
    %r:4 = arr.fetch %piece of (%n) <[block on 0]> for (%n) <[block on 0]>
        steps [1] bounds (%minus_one, %one) pointwise [0] halo
        : tensor<?xf32> -> tensor<?xf32>, tensor<?xf32>, index, index
    ```

    Constraints:
    - Each mapping has a range for each of its extents.
    - Each axis of the piece has an extent, two bounds, a bit in `pointwise`, and
      a step for each axis of the nest. A pointwise axis has just one that is
      not 0.
    - A halo is of an unrestricted array of block ranges, and not pointwise.
    - The windows have the piece's rank and element type.
    - A ticket is an index, whose one use is an `arr.wait` in the same block.
  }];
  let arguments = (ins Arr_Array:$piece, Variadic<Index>:$extents,
                       Variadic<Index>:$space, Variadic<Index>:$bounds,
                       Arr_MappingAttr:$mapping, Arr_MappingAttr:$nest,
                       DenseI64ArrayAttr:$steps, DenseI64ArrayAttr:$pointwise,
                       UnitAttr:$halo);
  let results = (outs Variadic<Arr_Value>:$results);
  let assemblyFormat = [{
    $piece `of` ` ` `(` $extents `)` $mapping `for` ` ` `(` $space `)` $nest
    `steps` $steps `bounds` ` ` `(` $bounds `)` `pointwise` $pointwise
    (`halo` $halo^)? attr-dict `:` type($piece) `->` type($results)
  }];
}

def Arr_WaitOp : Arr_Op<"wait"> {
  let summary = "Gives the results of a deferred fetch, once its messages have come";
  let description = [{
    ```mlir
    %ticket = arr.fetch %piece of (%n) <[block on 0]> for (%n) <[block on 0]>
        steps [1] bounds (%minus_one, %one) pointwise [0] halo {arr.deferred}
        : tensor<?xf32> -> index
    %r:4 = arr.wait %ticket : tensor<?xf32>, tensor<?xf32>, index, index
    ```

    Constraints:
    - The ticket is that of a deferred `arr.fetch`, and the results are those that
      it would otherwise have.
  }];
  let arguments = (ins Index:$ticket);
  let results = (outs Variadic<Arr_Value>:$results);
  let assemblyFormat = "$ticket attr-dict `:` type($results)";
}

def Arr_GatherOp : Arr_Op<"gather"> {
  let summary = "Reads a distributed array at offsets that each process chooses";
  let description = [{
    Gives the element at each row-major offset in the whole array. An offset out
    of range gives anything.

    ```mlir
    %x = arr.gather %piece of (%n) <[block on 0]> at %offsets
        : tensor<?xf32>, tensor<?xindex> -> tensor<?xf32>
    ```

    Constraints:
    - Each axis of the piece has an extent and a range.
    - The result has the offsets' shape and the piece's element type.
  }];
  let arguments = (ins Arr_Array:$piece, RankedTensorOf<[Index]>:$offsets,
                       Variadic<Index>:$extents, Arr_MappingAttr:$mapping);
  let results = (outs Arr_Array:$result);
  let assemblyFormat = [{
    $piece `of` ` ` `(` $extents `)` $mapping `at` $offsets attr-dict
    `:` type($piece) `,` type($offsets) `->` type($result)
  }];
}

def Arr_ScatterOp : Arr_Op<"scatter", [AttrSizedOperandSegments,
    AllTypesMatch<["piece", "result"]>]> {
  let summary = "Assigns elements of a distributed array from the points of a nest";
  let description = [{
    Each process has a value and a row-major offset in the whole array for each
    of its points. Where offsets repeat, the last point in row-major order wins.
    An offset out of range assigns nothing.

    ```mlir
    %new = arr.scatter %values at %offsets for (%m) <[block on 0]>
        into %piece of (%n) <[cyclic on 0]>
        : tensor<?xf32>, tensor<?xindex> -> tensor<?xf32>
    ```

    Constraints:
    - Each axis of the piece has an extent and a range.
    - The values and the offsets have one shape, with an axis for each of the
      nest's extents and ranges. The values have the piece's element type.
  }];
  let arguments = (ins Arr_Array:$piece, RankedTensorOf<[Index]>:$offsets,
                       Arr_Array:$values, Variadic<Index>:$extents,
                       Variadic<Index>:$space, Arr_MappingAttr:$mapping,
                       Arr_MappingAttr:$nest);
  let results = (outs Arr_Array:$result);
  let assemblyFormat = [{
    $values `at` $offsets `for` ` ` `(` $space `)` $nest `into` $piece `of` ` `
    `(` $extents `)` $mapping attr-dict
    `:` type($values) `,` type($offsets) `->` type($piece)
  }];
}

def Arr_AllGatherOp : Arr_Op<"all_gather"> {
  let summary = "Gives every process some scalars of every process";
  let description = [{
    Each result has one operand's value on each process, in rank order.

    ```mlir
    %sums = arr.all_gather %sum : f32 -> tensor<?xf32>
    ```

    Constraints:
    - There is a `tensor<?xT>` for each operand of type `T`.
  }];
  let arguments = (ins Variadic<Arr_Scalar>:$values);
  let results = (outs Variadic<Arr_Array>:$results);
  let assemblyFormat = "$values attr-dict `:` type($values) `->` type($results)";
}

def Arr_RouteOp : Arr_Op<"route"> {
  let summary = "Sends each element to the process that is named beside it";
  let description = [{
    An all-to-all. Each result has what every process has sent here, in rank
    order, and then in the sender's. An element is dropped if its rank does not
    exist, or if it is beyond the end of any operand.

    ```mlir
    %arrived = arr.route %values to %ranks : tensor<?xindex>, tensor<?xf32> -> tensor<?xf32>
    ```

    Constraints:
    - Each array has one axis, and there is a `tensor<?xT>` for each of elements `T`.
  }];
  let arguments = (ins 1DTensorOf<[Index]>:$ranks, Variadic<Arr_Array>:$values);
  let results = (outs Variadic<Arr_Array>:$results);
  let assemblyFormat = [{
    $values `to` $ranks attr-dict `:` type(operands) `->` type($results)
  }];
}
