//===- Mismatches.h - Errors for shapes that cannot fit ---------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_REFINE_MISMATCHES_H
#define SUBTYPE_TRANSFORMS_REFINE_MISMATCHES_H

#include "lib/Transforms/Refine/Analysis.h"

namespace subtype::refine {

/// Reports each op of `versions` that may run and cannot succeed, with the flow
/// of each operand. Fails if there is one.
LogicalResult reportMismatches(const Analysis &analysis,
                               ArrayRef<Version *> versions);

/// Warns of each op that is left alone because it contradicts itself.
void reportDoubts(const Analysis &analysis);

} // namespace subtype::refine

#endif // SUBTYPE_TRANSFORMS_REFINE_MISMATCHES_H
