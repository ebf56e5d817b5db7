//===- BuiltinConstructors.h - Builtin types as constructors ----*- C++ -*-===//

#ifndef SUBTYPE_DIALECT_IR_BUILTINCONSTRUCTORS_H
#define SUBTYPE_DIALECT_IR_BUILTINCONSTRUCTORS_H

#include "mlir/IR/MLIRContext.h"

namespace subtype {

/// Attaches `TypeConstructorInterface` to the builtin types, so that inference
/// can look at their elements, widths and shapes.
void attachBuiltinConstructors(mlir::MLIRContext &context);

/// Adds the dialects of the ops that convert a value of such a type. A pass
/// that expands coercions depends on them.
void registerBuiltinMapDialects(mlir::DialectRegistry &registry);

} // namespace subtype

#endif // SUBTYPE_DIALECT_IR_BUILTINCONSTRUCTORS_H
