//===- Literals.h - Integer literals that a Float cannot hold ---*- C++ -*-===//

#ifndef SUBTYPE_FRONTEND_LITERALS_H
#define SUBTYPE_FRONTEND_LITERALS_H

#include "mlir/IR/BuiltinOps.h"

namespace subtype {

/// Whether `module` has an integer literal that converting to `Float` would
/// round. Few programs have, and the others need not be typed for the warning.
bool hasInexactLiteral(mlir::ModuleOp module);

/// Warns about each such literal that is coerced to `Float`. The module must
/// have been specialised, so that the coercions in generic code are known.
void warnAboutRoundedLiterals(mlir::ModuleOp module);

} // namespace subtype

#endif // SUBTYPE_FRONTEND_LITERALS_H
