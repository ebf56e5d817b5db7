//===- GenericFunctions.h - Polymorphism for any function op ----*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_TYPING_GENERICFUNCTIONS_H
#define SUBTYPE_TRANSFORMS_TYPING_GENERICFUNCTIONS_H

#include "subtype/Dialect.h"

namespace subtype {

/// Turns each private function of another dialect that has unknown types in its
/// signature into a `subtype.def`, its returns into yields, and its calls into
/// applications. Each of these keeps the op that it stands for in the attribute
/// `subtype.original`, so leaving the dialect can bring that op back.
mlir::LogicalResult wrapGenericFunctions(mlir::ModuleOp module);

/// Starts the op that `op` stands for, if it does. The op has its name and its
/// attributes, and nothing else.
std::optional<mlir::OperationState> getOriginalOp(mlir::Operation *op);

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_TYPING_GENERICFUNCTIONS_H
