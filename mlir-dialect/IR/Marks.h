//===- Marks.h - Unit attributes that passes agree on -----------*- C++ -*-===//

#ifndef SUBTYPE_MLIR_DIALECT_IR_MARKS_H
#define SUBTYPE_MLIR_DIALECT_IR_MARKS_H

#include "llvm/ADT/StringRef.h"

namespace subtype {

/// On an instance for a bare variable: it serves only where no other does.
constexpr llvm::StringLiteral fallbackAttrName = "subtype.fallback";

/// On a definition: a front end has reported an error in it, and has given it a
/// body of any type.
constexpr llvm::StringLiteral faultyAttrName = "subtype.faulty";

} // namespace subtype

#endif // SUBTYPE_MLIR_DIALECT_IR_MARKS_H
