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

def Arr_ProfileOp : Arr_Op<"profile"> {
  let summary = "Says what the time from here on is spent on";
  let description = [{
    Until the next such op, time is charged to this one's location and label; to
    nothing, if the label is empty. The operands are the cycles that the work
    should take by the model, and those that its floating-point ops would take
    at the machine's peak. `arr-run --profile` prints the totals.

    ```mlir
    arr.profile "generate [64]: axis 0 in 16 lanes" (%modelled, %at_peak)
    ```
  }];
  let arguments = (ins StrAttr:$label, F64:$modelled, F64:$at_peak);
  let assemblyFormat = "$label ` ` `(` $modelled `,` $at_peak `)` attr-dict";
}
