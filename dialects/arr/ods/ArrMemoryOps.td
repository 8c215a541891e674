// Memory ops: what vectorisation leaves for lowering. Arrays are still values,
// but are filled by loops, and addressed by offsets into their storage.

include "ArrBase.td"

def Arr_Lanes : AnyTypeOf<[Arr_Scalar, FixedVectorOfRankAndType<[1], [Arr_Scalar]>]>;
def Arr_Offset : AnyTypeOf<[Index, FixedVectorOfRankAndType<[1], [I32, Index]>]>;
def Arr_Mask : FixedVectorOfRankAndType<[1], [I1]>;

def Arr_Buffer : MemRefRankOf<[Arr_Scalar], [1]>;

def Arr_BuildOp : Arr_Op<"build", [AttrSizedOperandSegments]> {
  let summary = "Makes arrays by storing into them";
  let description = [{
    Runs the body once, with a buffer for each result. `extents` are
    the results' dynamic extents, in order. With `from`, the one result starts
    as a copy of that array.

    ```mlir
    %r = arr.build (%n) -> tensor<?xf32> with (%out: memref<?xf32>) {
      arr.store %x, %out[%c0] : f32, memref<?xf32>, index
      arr.yield
    }
    ```

    Constraints:
    - There is at least one result.
    - The body takes a `memref<?xT>` for each result, and yields nothing.
    - There is an extent for each `?`, or else a source of the result's type.
  }];
  let arguments = (ins Variadic<Index>:$extents, Optional<Arr_Array>:$source);
  let results = (outs Variadic<Arr_Array>:$results);
  let regions = (region SizedRegion<1>:$body);
  let assemblyFormat = [{
    (` ` `(` $extents^ `)`)? (`from` $source^ `:` type($source))?
    `->` type($results) attr-dict-with-keyword `with` custom<Body>($body)
  }];
}

def Arr_ParallelOp : Arr_Op<"parallel", [RecursiveMemoryEffects]> {
  let summary = "Runs independent tasks, on threads where that pays";
  let description = [{
    Runs the body for each number below `count`. `work` estimates the cycles of
    all the tasks together.

    ```mlir
    arr.parallel %count work %cycles with (%task: index) {
      arr.yield
    }
    ```

    Constraints:
    - The body takes one index, and yields nothing.
  }];
  let arguments = (ins Index:$count, F64:$work);
  let regions = (region SizedRegion<1>:$body);
  let assemblyFormat = [{
    $count `work` $work attr-dict `with` custom<Body>($body)
  }];
}

def Arr_LoadOp : Arr_Op<"load", [NoMemoryEffect]> {
  let summary = "Reads an array's storage, unchecked";
  let description = [{
    A scalar offset reads consecutive elements, and a vector of offsets gathers.
    Lanes that the mask turns off read nothing and give zero.

    ```mlir
    %v = arr.load %a[%offset] mask %m : vector<8xi1> : tensor<?x3xf32>, index -> vector<8xf32>
    ```

    Constraints:
    - The result has the source's element type, and the lanes of the offsets and
      of the mask.
  }];
  let arguments = (ins Arr_Array:$source, Arr_Offset:$offset,
                       Optional<Arr_Mask>:$mask);
  let results = (outs Arr_Lanes:$result);
  let assemblyFormat = [{
    $source `[` $offset `]` (`mask` $mask^ `:` type($mask))? attr-dict
    `:` type($source) `,` type($offset) `->` type($result)
  }];
}

def Arr_StoreOp : Arr_Op<"store"> {
  let summary = "Writes to an array that is being built, unchecked";
  let description = [{
    The counterpart of `arr.load`. Where scattered offsets repeat, the last lane
    wins.

    ```mlir
    arr.store %v, %out[%offset] : vector<8xf32>, memref<?xf32>, index
    ```

    Constraints:
    - The value has the buffer's element type, and the lanes of the offsets and
      of the mask.
  }];
  let arguments = (ins Arr_Lanes:$value,
                       Arg<Arr_Buffer, "", [MemWrite]>:$buffer,
                       Arr_Offset:$offset, Optional<Arr_Mask>:$mask);
  let assemblyFormat = [{
    $value `,` $buffer `[` $offset `]` (`mask` $mask^ `:` type($mask))?
    attr-dict `:` type($value) `,` type($buffer) `,` type($offset)
  }];
}

def Arr_ReloadOp : Arr_Op<"reload"> {
  let summary = "Reads an array that is being built, unchecked";
  let description = [{
    As `arr.load`, of what has been stored so far.

    ```mlir
    %x = arr.reload %out[%offset] : memref<?xf32>, index -> f32
    ```

    Constraints:
    - The result has the buffer's element type, and the lanes of the offsets and
      of the mask.
  }];
  let arguments = (ins Arg<Arr_Buffer, "", [MemRead]>:$buffer,
                       Arr_Offset:$offset, Optional<Arr_Mask>:$mask);
  let results = (outs Arr_Lanes:$result);
  let assemblyFormat = [{
    $buffer `[` $offset `]` (`mask` $mask^ `:` type($mask))? attr-dict
    `:` type($buffer) `,` type($offset) `->` type($result)
  }];
}

def Arr_ModifyOp : Arr_Op<"modify", [AttrSizedOperandSegments]> {
  let summary = "Combines terms into an element of each buffer, unchecked";
  let description = [{
    A reload, the combiner and a store, kept together until `--arr-widen` knows
    whether lanes meet at one offset. Those that do act in their order. The results
    are the old elements, then the new ones.

    ```mlir
    %old, %new = arr.modify associative %sums[%offset] by (%x)
        : (memref<?xf32>, index, f32) -> (f32, f32) with (%sum: f32, %term: f32) {
      %next = arith.addf %sum, %term : f32
      arr.yield %next : f32
    }
    ```

    Constraints:
    - There is at least one buffer.
    - The combiner takes the elements, then the terms, and yields the elements.
      Unless `ordered`, the two have the same types.
  }];
  let arguments = (ins Arr_ReductionKind:$kind,
                       Arg<Variadic<Arr_Buffer>, "", [MemRead, MemWrite]>:$buffers,
                       Index:$offset, Variadic<Arr_Scalar>:$terms);
  let results = (outs Variadic<Arr_Scalar>:$results);
  let regions = (region SizedRegion<1>:$body);
  let assemblyFormat = [{
    $kind $buffers `[` $offset `]` `by` ` ` `(` $terms `)` attr-dict
    `:` functional-type(operands, $results) `with` custom<Body>($body)
  }];
}

def Arr_AppendOp : Arr_Op<"append"> {
  let summary = "Writes the lanes that are kept one after another, unchecked";
  let description = [{
    The cursor holds the offset of the next element, which moves on, and the end
    of the room for them. All the room may be written over.

    ```mlir
    arr.append %v if %keep to %out at %cursor
        : vector<8xf32>, vector<8xi1>, memref<?xf32>, memref<?xindex>
    ```

    Constraints:
    - The value has the buffer's element type, and the lanes of the condition.
  }];
  let arguments = (ins Arr_Lanes:$value, AnyTypeOf<[I1, Arr_Mask]>:$keep,
                       Arg<Arr_Buffer, "", [MemWrite]>:$buffer,
                       Arg<MemRefRankOf<[Index], [1]>, "", [MemRead, MemWrite]>:$cursor);
  let assemblyFormat = [{
    $value `if` $keep `to` $buffer `at` $cursor attr-dict `:` type(operands)
  }];
}
