// What a tensor's encoding says about an array.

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
    Arr_Number<"how many of them">:$width
  );
  let assemblyFormat = "`<` struct(params) `>`";
}
