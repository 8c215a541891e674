// The generated classes of the `arr` dialect, and the hooks that they call.

#ifndef ARR_DIALECT_H
#define ARR_DIALECT_H

#include "mlir/Bytecode/BytecodeOpInterface.h"
#include "mlir/IR/Builders.h"
#include "mlir/IR/OpImplementation.h"
#include "mlir/IR/TensorEncoding.h"
#include "mlir/IR/TypeUtilities.h"
#include "mlir/Interfaces/SideEffectInterfaces.h"

namespace mlir::arr {
LogicalResult verifyInRust(Operation *op);

template <typename Op>
struct VerifiedInRust : OpTrait::TraitBase<Op, VerifiedInRust> {
  static LogicalResult verifyRegionTrait(Operation *op) {
    return verifyInRust(op);
  }
};

/// An entry of `ods/ArrDiscardableAttrs.td`.
struct DeclaredAttribute {
  StringRef name;
  bool (*accepts)(Attribute);
  StringRef kind, holders;
};

template <typename... Classes>
bool isOneOf(Attribute value) {
  return isa<Classes...>(value);
}

using Operand = OpAsmParser::UnresolvedOperand;
using Operands = SmallVectorImpl<Operand>;

// The custom directives of the declarative formats; see Syntax.cpp.
ParseResult parseOrientation(OpAsmParser &, DenseI64ArrayAttr &mask,
                             Operands &extents, DenseI64ArrayAttr &fixed);
void printOrientation(OpAsmPrinter &, Operation *, ArrayRef<int64_t> mask,
                      ValueRange extents, ArrayRef<int64_t> fixed);
ParseResult parseAffineAxes(OpAsmParser &, Operands &steps,
                            DenseI64ArrayAttr &mask, Operands &extents,
                            DenseI64ArrayAttr &fixed);
void printAffineAxes(OpAsmPrinter &, Operation *, ValueRange steps,
                     ArrayRef<int64_t> mask, ValueRange extents,
                     ArrayRef<int64_t> fixed);
ParseResult parseStepTypes(OpAsmParser &, ArrayRef<Operand>, Type,
                           SmallVectorImpl<Type> &types);
ParseResult parseElementTypes(OpAsmParser &, ArrayRef<Operand>, Type,
                              SmallVectorImpl<Type> &types);
void printStepTypes(OpAsmPrinter &, Operation *, ValueRange, Type, TypeRange);
inline void printElementTypes(OpAsmPrinter &, Operation *, ValueRange, Type,
                              TypeRange) {}
ParseResult parseBody(OpAsmParser &, Region &);
void printBody(OpAsmPrinter &, Operation *, Region &);
} // namespace mlir::arr

#include "ArrEnums.h.inc"
#define GET_ATTRDEF_CLASSES
#include "ArrAttributes.h.inc"
// The dialect names the classes of the attributes.
#include "ArrDialect.h.inc"
#define GET_OP_CLASSES
#include "ArrOps.h.inc"

#endif // ARR_DIALECT_H
