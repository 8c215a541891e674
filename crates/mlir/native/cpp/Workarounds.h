#pragma once

#include <memory>

namespace llvm {
class Module;
class OptPassGate;
class TargetMachine;
} // namespace llvm

namespace arr {
/// Rewrites what LLVM's back end would get wrong, or be very slow on. The
/// optimiser would undo this, so it must have run already.
void avoidBackEndFaults(llvm::Module &module,
                        const llvm::TargetMachine &machine);

/// What keeps the machine scheduler off the functions that it would slow down.
std::unique_ptr<llvm::OptPassGate>
schedulerGate(llvm::Module &module, const llvm::TargetMachine &machine);
} // namespace arr
