// What MLIR's C API lacks: effects, folding, remarks, and registered passes
// with options. `src/glue.rs` declares these functions to Rust.

#include "mlir/CAPI/IR.h"
#include "mlir/CAPI/Pass.h"
#include "mlir/CAPI/Support.h"
#include "mlir/CAPI/Utils.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/IR/Builders.h"
#include "mlir/IR/BuiltinOps.h"
#include "mlir/IR/DialectResourceBlobManager.h"
#include "mlir/Interfaces/DataLayoutInterfaces.h"
#include "mlir/Interfaces/SideEffectInterfaces.h"
#include "mlir/Pass/Pass.h"
#include "mlir/Pass/PassManager.h"
#include "mlir/Pass/PassRegistry.h"

using namespace mlir;

extern "C" {
struct ArrPassOption {
  MlirStringRef name, initial, description;
};

/// Lives as long as the process.
struct ArrPassInfo {
  MlirStringRef argument, description;
  const ArrPassOption *options;
  size_t optionCount;
  void (*addDialects)(MlirDialectRegistry);
  bool (*run)(const void *definition, void *pass, MlirOperation module,
              const MlirStringRef *optionValues);
  const void *definition;
};
}

namespace {
/// Reads `key=value` as it stands, and a bare `key` as `key=true`.
struct OptionParser : llvm::cl::parser<std::string> {
  using parser::parser;

  bool parse(llvm::cl::Option &, StringRef, StringRef text,
             std::string &value) {
    value = text.data() ? text.str() : "true";
    return false;
  }
};

/// Cached on a module from the first of our passes until its pass manager ends.
struct Visited {
  MLIR_DEFINE_EXPLICIT_INTERNAL_INLINE_TYPE_ID(Visited)

  explicit Visited(Operation *) {}
  bool isInvalidated(const AnalysisManager::PreservedAnalyses &) {
    return false;
  }
};

/// A module pass whose body is in Rust.
class RustPass : public OperationPass<ModuleOp> {
  using TextOption = Option<std::string, OptionParser>;

public:
  explicit RustPass(const ArrPassInfo &info)
      : OperationPass(TypeID::getFromOpaquePointer(info.definition)),
        info(info) {
    for (const ArrPassOption &option : ArrayRef(info.options, info.optionCount))
      options.push_back(std::make_unique<TextOption>(
          *this, unwrap(option.name), llvm::cl::ValueOptional,
          llvm::cl::desc(unwrap(option.description)),
          llvm::cl::init(unwrap(option.initial).str())));
  }

  StringRef getName() const override { return getArgument(); }
  StringRef getArgument() const override { return unwrap(info.argument); }
  StringRef getDescription() const override { return unwrap(info.description); }

  void getDependentDialects(DialectRegistry &registry) const override {
    info.addDialects(wrap(&registry));
  }

  void runOnOperation() override {
    SmallVector<MlirStringRef> values;
    for (const auto &option : options)
      values.push_back(wrap(StringRef(option->getValue())));
    if (!info.run(info.definition, this, wrap(getOperation().getOperation()),
                  values.data()))
      signalPassFailure();
  }

  bool isFirst() {
    bool first = !getCachedAnalysis<Visited>();
    getAnalysis<Visited>();
    return first;
  }

  LogicalResult runNested(StringRef pipeline) {
    OpPassManager manager(ModuleOp::getOperationName());
    if (failed(parsePassPipeline(pipeline, manager)))
      return failure();
    LogicalResult result = runPipeline(manager, getOperation());
    // A nested pipeline drops every analysis when it ends.
    getAnalysis<Visited>();
    return result;
  }

private:
  std::unique_ptr<Pass> clonePass() const override {
    return std::make_unique<RustPass>(info);
  }

  const ArrPassInfo &info;
  std::vector<std::unique_ptr<TextOption>> options;
};
} // namespace

