// MLIR's `opt` driver, which the C API lacks, cut in two so that Rust can open
// the files. `src/bin/arr-opt/driver.rs` declares these functions to Rust.

#include "mlir/CAPI/IR.h"
#include "mlir/CAPI/Support.h"
#include "mlir/CAPI/Utils.h"
#include "mlir/Debug/Counter.h"
#include "mlir/IR/AsmState.h"
#include "mlir/Pass/PassManager.h"
#include "mlir/Support/Timing.h"
#include "mlir/Tools/mlir-opt/MlirOptMain.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/MemoryBuffer.h"

#include <csignal>

using namespace mlir;
namespace cl = llvm::cl;

extern "C" {
/// The paths live as long as the process.
struct ArrOptRequest {
  MlirStringRef input, output;
  bool readsInput;
};

enum ArrOptStatus { ArrOptDone, ArrOptBadProgram, ArrOptBadPipeline };

/// Exits the process for `--help` and `--version`.
bool arrOptParseCommandLine(int argc, const char *const *argv,
                            MlirStringRef overview, MlirStringRef version,
                            MlirDialectRegistry registry,
                            ArrOptRequest *request) {
  // The options so far are those of LLVM's back ends; `--help-hidden` has them.
  for (auto &[name, option] : cl::getRegisteredOptions())
    if (option->getOptionHiddenFlag() == cl::NotHidden &&
        llvm::is_contained(option->Categories, &cl::getGeneralCategory()))
      option->setHiddenFlag(cl::Hidden);

  static cl::opt<std::string> input(cl::Positional, cl::desc("<input file>"),
                                    cl::init("-"));
  static cl::opt<std::string> output("o", cl::desc("Output filename"),
                                     cl::value_desc("filename"), cl::init("-"));
  MlirOptMainConfig::registerCLOptions(*unwrap(registry));
  registerAsmPrinterCLOptions();
  registerMLIRContextCLOptions();
  registerPassManagerCLOptions();
  registerDefaultTimingManagerCLOptions();
  tracing::DebugCounter::registerCLOptions();
  cl::SetVersionPrinter([=](raw_ostream &os) { os << unwrap(version); });

  // Rust ignores SIGPIPE, and LLVM would then end `--help | head` or
  // `--list-passes | head` in an error.
  auto onBrokenPipe = std::signal(SIGPIPE, SIG_DFL);
  bool parsed =
      cl::ParseCommandLineOptions(argc, argv, unwrap(overview), &llvm::errs());
  auto config = MlirOptMainConfig::createFromCLOptions();
  *request = {wrap(StringRef(input)), wrap(StringRef(output)),
              !config.shouldShowDialects() && !config.shouldListPasses()};
  if (request->readsInput)
    std::signal(SIGPIPE, onBrokenPipe);
  return parsed;
}

ArrOptStatus arrOptRun(MlirStringRef name, MlirStringRef source,
                       MlirDialectRegistry registry, MlirStringCallback append,
                       void *output) {
  const auto flags = MlirOptMainConfig::createFromCLOptions();
  bool badPipeline = false;
  auto config = flags;
  config.setPassPipelineSetupFn([&](PassManager &manager) {
    badPipeline = failed(flags.setupPassPipeline(manager));
    return failure(badPipeline);
  });

  detail::CallbackOstream stream(append, output);
  // The copy has the terminating NUL and the alignment that the parsers need.
  auto buffer =
      llvm::MemoryBuffer::getMemBufferCopy(unwrap(source), unwrap(name));
  LogicalResult result =
      MlirOptMain(stream, std::move(buffer), *unwrap(registry), config);
  if (badPipeline)
    return ArrOptBadPipeline;
  return succeeded(result) ? ArrOptDone : ArrOptBadProgram;
}
}
