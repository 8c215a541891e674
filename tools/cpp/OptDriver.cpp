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

  if (!cl::ParseCommandLineOptions(argc, argv, unwrap(overview), &llvm::errs()))
    return false;
  auto config = MlirOptMainConfig::createFromCLOptions();
  *request = {wrap(StringRef(input)), wrap(StringRef(output)),
              !config.shouldShowDialects() && !config.shouldListPasses()};
  return true;
}

ArrOptStatus arrOptRun(MlirStringRef name, MlirStringRef source,
                       MlirDialectRegistry registry, MlirStringCallback write,
                       void *sink) {
  const auto flags = MlirOptMainConfig::createFromCLOptions();
  bool badPipeline = false;
  auto config = flags;
  config.setPassPipelineSetupFn([&](PassManager &manager) {
    badPipeline = failed(flags.setupPassPipeline(manager));
    return failure(badPipeline);
  });

  detail::CallbackOstream stream(write, sink);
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
