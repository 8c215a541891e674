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

#ifdef __cplusplus
}
#endif

#endif /* ARR_C_ARR_H */
