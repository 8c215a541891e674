// The unit of compilation and of measurement.

include "ArrBase.td"

def Arr_KernelOp : Arr_Op<"kernel", [RecursiveMemoryEffects]> {
  let summary = "Holds what is compiled and measured as one piece";
  let description = [{
    Runs the body once, and gives what it yields. The body is an outermost nest,
    nests that are tiled together, or a loop of small steps; later, the loops
    that those have become. It sees the values around it, so passes know as much
    within it as without. `--arr-outline-kernels` then makes it a function, with
    explicit operands.

    ```mlir
    %r = arr.kernel -> tensor<4xindex> with () {
      %g = arr.generate (%i < 4) -> tensor<4xindex> { arr.yield %i : index }
      arr.yield %g : tensor<4xindex>
    }
    ```

    Constraints:
    - The body takes nothing, and yields values of the results' types.
    - It is in no region of another `arr` op.
  }];
  let results = (outs Variadic<Arr_Value>:$results);
  let regions = (region SizedRegion<1>:$body);
  let assemblyFormat = [{
    (`->` type($results)^)? attr-dict-with-keyword `with` custom<Body>($body)
  }];
}
