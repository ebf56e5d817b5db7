//===- Refine.cpp - Whole-program shape inference -------------------------===//

#include "lib/Solver/Engine/Limits.h"
#include "lib/Transforms/Refine/Entry.h"
#include "lib/Transforms/Refine/Mismatches.h"
#include "lib/Transforms/Refine/Rewrite.h"

#include "mlir/Dialect/Tensor/IR/Tensor.h"
#include "subtype/Passes.h"

namespace subtype {
#define GEN_PASS_DEF_REFINE
#include "subtype/Passes.h.inc"
} // namespace subtype

using namespace subtype;
using namespace subtype::refine;

namespace {
struct RefinePass : subtype::impl::RefineBase<RefinePass> {
  using RefineBase::RefineBase;

  void runOnOperation() override {
    if (failed(runWithRoom(&getContext(),
                           [&] { return refineModule(getOperation()); })))
      signalPassFailure();
  }

  LogicalResult refineModule(ModuleOp module) {
    if (arguments.empty() && !entry.empty())
      return emitError(module.getLoc())
             << "'entry' is of no use without 'arguments'";
    if (!arguments.empty() &&
        failed(setEntryArguments(module, entry, arguments)))
      return failure();

    // What one round writes may teach the next more, and the pass is done when
    // it does not. The IR is right after each, so a client's order that lets
    // types shrink for ever can simply be cut short.
    for (unsigned round : llvm::seq(solver::Limits::cycleTurns)) {
      Program program(module, refineResults);
      Analysis analysis(program, budget);
      if (failed(analysis.run()))
        return failure();
      if (round == 0) {
        reportDoubts(analysis);
        numJoined += analysis.numJoined;
      }
      Changes changes = rewrite(analysis, refineResults);
      numRefined += changes.numRefined;
      numClones += changes.numClones;
      if (!changes.mayEnableMore)
        break;
    }
    return success();
  }
};
} // namespace
