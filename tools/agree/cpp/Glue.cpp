// The list of ops, which MLIR's C API lacks. `src/reached.rs` declares this
// function to Rust.

#include "mlir/CAPI/IR.h"
#include "mlir/CAPI/Support.h"

/// Gives `each` the name of every op of the dialects that `context` has loaded.
extern "C" void arrForEachOpName(MlirContext context, MlirStringCallback each,
                                 void *userData) {
  for (mlir::RegisteredOperationName name :
       unwrap(context)->getRegisteredOperations())
    each(wrap(name.getStringRef()), userData);
}
