// The custom syntax of StableHLO's ops.

#ifndef ARR_STABLEHLO_SYNTAX_H
#define ARR_STABLEHLO_SYNTAX_H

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

#endif // ARR_STABLEHLO_SYNTAX_H
