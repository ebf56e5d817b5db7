//===- Entry.h - Argument types from the command line -----------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_REFINE_ENTRY_H
#define SUBTYPE_TRANSFORMS_REFINE_ENTRY_H

#include "mlir/IR/BuiltinOps.h"

namespace subtype::refine {

/// Narrows the parameters of the function `name` to the comma-separated
/// `types`, behind casts. Without a name, that is `@main` or else the only
/// public function. After an error, the module is unchanged.
mlir::LogicalResult setEntryArguments(mlir::ModuleOp module,
                                      llvm::StringRef name,
                                      llvm::StringRef types);

} // namespace subtype::refine

#endif // SUBTYPE_TRANSFORMS_REFINE_ENTRY_H
