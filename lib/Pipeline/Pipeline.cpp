//===- Pipeline.cpp - The passes, and the pipeline of all of them ---------===//

#include "subtype/Passes.h"

#include "mlir/Pass/PassManager.h"
#include "mlir/Pass/PassRegistry.h"

using namespace mlir;
using namespace subtype;

namespace {
struct PipelineOptions : PassPipelineOptions<PipelineOptions> {
  Option<std::string> mode{
      *this, "mode", llvm::cl::init(InferOptions().mode),
      llvm::cl::desc("`principal`, or `local` for types without subtype "
                     "constraints")};
  ListOption<std::string> rules{
      *this, "rules", llvm::cl::desc("Simplify with only these rules")};
  Option<bool> recursiveTypes{*this, "recursive-types",
                              llvm::cl::desc("Allow infinite, regular types")};
};
} // namespace

void subtype::buildToLLVMPipeline(OpPassManager &manager,
                                  const InferOptions &options) {
  manager.addPass(createInfer(options));
  manager.addPass(createInsertCoercions());
  manager.addPass(createSpecialize());
  manager.addPass(createConvertSubtypeToLLVM());
}

void subtype::registerPasses() {
  registerPass([] { return createGenerateConstraints(); });
  registerPass([] { return createNormalize(); });
  registerPass([] { return createSimplify(); });
  registerPass([] { return createInfer(); });
  registerPass([] { return createPrintSchemes(); });
  registerPass([] { return createInsertCoercions(); });
  registerPass([] { return createSpecialize(); });
  registerPass([] { return createElaborate(); });
  registerPass([] { return createRefine(); });
  registerPass([] { return createConvertSubtypeToLLVM(); });

  // MLIR refuses a pipeline that is registered twice.
  static PassPipelineRegistration<PipelineOptions> pipeline(
      "subtype-to-llvm-pipeline", "Take untyped IR to the LLVM dialect",
      [](OpPassManager &manager, const PipelineOptions &given) {
        InferOptions options;
        options.mode = given.mode;
        options.rules.assign(given.rules.begin(), given.rules.end());
        options.recursiveTypes = given.recursiveTypes;
        buildToLLVMPipeline(manager, options);
      });
}
