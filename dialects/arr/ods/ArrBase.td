// The dialect, and what its ops share.

#ifndef ARR_BASE
#define ARR_BASE

include "ArrDiscardableAttrs.td"
include "mlir/IR/EnumAttr.td"
include "mlir/IR/OpBase.td"
include "mlir/Interfaces/SideEffectInterfaces.td"

def Arr_Dialect : Dialect {
  let name = "arr";
  let cppNamespace = "::mlir::arr";
  let useDefaultAttributePrinterParser = 1;
  let hasOperationAttrVerify = 1;
  let hasRegionArgAttrVerify = 1;
  let extraClassDeclaration = [{
    void registerAttributes();
    static const DeclaredAttribute *findDeclared(StringRef name) {
      static const DeclaredAttribute all[] = {
  }] # !interleave(!foreach(it, Arr_Discardables, it.declaration), ", ") # [{
      };
      auto found = llvm::find_if(all, [&](auto &it) { return it.name == name; });
      return found == std::end(all) ? nullptr : found;
    }
  }];
  let summary = "Whole-array programs, their nests and their schedules";
  let description = [{
    Arrays are values of builtin ranked `tensor` type. An array of tuples is
    several arrays of one shape, so most ops take and give several.

    *Skeletons* (`map`, `juxtapose`, `reduce`, `select`, `concatenate`,
    `orient`, `project`, `affine`, `scan`, `accumulate`, `sort`, `compress`) name
    whole arrays. Where they combine arrays, each extent is the smallest of the
    operands', and a scalar stands for an array of any rank. *Index-space ops*
    (`generate`, `fold`, `extract`, `update`, `sweep`, `filter`, `sort_keys`) name
    elements. A front end may mix the two; scalar code is `arith`, `math`,
    `complex`, `scf` and `func`. *Memory ops* (`build`, `parallel`, `load`,
    `store` and others) are what vectorisation leaves for lowering.

    Elements are `i1`, `i8` to `i64`, `index`, `f32` and `f64`; and, until
    `--arr-legalize-elements` has stored them as those, `f16`, `bf16`,
    `complex<f32>`, `complex<f64>` and `ui8` to `ui64`.

    A result type may have `?` where the extent is known, but no number where
    it is not: `arr.cast` states and checks that.

    Passes hand each other these attributes:

    | Name | Value | On | Meaning |
    |---|---|---|---|
    }] # !interleave(!foreach(it, Arr_Discardables, it.row), "\n    ");
}

def Arr_Scalar : AnyTypeOf<
    [I1, I8, I16, I32, I64, Index, F32, F64, F16, BF16, Complex<F32>,
     Complex<F64>, UI8, UI16, UI32, UI64],
    "an integer, an index, a float or a complex number">;
def Arr_Array : RankedTensorOf<[Arr_Scalar]>;
def Arr_Value : AnyTypeOf<[Arr_Scalar, Arr_Array], "a scalar or an array">;

def Arr_ReductionKind : I32EnumAttr<"ReductionKind",
    "how far a reduction may be reordered", [
  I32EnumAttrCase<"Ordered", 0, "ordered">,
  I32EnumAttrCase<"Associative", 1, "associative">,
  I32EnumAttrCase<"Commutative", 2, "commutative">
]> {
  let cppNamespace = Arr_Dialect.cppNamespace;
}

def Arr_HalfFormat : I32EnumAttr<"HalfFormat", "a 16-bit floating-point format", [
  I32EnumAttrCase<"F16", 0, "f16">,
  I32EnumAttrCase<"BF16", 1, "bf16">
]> {
  let cppNamespace = Arr_Dialect.cppNamespace;
}

// Runs the op's verifier in `src/verify`, after those of the ops within it.
def Arr_VerifiedInRust : NativeOpTrait<"VerifiedInRust"> {
  let cppNamespace = Arr_Dialect.cppNamespace;
}

// Ops that can fault have no memory effect, so they go when unused, but are not
// `Pure`, so nothing runs them where the program would not have.
class Arr_Op<string mnemonic, list<Trait> traits = []>
    : Op<Arr_Dialect, mnemonic, traits # [Arr_VerifiedInRust]>;

class Arr_RegionOp<string mnemonic, list<Trait> traits = []>
    : Arr_Op<mnemonic, traits # [RecursiveMemoryEffects]> {
  let hasCustomAssemblyFormat = 1;
}

#endif // ARR_BASE
