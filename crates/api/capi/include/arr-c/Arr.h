/* The C API of arr, a middle-end for array languages.
 *
 * Link with -lArr, and with MLIR's shared library, -lMLIR: the two must see one
 * copy of MLIR. */

#ifndef ARR_C_ARR_H
#define ARR_C_ARR_H

#include "mlir-c/IR.h"
#include "mlir-c/Pass.h"
#include "mlir-c/Support.h"

#ifdef __cplusplus
extern "C" {
#endif

/** Declares `mlirGetDialectHandle__arr__`. */
MLIR_DECLARE_CAPI_DIALECT_REGISTRATION(Arr, arr);

/** Adds `arr` to `registry`, with the upstream dialects that go with it. */
MLIR_CAPI_EXPORTED void arrRegisterDialects(MlirDialectRegistry registry);

/** Adds our passes, `arr-pipeline` and upstream's passes to MLIR's global
 * registry, where `mlirOpPassManagerAddPipeline` finds them by name. Calling it
 * again does no harm. */
MLIR_CAPI_EXPORTED void arrRegisterPasses(void);

/** Appends the whole pipeline to a manager of `builtin.module`s. `options` are
 * those of `--arr-pipeline`, such as "fp=fast cpu=x86-64-v3", or empty. If they
 * are wrong, it fails and gives `callback` the reason. */
MLIR_CAPI_EXPORTED MlirLogicalResult
arrOpPassManagerAddPipeline(MlirOpPassManager manager, MlirStringRef options,
                            MlirStringCallback callback, void *userData);

/* Attributes. The manual's reference of the dialect says what they mean. */

/** How an axis lies along one dimension of the process grid: its index i is at
 * position `offset + stride * i` of a template. */
typedef struct ArrRange {
  /** -1 for a sequential axis. */
  int64_t dimension;
  /** 0 for `block`, and k for `cyclic(k)`. */
  int64_t cycle;
  /** The template's extent, or -1 if none is stated. */
  int64_t extent;
  int64_t offset;
  int64_t stride;
} ArrRange;

/** An `#arr.mapping`, or null if no array can have it. */
MLIR_CAPI_EXPORTED MlirAttribute arrMappingAttrGet(MlirContext context,
                                                   intptr_t rank,
                                                   const ArrRange *axes,
                                                   intptr_t nWithin,
                                                   const ArrRange *within);

/** The fields of an `#arr.facts`. One that is zero or null is not stated. */
typedef struct ArrFacts {
  /** The number of words in `symmetry` and in `access`. */
  intptr_t rank;
  /** Such as "ts". */
  const MlirStringRef *symmetry;
  /** Such as "any" or "sequencer in atmo.1". */
  const MlirStringRef *access;
  intptr_t nParts;
  const int64_t *parts;
  /** The least and the most that an element can be. */
  const int64_t *range;
  bool hasLayout;
  int64_t layout;
  int64_t width;
  MlirAttribute mapping;
} ArrFacts;

/** An encoding for `mlirRankedTensorTypeGetChecked`, which verifies it; or null
 * if `mapping` is an attribute of another kind. */
MLIR_CAPI_EXPORTED MlirAttribute arrFactsAttrGet(MlirContext context,
                                                 const ArrFacts *facts);

typedef enum ArrReductionKind {
  ArrReductionKindOrdered = 0,
  ArrReductionKindAssociative = 1,
  ArrReductionKindCommutative = 2
} ArrReductionKind;

/** The `kind` of an `arr.reduce` or an `arr.fold`. */
MLIR_CAPI_EXPORTED MlirAttribute arrReductionKindAttrGet(MlirContext context,
                                                         ArrReductionKind kind);

MLIR_CAPI_EXPORTED bool arrAttributeIsAFacts(MlirAttribute attribute);
MLIR_CAPI_EXPORTED bool arrAttributeIsAMapping(MlirAttribute attribute);

/* Compiling and calling. A failure gives `callback`, unless it is null, a whole
 * diagnostic. */

/** Machine code, which several threads may call at once. */
typedef struct ArrExecutable ArrExecutable;

/** Compiles every public function of `module`, with `options` as for
 * `arrOpPassManagerAddPipeline`; or gives null. The module stays as it is, and
 * it and its context may be destroyed afterwards. */
MLIR_CAPI_EXPORTED ArrExecutable *
arrExecutableCreate(MlirModule module, MlirStringRef options,
                    MlirStringCallback callback, void *userData);

/** Results outlive their executable. Null is ignored. */
MLIR_CAPI_EXPORTED void arrExecutableDestroy(ArrExecutable *executable);

/** An argument, with its parameter's rank and element type. A scalar is an
 * array with no axes, an `i1` is a `bool`, and an `index` is an `int64_t`. */
typedef struct ArrArgument {
  /** The element whose indices are all 0. */
  const void *data;
  const int64_t *shape;
  /** In elements, or null for row-major order. Any other order is copied. */
  const int64_t *strides;
  /** Lets the call overwrite the elements. The memory stays the caller's, and
   * may also be supplied for a result. */
  bool donated;
} ArrArgument;

/** Where a result goes, in row-major order. */
typedef struct ArrResult {
  /** Memory of `capacity` bytes, which even a call that fails may overwrite. If
   * it is null for an array, the call sets both; see `arrResultFree`. */
  void *data;
  size_t capacity;
  /** Gets the extents. */
  int64_t *shape;
} ArrResult;

typedef struct ArrCallOptions {
  /** The most threads to use, or 0 for the default. */
  int threads;
  /** Unless it is null, setting this flag soon ends the call. */
  const volatile bool *cancel;
} ArrCallOptions;

typedef enum ArrStatus {
  ArrStatusOk = 0,
  ArrStatusBadArgument = 1,
  ArrStatusFault = 2,
  ArrStatusCancelled = 4
} ArrStatus;

/** Calls the public function `entry`. `options` may be null. */
MLIR_CAPI_EXPORTED ArrStatus arrExecutableCall(
    const ArrExecutable *executable, MlirStringRef entry, intptr_t nArguments,
    const ArrArgument *arguments, intptr_t nResults, ArrResult *results,
    const ArrCallOptions *options, MlirStringCallback callback, void *userData);

/** Gives up the `data` that a call has set. Null is ignored. */
MLIR_CAPI_EXPORTED void arrResultFree(void *data);

#ifdef __cplusplus
}
#endif

#endif /* ARR_C_ARR_H */
