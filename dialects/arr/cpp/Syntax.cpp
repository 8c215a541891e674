// The parts of the assembly syntax that ODS cannot declare.

#include "Dialect.h"

using namespace mlir;
using namespace mlir::arr;
using Delimiter = OpAsmParser::Delimiter;

namespace {
constexpr int64_t kUnbounded = std::numeric_limits<int64_t>::max();
constexpr StringLiteral kSchedule = "arr.schedule";

/// A list of extents being parsed. Each is `%value`, a number or `inf`.
struct ExtentParser {
  Operands &dynamic;
  SmallVector<int64_t> fixed = {};

  ParseResult parseOne(OpAsmParser &parser) {
    Operand operand;
    if (OptionalParseResult found = parser.parseOptionalOperand(operand);
        found.has_value()) {
      dynamic.push_back(operand);
      fixed.push_back(ShapedType::kDynamic);
      return *found;
    }
    int64_t &extent = fixed.emplace_back(kUnbounded);
    if (succeeded(parser.parseOptionalKeyword("inf")))
      return success();
    SMLoc location = parser.getCurrentLocation();
    if (parser.parseInteger(extent))
      return failure();
    if (extent < 0)
      return parser.emitError(location, "expected an extent, but got ")
             << extent;
    return success();
  }

  DenseI64ArrayAttr attribute(OpAsmParser &parser) const {
    return parser.getBuilder().getDenseI64ArrayAttr(fixed);
  }
};

struct ExtentPrinter {
  ValueRange dynamic;
  ArrayRef<int64_t> fixed;

