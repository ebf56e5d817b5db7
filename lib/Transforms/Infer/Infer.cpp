//===- Infer.cpp - Inference in one pass ----------------------------------===//

#include "lib/Transforms/Infer/Infer.h"

#include "lib/Transforms/Host/Threads.h"
#include "lib/Transforms/Typing/Errors/Recovery.h"
#include "lib/Transforms/Typing/GenericFunctions.h"
#include "lib/Transforms/Typing/Inference.h"
#include "lib/Transforms/Typing/NestedModules.h"
#include "lib/Transforms/Typing/PassOptions.h"
#include "lib/Transforms/Typing/Rules/ComputedOps.h"

namespace subtype {
#define GEN_PASS_DEF_INFER
#include "subtype/Passes.h.inc"
} // namespace subtype

using namespace mlir;
using namespace subtype;
using solver::Rule;
using solver::RuleSet;

LogicalResult subtype::inferModule(ModuleOp module, const InferOptions &given,
                                   bool isFinal) {
  if (given.mode != "principal" && given.mode != "local")
    return emitError(module.getLoc()) << "unknown mode '" << given.mode
                                      << "'; expected 'principal' or 'local'";
  auto chosen = parseInferenceRules(given.rules, module);
  if (!chosen ||
      (given.genericFunctions && failed(wrapGenericFunctions(module))))
    return failure();
  GeneratorOptions options;
  options.solver.rules = *chosen;
  options.solver.local = given.mode == "local";
  options.solver.recursiveTypes = given.recursiveTypes;
  options.isFinal = isFinal;
  // The IR does not record what an op computes, so no other pass may follow.
  bool computes = isFinal && declareShapeCasts(module, options);
  std::unique_ptr<Bridge> bridge = prepareInference(module, options);
  if (!bridge)
    return failure();
  std::optional<ComputedOps> computed;
  if (computes)
    computed.emplace(*bridge);
  Inference inference(module, *bridge, options);
  if (failed(inference.run()))
    return failure();
  if (given.showStatistics)
    printStatistics("subtype-infer",
                    options.solver.local
                        ? options.solver.rules | RuleSet{Rule::Approximate}
                        : options.solver.rules,
                    inference.getGenerator().solver.statistics);
  return success();
}

namespace {
struct InferPass : subtype::impl::InferBase<InferPass> {
  using InferBase::InferBase;

  void runOnOperation() override {
    InferOptions options = {mode, llvm::to_vector(rules), recursiveTypes,
                            showStatistics, genericFunctions};
    auto infer = [&](ModuleOp module) {
      return inferModule(module, options, false);
    };
    if (failed(runWithRoom(&getContext(), [&] {
          return forEachModule(getOperation(), Stage::Untyped, infer);
        })))
      signalPassFailure();
  }
};
} // namespace
