// Coercions between the types of `#arr.facts`, and the editing of polyhedra.

include "ArrBase.td"

class Arr_CoercionOp<string mnemonic, list<Trait> traits>
    : Arr_Op<mnemonic, traits> {
  let arguments = (ins Arr_Array:$source);
  let results = (outs Arr_Array:$result);
  let assemblyFormat = "$source attr-dict `:` type($source) `->` type($result)";
}

def Arr_UpgradeOp : Arr_CoercionOp<"upgrade", [Pure]> {
  let summary = "Gives an array a supertype";
  let description = [{
    Forgets facts, or chooses an access type that was left to the compiler.
    `--arr-infer-symmetry` removes every upgrade, and inserts those that are
    needed.

    ```mlir
    %b = arr.upgrade %a : tensor<4xf32, #arr.facts<symmetry = [ts]>> -> tensor<4xf32>
    ```

    Constraints:
    - The shape and the element type stay.
    - The source's facts are a subtype of the result's.
  }];
}

def Arr_DowngradeOp : Arr_CoercionOp<"downgrade", [NoMemoryEffect]> {
  let summary = "States facts that an array's type lacks";
  let description = [{
    It is an error if the array does not have the result's symmetry and range.
    The result's access types and alignments are binding on inference.

    ```mlir
    %b = arr.downgrade %a : tensor<4xi32> -> tensor<4xi32, #arr.facts<symmetry = [as]>>
    ```

    Constraints:
    - The shape and the element type stay.
    - The result is a polyhedron only if the source has that symmetry already.
  }];
}

def Arr_ReplaceOp : Arr_Op<"replace", [NoMemoryEffect]> {
  let summary = "Replaces one subarray";
  let description = [{
    Gives the source with `value` at `position`, which indexes its first axes.
    The other axes are juxtaposed with the value's. A position out of range is
    an error.

    On the table of an `arr.polyhedron`, two indices name a hyperplane, which
    `true` removes. One names a convex part, which `false` wipes out.

    ```mlir
    %edited = arr.replace %table[%part, %plane] with %below : (tensor<2x2x8x8xi1>, tensor<8x8xi1>) -> tensor<2x2x8x8xi1>
    ```

    Constraints:
    - There are no more indices than axes.
    - The value is a scalar, or has the other axes. It and the result have the
      source's element type.
  }];
  let arguments = (ins Arr_Array:$source, Arr_Value:$value,
                       Variadic<Index>:$position);
  let results = (outs Arr_Array:$result);
  let assemblyFormat = [{
    $source `[` $position `]` `with` $value attr-dict
    `:` `(` type($source) `,` type($value) `)` `->` type($result)
  }];
}

def Arr_PolyhedronOp : Arr_Op<"polyhedron", [NoMemoryEffect]> {
  let summary = "Makes a union of convex parts from a table of half-spaces";
  let description = [{
    `table[m, k, ...]` is half-space `k` of part `m`. An element of the result
    is true where all the half-spaces of some part are. A table of type
    `[ns, ns, as, ...]` is stored as the coefficients of its hyperplanes. It is
    an error if one of its first two axes is unbounded.

    ```mlir
    %domain = arr.polyhedron %table : tensor<2x2x8x8xi1> -> tensor<8x8xi1>
    ```

    Constraints:
    - The table has at least two axes, and the result has the others.
  }];
  let arguments = (ins RankedTensorOf<[I1]>:$table);
  let results = (outs RankedTensorOf<[I1]>:$result);
  let assemblyFormat = "$table attr-dict `:` type($table) `->` type($result)";
}