  void printOne(OpAsmPrinter &printer) {
    int64_t extent = fixed.consume_front();
    if (ShapedType::isDynamic(extent)) {
      printer << dynamic.front();
      dynamic = dynamic.drop_front();
    } else if (extent == kUnbounded) {
      printer << "inf";
    } else {
      printer << extent;
    }
  }
};

ParseResult parseMask(OpAsmParser &parser, DenseI64ArrayAttr &mask) {
  mask = dyn_cast_if_present<DenseI64ArrayAttr>(
      DenseI64ArrayAttr::parse(parser, {}));
  return success(!!mask);
}

void printMask(OpAsmPrinter &printer, ArrayRef<int64_t> mask) {
  printer << '[';
  llvm::interleaveComma(mask, printer);
  printer << ']';
}

ParseResult parseKind(OpAsmParser &parser, OperationState &state) {
  SMLoc location = parser.getCurrentLocation();
  StringRef word;
  (void)parser.parseOptionalKeyword(&word);
  std::optional<ReductionKind> kind = symbolizeReductionKind(word);
  if (!kind)
    return parser.emitError(
        location, "expected 'ordered', 'associative' or 'commutative'");
  state.addAttribute("kind",
                     ReductionKindAttr::get(parser.getContext(), *kind));
  return success();
}

/// `(%argument = %operand : type, ...)`. The argument is an element of the
/// operand, or its subarray along the axes that `mask` marks.
ParseResult parseBindings(OpAsmParser &parser, OperationState &state,
                          SmallVectorImpl<OpAsmParser::Argument> &arguments,
                          DenseI64ArrayAttr mask = {}) {
  return parser.parseCommaSeparatedList(Delimiter::Paren, [&]() -> ParseResult {
    OpAsmParser::Argument &argument = arguments.emplace_back();
    Operand operand;
    Type type;
    if (parser.parseArgument(argument) || parser.parseEqual() ||
        parser.parseOperand(operand) || parser.parseColonType(type))
      return failure();
    argument.type = getElementTypeOrSelf(type);
    if (auto array = dyn_cast<RankedTensorType>(type); array && mask) {
      SmallVector<int64_t> shape;
      for (auto [bit, extent] : llvm::zip(mask.asArrayRef(), array.getShape()))
        if (bit)
          shape.push_back(extent);
      argument.type = RankedTensorType::get(shape, argument.type);
    }
    return parser.resolveOperand(operand, type, state.operands);
  });
}

void printBindings(OpAsmPrinter &printer, ArrayRef<BlockArgument> arguments,
                   ValueRange operands) {
  printer << " (";
  llvm::interleaveComma(
      llvm::zip(arguments, operands), printer, [&](auto pair) {
        auto [argument, operand] = pair;
        printer.printRegionArgument(argument, {}, /*omitType=*/true);
        printer << " = " << operand << " : " << operand.getType();
      });
  printer << ')';
}

/// `(%i < extent [lanes n] [jam n], ...)`.
ParseResult parseSpace(OpAsmParser &parser, OperationState &state,
                       SmallVectorImpl<OpAsmParser::Argument> &indices) {
  Builder &builder = parser.getBuilder();
  SmallVector<Operand> dynamic;
  ExtentParser extents{dynamic};
  std::pair<StringRef, SmallVector<int64_t>> factors[] = {{"lanes", {}},
                                                          {"jam", {}}};
  auto parseAxis = [&]() -> ParseResult {
    OpAsmParser::Argument &index = indices.emplace_back();
    index.type = builder.getIndexType();
    if (parser.parseArgument(index) || parser.parseLess() ||
        extents.parseOne(parser))
      return failure();
    for (auto &[name, values] : factors) {
      int64_t &factor = values.emplace_back(1);
      if (succeeded(parser.parseOptionalKeyword(name)) &&
          parser.parseInteger(factor))
        return failure();
    }
    return success();
  };
  if (parser.parseCommaSeparatedList(Delimiter::Paren, parseAxis))
    return failure();
  state.addAttribute("static_extents", extents.attribute(parser));
  for (auto &[name, values] : factors)
    if (llvm::any_of(values, [](int64_t factor) { return factor != 1; }))
      state.addAttribute(name, builder.getDenseI64ArrayAttr(values));
  return parser.resolveOperands(dynamic, builder.getIndexType(),
                                state.operands);
}

template <typename Nest>
void printSpace(OpAsmPrinter &printer, Nest nest) {
  ExtentPrinter extents{nest.getExtents(), nest.getStaticExtents()};
  printer << " (";
  llvm::interleaveComma(
      nest.getBody().getArguments(), printer, [&](BlockArgument index) {
        printer.printRegionArgument(index, {}, /*omitType=*/true);
        printer << " < ";
        extents.printOne(printer);
        unsigned axis = index.getArgNumber();
        if (auto lanes = nest.getLanes(); lanes && (*lanes)[axis] != 1)
          printer << " lanes " << (*lanes)[axis];
        if (auto jam = nest.getJam(); jam && (*jam)[axis] != 1)
          printer << " jam " << (*jam)[axis];
      });
  printer << ')';
}

/// Records that the first `count` operands are one group and the rest another.
void splitOperands(OpAsmParser &parser, OperationState &state, int32_t count) {
  int32_t rest = state.operands.size() - count;
  state.addAttribute("operandSegmentSizes",
                     parser.getBuilder().getDenseI32ArrayAttr({count, rest}));
}

/// `[schedule <...>] [attributes {...}] {...}`, where the arguments are already
/// named.
ParseResult parseTail(OpAsmParser &parser, OperationState &state,
                      ArrayRef<OpAsmParser::Argument> arguments) {
  if (succeeded(parser.parseOptionalKeyword("schedule"))) {
    ScheduleAttr schedule;
    if (parser.parseCustomAttributeWithFallback(schedule))
      return failure();
    state.addAttribute(kSchedule, schedule);
  }
  return failure(parser.parseOptionalAttrDictWithKeyword(state.attributes) ||
                 parser.parseRegion(*state.addRegion(), arguments));
}

void printTail(OpAsmPrinter &printer, Operation *op) {
  if (auto schedule = op->getAttrOfType<ScheduleAttr>(kSchedule))
    schedule.print(printer << " schedule ");
  printer.printOptionalAttrDictWithKeyword(
      op->getDiscardableAttrDictionary().getValue(), {kSchedule});
  printer << ' ';
  printer.printRegion(op->getRegion(0), /*printEntryBlockArgs=*/false);
}

void parseFlag(OpAsmParser &parser, OperationState &state, StringRef name) {
  if (succeeded(parser.parseOptionalKeyword(name)))
    state.addAttribute(name, parser.getBuilder().getUnitAttr());
}

/// `(%term = ...) from (%accumulator = ...)`. The body takes the accumulators
/// first.
ParseResult parseTerms(OpAsmParser &parser, OperationState &state,
                       SmallVectorImpl<OpAsmParser::Argument> &arguments) {
  SmallVector<OpAsmParser::Argument> terms;
  if (parseBindings(parser, state, terms) || parser.parseKeyword("from") ||
      parseBindings(parser, state, arguments))
    return failure();
  splitOperands(parser, state, terms.size());
  arguments.append(terms);
  return success();
}

void printTerms(OpAsmPrinter &printer, Region &body, ValueRange terms,
                ValueRange inits) {
  printBindings(printer, body.getArguments().drop_front(inits.size()), terms);
  printBindings(printer << " from", body.getArguments(), inits);
}
} // namespace

