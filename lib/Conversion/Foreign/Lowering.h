//===- Lowering.h - Lowering other dialects ---------------------*- C++ -*-===//

#ifndef SUBTYPE_CONVERSION_FOREIGN_LOWERING_H
#define SUBTYPE_CONVERSION_FOREIGN_LOWERING_H

#include "mlir/IR/BuiltinOps.h"

#include <functional>

namespace subtype {

/// Adds the dialects that the functions below create ops of.
void registerLoweringDialects(mlir::DialectRegistry &registry);

/// Returns a function from a foreign type to its LLVM type, or to null.
std::function<mlir::Type(mlir::Type)>
getForeignTypeConverter(mlir::MLIRContext *context);

/// Replaces the `scf` ops inside `owners` by branches.
mlir::LogicalResult
lowerStructuredControl(llvm::ArrayRef<mlir::Operation *> owners);

/// Lowers all that is not yet in the LLVM dialect, and reports what cannot be.
mlir::LogicalResult lowerForeignOps(mlir::ModuleOp module);

} // namespace subtype

#endif // SUBTYPE_CONVERSION_FOREIGN_LOWERING_H
