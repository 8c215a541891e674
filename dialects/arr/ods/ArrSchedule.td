// How a nest runs.

#ifndef ARR_SCHEDULE
#define ARR_SCHEDULE

include "ArrFacts.td"

class Arr_Sizes<string summary> : OptionalParameter<"DenseI64ArrayAttr", summary>;

def Arr_ScheduleAttr : AttrDef<Arr_Dialect, "Schedule"> {
  let mnemonic = "schedule";
  let summary = "How a nest, or a time loop, runs";
  let description = [{
    A nest has it after the keyword `schedule`, and an `scf.for` as the attribute
    `arr.schedule`. With the `lanes` and `jam` of the index space, it is the
    whole schedule: what it leaves out is not done. `--arr-schedule` writes it
    where there is none, and the later passes follow it. `docs/schedules.md` has
    examples.

    A list has an entry for each axis. In a tile, 0 stands for the whole axis.

    ```mlir
    #arr.schedule<order = [1, 0], tasks = [96, 64], pack = true>
    #arr.schedule<tasks = [256, 0], tiles = [[64, 64], [8, 16]], prefetch = 4096>
    #arr.schedule<unroll = [1, 3], split = 4096>
    #arr.schedule<overlap = [48, 1024], steps = 8>
    ```

    Constraints:
    - `order`, `tasks`, `tiles` and `pack` are for nests that make arrays.
      `order` names each axis once, and `pack` needs `lanes`. A sweep, a filter or
      an accumulating update has no `pack`, and may have `split` in place of
      `tasks`.
    - `unroll` and `block` are for folds, as is `split`. Only static axes without
      `lanes` are unrolled, by 1,024 in all at most, and every axis after an
      unrolled one is unrolled whole. An `ordered` fold is unrolled whole or not
      at all, and is not split. An unrolled first axis is not split or blocked.
    - `overlap` is for an `arr.generate` or an `scf.for`, and cuts up to three
      axes. An `scf.for` has it with `steps`, and has no other part but
      `prefetch`.
    - Sizes are at most 2^48, `steps` 4,096, and `prefetch` 2^20.
  }];
  let parameters = (ins
    Arr_Sizes<"the axes, from the outermost loop inwards">:$order,
    Arr_Sizes<"the tile that one task takes; tasks run on threads">:$tasks,
    OptionalParameter<"ArrayAttr", "the tiles within that, largest first">:$tiles,
    Arr_Sizes<"how many indices of each axis one trip takes">:$unroll,
    Arr_Number<"the indices of the first axis in each chunk, of at most 256; "
               "chunks are tasks">:$split,
    Arr_Number<"the indices of the first axis that the nest around the fold "
               "takes in one pass">:$block,
    OptionalParameter<"BoolAttr", "whether what the loops within the lanes share "
                      "is first copied into a panel">:$pack,
    Arr_Number<"how many bytes ahead large arrays are asked for">:$prefetch,
    Arr_Sizes<"the tile that runs through all the nests of a time step, or of "
              "a chain that ends here">:$overlap,
    Arr_Number<"the time steps that such a tile takes at once">:$steps,
    OptionalParameter<"FloatAttr", "the modelled cycles at each point, which "
                      "decide at run time whether threads are worth it">:$cycles
  );
  let hasCustomAssemblyFormat = 1;
}

#endif // ARR_SCHEDULE
