#include "mlir-c/Pass.h"
#include "subtype-c/Subtype.h"

#include <stdio.h>

static void print(MlirStringRef text, void *stream) {
  fwrite(text.data, 1, text.length, stream);
}

int main(void) {
  MlirContext context = mlirContextCreate();
  mlirDialectHandleLoadDialect(mlirGetDialectHandle__subtype__(), context);
  mlirRegisterSubtypePasses();

  MlirModule module = mlirModuleCreateParse(
      context, mlirStringRefCreateFromCString(
                   "subtype.def @id(%x) { subtype.yield %x }"));
  MlirOperation def = mlirBlockGetFirstOperation(mlirModuleGetBody(module));
  MlirValue parameter = mlirBlockGetArgument(
      mlirRegionGetFirstBlock(mlirOperationGetRegion(def, 0)), 0);
  printf("before: %d\n", mlirTypeEqual(mlirValueGetType(parameter),
                                       mlirSubtypeUnknownTypeGet(context)));

  MlirPassManager manager = mlirPassManagerCreate(context);
  if (mlirLogicalResultIsFailure(mlirOpPassManagerAddPipeline(
          mlirPassManagerGetAsOpPassManager(manager),
          mlirStringRefCreateFromCString("subtype-infer"), print, stderr)) ||
      mlirLogicalResultIsFailure(
          mlirPassManagerRunOnOp(manager, mlirModuleGetOperation(module))))
    return 1;
  printf("after: %d\n", mlirTypeIsASubtypeUnknown(mlirValueGetType(parameter)));
  mlirOperationPrint(def, print, stdout);

  mlirPassManagerDestroy(manager);
  mlirModuleDestroy(module);
  mlirContextDestroy(context);
  return 0;
}
