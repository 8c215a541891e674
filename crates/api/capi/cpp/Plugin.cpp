// What the plugin needs of the MLIR that it is built for.

#include "mlir/Pass/PassRegistry.h"
#include "mlir/Tools/Plugins/DialectPlugin.h"
#include "llvm/Support/raw_ostream.h"

extern "C" uint32_t arrPluginApiVersion() { return MLIR_PLUGIN_API_VERSION; }

// GNU's linker drops a shared library that nothing before it has used.
[[gnu::used]] static auto *const usesMlir = &mlir::printRegisteredPasses;
[[gnu::used]] static auto *const usesLlvm = &llvm::errs;
