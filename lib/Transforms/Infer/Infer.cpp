//===- Infer.cpp - Inference in one pass ----------------------------------===//

#include "lib/Transforms/Typing/Inference.h"
#include "lib/Transforms/Typing/PassOptions.h"
#include "lib/Transforms/Typing/Recovery.h"
#include "subtype/Passes.h"

namespace subtype {
#define GEN_PASS_DEF_INFER
#include "subtype/Passes.h.inc"
} // namespace subtype

using namespace mlir;
using namespace subtype;
using solver::Rule;
using solver::RuleSet;

namespace {
struct InferPass : subtype::impl::InferBase<InferPass> {
  using InferBase::InferBase;

  void runOnOperation() override {
    if (failed(runWithRoom([&] { return infer(getOperation()); })))
      signalPassFailure();
  }

  LogicalResult infer(ModuleOp module) {
    if (mode != "principal" && mode != "local")
      return emitError(module.getLoc()) << "unknown mode '" << mode
                                        << "'; expected 'principal' or 'local'";
    auto chosen = parseInferenceRules(rules, module);
    if (!chosen)
      return failure();
    GeneratorOptions options;
    options.solver.rules = *chosen;
    options.solver.local = mode == "local";
    options.solver.recursiveTypes = recursiveTypes;
    std::unique_ptr<Bridge> bridge = prepareInference(module, options);
    if (!bridge)
      return failure();
    Inference inference(module, *bridge, options);
    if (failed(inference.run()))
      return failure();
    if (showStatistics)
      printStatistics(getArgument(),
                      options.solver.local
                          ? options.solver.rules | RuleSet{Rule::Approximate}
                          : options.solver.rules,
                      inference.getGenerator().solver.statistics);
    return success();
  }
};
} // namespace
