// Asks LLVM about processors. `src/target.rs` declares this function to Rust.

#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/Twine.h"
#include "llvm/MC/MCSubtargetInfo.h"
#include "llvm/MC/TargetRegistry.h"
#include "llvm/Support/TargetSelect.h"
#include "llvm/TargetParser/Host.h"

#include <mutex>

using namespace llvm;

using Report = void (*)(void *words, const char *word, size_t length);

/// Reports the triple, the name and then each feature, as `+name` or `-name`,
/// of `cpu`, or of this machine if `cpu` is null. Reports nothing if unknown.
extern "C" void arrDescribeProcessor(const char *cpu, Report report,
                                     void *words) {
  auto say = [&](StringRef word) { report(words, word.data(), word.size()); };
  if (!cpu) {
    say(sys::getProcessTriple());
    say(sys::getHostCPUName());
    for (const auto &feature : sys::getHostCPUFeatures())
      say(((feature.second ? "+" : "-") + feature.first()).str());
    return;
  }
  static std::once_flag once;
  std::call_once(once, [] {
    LLVMInitializeX86TargetInfo();
    LLVMInitializeX86TargetMC();
    LLVMInitializeAArch64TargetInfo();
    LLVMInitializeAArch64TargetMC();
  });
  for (Triple triple :
       {Triple(sys::getProcessTriple()), Triple("x86_64-unknown-linux-gnu"),
        Triple("aarch64-unknown-linux-gnu")}) {
    std::string ignored;
    const Target *target = TargetRegistry::lookupTarget(triple, ignored);
    auto describe = [&](StringRef name) {
      return std::unique_ptr<MCSubtargetInfo>(
          target->createMCSubtargetInfo(triple, name, ""));
    };
    if (!target || !describe("")->isCPUStringValid(cpu))
      continue;
    say(triple.str());
    say(cpu);
    for (const auto &feature : describe(cpu)->getEnabledProcessorFeatures())
      say(std::string("+") + feature.Key);
    return;
  }
}
