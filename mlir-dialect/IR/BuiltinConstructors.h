//===- BuiltinConstructors.h - Builtin types as constructors ----*- C++ -*-===//

#ifndef SUBTYPE_DIALECT_IR_BUILTINCONSTRUCTORS_H
#define SUBTYPE_DIALECT_IR_BUILTINCONSTRUCTORS_H

#include "mlir/IR/MLIRContext.h"

namespace subtype {

/// Attaches `TypeConstructorInterface` to tuple, complex, vector and tensor
/// types, all covariant in their elements.
void attachBuiltinConstructors(mlir::MLIRContext &context);

} // namespace subtype

#endif // SUBTYPE_DIALECT_IR_BUILTINCONSTRUCTORS_H