ParseResult arr::parseOrientation(OpAsmParser &parser, DenseI64ArrayAttr &mask,
                                  Operands &dynamic, DenseI64ArrayAttr &fixed) {
  ExtentParser extents{dynamic};
  if (parseMask(parser, mask))
    return failure();
  if (failed(parser.parseOptionalKeyword("to")))
    extents.fixed.assign(llvm::count(mask.asArrayRef(), 0), kUnbounded);
  else if (parser.parseCommaSeparatedList(
               Delimiter::Square, [&] { return extents.parseOne(parser); }))
    return failure();
  fixed = extents.attribute(parser);
  return success();
}

void arr::printOrientation(OpAsmPrinter &printer, Operation *,
                           ArrayRef<int64_t> mask, ValueRange dynamic,
                           ArrayRef<int64_t> fixed) {
  printMask(printer, mask);
  if (llvm::all_of(fixed, [](int64_t extent) { return extent == kUnbounded; }))
    return;
  ExtentPrinter extents{dynamic, fixed};
  printer << " to [";
  llvm::interleaveComma(fixed, printer,
                        [&](int64_t) { extents.printOne(printer); });
  printer << ']';
}

ParseResult arr::parseAffineAxes(OpAsmParser &parser, Operands &steps,
                                 DenseI64ArrayAttr &mask, Operands &dynamic,
                                 DenseI64ArrayAttr &fixed) {
  ExtentParser extents{dynamic};
  SmallVector<int64_t> bits;
  auto parseAxis = [&]() -> ParseResult {
    bits.push_back(failed(parser.parseOptionalKeyword("_")));
    return failure(bits.back() &&
                   (parser.parseOperand(steps.emplace_back()) ||
                    parser.parseColon() || extents.parseOne(parser)));
  };
  if (parser.parseCommaSeparatedList(Delimiter::Square, parseAxis))
    return failure();
  mask = parser.getBuilder().getDenseI64ArrayAttr(bits);
  fixed = extents.attribute(parser);
  return success();
}

void arr::printAffineAxes(OpAsmPrinter &printer, Operation *, ValueRange steps,
                          ArrayRef<int64_t> mask, ValueRange dynamic,
                          ArrayRef<int64_t> fixed) {
  ExtentPrinter extents{dynamic, fixed};
  auto step = steps.begin();
  printer << '[';
  llvm::interleaveComma(mask, printer, [&](int64_t affine) {
    if (!affine) {
      printer << '_';
      return;
    }
    printer << *step++ << " : ";
    extents.printOne(printer);
  });
  printer << ']';
}

/// `, type, ...`, or nothing if every step has the offset's type.
ParseResult arr::parseStepTypes(OpAsmParser &parser, ArrayRef<Operand> steps,
                                Type offset, SmallVectorImpl<Type> &types) {
  if (succeeded(parser.parseOptionalComma()))
    return parser.parseTypeList(types);
  types.assign(steps.size(), offset);
  return success();
}

void arr::printStepTypes(OpAsmPrinter &printer, Operation *, ValueRange,
                         Type offset, TypeRange types) {
  if (llvm::any_of(types, [&](Type type) { return type != offset; }))
    printer << ", " << types;
}

ParseResult arr::parseElementTypes(OpAsmParser &, ArrayRef<Operand> operands,
                                   Type array, SmallVectorImpl<Type> &types) {
  types.assign(operands.size(), getElementTypeOrSelf(array));
  return success();
}

/// `(%argument: type, ...) {...}`.
ParseResult arr::parseBody(OpAsmParser &parser, Region &body) {
  SmallVector<OpAsmParser::Argument> arguments;
  return failure(parser.parseArgumentList(arguments, Delimiter::Paren,
                                          /*allowType=*/true) ||
                 parser.parseRegion(body, arguments));
}

