// MLIR's C API parses a module from a file, or from a string with no name, and
// always verifies it. `src/parse.rs` declares these functions to Rust.

#include "mlir/Bytecode/BytecodeReader.h"
#include "mlir/CAPI/IR.h"
#include "mlir/CAPI/Support.h"
#include "mlir/Parser/Parser.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/SourceMgr.h"

using namespace mlir;

/// Parses text or bytecode, unverified; gives null after a diagnostic. A NUL
/// must follow `source`, for the lexer.
extern "C" MlirModule arrModuleRead(MlirContext context, MlirStringRef name,
                                    MlirStringRef source) {
  // An error has a position, and the op in generic form would bury it.
  unwrap(context)->printOpOnDiagnostic(false);

  auto buffer = llvm::MemoryBuffer::getMemBuffer(unwrap(source), unwrap(name));
  // The resources of bytecode stay in its buffer, and need their alignment.
  if (isBytecode(*buffer)) {
    auto copy = llvm::WritableMemoryBuffer::getNewUninitMemBuffer(
        source.length, unwrap(name), llvm::Align(4096));
    if (!copy) {
      emitError(UnknownLoc::get(unwrap(context)),
                "cannot parse: out of memory");
      return {nullptr};
    }
    llvm::copy(unwrap(source), copy->getBufferStart());
    buffer = std::move(copy);
  }
  auto sources = std::make_shared<llvm::SourceMgr>();
  sources->AddNewSourceBuffer(std::move(buffer), llvm::SMLoc());
  ParserConfig config(unwrap(context), /*verifyAfterParse=*/false);
  return wrap(parseSourceFile<ModuleOp>(sources, config).release());
}

/// Destroys `module` from the inside out. From the outside, each region would
/// visit all that it holds again.
extern "C" void arrModuleDismantle(MlirModule module) {
  unwrap(module)->dropAllReferences();
  unwrap(module)->walk([](Operation *op) { op->erase(); });
}
