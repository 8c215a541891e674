// What a tensor's encoding says about an array.

#ifndef ARR_FACTS
#define ARR_FACTS

include "ArrBase.td"
include "mlir/IR/AttrTypeBase.td"
include "mlir/IR/TensorEncoding.td"

// `[word, word in name, ...]`, held as strings. `src/facts` knows the words.
class Arr_Words<string summary> : OptionalParameter<"ArrayAttr", summary> {
  let parser = "parseWords($_parser)";
  let printer = "printWords($_printer, $_self)";
}

// A number with no type after it.
class Arr_Number<string summary> : OptionalParameter<"IntegerAttr", summary> {
  let parser = "parseNumber($_parser)";
  let printer = "$_printer << $_self.getInt()";
}

def Arr_MappingAttr : AttrDef<Arr_Dialect, "Mapping",
    [DeclareAttrInterfaceMethods<VerifiableTensorEncoding>]> {
  let mnemonic = "mapping";
  let summary = "Where the elements of an array live on the process grid";
  let description = [{
    Each axis is `sequential`, or has a range: `block`, `cyclic` or `cyclic(k)`
    `on` a dimension of the grid. Index `i` lies at position `at + by * i` of a
    template `of` some extent; by default the axis is its own template.

    Each `within` names one position in the same way, and restricts the array to
    the processes that have it. The array is replicated over the dimensions
    that are not named. `docs/placement.md` says more.

    ```mlir
    #arr.mapping<[block on 0, cyclic(4) on 1, sequential]>
    #arr.mapping<[block on 0 at 99 by -2 of 100]>
    #arr.mapping<[block on 1], within block on 0 at 5 of 8>
    ```

    Constraints:
    - In a type, it is the `mapping` of an `#arr.facts`, and not the encoding.
    - There is a range for each axis, and an array of rank 0 has no `within`.
    - No grid dimension is named twice, and each is below 8.
    - `by` is not 0, and a `block` range with `at` or `by` has `of`.
    - Positions lie within the template, where the extents are static.
  }];
  let parameters = (ins AttrParameter<"DenseI64ArrayAttr",
      "the rank, then five numbers for each range and each position">:$words);
  let hasCustomAssemblyFormat = 1;
}

def Arr_FactsAttr : AttrDef<Arr_Dialect, "Facts",
    [DeclareAttrInterfaceMethods<VerifiableTensorEncoding>]> {
  let mnemonic = "facts";
  let summary = "What is known of an array beyond its shape";
  let description = [{
    The encoding of a `tensor`. Every field is optional, and a plain tensor is
    one with none. The verifier checks the facts of each result against those of
    the operands; `docs/types.md` has the rules.

    ```mlir
    tensor<?x3xf32, #arr.facts<symmetry = [ts, ns]>>
    tensor<8x8xi32, #arr.facts<symmetry = [as, as], range = [-7, 7]>>
    tensor<8x8xi1, #arr.facts<symmetry = [as, as], parts = [2, 1]>>
    tensor<?x?xf32, #arr.facts<access = [sequencer in atmo.1, any]>>
    tensor<?x3xf32, #arr.facts<layout = 1, width = 32>>
    tensor<?x3xf32, #arr.facts<mapping = <[block on 0, sequential]>>>
    ```

    Constraints:
    - `symmetry` and `access` have an entry for each axis.
    - Only integers and Booleans have `as` axes. Such a Boolean has `parts`, and
      nothing else has: up to 8 parts, of 1 to 8 hyperplanes.
    - Only an integer with a `ts` or `as` axis has a `range`, which is two
      numbers of its type, in order.
    - A `ts` or `as` axis is a `replicator`, or `any`.
    - `layout` is 0 (row-major) or an axis counted from 1, on an array with no
      `symmetry`; `docs/layouts.md` says how each is stored.
    - Only a `layout` above 0 has a `width`, a power of two up to 1024. It is 16
      unless stated.
  }];
  let parameters = (ins
    Arr_Words<"for each axis: `ts` (replicated), `as` (affine) or `ns`">:$symmetry,
    OptionalParameter<"DenseI64ArrayAttr",
        "the number of hyperplanes in each convex part of a polyhedron">:$parts,
    OptionalParameter<"DenseI64ArrayAttr",
        "the least and the most that an element can be">:$range,
    Arr_Words<"for each axis: an access type and its alignment, or `any`">:$access,
    Arr_Number<"the axis whose neighbours are stored side by side">:$layout,
    Arr_Number<"how many of them">:$width,
    OptionalParameter<"MappingAttr", "where the elements live">:$mapping
  );
  let assemblyFormat = "`<` struct(params) `>`";
}

#endif // ARR_FACTS
