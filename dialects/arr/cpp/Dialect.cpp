// Instantiates the generated classes, and gives C a handle to the dialect.

#include "Dialect.h"
#include "mlir/Bytecode/BytecodeImplementation.h"
#include "mlir/CAPI/IR.h"
#include "mlir/CAPI/Registration.h"
#include "mlir/Transforms/InliningUtils.h"
#include "llvm/ADT/StringExtras.h"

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
  // Our own ops reach Rust later, once ODS has checked them.
  if (op->getDialect() != this && failed(verifyInRust(op)))
    return failure();
  StringRef name = named.getName();
  const DeclaredAttribute *declared = findDeclared(name);
  if (!declared)
    return op->emitOpError("has '")
           << name << "', which is no attribute of the arr dialect";
  if (!llvm::is_contained(llvm::split(declared->holders, ", "),
                          op->getName().getStringRef()))
    return op->emitOpError("in '")
           << name << "': expected it only on " << declared->holders;
  if (!declared->accepts(named.getValue()))
    return op->emitOpError("in '") << name << "': expected " << declared->kind
                                   << ", but got " << named.getValue();
  return success();
}

LogicalResult arr::ArrDialect::verifyRegionArgAttribute(Operation *op, unsigned,
                                                        unsigned,
                                                        NamedAttribute) {
  return verifyInRust(op);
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

/// Bytecode names the version of the dialect that wrote it. Raise this, and
/// override `upgradeFromVersion`, when an op or an attribute changes its form.
struct Versioning : BytecodeDialectInterface {
  Versioning(Dialect *dialect) : BytecodeDialectInterface(dialect) {}
  static constexpr uint64_t current = 1;

  void writeVersion(DialectBytecodeWriter &writer) const final {
    writer.writeVarInt(current);
  }
  std::unique_ptr<DialectVersion>
  readVersion(DialectBytecodeReader &reader) const final {
    uint64_t version;
    if (failed(reader.readVarInt(version)))
      return nullptr;
    if (version <= current)
      return std::make_unique<DialectVersion>();
    reader.emitError() << "expected version " << current
                       << " of the arr dialect or an older one, but got "
                       << version;
    return nullptr;
  }
};
} // namespace

void arr::ArrDialect::initialize() {
  addOperations<
#define GET_OP_LIST
#include "ArrOps.cpp.inc"
      >();
  registerAttributes();
  addInterfaces<Inliner, Versioning>();
}

// The C library exports only what Rust defines, so the public name is there.
extern "C" {
MLIR_DEFINE_CAPI_DIALECT_REGISTRATION(Arr, arr_glue, arr::ArrDialect)
}
