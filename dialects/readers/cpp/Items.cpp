// What most ops write between their name and their attributes: operands, bare
// words, and settings such as `dims = [0, 1]`.

#include "Syntax.h"
#include "mlir/IR/Builders.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace mlir;

namespace arr::stablehlo {
namespace {

/// The generic form's name for the setting `key` of `op`.
StringRef genericName(StringRef op, StringRef key) {
  StringRef dims = llvm::StringSwitch<StringRef>(op)
                       .Case("transpose", "permutation")
                       .Case("reverse", "dimensions")
                       .Default("broadcast_dimensions");
  return llvm::StringSwitch<StringRef>(key)
      .Case("dims", dims)
      .Case("dim", op.ends_with("iota") ? "iota_dimension" : "dimension")
      .Case("sizes", op == "broadcast" ? "broadcast_sizes" : "slice_sizes")
      .Case("low", "edge_padding_low")
      .Case("high", "edge_padding_high")
      .Case("interior", "interior_padding")
      .Case("type", "fft_type")
      .Case("length", "fft_length")
      .Case("algorithm", "rng_algorithm")
      .Case("distribution", "rng_distribution")
      .Case("stride", "window_strides")
      .Case("pad", "padding")
      .Case("lhs_dilate", "lhs_dilation")
      .Case("rhs_dilate", "rhs_dilation")
      .Case("reverse", "window_reversal")
      .Default(key);
}

class ItemParser {
public:
  ItemParser(OpAsmParser &parser, OperationState &state, Operands &operands)
      : parser(parser), state(state), operands(operands),
        builder(parser.getBuilder()), op(state.name.stripDialect()) {}

  ParseResult parseAll() {
    if (parseHead())
      return failure();
    bool hasParentheses = succeeded(parser.parseOptionalLParen());
    if (parseList() ||
        (hasParentheses && (parser.parseRParen() || parseList())))
      return failure();
    // A sharding means nothing to one process.
    if (succeeded(parser.parseOptionalLess()) && skipAngled(parser))
      return failure();
    if (op == "dot_general")
      setText("dot_dimension_numbers", "dot<" + llvm::join(dot, ", ") + ">");
    return op == "slice"               ? parseSlice()
           : op == "get_tuple_element" ? parseIndex()
                                       : success();
  }

private:
  ParseResult parseHead() {
    StringAttr name;
    if (op == "custom_call" && parser.parseSymbolName(name))
      return failure();
    if (op == "composite" && parser.parseAttribute(name, builder.getNoneType()))
      return failure();
    if (name)
      state.addAttribute(op == "composite" ? "name" : "call_target_name", name);
    return success();
  }

  ParseResult parseList() {
    do {
      OpAsmParser::UnresolvedOperand operand;
      StringRef word;
      if (auto parsed = parser.parseOptionalOperand(operand);
          parsed.has_value()) {
        if (failed(*parsed))
          return failure();
        operands.push_back(operand);
      } else if (failed(parser.parseOptionalKeyword(&word))) {
        break;
      } else if (failed(parser.parseOptionalEqual())) {
        setWord(operands.empty() ? "comparison_direction" : "compare_type",
                word);
      } else if (parseSetting(word)) {
        return failure();
      }
    } while (succeeded(parser.parseOptionalComma()));
    return success();
  }

  ParseResult parseSetting(StringRef key) {
    if (key == "batching_dims" || key == "contracting_dims")
      return parseDotDimensions(key.drop_back(strlen("_dims")));
    if (key == "dim_numbers")
      return parseConvolutionDimensions();
    if (key == "format")
      return parseFormat();
    // We always compute at the full precision of the result.
    if (std::string ignored; key == "precision")
      return parseWords(ignored);
    if (succeeded(parser.parseOptionalLess()))
      return skipAngled(parser);
    if (key == "window" && !isInWindow) {
      isInWindow = true;
      return failure(parser.parseLBrace() || parseList() ||
                     parser.parseRBrace());
    }
    StringRef name = genericName(op, key), word;
    if (name == "fft_type" || name.starts_with("rng_")) {
      if (parser.parseKeyword(&word))
        return failure();
      setWord(name, word);
      return success();
    }
    // As an attribute, a number would take the op's type for its own.
    int64_t number = 0;
    Attribute value;
    auto parsed = parser.parseOptionalInteger(number);
    if (parsed.has_value() ? failed(*parsed)
                           : failed(parser.parseAttribute(value)))
      return failure();
    if (!value)
      value = builder.getI64IntegerAttr(number);
    state.addAttribute(name, dense(value));
    return success();
  }

  /// A list of numbers, of truths or of pairs, as the generic form has it.
  Attribute dense(Attribute value) {
    auto list = dyn_cast<ArrayAttr>(value);
    if (!list)
      return value;
    SmallVector<int64_t> numbers;
    for (Attribute item : list) {
      auto pair = dyn_cast<ArrayAttr>(item);
      for (Attribute part : pair ? pair.getValue() : ArrayRef(item)) {
        auto number = dyn_cast<IntegerAttr>(part);
        if (!number || number.getValue().getSignificantBits() > 64)
          return value;
        numbers.push_back(number.getValue().getSExtValue());
      }
    }
    if (!list.empty() && isa<BoolAttr>(list[0]))
      return builder.getDenseBoolArrayAttr(
          SmallVector<bool>(numbers.begin(), numbers.end()));
    if (list.empty() || numbers.size() != 2 * list.size())
      return builder.getDenseI64ArrayAttr(numbers);
    auto pairs =
        RankedTensorType::get({int64_t(list.size()), 2}, builder.getI64Type());
    return DenseIntElementsAttr::get(pairs, numbers);
  }

