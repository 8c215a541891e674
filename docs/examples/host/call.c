/* Makes a type with arr's attributes, then compiles a module and calls it.
 *
 * RUN: cc -std=c99 -Wall -Wextra -Werror %s -o %t \
 * RUN:   -I %{root}/crates/api/capi/include -isystem %{llvm}/include \
 * RUN:   -L %{bin} -L %{llvm}/lib -Wl,-rpath,%{bin}:%{llvm}/lib \
 * RUN:   -lArr -lMLIRCAPIIR -lMLIR -lLLVM -lstdc++
 * RUN: %t | FileCheck %s
 *
 * CHECK: tensor<8x4xf32, #arr.facts<layout = 1, width = 8,
 * CHECK-SAME: mapping = <[cyclic(2) on 0, sequential]>>>
 * CHECK-NEXT: 9 25 49
 */

#include "arr-c/Arr.h"
#include "mlir-c/BuiltinTypes.h"

#include <stdio.h>

static const char *const source =
    "func.func @squares(%a: tensor<?xf32>) -> tensor<?xf32> {\n"
    "  %r = arith.mulf %a, %a : tensor<?xf32>\n"
    "  return %r : tensor<?xf32>\n"
    "}";

static void print(MlirStringRef text, void *stream) {
  fwrite(text.data, 1, text.length, (FILE *)stream);
}

static void printType(MlirContext context) {
  const ArrRange axes[] = {{0, 2, -1, 0, 1}, {-1, 0, -1, 0, 1}};
  ArrFacts facts = {.hasLayout = true, .layout = 1, .width = 8};
  facts.mapping = arrMappingAttrGet(context, 2, axes, 0, NULL);
  MlirType type = mlirRankedTensorTypeGetChecked(
      mlirLocationUnknownGet(context), 2, (int64_t[]){8, 4},
      mlirF32TypeGet(context), arrFactsAttrGet(context, &facts));
  mlirTypePrint(type, print, stdout);
  printf("\n");
}

int main(void) {
  MlirDialectRegistry registry = mlirDialectRegistryCreate();
  arrRegisterDialects(registry);
  MlirContext context = mlirContextCreateWithRegistry(registry, false);
  printType(context);

  MlirModule module =
      mlirModuleCreateParse(context, mlirStringRefCreateFromCString(source));
  ArrExecutable *executable = arrExecutableCreate(
      module, mlirStringRefCreateFromCString("fp=fast"), print, stderr);
  mlirModuleDestroy(module);
  mlirContextDestroy(context);
  mlirDialectRegistryDestroy(registry);

  /* Every other element, into memory of our own. */
  float numbers[] = {3, 4, 5, 6, 7}, squares[3];
  int64_t count = 3, stride = 2, length;
  ArrArgument argument = {numbers, &count, &stride, false};
  ArrResult result = {squares, sizeof squares, &length};
  ArrStatus status =
      arrExecutableCall(executable, mlirStringRefCreateFromCString("squares"),
                        1, &argument, 1, &result, NULL, print, stderr);
  if (status == ArrStatusOk)
    printf("%g %g %g\n", squares[0], squares[1], squares[2]);
  arrExecutableDestroy(executable);
  return status;
}
