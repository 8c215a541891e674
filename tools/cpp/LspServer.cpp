// MLIR's language server, which the C API lacks.

#include "mlir/CAPI/IR.h"
#include "mlir/Tools/mlir-lsp-server/MlirLspServerMain.h"

/// Serves standard input and output until the client says to exit.
extern "C" bool arrLspServerRun(int argc, char **argv,
                                MlirDialectRegistry registry) {
  return mlir::MlirLspServerMain(argc, argv, *unwrap(registry)).succeeded();
}
