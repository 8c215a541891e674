// The `arr.*` attributes that passes hand each other. The verifier and the
// reference page are both made from this list, and no other name is accepted.
// `src/attribute.rs` has the names for Rust.

// `classes` are the C++ classes that the value may have, and `kind` says the
// same in words. `holders` are the ops that may carry it.
class Arr_Discardable<string name, string classes, string kind,
                      list<string> holders, string meaning> {
  string declaration = "{\"" # name # "\", isOneOf<" # classes # ">, \"" # kind
      # "\", \"" # !interleave(holders, ", ") # "\"}";
  string row = "| `" # name # "` | " # kind # " | `"
      # !interleave(holders, "`, `") # "` | " # meaning # " |";
}

class Arr_Flag<string name, list<string> holders, string meaning>
    : Arr_Discardable<name, "UnitAttr", "no value", holders, meaning>;

// A host's conversion to the LLVM dialect keeps a function's attributes.
defvar Arr_Functions = ["func.func", "llvm.func"];
defvar Arr_Nests = ["arr.generate", "arr.fold", "arr.update", "arr.sweep", "arr.filter"];

defvar Arr_Discardables = [
  Arr_Discardable<"arr.settings", "DictionaryAttr", "a dictionary", ["builtin.module"],
    "The options of `--arr-configure` that are not the default">,
  Arr_Discardable<"arr.machine", "DictionaryAttr", "a dictionary", ["builtin.module"],
    "The processor that schedules are chosen for: its name, cores, clock, caches, bandwidth and the cost of a fork">,
  Arr_Flag<"arr.entry", Arr_Functions,
    "Our passes compile the function even if it holds none of our ops">,
  Arr_Discardable<"arr.data_types", "TypeAttr", "a type", Arr_Functions,
    "What the stored elements of a public function's arguments and results stand for, such as `(f16, complex<f32>) -> ui8`">,
  Arr_Discardable<"arr.typings", "ArrayAttr", "a list", ["func.func"],
    "The layout signatures with which vector code calls the function">,
  Arr_Discardable<"arr.mapped", "TypeAttr, DictionaryAttr", "a type or a dictionary",
    !listconcat(Arr_Functions, ["builtin.module"]),
    "A public function's type with the mappings that it states. On a partitioned module, the grid, those types, and the results that are sections">,
  Arr_Discardable<"arr.unmapped", "DenseI64ArrayAttr", "an array of i64", ["func.func"],
    "The results whose mappings the function's caller does not ask for until it has returned">,
  Arr_Discardable<"arr.on", "MappingAttr", "an #arr.mapping", Arr_Nests,
    "Where on the process grid the points of the nest run">,
  Arr_Flag<"arr.partial", ["arr.fold", "arr.update"],
    "It starts from its combiner's identity, so each process may combine some of its terms. Such a fold is all that a generate yields">,
  Arr_Flag<"arr.inspected", ["arr.fetch"],
    "Each process gives bounds of its own">,
  Arr_Flag<"arr.deferred", ["arr.fetch"],
    "It only posts its messages, and `arr.wait` gives its results">,
  Arr_Flag<"arr.gathered", ["arr.extract"],
    "Each process asks the owners for just the elements that it reads here">,
  Arr_Discardable<"arr.schedule", "ScheduleAttr", "an #arr.schedule", !listconcat(Arr_Nests, ["scf.for"]),
    "How the nest or the loop runs">,
  Arr_Discardable<"arr.template", "StringAttr", "a string", ["func.func"],
    "The function is a copy of the one named, with no schedule, from which its vector instances are written">,
  Arr_Discardable<"arr.likely", "IntegerAttr", "an integer", ["arith.cmpi", "arith.remui", "arith.remsi"],
    "In the middle of a nest, the left side is the greater (1) or the smaller (-1), or the comparison holds (0); or the quotient">,
  Arr_Flag<"arr.shared", ["arith.mulf"],
    "The product is fused into no sum, as some other use or copy of it is not">,
  Arr_Flag<"arr.exact", ["arith.addf", "arith.subf", "arith.mulf", "arith.divf", "math.fma"],
    "The op may have copies that must agree, so LLVM neither reassociates nor contracts it">,
  Arr_Flag<"arr.speculatable", ["scf.if"],
    "Both arms can run without a fault, whatever the condition">,
  Arr_Discardable<"arr.prefetch", "IntegerAttr", "an integer", ["arr.load", "arr.store"],
    "How many bytes to prefetch, as far ahead of the access as the loop's schedule says: 0 to 4096">,
  Arr_Flag<"arr.rare", ["scf.if"],
    "The condition seldom holds, so its arm gets no schedule, and no register is saved for its sake">,
  Arr_Flag<"arr.once", ["scf.execute_region"],
    "Its results are static arrays that are the same in every call, so compiled code keeps those of the first">,
  Arr_Flag<"arr.kernel", ["func.func"],
    "The function was an `arr.kernel` op. It is never inlined, and no two of its buffers and arrays overlap, unless both are only read">,
  Arr_Discardable<"arr.relocations", "DictionaryAttr", "a dictionary", ["func.call"],
    "The callee was made from an equal kernel. For each `file:line:column` that its faults name, the one to report">,
  Arr_Flag<"arr.lowered", Arr_Functions,
    "`--arr-bufferize` wrote the function, and `--arr-convert-to-llvm` is to convert it">,
];
