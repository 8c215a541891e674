// The ops of `tm_tensor`, which all are written as
// `setting(value) ... ins(...) outs(...) {region} -> types`.

#include "Syntax.h"

using namespace mlir;

namespace {

/// Parses `%a, %b : types`, or nothing.
ParseResult parseOperands(OpAsmParser &parser, OperationState &state) {
  SmallVector<OpAsmParser::UnresolvedOperand> operands;
  SmallVector<Type> types;
  SMLoc place = parser.getCurrentLocation();
  return failure(
      parser.parseOperandList(operands) ||
      parser.parseOptionalColonTypeList(types) ||
      parser.resolveOperands(operands, types, place, state.operands));
}

/// Parses any of `<name = value, ...>`, `<{properties}>` and `{attributes}`.
ParseResult parseAttributes(OpAsmParser &parser, OperationState &state) {
  auto parseProperty = [&] {
    StringRef name;
    Attribute value;
    if (failed(parser.parseOptionalKeyword(&name)))
      return parser.parseOptionalAttrDict(state.attributes);
    return ParseResult(
        failure(parser.parseEqual() ||
                parser.parseAttribute(value, name, state.attributes)));
  };
  return failure(
      parser.parseCommaSeparatedList(
          OpAsmParser::Delimiter::OptionalLessGreater, parseProperty) ||
      parser.parseOptionalAttrDict(state.attributes));
}

} // namespace

ParseResult arr::tm_tensor::parseOp(OpAsmParser &parser,
                                    OperationState &state) {
  if (state.name.stripDialect() == "yield")
    return failure(parser.parseOptionalAttrDict(state.attributes) ||
                   parseOperands(parser, state));
  for (StringRef word; word != "outs";) {
    Attribute setting;
    if (parseAttributes(parser, state) || parser.parseKeyword(&word) ||
        parser.parseLParen() ||
        (word == "ins" || word == "outs"
             ? parseOperands(parser, state)
             : parser.parseAttribute(setting, word, state.attributes)) ||
        parser.parseRParen())
      return failure();
  }
  if (state.name.stripDialect() != "attention" &&
      parser.parseRegion(*state.addRegion()))
    return failure();
  if (failed(parser.parseOptionalArrow()))
    return success();
  return parser.parseTypeList(state.types);
}