  /// Appends a list such as `[b, 0, f]` to `text`.
  ParseResult parseWords(std::string &text) {
    SmallVector<std::string> words;
    auto parseWord = [&]() -> ParseResult {
      StringRef word;
      int64_t number = 0;
      if (failed(parser.parseOptionalKeyword(&word)) &&
          parser.parseInteger(number))
        return failure();
      words.push_back(word.empty() ? std::to_string(number) : word.str());
      return success();
    };
    if (parser.parseCommaSeparatedList(AsmParser::Delimiter::Square, parseWord))
      return failure();
    text += "[" + llvm::join(words, ", ") + "]";
    return success();
  }

  ParseResult parseDotDimensions(StringRef kind) {
    std::string lhs = ("lhs_" + kind + "_dimensions = ").str(),
                rhs = "r" + lhs.substr(1);
    if (parseWords(lhs) || parser.parseKeyword("x") || parseWords(rhs))
      return failure();
    dot.append({lhs, rhs});
    return success();
  }

  ParseResult parseConvolutionDimensions() {
    std::string text = "conv<";
    if (parseWords(text) || parser.parseKeyword("x") ||
        parseWords(text += "x") || parser.parseArrow() ||
        parseWords(text += "->"))
      return failure();
    setText("dimension_numbers", text + ">");
    return success();
  }

  ParseResult parseFormat() {
    SMLoc place = parser.getCurrentLocation();
    StringRef format;
    int32_t exponent = 0, mantissa = 0;
    if (parser.parseKeyword(&format))
      return failure();
    if (!format.consume_front("e") || format.consumeInteger(10, exponent) ||
        !format.consume_front("m") || format.getAsInteger(10, mantissa))
      return parser.emitError(place, "expected a format such as e5m10");
    state.addAttribute("exponent_bits", builder.getI32IntegerAttr(exponent));
    state.addAttribute("mantissa_bits", builder.getI32IntegerAttr(mantissa));
    return success();
  }

  ParseResult parseSlice() {
    SmallVector<int64_t> starts, limits, strides;
    auto parseRange = [&] {
      strides.push_back(1);
      return failure(parser.parseInteger(starts.emplace_back()) ||
                     parser.parseColon() ||
                     parser.parseInteger(limits.emplace_back()) ||
                     (succeeded(parser.parseOptionalColon()) &&
                      parser.parseInteger(strides.back())));
    };
    if (parser.parseCommaSeparatedList(AsmParser::Delimiter::Square,
                                       parseRange))
      return failure();
    state.addAttribute("start_indices", builder.getDenseI64ArrayAttr(starts));
    state.addAttribute("limit_indices", builder.getDenseI64ArrayAttr(limits));
    state.addAttribute("strides", builder.getDenseI64ArrayAttr(strides));
    return success();
  }

  ParseResult parseIndex() {
    int32_t index = 0;
    if (parser.parseLSquare() || parser.parseInteger(index) ||
        parser.parseRSquare())
      return failure();
    state.addAttribute("index", builder.getI32IntegerAttr(index));
    return success();
  }

  void setWord(StringRef name, StringRef word) {
    StringRef kind = name == "compare_type" ? "comparison_type" : name;
    setText(name, (kind + " " + word).str());
  }

  void setText(StringRef name, const std::string &text) {
    auto dialect = builder.getStringAttr(state.name.getDialectNamespace());
    state.addAttribute(name,
                       OpaqueAttr::get(dialect, text, builder.getNoneType()));
  }

  OpAsmParser &parser;
  OperationState &state;
  Operands &operands;
  Builder &builder;
  StringRef op;
  /// The fields of a `#stablehlo.dot`.
  SmallVector<std::string> dot;
  bool isInWindow = false;
};

} // namespace

ParseResult parseItems(OpAsmParser &parser, OperationState &state,
                       Operands &operands) {
  return ItemParser(parser, state, operands).parseAll();
}

ParseResult skipAngled(OpAsmParser &parser) {
  auto skipToken = [&] {
    std::string text;
    StringAttr symbol;
    APInt number;
    for (auto punctuation :
         {&AsmParser::parseOptionalLSquare, &AsmParser::parseOptionalRSquare,
          &AsmParser::parseOptionalLBrace, &AsmParser::parseOptionalRBrace,
          &AsmParser::parseOptionalLParen, &AsmParser::parseOptionalRParen,
          &AsmParser::parseOptionalComma, &AsmParser::parseOptionalEqual,
          &AsmParser::parseOptionalColon, &AsmParser::parseOptionalQuestion})
      if (succeeded((parser.*punctuation)()))
        return true;
    if (auto parsed = parser.parseOptionalInteger(number); parsed.has_value())
      return succeeded(*parsed);
    return succeeded(parser.parseOptionalKeywordOrString(&text)) ||
           succeeded(parser.parseOptionalSymbolName(symbol));
  };
  while (skipToken()) {
  }
  return parser.parseGreater();
}

} // namespace arr::stablehlo
