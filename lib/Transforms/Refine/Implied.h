//===- Implied.h - Result types that need no inference ----------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_REFINE_IMPLIED_H
#define SUBTYPE_TRANSFORMS_REFINE_IMPLIED_H

#include "lib/Transforms/Refine/Trial.h"

namespace subtype::refine {

using Types = SmallVector<Type, 4>;

/// Whether a trait says that all the tensors of `op` have one shape.
bool hasOneShape(Operation *op);

/// The result types of `op`, narrowed by its traits and by the sizes that it
/// computes. Nothing if those contradict each other.
std::optional<Types> findImpliedResults(StandIns &standIns, Operation *op,
                                        ArrayRef<Fact> operands);

} // namespace subtype::refine

#endif // SUBTYPE_TRANSFORMS_REFINE_IMPLIED_H
