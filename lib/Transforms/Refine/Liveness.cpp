//===- Liveness.cpp - Code that constants rule out ------------------------===//

#include "lib/Transforms/Refine/Liveness.h"

#include "lib/Transforms/Refine/KnownOps.h"
#include "mlir/Interfaces/LoopLikeInterface.h"

using namespace subtype;
using namespace subtype::refine;

void Liveness::findReachedBlocks(const Version &version, Operation *parent) {
  auto getConstants = [&](Operation *op) {
    return llvm::map_to_vector(op->getOperands(), [&](Value value) {
      std::optional<Slot> slot = version.body->findSlot(value);
      return slot ? getWholeConstant(analysis.getFact(version, *slot))
                  : Attribute();
    });
  };
  SmallVector<Block *> pending;
  auto reach = [&](Block *block) {
    if (reached.insert({&version, block}).second)
      pending.push_back(block);
  };
  auto enter = [&](Region *region) {
    if (region && !region->empty())
      reach(&region->front());
  };

  // A loop whose bounds allow no turn has tested no shape.
  auto branch = dyn_cast<RegionBranchOpInterface>(parent);
  if (auto loop = dyn_cast<LoopLikeOpInterface>(parent);
      loop && loop.getLoopInductionVars())
    branch = {};
  SmallVector<RegionSuccessor> successors;
  if (branch)
    branch.getEntrySuccessorRegions(getConstants(parent), successors);
  else
    for (Region &region : parent->getRegions())
      if (!isKnownToSkip(region, getConstants(parent)))
        enter(&region);

  while (!successors.empty() || !pending.empty()) {
    if (!successors.empty()) {
      enter(successors.pop_back_val().getSuccessor());
      continue;
    }
    Block *block = pending.pop_back_val();
    if (block->empty())
      continue;
    Operation *last = &block->back();
    auto jump = dyn_cast<BranchOpInterface>(last);
    if (Block *only =
            jump ? jump.getSuccessorForOperands(getConstants(last)) : nullptr)
      reach(only);
    else
      llvm::for_each(last->getSuccessors(), reach);
    if (auto exit = dyn_cast<RegionBranchTerminatorOpInterface>(last);
        exit && branch)
      exit.getSuccessorRegions(getConstants(last), successors);
  }
}

bool Liveness::isReached(const Version &version, Operation *op) {
  for (; op != version.body->op; op = op->getParentOp()) {
    if (visited.insert({&version, op->getParentOp()}).second)
      findReachedBlocks(version, op->getParentOp());
    if (!reached.contains({&version, op->getBlock()}))
      return false;
  }
  return true;
}

bool Liveness::mayRun(const Version &version, const Step &step) {
  if (!liveVersions)
    liveVersions =
        analysis.getUsedVersions([&](const Version &caller, const Step &call) {
          return isReached(caller, call.op);
        });
  Operation *op = step.kind == Step::Edge
                      ? version.body->inputs[step.firstInput].use->getOwner()
                      : step.op;
  return liveVersions->contains(const_cast<Version *>(&version)) &&
         isReached(version, op);
}
