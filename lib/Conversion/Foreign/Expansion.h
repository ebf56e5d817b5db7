//===- Expansion.h - Ops that become other ops first ------------*- C++ -*-===//

#ifndef SUBTYPE_CONVERSION_FOREIGN_EXPANSION_H
#define SUBTYPE_CONVERSION_FOREIGN_EXPANSION_H

#include "mlir/IR/BuiltinOps.h"
#include "mlir/Pass/PassManager.h"

namespace subtype {

/// Runs passes on the module, from inside another pass.
using PipelineRunner =
    llvm::function_ref<mlir::LogicalResult(mlir::OpPassManager &)>;

/// Adds the dialects that `expandForeignOps` may create ops of.
void registerExpansionDialects(mlir::DialectRegistry &registry);

/// Rewrites the upstream ops that have no direct lowering to LLVM, such as
/// `memref.subview` and `complex.exp`, into ones that do.
mlir::LogicalResult expandForeignOps(mlir::ModuleOp module, PipelineRunner run);

} // namespace subtype

#endif // SUBTYPE_CONVERSION_FOREIGN_EXPANSION_H
