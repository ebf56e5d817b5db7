//===- subtype-lsp-server.cpp - A language server for the dialect ---------===//

#include "lib/Support/Options.h"
#include "lib/Support/Stack.h"
#include "subtype/Dialect.h"

#include "mlir/InitAllDialects.h"
#include "mlir/InitAllExtensions.h"
#include "mlir/Tools/mlir-lsp-server/MlirLspServerMain.h"

int main(int argc, char **argv) {
  subtype::hideLLVMOptions();
  return subtype::runOnLargeStack([&] {
    mlir::DialectRegistry registry;
    mlir::registerAllDialects(registry);
    mlir::registerAllExtensions(registry);
    registry.insert<subtype::SubtypeDialect>();
    return int(mlir::failed(mlir::MlirLspServerMain(argc, argv, registry)));
  });
}
