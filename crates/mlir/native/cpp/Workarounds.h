#pragma once

namespace llvm {
class Module;
class TargetMachine;
} // namespace llvm

namespace arr {
/// Rewrites what LLVM's back end would get wrong, or be very slow on. The
/// optimiser would undo this, so it must have run already.
void avoidBackEndFaults(llvm::Module &module,
                        const llvm::TargetMachine &machine);
} // namespace arr
