//===- Plugin.cpp - The dialect and its passes, for stock mlir-opt --------===//

#include "subtype/Dialect.h"
#include "subtype/Passes.h"

#include "mlir/Tools/Plugins/DialectPlugin.h"
#include "mlir/Tools/Plugins/PassPlugin.h"

extern "C" mlir::DialectPluginLibraryInfo mlirGetDialectPluginInfo() {
  return {MLIR_PLUGIN_API_VERSION, "Subtype", LLVM_VERSION_STRING,
          [](mlir::DialectRegistry *registry) {
            registry->insert<subtype::SubtypeDialect>();
          }};
}

extern "C" mlir::PassPluginLibraryInfo mlirGetPassPluginInfo() {
  return {MLIR_PLUGIN_API_VERSION, "Subtype", LLVM_VERSION_STRING,
          subtype::registerPasses};
}
