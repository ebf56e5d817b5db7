//===- Expansion.cpp - Ops that become other ops first --------------------===//

#include "lib/Conversion/Foreign/Expansion.h"

#include "mlir/Conversion/AffineToStandard/AffineToStandard.h"
#include "mlir/Conversion/ComplexToStandard/ComplexToStandard.h"
#include "mlir/Conversion/MathToFuncs/MathToFuncs.h"
#include "mlir/Conversion/SCFToControlFlow/SCFToControlFlow.h"
#include "mlir/Conversion/VectorToLLVM/ConvertVectorToLLVMPass.h"
#include "mlir/Conversion/VectorToSCF/VectorToSCF.h"
#include "mlir/Dialect/MemRef/Transforms/Passes.h"
#include "mlir/Dialect/Vector/Transforms/LoweringPatterns.h"
#include "mlir/Transforms/GreedyPatternRewriteDriver.h"

using namespace mlir;
using namespace subtype;

namespace {
/// Lowers the vector ops that upstream's passes expect to be gone already. Its
/// own passes for them run only on `func.func`.
struct PrepareVectorsPass : PassWrapper<PrepareVectorsPass, OperationPass<>> {
  MLIR_DEFINE_EXPLICIT_INTERNAL_INLINE_TYPE_ID(PrepareVectorsPass)

  void runOnOperation() override {
    RewritePatternSet patterns(&getContext());
    vector::populateVectorMaskLoweringPatternsForSideEffectingOps(patterns);
    vector::populateVectorMultiReductionLoweringPatterns(
        patterns, vector::VectorMultiReductionLowering::InnerReduction);
    vector::populateVectorScanLoweringPatterns(patterns);
    // Whatever is left is reported at the end.
    (void)applyPatternsGreedily(getOperation(), std::move(patterns));
  }
};

/// Passes that run only if the module has an op whose name starts with one of
/// `prefixes`, since most modules need none of them.
struct Step {
  SmallVector<StringRef> prefixes;
  void (*addPasses)(OpPassManager &);
};
} // namespace

/// A step may create ops for those after it.
static SmallVector<Step> getSteps() {
  return {
      {{"complex."},
       [](OpPassManager &passes) {
         passes.addPass(createConvertComplexToStandardPass());
       }},
      {{"math.ipowi", "math.fpowi"},
       [](OpPassManager &passes) {
         passes.addPass(createConvertMathToFuncs());
       }},
      {{"vector."},
       [](OpPassManager &passes) {
         passes.addPass(std::make_unique<PrepareVectorsPass>());
         // Loops would need buffers on the stack.
         passes.addPass(createConvertVectorToSCFPass(
             VectorTransferToSCFOptions().enableFullUnroll()));
         ConvertVectorToLLVMPassOptions options;
         options.force32BitVectorIndices = false;
         passes.addPass(createConvertVectorToLLVMPass(options));
       }},
      {{"memref."},
       [](OpPassManager &passes) {
         passes.addPass(memref::createExpandReallocPass());
         passes.addPass(memref::createExpandOpsPass());
         passes.addPass(memref::createExpandStridedMetadataPass());
       }},
      {{"affine."},
       [](OpPassManager &passes) { passes.addPass(createLowerAffinePass()); }},
      {{"scf."}, [](OpPassManager &passes) {
         passes.addPass(createSCFToControlFlowPass());
       }}};
}

void subtype::registerExpansionDialects(DialectRegistry &registry) {
  OpPassManager passes;
  for (const Step &step : getSteps())
    step.addPasses(passes);
  passes.getDependentDialects(registry);
}

LogicalResult subtype::expandForeignOps(ModuleOp module, PipelineRunner run) {
  DenseSet<OperationName> present;
  auto survey = [&] {
    present.clear();
    module.walk([&](Operation *op) { present.insert(op->getName()); });
  };
  survey();
  for (const Step &step : getSteps()) {
    auto isWanted = [&](OperationName name) {
      return llvm::any_of(step.prefixes, [&](StringRef prefix) {
        return name.getStringRef().starts_with(prefix);
      });
    };
    if (llvm::none_of(present, isWanted))
      continue;
    OpPassManager passes(ModuleOp::getOperationName());
    step.addPasses(passes);
    if (failed(run(passes)))
      return failure();
    survey();
  }
  return success();
}
