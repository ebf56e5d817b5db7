//===- Elaborate.cpp - From unknown types to a client's own IR ------------===//

#include "lib/Transforms/Host/Threads.h"
#include "lib/Transforms/Infer/Infer.h"
#include "lib/Transforms/InsertCoercions/InsertCoercions.h"
#include "lib/Transforms/Specialize/Specializer.h"
#include "lib/Transforms/Typing/NestedModules.h"
#include "mlir-dialect/Verify/ExplicitVerifier.h"

namespace subtype {
#define GEN_PASS_DEF_ELABORATE
#include "subtype/Passes.h.inc"
} // namespace subtype

using namespace mlir;
using namespace subtype;

namespace {
struct ElaboratePass : subtype::impl::ElaborateBase<ElaboratePass> {
  using ElaborateBase::ElaborateBase;

  void getDependentDialects(DialectRegistry &registry) const override {
    ElaborateBase::getDependentDialects(registry);
    registerToFuncDialects(registry);
  }

  void runOnOperation() override {
    InferOptions options;
    options.mode = mode;
    options.rules.assign(rules.begin(), rules.end());
    options.genericFunctions = true;
    auto elaborate = [&](ModuleOp module) {
      // MLIR's own verifier has to wait until the client's ops have their final
      // types, but ours can already check what inference has done.
      return failure(
          failed(inferModule(module, options, /*isFinal=*/true)) ||
          failed(insertCoercions(module)) ||
          failed(ExplicitVerifier::verifyTypes(module)) ||
          failed(specializeModule(module, budget, Destination::WholeFunc)));
    };
    if (failed(runWithRoom(&getContext(), [&] {
          return forEachModule(getOperation(), Stage::Untyped, elaborate);
        })))
      signalPassFailure();
  }
};
} // namespace
