//===- GenerateConstraints.cpp - Constraints in the IR --------------------===//

#include "lib/Transforms/Host/Threads.h"
#include "lib/Transforms/Typing/Inference.h"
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
    if (failed(runWithRoom(&getContext(), [&] {
          std::unique_ptr<Bridge> bridge = Bridge::create(getOperation());
          GeneratorOptions options;
          options.solves = false;
          return bridge ? Inference(getOperation(), *bridge, options).run()
                        : failure();
        })))
      signalPassFailure();
  }
};
} // namespace
