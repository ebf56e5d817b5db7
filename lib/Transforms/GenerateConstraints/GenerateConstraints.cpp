//===- GenerateConstraints.cpp - Constraints in the IR --------------------===//

#include "lib/Transforms/Host/Threads.h"
#include "lib/Transforms/Typing/Inference.h"
#include "lib/Transforms/Typing/NestedModules.h"
#include "subtype/Passes.h"

namespace subtype {
#define GEN_PASS_DEF_GENERATECONSTRAINTS
#include "subtype/Passes.h.inc"
} // namespace subtype

using namespace mlir;
using namespace subtype;

namespace {
struct GenerateConstraintsPass
    : subtype::impl::GenerateConstraintsBase<GenerateConstraintsPass> {
  void runOnOperation() override {
    auto generate = [](ModuleOp module) {
      std::unique_ptr<Bridge> bridge = Bridge::create(module);
      GeneratorOptions options;
      options.solves = false;
      return bridge ? Inference(module, *bridge, options).run() : failure();
    };
    if (failed(runWithRoom(&getContext(), [&] {
          return forEachModule(getOperation(), Stage::Untyped, generate);
        })))
      signalPassFailure();
  }
};
} // namespace