void arr::printBody(OpAsmPrinter &printer, Operation *, Region &body) {
  printer << '(';
  llvm::interleaveComma(
      body.getArguments(), printer,
      [&](BlockArgument argument) { printer.printRegionArgument(argument); });
  printer << ") ";
  printer.printRegion(body, /*printEntryBlockArgs=*/false);
}

ParseResult MapOp::parse(OpAsmParser &parser, OperationState &state) {
  DenseI64ArrayAttr mask;
  if (succeeded(parser.parseOptionalLSquare())) {
    mask = dyn_cast_if_present<DenseI64ArrayAttr>(
        DenseI64ArrayAttr::parseWithoutBraces(parser, {}));
    if (!mask || parser.parseRSquare())
      return failure();
    state.addAttribute("mask", mask);
  }
  SmallVector<OpAsmParser::Argument> arguments;
  return failure(parseBindings(parser, state, arguments, mask) ||
                 parser.parseArrowTypeList(state.types) ||
                 parseTail(parser, state, arguments));
}

void MapOp::print(OpAsmPrinter &printer) {
  if (getMask())
    printMask(printer << ' ', *getMask());
  printBindings(printer, getBody().getArguments(), getInputs());
  printer.printArrowTypeList(getResultTypes());
  printTail(printer, *this);
}

ParseResult ReduceOp::parse(OpAsmParser &parser, OperationState &state) {
  DenseI64ArrayAttr mask;
  SmallVector<OpAsmParser::Argument> arguments;
  if (parseKind(parser, state) || parseMask(parser, mask))
    return failure();
  state.addAttribute("mask", mask);
  return failure(parseTerms(parser, state, arguments) ||
                 parser.parseArrowTypeList(state.types) ||
                 parseTail(parser, state, arguments));
}

void ReduceOp::print(OpAsmPrinter &printer) {
  printMask(printer << ' ' << stringifyEnum(getKind()) << ' ', getMask());
  printTerms(printer, getBody(), getInputs(), getInits());
  printer.printArrowTypeList(getResultTypes());
  printTail(printer, *this);
}

ParseResult ScanOp::parse(OpAsmParser &parser, OperationState &state) {
  int64_t axis;
  SmallVector<OpAsmParser::Argument> arguments;
  if (parseKind(parser, state) || parser.parseKeyword("along") ||
      parser.parseInteger(axis))
    return failure();
  state.addAttribute("axis", parser.getBuilder().getI64IntegerAttr(axis));
  parseFlag(parser, state, "exclusive");
  parseFlag(parser, state, "reverse");
  return failure(parseTerms(parser, state, arguments) ||
                 parser.parseArrowTypeList(state.types) ||
                 parseTail(parser, state, arguments));
}

void ScanOp::print(OpAsmPrinter &printer) {
  printer << ' ' << stringifyEnum(getKind()) << " along " << getAxis()
          << (getExclusive() ? " exclusive" : "")
          << (getReverse() ? " reverse" : "");
  printTerms(printer, getBody(), getInputs(), getInits());
  printer.printArrowTypeList(getResultTypes());
  printTail(printer, *this);
}

ParseResult GenerateOp::parse(OpAsmParser &parser, OperationState &state) {
  SmallVector<OpAsmParser::Argument> indices;
  SmallVector<Operand> cell;
  if (parseSpace(parser, state, indices))
    return failure();
  int32_t extentCount = state.operands.size();
  if (succeeded(parser.parseOptionalKeyword("cell")) &&
      (parser.parseOperandList(cell, Delimiter::Paren) ||
       parser.resolveOperands(cell, parser.getBuilder().getIndexType(),
                              state.operands)))
    return failure();
  splitOperands(parser, state, extentCount);
  return failure(parser.parseArrowTypeList(state.types) ||
                 parseTail(parser, state, indices));
}

void GenerateOp::print(OpAsmPrinter &printer) {
  printSpace(printer, *this);
  if (!getCellExtents().empty())
    printer << " cell (" << getCellExtents() << ')';
  printer.printArrowTypeList(getResultTypes());
  printTail(printer, *this);
}

