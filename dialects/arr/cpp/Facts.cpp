// `#arr.facts`: its syntax, and its fields for Rust, which knows their meaning.

#include "Dialect.h"
#include "mlir/CAPI/IR.h"
#include "mlir/IR/DialectImplementation.h"
#include "mlir/IR/TensorEncoding.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;

static FailureOr<ArrayAttr> parseWords(AsmParser &parser) {
  SmallVector<Attribute> entries;
  auto parseEntry = [&]() -> ParseResult {
    StringRef word, name;
    if (parser.parseKeyword(&word) ||
        (succeeded(parser.parseOptionalKeyword("in")) &&
         parser.parseKeyword(&name)))
      return failure();
    entries.push_back(parser.getBuilder().getStringAttr(
        word + (name.empty() ? "" : " in ") + name));
    return success();
  };
  if (parser.parseCommaSeparatedList(AsmParser::Delimiter::Square, parseEntry))
    return failure();
  return parser.getBuilder().getArrayAttr(entries);
}

static void printWords(AsmPrinter &printer, ArrayAttr words) {
  printer << '[';
  llvm::interleaveComma(words.getAsValueRange<StringAttr>(), printer);
  printer << ']';
}

static FailureOr<IntegerAttr> parseNumber(AsmParser &parser) {
  int64_t number;
  if (parser.parseInteger(number))
    return failure();
  return parser.getBuilder().getI64IntegerAttr(number);
}

#define GET_ATTRDEF_CLASSES
#include "ArrAttributes.h.inc"
#define GET_ATTRDEF_CLASSES
#include "ArrAttributes.cpp.inc"

void arr::ArrDialect::registerAttributes() { addAttributes<FactsAttr>(); }

extern "C" {
/// The parameters of a `FactsAttr`, each of which may be null.
struct ArrFacts {
  MlirAttribute symmetry, parts, range, access, layout, width;
};

MlirAttribute arrFactsGet(MlirContext context, const ArrFacts *fields) {
  return wrap(arr::FactsAttr::get(
      unwrap(context), cast_if_present<ArrayAttr>(unwrap(fields->symmetry)),
      cast_if_present<DenseI64ArrayAttr>(unwrap(fields->parts)),
      cast_if_present<DenseI64ArrayAttr>(unwrap(fields->range)),
      cast_if_present<ArrayAttr>(unwrap(fields->access)),
      cast_if_present<IntegerAttr>(unwrap(fields->layout)),
      cast_if_present<IntegerAttr>(unwrap(fields->width))));
}

/// Gives false if `attribute` is something else.
bool arrFactsRead(MlirAttribute attribute, ArrFacts *fields) {
  auto facts = dyn_cast<arr::FactsAttr>(unwrap(attribute));
  if (facts)
    *fields = {wrap(facts.getSymmetry()), wrap(facts.getParts()),
               wrap(facts.getRange()),    wrap(facts.getAccess()),
               wrap(facts.getLayout()),   wrap(facts.getWidth())};
  return !!facts;
}

/// Gives a string that says why an array cannot have `facts`, or null.
MlirAttribute arrFactsProblem(MlirAttribute facts, size_t rank,
                              MlirType element);
}

LogicalResult
arr::FactsAttr::verifyEncoding(ArrayRef<int64_t> shape, Type element,
                               function_ref<InFlightDiagnostic()> error) const {
  if (Attribute problem =
          unwrap(arrFactsProblem(wrap(*this), shape.size(), wrap(element))))
    return error() << cast<StringAttr>(problem).getValue();
  return success();
}
