// Ops that every level uses.

include "ArrBase.td"

def Arr_YieldOp : Arr_Op<"yield", [Pure, Terminator,
    ParentOneOf<["MapOp", "ReduceOp", "GenerateOp", "FoldOp", "BuildOp",
                 "ParallelOp", "KernelOp", "ScanOp", "AccumulateOp", "SortOp",
                 "SweepOp", "RunningOp", "FilterOp", "CombineOp", "ModifyOp"]>]> {
  let summary = "Ends a body";
  let description = [{
    Hands its operands to the op that holds it.
  }];
  let arguments = (ins Variadic<AnyType>:$values);
  let assemblyFormat = "attr-dict ($values^ `:` type($values))?";
}

def Arr_DimOp : Arr_Op<"dim", [Pure]> {
  let summary = "Gives one extent of an array";
  let description = [{
    ```mlir
    %n = arr.dim %a, 0 : tensor<?x3xf32>
    ```

    Constraints:
    - `axis` is one of the source's axes.
  }];
  let arguments = (ins Arr_Array:$source, I64Attr:$axis);
  let results = (outs Index:$result);
  let assemblyFormat = "$source `,` $axis attr-dict `:` type($source)";
}

def Arr_CastOp : Arr_Op<"cast", [NoMemoryEffect]> {
  let summary = "Changes which extents of an array are static";
  let description = [{
    It is an error if the array does not have the result's static extents.

    ```mlir
    %b = arr.cast %a : tensor<?x?xf32> -> tensor<?x3xf32>
    ```

    Constraints:
    - The rank and the element type stay, as does each extent that is static on
      both sides.
  }];
  let arguments = (ins Arr_Array:$source);
  let results = (outs Arr_Array:$result);
  let assemblyFormat = "$source attr-dict `:` type($source) `->` type($result)";
}

def Arr_RelayoutOp : Arr_Op<"relayout", [NoMemoryEffect]> {
  let summary = "Gives an equal array that is stored in another layout";
  let description = [{
    It is a copy only where the two layouts turn out to differ. A type that
    states no layout leaves the choice to `--arr-infer-layout`.

    ```mlir
    %b = arr.relayout %a : tensor<?x3xf32> -> tensor<?x3xf32, #arr.facts<layout = 1>>
    ```

    Constraints:
    - The shape and the element type stay.
  }];
  let arguments = (ins Arr_Array:$source);
  let results = (outs Arr_Array:$result);
  let assemblyFormat = "$source attr-dict `:` type($source) `->` type($result)";
}

def Arr_ArrayOp : Arr_Op<"array", [Pure]> {
  let summary = "Makes a small array from its elements";
  let description = [{
    The elements are in row-major order.

    ```mlir
    %v = arr.array [%x, %y, %z] : tensor<3xf32>
    ```

    Constraints:
    - The shape is static, and there is one operand of the element type for each
      element.
  }];
  let arguments = (ins Variadic<Arr_Scalar>:$elements);
  let results = (outs Arr_Array:$result);
  let assemblyFormat = [{
    ` ` `[` $elements `]` attr-dict `:` type($result)
    `` custom<ElementTypes>(ref($elements), ref(type($result)), type($elements))
  }];
}

def Arr_CheckOp : Arr_Op<"check"> {
  let summary = "Stops the program with an error unless a condition holds";
  let description = [{
    The error has the op's location and the message, with a value in place of
    each `{}`. `--unchecked` drops the op, and a check within an unused value
    goes with that value.

    ```mlir
    arr.check %same, "expected extent {}, but got {}" (%n, %m)
    ```

    Constraints:
    - The message has one `{}` for each value, and there are at most three.
  }];
  let arguments = (ins I1:$condition, StrAttr:$message, Variadic<Index>:$values);
  let assemblyFormat = [{
    $condition `,` $message (` ` `(` $values^ `)`)? attr-dict
  }];
}

class Arr_ScalarOrLanes<Type element>
    : AnyTypeOf<[element, FixedVectorOfRankAndType<[1], [element]>]>;

def Arr_DecodeOp : Arr_Op<"decode", [Pure]> {
  let summary = "Gives the value of a 16-bit float's bits";
  let description = [{
    `--arr-legalize-elements` stores `f16` and `bf16` as `i16`, and computes on
    `f32`.

    ```mlir
    %x = arr.decode bf16 %bits : i16 -> f32
    ```

    Constraints:
    - The result has the operand's lanes.
  }];
  let arguments = (ins Arr_HalfFormat:$format, Arr_ScalarOrLanes<I16>:$bits);
  let results = (outs Arr_ScalarOrLanes<F32>:$result);
  let assemblyFormat = "$format $bits attr-dict `:` type($bits) `->` type($result)";
}

def Arr_DotPairsOp : Arr_Op<"dot_pairs", [Pure, AllTypesMatch<["lhs", "rhs", "result"]>]> {
  let summary = "Adds the products of the halves of two words";
  let description = [{
    Each `i32` holds two signed numbers of 16 bits. The result is the product of
    the low ones plus that of the high ones, and wraps.

    ```mlir
    %sum = arr.dot_pairs %x, %y : i32
    ```
  }];
  let arguments = (ins Arr_ScalarOrLanes<I32>:$lhs, Arr_ScalarOrLanes<I32>:$rhs);
  let results = (outs Arr_ScalarOrLanes<I32>:$result);
  let assemblyFormat = "$lhs `,` $rhs attr-dict `:` type($result)";
}

def Arr_EncodeOp : Arr_Op<"encode", [Pure]> {
  let summary = "Gives the bits of the nearest 16-bit float";
  let description = [{
    The inverse of `arr.decode`. A tie goes to the even side, and a NaN stays one.

    ```mlir
    %bits = arr.encode f16 %x : f32 -> i16
    ```

    Constraints:
    - The result has the operand's lanes.
  }];
  let arguments = (ins Arr_HalfFormat:$format, Arr_ScalarOrLanes<F32>:$value);
  let results = (outs Arr_ScalarOrLanes<I16>:$result);
  let assemblyFormat = "$format $value attr-dict `:` type($value) `->` type($result)";
}
