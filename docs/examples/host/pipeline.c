/* Runs arr's pipeline in a context and a pass manager of MLIR's C API.
 *
 * RUN: cc -std=c99 -Wall -Wextra -Werror %s -o %t \
 * RUN:   -I %{root}/crates/api/capi/include -isystem %{llvm}/include \
 * RUN:   -L %{bin} -L %{llvm}/lib -Wl,-rpath,%{bin}:%{llvm}/lib \
 * RUN:   -lArr -lMLIRCAPIIR -lMLIR -lLLVM -lstdc++
 * RUN: %t fp=fast | FileCheck %s
 * RUN: not %t fp=loose | FileCheck %s --check-prefix REFUSED
 *
 * CHECK: dialect arr
 * CHECK: llvm.func @arr_entry_fill
 * REFUSED: option 'fp': expected one of strict, contract, fast
 */

#include "arr-c/Arr.h"

#include <stdio.h>

static const char *const source =
    "func.func @fill(%x: f32) -> tensor<8xf32> {\n"
    "  %all = arr.orient %x [0] to [8] : f32 -> tensor<8xf32>\n"
    "  return %all : tensor<8xf32>\n"
    "}";

static void print(MlirStringRef text, void *stream) {
  fwrite(text.data, 1, text.length, (FILE *)stream);
}

int main(int argc, char **argv) {
  MlirDialectHandle arr = mlirGetDialectHandle__arr__();
  printf("dialect %s\n", mlirDialectHandleGetNamespace(arr).data);

  MlirDialectRegistry registry = mlirDialectRegistryCreate();
  arrRegisterDialects(registry);
  arrRegisterPasses();
  MlirContext context = mlirContextCreateWithRegistry(registry, false);
  MlirModule module =
      mlirModuleCreateParse(context, mlirStringRefCreateFromCString(source));
  MlirOperation op = mlirModuleGetOperation(module);

  MlirPassManager manager = mlirPassManagerCreate(context);
  MlirOpPassManager passes = mlirPassManagerGetAsOpPassManager(manager);
  MlirStringRef options =
      mlirStringRefCreateFromCString(argc > 1 ? argv[1] : "");
  bool done = mlirLogicalResultIsSuccess(arrOpPassManagerAddPipeline(
                  passes, options, print, stdout)) &&
              mlirLogicalResultIsSuccess(mlirPassManagerRunOnOp(manager, op));
  if (done)
    mlirOperationPrint(op, print, stdout);

  mlirPassManagerDestroy(manager);
  mlirModuleDestroy(module);
  mlirContextDestroy(context);
  mlirDialectRegistryDestroy(registry);
  return !done;
}
