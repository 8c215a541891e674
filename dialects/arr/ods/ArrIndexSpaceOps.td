// Index-space ops: SaC's with-loops, and Fortran's FORALL.

include "ArrBase.td"

// An op whose body runs once for each point of a rectangular index space.
class Arr_NestOp<string mnemonic, list<Trait> traits = []>
    : Arr_RegionOp<mnemonic, traits> {
  dag space = (ins Variadic<Index>:$extents, DenseI64ArrayAttr:$static_extents,
                   OptionalAttr<DenseI64ArrayAttr>:$lanes,
                   OptionalAttr<DenseI64ArrayAttr>:$jam);
}

def Arr_GenerateOp : Arr_NestOp<"generate", [AttrSizedOperandSegments]> {
  let summary = "Makes arrays from a function of the index";
  let description = [{
    Runs the body at each index, in no particular order. A negative extent is an
    error.

    ```mlir
    %t = arr.generate (%i < %n, %j < 3) -> tensor<?x3xf32> {
      %x = arr.extract %a[%j, %i] : tensor<3x?xf32>
      arr.yield %x : f32
    }
    ```

    The body may yield an array, a *cell*, whose axes follow those of the index
    in the result. `cell (%m, ...)` after the index space gives the cells'
    dynamic extents, result by result. A cell of another shape is an error.

    `--arr-schedule` records its choice on the nest, and a user may write it
    there too. `%j < %m lanes 16` runs 16 values of `%j` side by side in vectors,
    and `%i < %n jam 4` runs 4 values of `%i` in one pass through the loops of
    the body. The rest is an `#arr.schedule`, after the keyword `schedule`.

    Constraints:
    - The body takes an index for each extent, and yields an element or a cell
      of each result.
    - `cell` has one extent for each `?` in the results' cell axes.
    - At most one axis has `lanes`, a power of two up to 1024, and any others
      may have `jam`, up to 32.
  }];
  let arguments = !con(space, (ins Variadic<Index>:$cell_extents));
  let results = (outs Variadic<Arr_Array>:$results);
  let regions = (region SizedRegion<1>:$body);
}

def Arr_FoldOp : Arr_NestOp<"fold", [AttrSizedOperandSegments]> {
  let summary = "Combines the values of a function of the index";
  let description = [{
    Runs the body at each index, and folds `combine` over what it yields, in
    row-major order as far as the kind demands (see `arr.reduce`). The start
    values count once. An extent below zero is empty.

    ```mlir
    %dot = arr.fold commutative (%k < %n) from (%zero : f32) {
      %x = arr.extract %a[%k] : tensor<?xf32>
      %square = arith.mulf %x, %x : f32
      arr.yield %square : f32
    } combine (%sum: f32, %term: f32) {
      %next = arith.addf %sum, %term : f32
      arr.yield %next : f32
    }
    ```

    Constraints:
    - The body takes an index for each extent.
    - `combine` takes the accumulators, then what the body yields, and yields
      the accumulators. Unless `ordered`, the two have the same types.
    - The results have the types of the start values.
    - `lanes` is as in `arr.generate`, and needs a `commutative` fold of
      scalars. Only a commutative fold with no start value, which is a plain
      loop, may have `jam`.
  }];
  let arguments = !con((ins Arr_ReductionKind:$kind), space,
                       (ins Variadic<Arr_Value>:$inits));
  let results = (outs Variadic<Arr_Value>:$results);
  let regions = (region SizedRegion<1>:$body, SizedRegion<1>:$combine);
}

def Arr_ExtractOp : Arr_Op<"extract", [NoMemoryEffect,
    TypesMatchWith<"result is an element of the source", "source", "result",
                   "::mlir::getElementTypeOrSelf($_self)">]> {
  let summary = "Reads one element";
  let description = [{
    An index out of range is an error. `in_bounds` promises that there is none
    where the op stands, and saves the check.

    ```mlir
    %x = arr.extract %a[%i, %j] : tensor<?x3xf32>
    ```

    Constraints:
    - There is one index for each axis.
  }];
  let arguments = (ins Arr_Array:$source, Variadic<Index>:$indices,
                       UnitAttr:$in_bounds);
  let results = (outs Arr_Scalar:$result);
  let assemblyFormat = [{
    $source `[` $indices `]` (`in_bounds` $in_bounds^)? attr-dict
    `:` type($source)
  }];
}

