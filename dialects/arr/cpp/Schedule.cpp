// `#arr.schedule`: its syntax, and its fields for Rust, which knows their
// meaning.

#include "Dialect.h"
#include "mlir/CAPI/IR.h"
#include "mlir/IR/DialectImplementation.h"
#include "llvm/Support/Format.h"

using namespace mlir;

namespace {
enum class Syntax { Sizes, ListOfSizes, Number, Flag, Real };

struct Field {
  StringRef name;
  Syntax syntax;
};

/// In the order of the parameters, and of `src/schedule.rs`.
constexpr Field kFields[] = {
    {"order", Syntax::Sizes},       {"tasks", Syntax::Sizes},
    {"tiles", Syntax::ListOfSizes}, {"unroll", Syntax::Sizes},
    {"split", Syntax::Number},      {"block", Syntax::Number},
    {"pack", Syntax::Flag},         {"prefetch", Syntax::Number},
    {"overlap", Syntax::Sizes},     {"steps", Syntax::Number},
    {"cycles", Syntax::Real}};

using Values = std::array<Attribute, std::size(kFields)>;

Values valuesOf(arr::ScheduleAttr it) {
  return {it.getOrder(),   it.getTasks(), it.getTiles(), it.getUnroll(),
          it.getSplit(),   it.getBlock(), it.getPack(),  it.getPrefetch(),
          it.getOverlap(), it.getSteps(), it.getCycles()};
}

arr::ScheduleAttr scheduleOf(MLIRContext *context, const Values &values) {
  auto sizes = [&](int i) {
    return cast_if_present<DenseI64ArrayAttr>(values[i]);
  };
  auto number = [&](int i) { return cast_if_present<IntegerAttr>(values[i]); };
  return arr::ScheduleAttr::get(
      context, sizes(0), sizes(1), cast_if_present<ArrayAttr>(values[2]),
      sizes(3), number(4), number(5), cast_if_present<BoolAttr>(values[6]),
      number(7), sizes(8), number(9), cast_if_present<FloatAttr>(values[10]));
}

/// Gives null after an error.
Attribute parseValue(AsmParser &parser, Syntax syntax) {
  Builder &builder = parser.getBuilder();
  switch (syntax) {
  case Syntax::Sizes:
    return DenseI64ArrayAttr::parse(parser, {});
  case Syntax::ListOfSizes: {
    SmallVector<Attribute> lists;
    auto parseOne = [&] {
      return success(!!lists.emplace_back(parseValue(parser, Syntax::Sizes)));
    };
    if (parser.parseCommaSeparatedList(AsmParser::Delimiter::Square, parseOne))
      return {};
    return builder.getArrayAttr(lists);
  }
  case Syntax::Number: {
    int64_t number;
    return parser.parseInteger(number) ? Attribute()
                                       : builder.getI64IntegerAttr(number);
  }
  case Syntax::Flag: {
    BoolAttr flag;
    return parser.parseAttribute(flag) ? Attribute() : flag;
  }
  case Syntax::Real: {
    double number;
    return parser.parseFloat(number) ? Attribute()
                                     : builder.getF64FloatAttr(number);
  }
  }
  llvm_unreachable("every syntax has a case");
}

void printValue(AsmPrinter &printer, Attribute value) {
  if (auto sizes = dyn_cast<DenseI64ArrayAttr>(value)) {
    sizes.print(printer);
  } else if (auto lists = dyn_cast<ArrayAttr>(value)) {
    printer << '[';
    llvm::interleaveComma(lists, printer,
                          [&](Attribute list) { printValue(printer, list); });
    printer << ']';
  } else if (auto real = dyn_cast<FloatAttr>(value)) {
    printer.getStream() << llvm::format("%.2e", real.getValueAsDouble());
  } else {
    printer.printAttributeWithoutType(value);
  }
}
} // namespace

Attribute arr::ScheduleAttr::parse(AsmParser &parser, Type) {
  Values values;
  auto parseField = [&]() -> ParseResult {
    SMLoc location = parser.getCurrentLocation();
    StringRef name;
    if (parser.parseKeyword(&name) || parser.parseEqual())
      return failure();
    const Field *field =
        llvm::find_if(kFields, [&](Field it) { return it.name == name; });
    if (field == std::end(kFields)) {
      auto error = parser.emitError(location, "expected one of ");
      for (Field known : kFields)
        error << known.name << ", ";
      return error << "but got '" << name << "'";
    }
    Attribute &value = values[field - kFields];
    if (value)
      return parser.emitError(location, "expected '") << name << "' once";
    value = parseValue(parser, field->syntax);
    return success(!!value);
  };
  if (parser.parseCommaSeparatedList(AsmParser::Delimiter::LessGreater,
                                     parseField))
    return {};
  return scheduleOf(parser.getContext(), values);
}

void arr::ScheduleAttr::print(AsmPrinter &printer) const {
  StringRef separator;
  printer << '<';
  for (auto [field, value] : llvm::zip(kFields, valuesOf(*this)))
    if (value) {
      printer << std::exchange(separator, ", ") << field.name << " = ";
      printValue(printer, value);
    }
  printer << '>';
}

extern "C" {
/// `fields` has an attribute, or null, for each parameter.
MlirAttribute arrScheduleGet(MlirContext context, const MlirAttribute *fields) {
  Values values;
  for (Attribute &value : values)
    value = unwrap(*fields++);
  return wrap(scheduleOf(unwrap(context), values));
}

/// Leaves `fields` alone if `attribute` is something else.
void arrScheduleRead(MlirAttribute attribute, MlirAttribute *fields) {
  if (auto schedule = dyn_cast<arr::ScheduleAttr>(unwrap(attribute)))
    for (Attribute value : valuesOf(schedule))
      *fields++ = wrap(value);
}
}
