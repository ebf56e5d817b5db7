//===- KnownOps.h - What no interface says of upstream's ops ----*- C++ -*-===//
//
// Everything else in this folder works by traits and interfaces alone.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_TRANSFORMS_REFINE_KNOWNOPS_H
#define SUBTYPE_TRANSFORMS_REFINE_KNOWNOPS_H

#include "lib/Transforms/Refine/Precision.h"
#include "mlir/Interfaces/ControlFlowInterfaces.h"

namespace subtype::refine {

/// Whether this is TOSA's `cond_if` or `while_loop`.
bool hasKnownBranches(Operation *op);
/// Adds where such an op forwards operands. Returns false if they do not pair
/// up.
bool addKnownBranches(Operation *op, RegionBranchSuccessorMapping &targets);
/// Whether such an op, with these constant operands, never enters `region`.
bool isKnownToSkip(Region &region, ArrayRef<Attribute> operands);

/// Whether `getKnownShape` is about this op.
bool hasKnownShape(Operation *op);
/// The dimensions of the only result, if the operands tell its rank.
std::optional<SmallVector<int64_t>> getKnownShape(Operation *op,
                                                  ArrayRef<Fact> operands);

/// Whether `foldKnownOp` is about this op, which has no folder of its own.
bool hasKnownFolder(Operation *op);
/// The constant value of the only result, or null. That of
/// `tensor.from_elements` may be a list with holes, which only `getKnownShape`
/// and this function can read.
Attribute foldKnownOp(Operation *op, ArrayRef<Fact> operands);
/// The constant of `fact`, unless it has holes.
inline Attribute getWholeConstant(Fact fact) {
  Attribute constant = getConstant(fact);
  return isa_and_present<DenseI64ArrayAttr>(constant) ? Attribute() : constant;
}

/// Whether `op` has an operand for each `?` of its result.
bool hasSizeOperands(Operation *op);
/// Gives such an op the result type `type`. Appends the operands that this
/// replaces to `dropped`.
void dropSizeOperands(Operation *op, Type type,
                      SmallVectorImpl<Value> &dropped);

} // namespace subtype::refine

#endif // SUBTYPE_TRANSFORMS_REFINE_KNOWNOPS_H
