// The custom syntax of the ops that we read.

#ifndef ARR_READERS_SYNTAX_H
#define ARR_READERS_SYNTAX_H

#include "mlir/IR/OpImplementation.h"

namespace arr::stablehlo {

using Operands = llvm::SmallVector<mlir::OpAsmParser::UnresolvedOperand>;

/// Parses any op into its generic form.
mlir::ParseResult parseOp(mlir::OpAsmParser &parser,
                          mlir::OperationState &state);

/// Parses the operands and the settings that stand before an op's attributes.
mlir::ParseResult parseItems(mlir::OpAsmParser &parser,
                             mlir::OperationState &state, Operands &operands);

/// Reads up to the `>` that closes a `<` which has been read.
mlir::ParseResult skipAngled(mlir::OpAsmParser &parser);

} // namespace arr::stablehlo

namespace arr::tm_tensor {

/// Parses any op into its generic form.
mlir::ParseResult parseOp(mlir::OpAsmParser &parser,
                          mlir::OperationState &state);

} // namespace arr::tm_tensor

#endif // ARR_READERS_SYNTAX_H
