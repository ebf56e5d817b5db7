//===- Typing.h - The types that an op computes -----------------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_REFINE_TYPING_H
#define SUBTYPE_TRANSFORMS_REFINE_TYPING_H

#include "lib/Transforms/Refine/Trial.h"

namespace subtype::refine {

/// What becomes of an op for given facts about its operands.
struct Typing {
  /// The types to give the op, which its verifier accepts.
  SmallVector<Type, 2> operands;
  SmallVector<Type, 1> results;
  /// What is known of each result. That may be more than the op can have in its
  /// own type.
  SmallVector<Fact, 1> facts;
  /// The op infers these results only if it sees its constant operands.
  bool needsConstants = false;
  /// `dropSizeOperands` can give the op the type that is known of its result.
  bool dropsSizes = false;
  /// Why no run of the op can succeed. The types are then the written ones.
  std::unique_ptr<std::string> problem;
  /// The op is valid as written, and yet computes other results than it has. So
  /// either could be wrong, and it keeps its types.
  bool contradictsItself = false;
};

/// Whether `op` has an interface or a trait that gives its result types.
bool computesTypes(Operation *op);

/// Whether `findTyping` may tell more about `op` than its written types do.
bool isInformative(Operation *op);
/// Types an op by its own traits, inference, folder and verifier.
Typing findTyping(StandIns &standIns, Operation *op, ArrayRef<Fact> operands);

} // namespace subtype::refine

#endif // SUBTYPE_TRANSFORMS_REFINE_TYPING_H
