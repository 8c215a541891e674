// LLVM's optimiser, code generator and JIT linker, for a processor of our
// choosing. MLIR's execution engine serves only the host, and wraps every
// function. `src/glue.rs` declares these functions to Rust.

#include "Workarounds.h"

#include "mlir/CAPI/IR.h"
#include "mlir/CAPI/Support.h"
#include "mlir/CAPI/Utils.h"
#include "mlir/Target/LLVMIR/Dialect/Builtin/BuiltinToLLVMIRTranslation.h"
#include "mlir/Target/LLVMIR/Dialect/LLVMIR/LLVMToLLVMIRTranslation.h"
#include "mlir/Target/LLVMIR/Export.h"
#include "llvm/ExecutionEngine/Orc/AbsoluteSymbols.h"
#include "llvm/ExecutionEngine/Orc/LLJIT.h"
#include "llvm/IR/LegacyPassManager.h"
#include "llvm/IR/Module.h"
#include "llvm/MC/TargetRegistry.h"
#include "llvm/Passes/PassBuilder.h"
#include "llvm/Support/TargetSelect.h"
#include "llvm/Target/TargetMachine.h"

#include <mutex>

using namespace llvm;

namespace {
void initializeBackEnd() {
  static std::once_flag once;
  std::call_once(once, [] {
    InitializeNativeTarget();
    InitializeNativeTargetAsmPrinter();
    InitializeNativeTargetAsmParser();
  });
}

void optimize(Module &module, TargetMachine &machine) {
  // Vectors and unrolling are our own passes' decisions.
  PipelineTuningOptions tuning;
  tuning.LoopVectorization = tuning.LoopInterleaving = false;
  tuning.SLPVectorization = tuning.LoopUnrolling = false;
  PassBuilder builder(&machine, tuning);
  LoopAnalysisManager loops;
  FunctionAnalysisManager functions;
  CGSCCAnalysisManager calls;
  ModuleAnalysisManager modules;
  builder.registerModuleAnalyses(modules);
  builder.registerCGSCCAnalyses(calls);
  builder.registerFunctionAnalyses(functions);
  builder.registerLoopAnalyses(loops);
  builder.crossRegisterProxies(loops, functions, calls, modules);
  builder.buildPerModuleDefaultPipeline(OptimizationLevel::O2)
      .run(module, modules);
}
} // namespace

extern "C" {
/// Writes an object file, or else a message and gives false.
bool arrGenerateCode(MlirOperation op, MlirStringRef tripleName,
                     MlirStringRef cpu, MlirStringRef features,
                     MlirStringCallback append, void *output) {
  initializeBackEnd();
  mlir::detail::CallbackOstream out(append, output);
  auto fail = [&](StringRef message) {
    out << message;
    return false;
  };
  Triple triple(unwrap(tripleName));
  std::string problem;
  const Target *target = TargetRegistry::lookupTarget(triple, problem);
  if (!target)
    return fail(problem);
  std::unique_ptr<TargetMachine> machine(target->createTargetMachine(
      triple, unwrap(cpu), unwrap(features), TargetOptions(), Reloc::PIC_));

  mlir::registerBuiltinDialectTranslation(*unwrap(op)->getContext());
  mlir::registerLLVMDialectTranslation(*unwrap(op)->getContext());
  LLVMContext context;
  context.setDiscardValueNames(true);
  auto module = mlir::translateModuleToLLVMIR(unwrap(op), context);
  if (!module)
    return fail("the module cannot be translated to LLVM IR");
  module->setTargetTriple(triple);
  module->setDataLayout(machine->createDataLayout());
  optimize(*module, *machine);
  arr::avoidBackEndFaults(*module, *machine);

  SmallString<0> code;
  raw_svector_ostream stream(code);
  legacy::PassManager passes;
  if (machine->addPassesToEmitFile(passes, stream, nullptr,
                                   CodeGenFileType::ObjectFile))
    return fail("LLVM cannot write code for this target");
  passes.run(*module);
  out << code;
  return true;
}

struct ArrSymbol {
  const char *name;
  const void *address;
};

/// Links an object file into the process, and gives the addresses of `wanted`.
/// On failure writes a message and gives null.
orc::LLJIT *arrLinkObject(MlirStringRef object, const ArrSymbol *provided,
                          size_t providedCount, ArrSymbol *wanted,
                          size_t wantedCount, MlirStringCallback append,
                          void *output) {
  initializeBackEnd();
  mlir::detail::CallbackOstream out(append, output);
  auto fail = [&](Error error) {
    out << toString(std::move(error));
    return nullptr;
  };
  auto jit = orc::LLJITBuilder().create();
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
  if (Error error =
          (*jit)->addObjectFile(MemoryBuffer::getMemBufferCopy(unwrap(object))))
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

void arrUnlinkObject(orc::LLJIT *jit) { delete jit; }
}
