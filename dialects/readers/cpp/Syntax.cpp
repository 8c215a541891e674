// The ops that have regions or a syntax of their own, and the types that end
// all the others.

#include "Syntax.h"
#include "mlir/IR/Builders.h"
#include "mlir/IR/TypeUtilities.h"

using namespace mlir;

namespace arr::stablehlo {
namespace {

using Arguments = SmallVector<OpAsmParser::Argument>;

/// Completes the short forms, which leave out the types that follow from
/// others.
FunctionType inferType(StringRef op, size_t operands, ArrayRef<Type> written) {
  Builder builder(written.back().getContext());
  SmallVector<Type> inputs(operands, written.back());
  if (op == "return" || op == "optimization_barrier")
    return builder.getFunctionType(written,
                                   op == "return" ? ArrayRef<Type>() : written);
  if (op == "select" && operands > 0)
    inputs.front() = written.front();
  if (auto tuple = dyn_cast<TupleType>(written.back()); tuple && op == "tuple")
    inputs.assign(tuple.begin(), tuple.end());
  auto array = dyn_cast<RankedTensorType>(written.back());
  if (auto complex =
          dyn_cast<ComplexType>(getElementTypeOrSelf(written.back()));
      array && complex && op == "complex")
    inputs.assign(operands, array.clone(complex.getElementType()));
  return builder.getFunctionType(inputs, written.back());
}

/// Parses `{attributes} : types`, and gives the op its operands and results.
ParseResult parseTail(OpAsmParser &parser, OperationState &state,
                      const Operands &operands) {
  StringRef op = state.name.stripDialect();
  if (parser.parseOptionalAttrDict(state.attributes))
    return failure();
  SMLoc place = parser.getCurrentLocation();
  if (operands.empty() && (op == "return" || op == "optimization_barrier"))
    return success();
  SmallVector<Type> written, results;
  if (parser.parseColonTypeList(written) ||
      parser.parseOptionalArrowTypeList(results))
    return failure();
  auto type = dyn_cast<FunctionType>(written.front());
  if (!type)
    type = results.empty()
               ? inferType(op, operands.size(), written)
               : parser.getBuilder().getFunctionType(written, results);
  state.addTypes(type.getResults());
  return parser.resolveOperands(operands, type.getInputs(), place,
                                state.operands);
}

ParseResult parseConstant(OpAsmParser &parser, OperationState &state) {
  ElementsAttr value;
  if (parser.parseOptionalAttrDict(state.attributes) ||
      parser.parseAttribute(value, "value", state.attributes))
    return failure();
  state.addTypes(value.getType());
  return success();
}

ParseResult parseWhile(OpAsmParser &parser, OperationState &state) {
  Arguments arguments;
  Operands operands;
  SMLoc place = parser.getCurrentLocation();
  if (parser.parseAssignmentList(arguments, operands) ||
      parser.parseOptionalColonTypeList(state.types) ||
      parser.resolveOperands(operands, state.types, place, state.operands) ||
      parser.parseOptionalAttrDictWithKeyword(state.attributes))
    return failure();
  for (auto [argument, type] : llvm::zip(arguments, state.types))
    argument.type = type;
  return failure(parser.parseKeyword("cond") ||
                 parser.parseRegion(*state.addRegion(), arguments) ||
                 parser.parseKeyword("do") ||
                 parser.parseRegion(*state.addRegion(), arguments));
}

/// Gives a reduction the body that `applies name` stands for.
void buildBody(OperationState &state, OperationName name) {
  Type scalar = state.operands.back().getType();
  OpBuilder builder(state.getContext());
  Block *body = builder.createBlock(state.addRegion(), {}, {scalar, scalar},
                                    {state.location, state.location});
  OperationState applied(state.location, name),
      end(state.location, "stablehlo.return");
  applied.addOperands(body->getArguments());
  applied.addTypes(scalar);
  end.addOperands(builder.create(applied)->getResults());
  builder.create(end);
}

ParseResult parseReduce(OpAsmParser &parser, OperationState &state) {
  Operands operands, inits;
  auto parseInput = [&] {
    return failure(
        parser.parseLParen() || parser.parseOperand(operands.emplace_back()) ||
        parser.parseKeyword("init") || parser.parseColon() ||
        parser.parseOperand(inits.emplace_back()) || parser.parseRParen());
  };
  if (parser.parseCommaSeparatedList(parseInput))
    return failure();
  operands.append(inits);
  FailureOr<OperationName> applied = failure();
  SMLoc place = parser.getCurrentLocation();
  if (succeeded(parser.parseOptionalKeyword("applies")) &&
      failed(applied = parser.parseCustomOperationName()))
    return failure();
  if (succeeded(applied) && applied->getDialectNamespace() != "stablehlo")
    return parser.emitError(place, "expected a StableHLO op to apply");
  if (parser.parseKeyword("across") || parseItems(parser, state, operands) ||
      parseTail(parser, state, operands))
    return failure();
  if (succeeded(applied)) {
    buildBody(state, *applied);
    return success();
  }

  // Each pair has an accumulator and a term, and the body takes all of the
  // first before the second.
  Arguments arguments(2 * inits.size());
  if (parser.parseKeyword("reducer"))
    return failure();
  for (size_t pair = 0; pair < inits.size(); ++pair)
    if (parser.parseLParen() ||
        parser.parseArgument(arguments[pair], /*allowType=*/true) ||
        parser.parseComma() ||
        parser.parseArgument(arguments[inits.size() + pair],
                             /*allowType=*/true) ||
        parser.parseRParen())
      return failure();
  return parser.parseRegion(*state.addRegion(), arguments);
}

ParseResult parseMesh(OpAsmParser &parser, OperationState &state) {
  StringAttr name;
  return failure(parser.parseSymbolName(name) || parser.parseEqual() ||
                 parser.parseLess() || skipAngled(parser) ||
                 parser.parseOptionalAttrDict(state.attributes));
}

} // namespace

ParseResult parseOp(OpAsmParser &parser, OperationState &state) {
  StringRef op = state.name.stripDialect();
  if (op == "constant")
    return parseConstant(parser, state);
  if (op == "while")
    return parseWhile(parser, state);
  if (op == "reduce")
    return parseReduce(parser, state);
  if (op == "mesh")
    return parseMesh(parser, state);
  Operands operands;
  return failure(parseItems(parser, state, operands) ||
                 parseTail(parser, state, operands));
}

} // namespace arr::stablehlo
