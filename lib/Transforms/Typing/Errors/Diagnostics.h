//===- Diagnostics.h - Conflicts, told in the user's terms ------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_TYPING_ERRORS_DIAGNOSTICS_H
#define SUBTYPE_TRANSFORMS_TYPING_ERRORS_DIAGNOSTICS_H

#include "lib/Transforms/Typing/Theory/Bridge.h"

namespace subtype {

/// A place that gives rise to a constraint: an op, or one of its operands.
struct Site {
  static constexpr int wholeOp = -1;
  mlir::Operation *op;
  int operand = wholeOp;
};

/// The type that inference has given to a value so far, or none.
using TypeLookup = llvm::function_ref<solver::Term(mlir::Value)>;

/// Reports `conflict` at the use that completes it, with notes along the flow
/// from the value's origin to the demand on it. The use is among `sites` from
/// `firstCurrent` on; `fallback` serves if there is none. Returns the op of the
/// use, or null.
mlir::Operation *reportConflict(Bridge &bridge,
                                const solver::Conflict &conflict,
                                llvm::ArrayRef<Site> sites, size_t firstCurrent,
                                mlir::Location fallback,
                                TypeLookup getType = nullptr);

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_TYPING_ERRORS_DIAGNOSTICS_H
