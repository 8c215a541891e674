// Instantiates the generated classes, and gives C a handle to the dialect.

#include "Dialect.h"
#include "mlir/CAPI/IR.h"
#include "mlir/CAPI/Registration.h"
#include "mlir/Transforms/InliningUtils.h"

using namespace mlir;

#include "ArrDialect.cpp.inc"
#include "ArrEnums.cpp.inc"
#define GET_OP_CLASSES
#include "ArrOps.cpp.inc"

extern "C" bool arrVerifyOperation(MlirOperation op);

LogicalResult arr::verifyInRust(Operation *op) {
  return success(arrVerifyOperation(wrap(op)));
}

LogicalResult arr::ArrDialect::verifyOperationAttribute(Operation *op,
                                                        NamedAttribute named) {
  return named.getName() == "arr.typings" ? verifyInRust(op) : success();
}

namespace {
/// Our ops may be inlined anywhere, and anything into their bodies.
struct Inliner : DialectInlinerInterface {
  using DialectInlinerInterface::DialectInlinerInterface;

  bool isLegalToInline(Operation *, Region *, bool, IRMapping &) const final {
    return true;
  }
  bool isLegalToInline(Region *, Region *from, bool, IRMapping &) const final {
    return from->hasOneBlock();
  }
};
} // namespace

void arr::ArrDialect::initialize() {
  addOperations<
#define GET_OP_LIST
#include "ArrOps.cpp.inc"
      >();
  registerAttributes();
  addInterfaces<Inliner>();
}

// The C library exports only what Rust defines, so the public name is there.
extern "C" {
MLIR_DEFINE_CAPI_DIALECT_REGISTRATION(Arr, arr_glue, arr::ArrDialect)
}
