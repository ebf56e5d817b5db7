//===- Branches.cpp - Where an op with regions forwards values ------------===//

#include "lib/Transforms/Host/Branches.h"

#include "mlir/Interfaces/LoopLikeInterface.h"

using namespace mlir;

RegionBranchSuccessorMapping
subtype::getForwardingTargets(RegionBranchOpInterface branch) {
  RegionBranchSuccessorMapping targets;
  branch.getSuccessorOperandInputMapping(targets);
  auto loop = dyn_cast<LoopLikeOpInterface>(branch.getOperation());
  if (!loop)
    return targets;
  auto add = [&](MutableArrayRef<OpOperand> sources, ValueRange values) {
    if (sources.size() == values.size())
      for (auto [source, value] : llvm::zip_equal(sources, values))
        if (!llvm::is_contained(targets[&source], value))
          targets[&source].push_back(value);
  };
  for (MutableArrayRef<OpOperand> sources :
       {loop.getInitsMutable(), loop.getYieldedValuesMutable().value_or(
                                    MutableArrayRef<OpOperand>())}) {
    add(sources, loop.getRegionIterArgs());
    if (std::optional<ResultRange> results = loop.getLoopResults())
      add(sources, *results);
  }
  return targets;
}
