//===- WitnessVerifier.cpp - Checking proofs ------------------------------===//

#include "mlir-dialect/Verify/WitnessVerifier.h"
#include "mlir-dialect/IR/TypeUtilities.h"

using namespace mlir;
using namespace subtype;

static void removeRepeats(SmallVectorImpl<WitnessAttr> &witnesses) {
  llvm::SmallDenseSet<WitnessAttr, 8> seen;
  llvm::erase_if(witnesses,
                 [&](WitnessAttr each) { return !seen.insert(each).second; });
}

LogicalResult WitnessVerifier::verifySteps(WitnessAttr witness,
                                           Location location) {
  if (verified.contains(witness))
    return success();
  WitnessKind kind = witness.getKind();
  Assumptions open;
  for (WitnessAttr premise : witness.getPremises()) {
    if (failed(verifySteps(premise, location)))
      return failure();
    llvm::append_range(open.leaves, verified[premise].leaves);
    llvm::append_range(open.unguarded, verified[premise].unguarded);
  }
  if (!isValidStep(declarations, witness)) {
    InFlightDiagnostic error = emitError(location);
    error << "rule '" << stringifyWitnessKind(kind) << "' does not prove '"
          << describe(witness.getConclusion()) << "'";
    for (auto [position, premise] : llvm::enumerate(witness.getPremises()))
      error << (position ? ", '" : " from '")
            << describe(premise.getConclusion()) << "'";
    return error;
  }

  auto isBound = [&](WitnessAttr leaf) {
    return leaf.getKind() == WitnessKind::Recur &&
           areEquivalent(leaf.getConclusion(), witness.getConclusion());
  };
  if (kind == WitnessKind::Param || kind == WitnessKind::Recur)
    open.leaves.push_back(witness);
  if (kind == WitnessKind::Recur)
    open.unguarded.push_back(witness);
  if (kind == WitnessKind::Map || kind == WitnessKind::MapRow ||
      kind == WitnessKind::MapVariable)
    open.unguarded.clear();
  if (kind == WitnessKind::Fix) {
    if (llvm::any_of(open.unguarded, isBound))
      return emitError(location,
                       "'recur' must stand below a 'map' in its 'fix'");
    llvm::erase_if(open.leaves, isBound);
  }
  removeRepeats(open.leaves);
  removeRepeats(open.unguarded);
  verified[witness] = std::move(open);
  return success();
}

LogicalResult WitnessVerifier::verify(WitnessAttr witness, ConstraintAttr goal,
                                      ArrayRef<ConstraintAttr> parameters,
                                      Location location) {
  if (!areEquivalent(witness.getConclusion(), goal))
    return emitError(location) << "expected a witness of '" << describe(goal)
                               << "', but found one of '"
                               << describe(witness.getConclusion()) << "'";
  if (failed(verifySteps(witness, location)))
    return failure();
  for (WitnessAttr leaf : verified[witness].leaves) {
    if (leaf.getKind() == WitnessKind::Recur)
      return emitError(location) << "no enclosing 'fix' concludes '"
                                 << describe(leaf.getConclusion()) << "'";
    if (leaf.getIndex() >= parameters.size() ||
        !areEquivalent(parameters[leaf.getIndex()], leaf.getConclusion()))
      return emitError(location)
             << "there is no parameter " << leaf.getIndex() << " that proves '"
             << describe(leaf.getConclusion()) << "'";
  }
  return success();
}
