//===- Arithmetic.h - Deciding constraints on sizes -------------*- C++ -*-===//

#ifndef SUBTYPE_DIALECT_VERIFY_ARITHMETIC_H
#define SUBTYPE_DIALECT_VERIFY_ARITHMETIC_H

#include "subtype/Dialect.h"

namespace subtype {

/// Whether the size constraint `goal` holds for all natural numbers and shapes
/// that meet the size constraints among `assumptions`.
///
/// The answer is exact for `+`, `-`, `max`, `min`, and constant factors and
/// divisors. Any other function counts as an unknown natural number. If
/// deciding takes too many cases, the answer is false.
bool entails(llvm::ArrayRef<ConstraintAttr> assumptions, ConstraintAttr goal);

/// Whether two types differ only in pairs of sizes that `equations` lists.
bool areEqualGiven(llvm::ArrayRef<ConstraintAttr> equations, mlir::Type left,
                   mlir::Type right);

} // namespace subtype

#endif // SUBTYPE_DIALECT_VERIFY_ARITHMETIC_H
