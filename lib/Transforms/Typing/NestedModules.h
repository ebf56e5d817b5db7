//===- NestedModules.h - Modules inside modules -----------------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_TYPING_NESTEDMODULES_H
#define SUBTYPE_TRANSFORMS_TYPING_NESTEDMODULES_H

#include "mlir/IR/BuiltinOps.h"

namespace subtype {

/// What a pass needs its input to be.
enum class Stage : uint8_t { Untyped, Inferred, Explicit };

/// Calls `work` on `root`, and then on each module nested in it that is at
/// `stage`, until one fails.
///
/// A nested module sees the declarations around it. An untyped one is given
/// copies of them first, so every later stage can take each module by itself.
mlir::LogicalResult
forEachModule(mlir::ModuleOp root, Stage stage,
              llvm::function_ref<mlir::LogicalResult(mlir::ModuleOp)> work);

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_TYPING_NESTEDMODULES_H
