//===- Doubts.h - Errors that may only follow from another ------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_TYPING_ERRORS_DOUBTS_H
#define SUBTYPE_TRANSFORMS_TYPING_ERRORS_DOUBTS_H

#include "lib/Solver/Explain/Conflict.h"
#include "lib/Transforms/Typing/Theory/Bridge.h"

namespace subtype {

/// What the head of a declaration that was dropped for an error mentions: a
/// `StringAttr` for each name, and a `TypeAttr` for another dialect's type.
using LostDeclaration = llvm::SmallVector<mlir::Attribute, 2>;

/// Recognises errors that may only be the result of an earlier one. A faulty
/// instance, coercion or base is dropped, and the definitions that relied on it
/// then fail too, without naming it. Those failures are not reported.
///
/// After a faulty `subtype Celsius <: Flot`, a conflict that mentions `Celsius`
/// or a type of its family is excused, and `not 3` is still reported.
class Doubts {
public:
  Doubts(Bridge &bridge, llvm::ArrayRef<LostDeclaration> lost);

  bool excuse(const solver::Conflict &conflict) const;
  /// Excuses that no type has these constructors or selectors.
  bool excuse(llvm::ArrayRef<mlir::StringAttr> members) const;

private:
  bool isDoubtful(solver::Head head) const;

  Bridge &bridge;
  llvm::DenseSet<mlir::Attribute> mentions;
  llvm::DenseSet<solver::HeadSet> families;
};

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_TYPING_ERRORS_DOUBTS_H
