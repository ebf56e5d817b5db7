//===- Branches.h - Where an op with regions forwards values ----*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_HOST_BRANCHES_H
#define SUBTYPE_TRANSFORMS_HOST_BRANCHES_H

#include "mlir/Interfaces/ControlFlowInterfaces.h"

namespace subtype {

/// For each operand of `branch` and of its terminators, the block arguments and
/// results whose types must agree with it.
///
/// That is more than the op's interface says. A loop with constant bounds
/// leaves out the edges that it never takes, but its verifier still compares
/// their types.
mlir::RegionBranchSuccessorMapping
getForwardingTargets(mlir::RegionBranchOpInterface branch);

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_HOST_BRANCHES_H