ParseResult FoldOp::parse(OpAsmParser &parser, OperationState &state) {
  SmallVector<OpAsmParser::Argument> indices;
  if (parseKind(parser, state) || parseSpace(parser, state, indices))
    return failure();
  int32_t extentCount = state.operands.size();
  auto parseInit = [&] {
    Operand init;
    Type &type = state.types.emplace_back();
    return failure(parser.parseOperand(init) || parser.parseColonType(type) ||
                   parser.resolveOperand(init, type, state.operands));
  };
  if (parser.parseKeyword("from") ||
      parser.parseCommaSeparatedList(Delimiter::Paren, parseInit))
    return failure();
  splitOperands(parser, state, extentCount);
  return failure(parseTail(parser, state, indices) ||
                 parser.parseKeyword("combine") ||
                 parseBody(parser, *state.addRegion()));
}

void FoldOp::print(OpAsmPrinter &printer) {
  printSpace(printer << ' ' << stringifyEnum(getKind()), *this);
  printer << " from (";
  llvm::interleaveComma(getInits(), printer, [&](Value init) {
    printer << init << " : " << init.getType();
  });
  printTail(printer << ')', *this);
  printBody(printer << " combine ", *this, getCombine());
}

ParseResult UpdateOp::parse(OpAsmParser &parser, OperationState &state) {
  Operand source;
  SmallVector<OpAsmParser::Argument> indices;
  SmallVector<Value> resolved;
  Type type;
  if (parser.parseOperand(source) || parseSpace(parser, state, indices) ||
      parser.parseColonType(type) ||
      parser.resolveOperand(source, type, resolved) ||
      parser.parseOptionalArrowTypeList(state.types))
    return failure();
  state.operands.insert(state.operands.begin(), resolved.front());
  if (state.types.empty())
    state.addTypes(type);
  return parseTail(parser, state, indices);
}

void UpdateOp::print(OpAsmPrinter &printer) {
  printSpace(printer << ' ' << getSource(), *this);
  printer << " : " << getSource().getType();
  if (getType() != getSource().getType())
    printer.printArrowTypeList(getOperation()->getResultTypes());
  printTail(printer, *this);
}

ParseResult SweepOp::parse(OpAsmParser &parser, OperationState &state) {
  SmallVector<OpAsmParser::Argument> indices;
  parseFlag(parser, state, "reverse");
  return failure(parseSpace(parser, state, indices) ||
                 parser.parseArrowTypeList(state.types) ||
                 parseTail(parser, state, indices));
}

void SweepOp::print(OpAsmPrinter &printer) {
  printSpace(printer << (getReverse() ? " reverse" : ""), *this);
  printer.printArrowTypeList(getResultTypes());
  printTail(printer, *this);
}

ParseResult RunningOp::parse(OpAsmParser &parser, OperationState &state) {
  SmallVector<OpAsmParser::Argument> arguments;
  if (parseKind(parser, state))
    return failure();
  parseFlag(parser, state, "exclusive");
  if (parseTerms(parser, state, arguments))
    return failure();
  auto sizes =
      cast<DenseI32ArrayAttr>(state.attributes.get("operandSegmentSizes"));
  state.addTypes(ValueRange(state.operands).take_back(sizes[1]).getTypes());
  return parseTail(parser, state, arguments);
}

void RunningOp::print(OpAsmPrinter &printer) {
  printer << ' ' << stringifyEnum(getKind())
          << (getExclusive() ? " exclusive" : "");
  printTerms(printer, getBody(), getTerms(), getInits());
  printTail(printer, *this);
}

ParseResult FilterOp::parse(OpAsmParser &parser, OperationState &state) {
  Operand mask;
  SmallVector<OpAsmParser::Argument> indices;
  SmallVector<Value> resolved;
  Type type;
  if (parseSpace(parser, state, indices) || parser.parseKeyword("where") ||
      parser.parseOperand(mask) || parser.parseColonType(type) ||
      parser.resolveOperand(mask, type, resolved))
    return failure();
  state.operands.insert(state.operands.begin(), resolved.front());
  return failure(parser.parseArrowTypeList(state.types) ||
                 parseTail(parser, state, indices));
}

void FilterOp::print(OpAsmPrinter &printer) {
  printSpace(printer, *this);
  printer << " where " << getMask() << " : " << getMask().getType();
  printer.printArrowTypeList(getResultTypes());
  printTail(printer, *this);
}