extern "C" {
void arrRegisterPass(const ArrPassInfo *info) {
  registerPass([info] { return std::make_unique<RustPass>(*info); });
}

/// Whether none of our passes has asked this yet, in this run on this module.
bool arrPassIsFirst(void *pass) {
  return static_cast<RustPass *>(pass)->isFirst();
}

bool arrPassRunPipeline(void *pass, MlirStringRef pipeline) {
  return succeeded(static_cast<RustPass *>(pass)->runNested(unwrap(pipeline)));
}

/// `expand` writes the text of the pipeline, or else a message and gives false.
void arrRegisterPipeline(MlirStringRef name, MlirStringRef description,
                         bool (*expand)(const void *, MlirStringRef,
                                        MlirStringCallback, void *),
                         const void *definition) {
  auto build = [=](OpPassManager &manager, StringRef options,
                   function_ref<LogicalResult(const Twine &)> onError) {
    std::string text;
    auto append = [](MlirStringRef part, void *text) {
      *static_cast<std::string *>(text) += unwrap(part);
    };
    if (!expand(definition, wrap(options), append, &text))
      return onError(text);
    return parsePassPipeline(text, manager);
  };
  registerPassPipeline(unwrap(name), unwrap(description), build,
                       [](function_ref<void(const detail::PassOptions &)>) {});
}

void arrEmitRemark(MlirLocation location, MlirStringRef message) {
  emitRemark(unwrap(location)) << unwrap(message);
}

bool arrOperationIsMemoryEffectFree(MlirOperation op) {
  return isMemoryEffectFree(unwrap(op));
}

MlirStringRef arrOperationGetName(MlirOperation op) {
  return wrap(unwrap(op)->getName().getStringRef());
}

/// The same for all ops of one class, in any context; null if it has none.
const void *arrOperationGetClass(MlirOperation op) {
  OperationName name = unwrap(op)->getName();
  return name.isRegistered() ? name.getTypeID().getAsOpaquePointer() : nullptr;
}

MlirAttribute arrOperationGetAttributes(MlirOperation op) {
  return wrap(unwrap(op)->getAttrDictionary());
}

/// Takes `op` out of the IR for good, but keeps its memory from being reused.
void arrOperationQuarantine(MlirOperation op) {
  unwrap(op)->dropAllReferences();
  unwrap(op)->remove();
}

/// Visits the ops at every depth, each before those that it contains.
void arrBlockVisitDescendants(MlirBlock block,
                              void (*visit)(MlirOperation, void *),
                              void *state) {
  for (Operation &op : *unwrap(block)) {
    visit(wrap(&op), state);
    for (Region &region : op.getRegions())
      for (Block &inner : region)
        arrBlockVisitDescendants(wrap(&inner), visit, state);
  }
}

MlirOperation arrOperationGetPrevious(MlirOperation op) {
  return wrap(unwrap(op)->getPrevNode());
}

MlirOperation arrBlockGetLastOperation(MlirBlock block) {
  return wrap(unwrap(block)->empty() ? nullptr : &unwrap(block)->back());
}

/// Folds `op`; on success `results` holds a replacement for each result.
bool arrOperationFold(MlirOperation op, MlirValue *results) {
  OpBuilder builder(unwrap(op));
  SmallVector<Value> folded;
  if (failed(builder.tryFold(unwrap(op), folded)) || folded.empty())
    return false;
  llvm::transform(folded, results, [](Value value) { return wrap(value); });
  return true;
}

/// The width of `index` under the data layout that holds at `op`.
uint64_t arrOperationGetIndexBits(MlirOperation op) {
  return DataLayout::closest(unwrap(op))
      .getTypeSizeInBits(IndexType::get(unwrap(op)->getContext()));
}

MlirAttribute arrFastMathGet(MlirContext context, uint32_t bits) {
  return wrap(arith::FastMathFlagsAttr::get(
      unwrap(context), static_cast<arith::FastMathFlags>(bits)));
}

/// None for an attribute of another kind.
uint32_t arrFastMathGetBits(MlirAttribute attribute) {
  auto flags = dyn_cast<arith::FastMathFlagsAttr>(unwrap(attribute));
  return flags ? static_cast<uint32_t>(flags.getValue()) : 0;
}

/// The bytes of a `dense_resource`; a null pointer if they were elided.
MlirStringRef arrResourceElementsGetBytes(MlirAttribute attribute) {
  ArrayRef<char> bytes =
      cast<DenseResourceElementsAttr>(unwrap(attribute)).getData();
  return {bytes.data(), bytes.size()};
}
}
