//===- Marks.h - Unit attributes that passes agree on -----------*- C++ -*-===//

#ifndef SUBTYPE_MLIR_DIALECT_IR_MARKS_H
#define SUBTYPE_MLIR_DIALECT_IR_MARKS_H

#include "llvm/ADT/StringRef.h"

namespace subtype {

/// On an instance for all types `a`: it applies only to a type that has no
/// instance of its own.
constexpr llvm::StringLiteral fallbackAttrName = "subtype.fallback";

/// On a definition: a front end has reported an error in it, and has replaced
/// its body by one that fits any type, so that no further errors follow.
constexpr llvm::StringLiteral faultyAttrName = "subtype.faulty";

} // namespace subtype

#endif // SUBTYPE_MLIR_DIALECT_IR_MARKS_H