def Arr_UpdateOp : Arr_NestOp<"update"> {
  let summary = "Replaces some elements of an array";
  let description = [{
    Gives the source with one element assigned for each index. The body sees the
    source as it was. Where positions repeat, the last index in row-major order
    wins. A position out of range is an error, and an extent below zero is
    empty. The update is in place when nothing else needs the source. If the body
    ends in an `arr.combine`, the update *accumulates*.

    ```mlir
    %b = arr.update %a (%i < %n) : tensor<?x?xf32> {
      arr.assign %one at [%i, %i] : f32
    }
    ```

    Constraints:
    - The result has the source's shape and element type.
    - The body takes an index for each extent, and ends in an `arr.assign` of an
      element or in an `arr.combine`, with a position for each axis of the source.
    - `lanes` and `jam` are as in `arr.generate`.
  }];
  let arguments = !con((ins Arr_Array:$source), space);
  let results = (outs Arr_Array:$result);
  let regions = (region SizedRegion<1>:$body);
}

def Arr_AssignOp : Arr_Op<"assign", [Pure, Terminator, HasParent<"UpdateOp">]> {
  let summary = "Ends the body of an update";
  let description = [{
    Names the new element and its position; see `arr.update`.
  }];
  let arguments = (ins Arr_Scalar:$value, Variadic<Index>:$position);
  let assemblyFormat = [{
    $value `at` ` ` `[` $position `]` attr-dict `:` type($value)
  }];
}

def Arr_CombineOp : Arr_Op<"combine", [RecursiveMemoryEffects, Terminator,
                                       HasParent<"UpdateOp">]> {
  let summary = "Ends the body of an accumulating update";
  let description = [{
    Combines a value into the element at a position. Values that meet there come
    in row-major order, as far as the kind demands (see `arr.reduce`). With
    `drop`, one whose position is out of range is left out.

    ```mlir
    %h = arr.update %a (%i < %n) : tensor<?xf32> {
      %bin = arr.extract %bins[%i] : tensor<?xindex>
      arr.combine commutative drop %one at [%bin] : f32 with (%sum: f32, %term: f32) {
        %next = arith.addf %sum, %term : f32
        arr.yield %next : f32
      }
    }
    ```

    Constraints:
    - The combiner takes an element of the source and the value, and yields the
      new element. Unless `ordered`, the two have one type.
    - It uses nothing that the update's body defines.
  }];
  let arguments = (ins Arr_ReductionKind:$kind, UnitAttr:$drop,
                       Arr_Scalar:$value, Variadic<Index>:$position);
  let regions = (region SizedRegion<1>:$body);
  let assemblyFormat = [{
    $kind (`drop` $drop^)? $value `at` ` ` `[` $position `]` attr-dict
    `:` type($value) `with` custom<Body>($body)
  }];
}

def Arr_SweepOp : Arr_NestOp<"sweep"> {
  let summary = "Makes arrays from running results along the first axis";
  let description = [{
    An `arr.generate` whose body may hold `arr.running` ops. Its first index goes
    from 0 upward or, in `reverse`, from the last downward. Each index of the
    other axes has running results of its own. For a scan along a later axis,
    the sweep is the cell of an `arr.generate`. A negative extent is an error.

    ```mlir
    %r = arr.sweep (%k < %n) -> tensor<?xf32> {
      %x = arr.extract %a[%k] : tensor<?xf32>
      %most = arr.running associative (%term = %x : f32) from (%so_far = %lowest : f32) {
        %next = arith.maximumf %so_far, %term : f32
        arr.yield %next : f32
      }
      %drawdown = arith.subf %most, %x : f32
      arr.yield %drawdown : f32
    }
    ```

    Constraints:
    - There is at least one axis. The body takes an index for each, and yields an
      element of each result.
    - `lanes` is as in `arr.generate`, and there is no `jam`.
  }];
  let arguments = !con(space, (ins UnitAttr:$reverse));
  let results = (outs Variadic<Arr_Array>:$results);
  let regions = (region SizedRegion<1>:$body);
}

def Arr_RunningOp : Arr_RegionOp<"running", [AttrSizedOperandSegments,
                                             HasParent<"SweepOp">]> {
  let summary = "Gives a reduction of the terms that a sweep has met so far";
  let description = [{
    The accumulators after this index's terms or, if `exclusive`, before them;
    see `arr.sweep`. The kind is as in `arr.reduce`.

    Constraints:
    - The combiner takes the accumulators, then the terms, and yields the
      accumulators. Unless `ordered`, the two have the same types.
    - The results have the types of the start values, of which there is at least
      one.
    - The start values and the combiner use nothing that the sweep defines.
  }];
  let arguments = (ins Arr_ReductionKind:$kind, UnitAttr:$exclusive,
                       Variadic<Arr_Scalar>:$terms, Variadic<Arr_Scalar>:$inits);
  let results = (outs Variadic<Arr_Scalar>:$results);
  let regions = (region SizedRegion<1>:$body);
}

