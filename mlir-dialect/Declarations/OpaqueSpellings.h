//===- OpaqueSpellings.h - Looking inside unregistered types ----*- C++ -*-===//

#ifndef SUBTYPE_DIALECT_DECLARATIONS_OPAQUESPELLINGS_H
#define SUBTYPE_DIALECT_DECLARATIONS_OPAQUESPELLINGS_H

#include "subtype/Dialect.h"

namespace subtype {

/// MLIR keeps a type of an unregistered dialect as text, which has no parts. So
/// `subtype.type @Nullable<+a> = !sql.nullable<a>` gives such types a second
/// spelling. Inference reads `!sql.nullable<i32>` as `@Nullable<i32>`, and
/// leaving the dialect turns that back.
///
/// Returns the `!sql.nullable` of such a declaration, or null for any other.
mlir::OpaqueType getSpelledType(AbstractOp op);

/// `type` without its arguments.
mlir::OpaqueType dropArguments(mlir::OpaqueType type);

/// Returns `type` in the spelling of `op`, or null if its arguments are not
/// types and sizes.
ConType toDeclaredSpelling(mlir::OpaqueType type, AbstractOp op);
mlir::OpaqueType toOpaqueSpelling(ConType type, AbstractOp op);

} // namespace subtype

#endif // SUBTYPE_DIALECT_DECLARATIONS_OPAQUESPELLINGS_H
