// Dialects that take any op, attribute and type. `src/lib.rs` declares the
// function here to Rust.

#include "Syntax.h"
#include "mlir/CAPI/IR.h"
#include "mlir/IR/DialectImplementation.h"

using namespace mlir;

namespace {

template <const char *Name, auto parseOp = arr::stablehlo::parseOp>
class ReadingDialect : public Dialect {
public:
  MLIR_DEFINE_EXPLICIT_INTERNAL_INLINE_TYPE_ID(ReadingDialect)

  explicit ReadingDialect(MLIRContext *context)
      : Dialect(Name, context, TypeID::get<ReadingDialect>()) {
    allowUnknownOperations();
    allowUnknownTypes();
  }

  static constexpr StringRef getDialectNamespace() { return Name; }

  Attribute parseAttribute(DialectAsmParser &parser, Type type) const override {
    return OpaqueAttr::get(StringAttr::get(getContext(), Name),
                           parser.getFullSymbolSpec(),
                           type ? type : NoneType::get(getContext()));
  }

  std::optional<ParseOpHook> getParseOperationHook(StringRef) const override {
    return ParseOpHook(*parseOp);
  }
};

constexpr char stablehlo[] = "stablehlo", chlo[] = "chlo", sdy[] = "sdy",
               mhlo[] = "mhlo", tmTensor[] = "tm_tensor";

} // namespace

extern "C" void arrReadersAddDialects(MlirDialectRegistry registry) {
  unwrap(registry)
      ->insert<ReadingDialect<stablehlo>, ReadingDialect<chlo>,
               ReadingDialect<sdy>, ReadingDialect<mhlo>,
               ReadingDialect<tmTensor, arr::tm_tensor::parseOp>>();
}