def Arr_FilterOp : Arr_NestOp<"filter"> {
  let summary = "Makes arrays from the indices at which a mask holds";
  let description = [{
    Runs the body at those indices alone, and gives what it yields, in their
    order. It is an error if the mask is too short. An extent below zero is empty.

    ```mlir
    %positions = arr.filter (%i < %n) where %m : tensor<?xi1> -> tensor<?xindex> {
      arr.yield %i : index
    }
    ```

    Constraints:
    - The index space and the mask have one axis.
    - The body takes an index, and yields an element of each result, of which
      there is at least one. The results have one dynamic extent.
    - `lanes` is as in `arr.generate`, and there is no `jam`.
  }];
  let arguments = !con((ins RankedTensorOf<[I1]>:$mask), space);
  let results = (outs Variadic<Arr_Array>:$results);
  let regions = (region SizedRegion<1>:$body);
}

def Arr_SortKeysOp : Arr_Op<"sort_keys", [NoMemoryEffect]> {
  let summary = "Sorts unsigned integers along the last axis, with a payload";
  let description = [{
    The sort is stable and ascending, and each element of the payload goes with
    its key. With `first`, the results have no more than that many of each row. It
    is an error if the two arrays differ in shape.

    ```mlir
    %r:2 = arr.sort_keys %keys, %positions first 10
        : (tensor<4x1000xi32>, tensor<4x1000xi64>) -> (tensor<4x10xi32>, tensor<4x10xi64>)
    ```

    Constraints:
    - The keys have an axis, and the payload has their rank.
    - There is a result for each operand, with its element type.
    - `first` is not negative.
  }];
  let arguments = (ins RankedTensorOf<[I32, I64]>:$keys,
                       Optional<RankedTensorOf<[I32, I64]>>:$payload,
                       OptionalAttr<ConfinedAttr<I64Attr, [IntNonNegative]>>:$first);
  let results = (outs Variadic<Arr_Array>:$results);
  let assemblyFormat = [{
    $keys (`,` $payload^)? (`first` $first^)? attr-dict
    `:` functional-type(operands, $results)
  }];
}

def Arr_RoutineOp : Arr_Op<"routine", [NoMemoryEffect, AttrSizedOperandSegments]> {
  let summary = "Calls a Fourier transform or a dense factorisation";
  let description = [{
    Runs a library's routine on each item of a batch, whose axes lead those of
    every array. A complex array has a last axis of 2. With `complex`, the
    matrices and vectors of a factorisation are such arrays. `extents` has the
    results' dynamic extents, in order. It is an error if the extents do not go
    together as below, where k = min(m, n) and h = n / 2 + 1.

    | Routine | Takes | Gives |
    |---|---|---|
    | `fft`, `ifft` | n complex | n complex, not scaled |
    | `rfft`; `irfft` | n real; h complex | h complex; n real, not scaled |
    | `cholesky` | The lower half of n × n | L, and a status |
    | `triangular_solve` | The lower half of n × n, and n × r | n × r |
    | `tridiagonal_solve` | The three diagonals, each of n by rows, and n × r | n × r, and a status |
    | `lu` | m × n | L and U in one, k pivots, and a status |
    | `qr` | m × n | R over the reflectors, and their k factors |
    | `pivoted_qr` | m × n | The same, with the order of the n columns between |
    | `householder_product` | m × n with n ≤ m, and up to n factors | The first n columns of Q |
    | `eigh` | The lower half of n × n | n vectors or none, n real values in rising order, and a status |
    | `eig` | n × n | n complex values, n left and n right vectors or none, and a status |
    | `svd` | m × n | k real values in falling order, U and V* with all, k or no vectors, and a status |

    Formats are LAPACK's: pivots count from 1, and a status is 0 for success.

    ```mlir
    %spectra = arr.routine "rfft"(%rows)[%count] : (tensor<?x16xf32>) -> tensor<?x9x2xf32>
    ```

    Constraints:
    - The routine is one of these, and has this many inputs and results.
    - Each array has the rank of its item, after the same number of leading axes.
    - Pivots, orders and statuses are `i32`. The rest are all `f32` or all `f64`.
    - There is an extent for each dynamic one of the results.
  }];
  let arguments = (ins StrAttr:$routine, UnitAttr:$complex,
                       Variadic<Arr_Array>:$inputs, Variadic<Index>:$extents);
  let results = (outs Variadic<Arr_Array>:$results);
  let assemblyFormat = [{
    (`complex` $complex^)? $routine `(` $inputs `)` `` (`[` $extents^ `]`)? attr-dict
    `:` functional-type($inputs, $results)
  }];
}
