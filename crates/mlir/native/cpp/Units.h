#pragma once

#include "llvm/ADT/SmallString.h"
#include "llvm/IR/LLVMContext.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/Error.h"

namespace arr {
/// A module, cut into units that can be compiled at once and linked. The cuts
/// depend on nothing but the module, so neither does the code.
class Units {
public:
  /// A module, with the context that nothing else uses.
  struct Unit {
    std::unique_ptr<llvm::LLVMContext> context;
    std::unique_ptr<llvm::Module> module;
  };

  explicit Units(Unit whole);

  size_t size() const { return roots.size(); }

  /// Each unit may be taken once, on any thread.
  llvm::Expected<Unit> take(size_t number);

private:
  /// The names of the functions that each unit defines for the others.
  std::vector<std::vector<std::string>> roots;
  /// A lone unit is the module itself. Several read it back from bitcode, since
  /// a context serves one thread.
  Unit whole;
  llvm::SmallString<0> bitcode;
};
} // namespace arr
