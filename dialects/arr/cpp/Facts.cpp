// `#arr.facts` and `#arr.mapping`: their syntax, and their fields for Rust,
// which knows their meaning.

#include "Dialect.h"
#include "mlir/CAPI/IR.h"
#include "mlir/IR/DialectImplementation.h"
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
#include "ArrAttributes.cpp.inc"

void arr::ArrDialect::registerAttributes() {
  addAttributes<FactsAttr, MappingAttr, ScheduleAttr>();
}

/// The words of one range, as `arr-distribution` has them.
enum { Dimension, Cycle, Template, Offset, Stride, RangeWords };

static ParseResult parseAtLeast(AsmParser &parser, int64_t least,
                                int64_t &number) {
  SMLoc location = parser.getCurrentLocation();
  if (parser.parseInteger(number))
    return failure();
  if (number < least)
    return parser.emitError(location, "expected at least ")
           << least << ", but got " << number;
  return success();
}

static ParseResult parseRange(AsmParser &parser, bool isAxis,
                              SmallVectorImpl<int64_t> &words) {
  words.append({-1, 0, -1, 0, 1});
  int64_t *range = words.end() - RangeWords;
  auto has = [&](StringRef word) {
    return succeeded(parser.parseOptionalKeyword(word));
  };
  if (isAxis && has("sequential"))
    return success();
  if (has("cyclic")) {
    range[Cycle] = 1;
    if (succeeded(parser.parseOptionalLParen()) &&
        (parseAtLeast(parser, 1, range[Cycle]) || parser.parseRParen()))
      return failure();
  } else if (!has("block")) {
    return parser.emitError(parser.getCurrentLocation(), "expected ")
           << (isAxis ? "'sequential', " : "") << "'block' or 'cyclic'";
  }
  return failure(parser.parseKeyword("on") ||
                 parseAtLeast(parser, 0, range[Dimension]) ||
                 (has("at") && parser.parseInteger(range[Offset])) ||
                 (has("by") && parser.parseInteger(range[Stride])) ||
                 (has("of") && parseAtLeast(parser, 0, range[Template])));
}

static void printRange(AsmPrinter &printer, ArrayRef<int64_t> range) {
  if (range[Dimension] < 0) {
    printer << "sequential";
    return;
  }
  printer << (range[Cycle] ? "cyclic" : "block");
  if (range[Cycle] > 1)
    printer << '(' << range[Cycle] << ')';
  printer << " on " << range[Dimension];
  if (range[Offset] != 0)
    printer << " at " << range[Offset];
  if (range[Stride] != 1)
    printer << " by " << range[Stride];
  if (range[Template] >= 0)
    printer << " of " << range[Template];
}

Attribute arr::MappingAttr::parse(AsmParser &parser, Type) {
  SmallVector<int64_t> words{0};
  auto parseAxis = [&] {
    ++words.front();
    return parseRange(parser, true, words);
  };
  if (parser.parseLess() ||
      parser.parseCommaSeparatedList(AsmParser::Delimiter::Square, parseAxis))
    return {};
  while (succeeded(parser.parseOptionalComma()))
    if (parser.parseKeyword("within") || parseRange(parser, false, words))
      return {};
  if (parser.parseGreater())
    return {};
  return get(parser.getContext(),
             parser.getBuilder().getDenseI64ArrayAttr(words));
}

void arr::MappingAttr::print(AsmPrinter &printer) const {
  ArrayRef<int64_t> words = getWords().asArrayRef();
  int64_t rank = words.consume_front();
  printer << "<[";
  for (int64_t axis = 0; axis < rank; ++axis) {
    printer << (axis ? ", " : "");
    printRange(printer, words.slice(axis * RangeWords));
  }
  printer << ']';
  for (size_t at = rank * RangeWords; at < words.size(); at += RangeWords)
    printRange(printer << ", within ", words.slice(at));
  printer << '>';
}

extern "C" {
/// The parameters of a `FactsAttr`, each of which may be null.
struct ArrFacts {
  MlirAttribute symmetry, parts, range, access, layout, width, mapping;
};

MlirAttribute arrFactsGet(MlirContext context, const ArrFacts *fields) {
  return wrap(arr::FactsAttr::get(
      unwrap(context), cast_if_present<ArrayAttr>(unwrap(fields->symmetry)),
      cast_if_present<DenseI64ArrayAttr>(unwrap(fields->parts)),
      cast_if_present<DenseI64ArrayAttr>(unwrap(fields->range)),
      cast_if_present<ArrayAttr>(unwrap(fields->access)),
      cast_if_present<IntegerAttr>(unwrap(fields->layout)),
      cast_if_present<IntegerAttr>(unwrap(fields->width)),
      cast_if_present<arr::MappingAttr>(unwrap(fields->mapping))));
}

/// Gives false if `attribute` is something else.
bool arrFactsRead(MlirAttribute attribute, ArrFacts *fields) {
  auto facts = dyn_cast<arr::FactsAttr>(unwrap(attribute));
  if (facts)
    *fields = {wrap(facts.getSymmetry()), wrap(facts.getParts()),
               wrap(facts.getRange()),    wrap(facts.getAccess()),
               wrap(facts.getLayout()),   wrap(facts.getWidth()),
               wrap(facts.getMapping())};
  return !!facts;
}

/// Gives a string that says why an array cannot have `facts`, or null.
MlirAttribute arrFactsProblem(MlirAttribute facts, const int64_t *shape,
                              size_t rank, MlirType element);

MlirAttribute arrMappingGet(MlirAttribute words) {
  auto array = cast<DenseI64ArrayAttr>(unwrap(words));
  return wrap(arr::MappingAttr::get(array.getContext(), array));
}

/// Gives null if `attribute` is something else.
MlirAttribute arrMappingGetWords(MlirAttribute attribute) {
  auto mapping = dyn_cast<arr::MappingAttr>(unwrap(attribute));
  return wrap(mapping ? Attribute(mapping.getWords()) : Attribute());
}
}

LogicalResult
arr::FactsAttr::verifyEncoding(ArrayRef<int64_t> shape, Type element,
                               function_ref<InFlightDiagnostic()> error) const {
  // MLIR asks even after it has failed to parse the element type.
  if (!element)
    return failure();
  if (Attribute problem = unwrap(arrFactsProblem(wrap(*this), shape.data(),
                                                 shape.size(), wrap(element))))
    return error() << cast<StringAttr>(problem).getValue();
  return success();
}

/// MLIR takes any attribute as an encoding, unless the attribute objects.
LogicalResult arr::MappingAttr::verifyEncoding(
    ArrayRef<int64_t>, Type, function_ref<InFlightDiagnostic()> error) const {
  return error() << "expected a tensor's mapping as '#arr.facts<mapping = "
                    "<...>>', but got "
                 << *this;
}
