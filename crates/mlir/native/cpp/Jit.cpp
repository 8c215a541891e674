// LLVM's JIT linker, which also tells gdb and perf what it has linked.
// `src/jit/glue.rs` declares these functions to Rust.

#include "mlir/CAPI/Support.h"
#include "mlir/CAPI/Utils.h"
#include "llvm/ExecutionEngine/JITEventListener.h"
#include "llvm/ExecutionEngine/Orc/AbsoluteSymbols.h"
#include "llvm/ExecutionEngine/Orc/LLJIT.h"
#include "llvm/ExecutionEngine/Orc/RTDyldObjectLinkingLayer.h"
#include "llvm/ExecutionEngine/SectionMemoryManager.h"
#include "llvm/Support/TargetSelect.h"

using namespace llvm;

namespace {
/// Memory in one piece, so that an object's sections are in reach of each
/// other however crowded the address space is.
struct Memory : SectionMemoryManager {
  Memory() : SectionMemoryManager(nullptr, /*ReserveAlloc=*/true) {}

  void reserveAllocationSpace(uintptr_t code, Align codeAlign,
                              uintptr_t constants, Align constantsAlign,
                              uintptr_t data, Align dataAlign) override {
    // LLVM leaves out the address that each stub jumps through. The stubs are
    // among the code.
    SectionMemoryManager::reserveAllocationSpace(
        code, codeAlign, constants, constantsAlign, data + 2 * code, dataAlign);
  }
};

/// Of LLVM's two linkers, only this one tells gdb when code has gone.
Expected<std::unique_ptr<orc::ObjectLayer>>
createLinker(orc::ExecutionSession &session) {
  auto linker = std::make_unique<orc::RTDyldObjectLinkingLayer>(
      session, [](const MemoryBuffer &) { return std::make_unique<Memory>(); });
  linker->registerJITEventListener(
      *JITEventListener::createGDBRegistrationListener());
  // This one writes files, so the user must have said where.
  if (getenv("JITDUMPDIR"))
    if (auto *perf = JITEventListener::createPerfJITEventListener())
      linker->registerJITEventListener(*perf);
  return linker;
}
} // namespace

extern "C" {
struct ArrSymbol {
  const char *name;
  const void *address;
};

/// Links object files into the process, and gives the addresses of `wanted`.
/// On failure writes a message and gives null.
orc::LLJIT *arrLinkObjects(const MlirStringRef *objects, size_t objectCount,
                           const ArrSymbol *provided, size_t providedCount,
                           ArrSymbol *wanted, size_t wantedCount,
                           MlirStringCallback append, void *output) {
  mlir::detail::CallbackOstream out(append, output);
  auto fail = [&](Error error) {
    out << toString(std::move(error));
    return nullptr;
  };
  // Code from a cache is linked before anything has been compiled.
  [[maybe_unused]] static bool hasFailed = InitializeNativeTarget();
  auto jit =
      orc::LLJITBuilder().setObjectLinkingLayerCreator(createLinker).create();
  if (!jit)
    return fail(jit.takeError());
  (*jit)->getExecutionSession().setErrorReporter(
      [&](Error error) { out << toString(std::move(error)) << "; "; });
  orc::SymbolMap symbols;
  for (const ArrSymbol &symbol : ArrayRef(provided, providedCount))
    symbols[(*jit)->mangleAndIntern(symbol.name)] = {
        orc::ExecutorAddr::fromPtr(symbol.address), JITSymbolFlags::Exported};
  if (Error error = (*jit)->getMainJITDylib().define(
          orc::absoluteSymbols(std::move(symbols))))
    return fail(std::move(error));
  for (MlirStringRef object : ArrayRef(objects, objectCount))
    if (Error error = (*jit)->addObjectFile(
            MemoryBuffer::getMemBufferCopy(unwrap(object))))
      return fail(std::move(error));
  for (ArrSymbol &symbol : MutableArrayRef(wanted, wantedCount)) {
    auto address = (*jit)->lookup(symbol.name);
    if (!address)
      return fail(address.takeError());
    symbol.address = address->toPtr<const void *>();
  }
  (*jit)->getExecutionSession().setErrorReporter(consumeError);
  return jit->release();
}

void arrUnlinkObjects(orc::LLJIT *jit) { delete jit; }
}
