// LLVM's optimiser and code generator, for a processor of our choosing. MLIR's
// execution engine serves only the host, and wraps every function.
// `src/code/units.rs` declares these functions to Rust.

#include "Units.h"
#include "Workarounds.h"

#include "mlir/CAPI/IR.h"
#include "mlir/CAPI/Support.h"
#include "mlir/CAPI/Utils.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/Dialect/LLVMIR/Transforms/Passes.h"
#include "mlir/Pass/PassManager.h"
#include "mlir/Target/LLVMIR/Dialect/Builtin/BuiltinToLLVMIRTranslation.h"
#include "mlir/Target/LLVMIR/Dialect/LLVMIR/LLVMToLLVMIRTranslation.h"
#include "mlir/Target/LLVMIR/Export.h"
#include "llvm/IR/LegacyPassManager.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/OptBisect.h"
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

/// Gives each function a line table. Each op keeps the innermost place that its
/// location names, as in a fault's message, or else takes its function's.
bool addLineTables(mlir::Operation *module) {
  auto place = [](mlir::Location location, mlir::Location otherwise) {
    auto found = location->findInstanceOf<mlir::FileLineColRange>();
    return found ? mlir::FileLineColLoc::get(found.getFilename(),
                                             found.getStartLine(),
                                             found.getStartColumn())
                 : otherwise;
  };
  auto nowhere = mlir::FileLineColLoc::get(module->getContext(), "", 0, 0);
  module->setLoc(place(module->getLoc(), nowhere));
  // Upstream's pass takes any op that has a call site for part of a function.
  for (mlir::Operation &symbol : module->getRegion(0).getOps()) {
    mlir::Location start = place(symbol.getLoc(), module->getLoc());
    symbol.walk([&](mlir::Operation *op) {
      if (!isa<mlir::FileLineColLoc>(op->getLoc()))
        op->setLoc(place(op->getLoc(), start));
    });
  }
  mlir::PassManager manager(module->getName());
  manager.enableVerifier(false);
  manager.addPass(mlir::LLVM::createDIScopeForLLVMFuncOpPass());
  return succeeded(manager.run(module));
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
/// Translates a module to LLVM IR, in `count` units. Gives null on failure.
arr::Units *arrTranslate(MlirOperation op, size_t *count) {
  initializeBackEnd();
  mlir::registerBuiltinDialectTranslation(*unwrap(op)->getContext());
  mlir::registerLLVMDialectTranslation(*unwrap(op)->getContext());
  arr::Units::Unit whole{std::make_unique<LLVMContext>(), nullptr};
  whole.context->setDiscardValueNames(true);
  if (addLineTables(unwrap(op)))
    whole.module = mlir::translateModuleToLLVMIR(unwrap(op), *whole.context);
  if (!whole.module)
    return nullptr;
  auto *units = new arr::Units(std::move(whole));
  *count = units->size();
  return units;
}

/// Writes an object file, or else a message and gives false.
bool arrCompileUnit(arr::Units *units, size_t number, MlirStringRef tripleName,
                    MlirStringRef cpu, MlirStringRef features,
                    MlirStringCallback append, void *output) {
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

  auto unit = units->take(number);
  if (!unit)
    return fail(toString(unit.takeError()));
  unit->context->setDiscardValueNames(true);
  Module &module = *unit->module;
  module.setTargetTriple(triple);
  module.setDataLayout(machine->createDataLayout());
  optimize(module, *machine);
  arr::avoidBackEndFaults(module, *machine);
  auto gate = arr::schedulerGate(module, *machine);
  unit->context->setOptPassGate(*gate);

  SmallString<0> code;
  raw_svector_ostream stream(code);
  legacy::PassManager passes;
  if (machine->addPassesToEmitFile(passes, stream, nullptr,
                                   CodeGenFileType::ObjectFile))
    return fail("LLVM cannot write code for this target");
  passes.run(module);
  out << code;
  return true;
}

void arrFreeUnits(arr::Units *units) { delete units; }
}
