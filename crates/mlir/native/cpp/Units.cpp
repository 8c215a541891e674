// Cuts a module at its entry points and kernels. Each takes a copy of the local
// functions that it needs, which can thus still be inlined.

#include "Units.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/Bitcode/BitcodeReader.h"
#include "llvm/Bitcode/BitcodeWriter.h"
#include "llvm/IR/InstIterator.h"

#include <map>

using namespace llvm;

namespace {
/// In instructions. Setting LLVM up for a unit costs as much as compiling a
/// fifth of this.
constexpr size_t leastUnit = 400;
/// Each unit reads every declaration, so their number is bounded.
constexpr size_t mostUnits = 64;

/// `roots` and the local functions that they reach, read if they are not yet.
Expected<SetVector<Function *>> reachedFrom(ArrayRef<Function *> roots) {
  SetVector<Function *> reached(roots.begin(), roots.end());
  for (size_t next = 0; next < reached.size(); ++next) {
    if (Error error = reached[next]->materialize())
      return error;
    for (Instruction &instruction : instructions(reached[next]))
      for (Value *operand : instruction.operand_values())
        if (auto *named = dyn_cast<Function>(operand))
          if (named->hasLocalLinkage())
            reached.insert(named);
  }
  return reached;
}

size_t instructionsReachedFrom(Function *root) {
  size_t count = 0;
  for (Function *function : cantFail(reachedFrom(root)))
    count += function->getInstructionCount();
  return count;
}

/// Whether a copy of each variable in each unit means the same, and only code
/// names functions. That holds of all that our passes write.
bool canBeCut(const Module &module) {
  auto isPlainConstant = [](const GlobalVariable &global) {
    return global.isDeclaration() ||
           (global.isConstant() && global.hasLocalLinkage());
  };
  auto isOnlyNamedByCode = [](const Function &function) {
    return all_of(function.users(), IsaPred<Instruction>);
  };
  return all_of(module.globals(), isPlainConstant) &&
         all_of(module, isOnlyNamedByCode) && module.alias_empty();
}
} // namespace

arr::Units::Units(Unit given) : roots(1), whole(std::move(given)) {
  Module &module = *whole.module;
  if (!canBeCut(module))
    return;
  for (Function &function : module)
    if (function.hasLocalLinkage() &&
        function.hasFnAttribute(Attribute::NoInline)) {
      function.setLinkage(GlobalValue::ExternalLinkage);
      function.setVisibility(GlobalValue::HiddenVisibility);
    }
  // The largest go first, so that no thread starts a long one last.
  std::multimap<size_t, Function *, std::greater<>> sizes;
  size_t total = 0;
  for (Function &function : module)
    if (!function.isDeclaration() && !function.hasLocalLinkage())
      total +=
          sizes.emplace(instructionsReachedFrom(&function), &function)->first;
  size_t enough = std::max(leastUnit, total / mostUnits), taken = 0;
  for (auto [size, function] : sizes) {
    if (taken >= enough && total >= enough / 2) {
      roots.emplace_back();
      taken = 0;
    }
    roots.back().push_back(function->getName().str());
    taken += size;
    total -= size;
  }
  if (size() > 1) {
    raw_svector_ostream stream(bitcode);
    WriteBitcodeToFile(module, stream);
    whole.module.reset();
    whole.context.reset();
  }
}

Expected<arr::Units::Unit> arr::Units::take(size_t number) {
  if (size() == 1)
    return std::move(whole);
  Unit unit{std::make_unique<LLVMContext>(), nullptr};
  if (Error error = getLazyBitcodeModule({bitcode, "arr"}, *unit.context)
                        .moveInto(unit.module))
    return error;
  std::vector<Function *> own;
  for (const std::string &name : roots[number])
    own.push_back(unit.module->getFunction(name));
  auto kept = reachedFrom(own);
  if (!kept)
    return kept.takeError();
  for (Function &function : *unit.module)
    if (!kept->contains(&function))
      function.deleteBody();
  if (Error error = unit.module->materializeAll())
    return error;
  for (Function &function : make_early_inc_range(*unit.module)) {
    if (!function.isDeclaration())
      continue;
    // In the JIT, another unit may be out of reach of a relative address.
    function.setVisibility(GlobalValue::DefaultVisibility);
    function.setDSOLocal(false);
    if (function.use_empty())
      function.eraseFromParent();
  }
  for (GlobalVariable &global : make_early_inc_range(unit.module->globals()))
    if (global.use_empty())
      global.eraseFromParent();
  return unit;
}
