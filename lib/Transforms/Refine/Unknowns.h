//===- Unknowns.h - Result types that are not written at all ----*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_REFINE_UNKNOWNS_H
#define SUBTYPE_TRANSFORMS_REFINE_UNKNOWNS_H

#include "lib/Transforms/Refine/Implied.h"

namespace subtype::refine {

/// Fills in each null among `results`, which are those of `op` for `operands`.
/// The op need not be valid with the types that it has. Returns why it is not
/// valid with the new ones, if it is not.
std::optional<std::string> fillInResults(StandIns &standIns, Operation *op,
                                         ArrayRef<Fact> operands,
                                         Types &results);

} // namespace subtype::refine

#endif // SUBTYPE_TRANSFORMS_REFINE_UNKNOWNS_H
