//===- Literals.h - The value of a literal op -------------------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_TYPING_RULES_LITERALS_H
#define SUBTYPE_TRANSFORMS_TYPING_RULES_LITERALS_H

#include "mlir/IR/Operation.h"

namespace subtype {

/// Converts the `value` attribute of an op without operands to the type that
/// its result has just been given. Reports a value that the type cannot hold;
/// a float may round it, but an integer must hold it exactly.
mlir::LogicalResult retypeLiteral(mlir::Operation *op);

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_TYPING_RULES_LITERALS_H
