//===- Lowering.cpp - Lowering other dialects with their own patterns -----===//

#include "lib/Conversion/Foreign/Lowering.h"

#include "lib/Conversion/Foreign/MissingLowerings.h"
#include "mlir/Conversion/ArithToLLVM/ArithToLLVM.h"
#include "mlir/Conversion/ComplexToLLVM/ComplexToLLVM.h"
#include "mlir/Conversion/ControlFlowToLLVM/ControlFlowToLLVM.h"
#include "mlir/Conversion/ConvertToLLVM/ToLLVMInterface.h"
#include "mlir/Conversion/FuncToLLVM/ConvertFuncToLLVM.h"
#include "mlir/Conversion/IndexToLLVM/IndexToLLVM.h"
#include "mlir/Conversion/LLVMCommon/ConversionTarget.h"
#include "mlir/Conversion/LLVMCommon/TypeConverter.h"
#include "mlir/Conversion/MathToLLVM/MathToLLVM.h"
#include "mlir/Conversion/MathToLibm/MathToLibm.h"
#include "mlir/Conversion/MemRefToLLVM/MemRefToLLVM.h"
#include "mlir/Conversion/SCFToControlFlow/SCFToControlFlow.h"
#include "mlir/Conversion/UBToLLVM/UBToLLVM.h"
#include "mlir/Conversion/VectorToLLVM/ConvertVectorToLLVM.h"
#include "mlir/Dialect/Arith/Transforms/Passes.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlow.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/Dialect/Math/Transforms/Passes.h"
#include "llvm/ADT/SetVector.h"

using namespace mlir;

static bool isIn(Operation *op, StringRef dialect) {
  return op->getName().getDialectNamespace() == dialect;
}

/// Returns null also if the dialect only promises one, which would be fatal.
static ConvertToLLVMPatternInterface *findLowering(Dialect *dialect) {
  if (dialect->hasPromisedInterface(
          dialect->getTypeID(),
          ConvertToLLVMPatternInterface::getInterfaceID()))
    return nullptr;
  return dyn_cast<ConvertToLLVMPatternInterface>(dialect);
}

namespace {
/// Loads the dialects that the lowering of each loaded dialect needs.
/// Upstream's extension for this does not allow for an interface that is only
/// promised.
struct LoweringDependencies : DialectExtensionBase {
  MLIR_DEFINE_EXPLICIT_INTERNAL_INLINE_TYPE_ID(LoweringDependencies)

  LoweringDependencies() : DialectExtensionBase(/*dialectNames=*/{}) {}

  void apply(MLIRContext *context,
             MutableArrayRef<Dialect *> dialects) const override {
    for (Dialect *dialect : dialects)
      if (auto *lowering = findLowering(dialect))
        lowering->loadDependentDialects(context);
  }
  std::unique_ptr<DialectExtensionBase> clone() const override {
    return std::make_unique<LoweringDependencies>(*this);
  }
};
} // namespace

void subtype::registerLoweringDialects(DialectRegistry &registry) {
  // The cf dialect loads arith.
  registry
      .insert<cf::ControlFlowDialect, func::FuncDialect, LLVM::LLVMDialect>();
  registry.addExtension(TypeID::get<LoweringDependencies>(),
                        std::make_unique<LoweringDependencies>());
}

/// Whether `lowerForeignOps` names the patterns of `dialect` itself, since a
/// tool need not have registered the interfaces of upstream dialects.
static bool isKnown(Dialect *dialect) {
  return llvm::is_contained({"arith", "cf", "complex", "func", "index", "math",
                             "memref", "ub", "vector"},
                            dialect->getNamespace());
}

std::function<Type(Type)>
subtype::getForeignTypeConverter(MLIRContext *context) {
  auto converter = std::make_shared<LLVMTypeConverter>(context);
  // A client's dialect adds the conversions of its types along with its
  // patterns.
  LLVMConversionTarget target(*context);
  RewritePatternSet unused(context);
  for (Dialect *dialect : context->getLoadedDialects())
    if (auto *lowering = isKnown(dialect) ? nullptr : findLowering(dialect))
      lowering->populateConvertToLLVMConversionPatterns(target, *converter,
                                                        unused);
  return [converter](Type type) {
    Type converted = converter->convertType(type);
    return converted && LLVM::isCompatibleType(converted) ? converted : Type();
  };
}

LogicalResult subtype::lowerStructuredControl(ArrayRef<Operation *> owners) {
  SmallVector<Operation *> structured;
  for (Operation *owner : owners)
    if (owner
            ->walk([](Operation *op) {
              return isIn(op, "scf") ? WalkResult::interrupt()
                                     : WalkResult::advance();
            })
            .wasInterrupted())
      structured.push_back(owner);
  if (structured.empty())
    return success();

  MLIRContext *context = structured.front()->getContext();
  RewritePatternSet patterns(context);
  populateSCFToControlFlowConversionPatterns(patterns);
  ConversionTarget target(*context);
  target.markUnknownOpDynamicallyLegal(
      [](Operation *op) { return !isIn(op, "scf"); });
  return applyPartialConversion(structured, target, std::move(patterns));
}

LogicalResult subtype::lowerForeignOps(ModuleOp module) {
  MLIRContext *context = module.getContext();
  llvm::SetVector<Dialect *> dialects;
  module.walk([&](Operation *op) { dialects.insert(op->getDialect()); });
  // libm is called for one element of a vector at a time.
  if (dialects.contains(context->getLoadedDialect("math")))
    dialects.insert(context->getLoadedDialect("vector"));

  LLVMTypeConverter converter(context);
  LLVMConversionTarget target(*context);
  RewritePatternSet patterns(context);
  arith::populateCeilFloorDivExpandOpsPatterns(patterns);
  arith::populateExpandScalingExtTruncPatterns(patterns);
  arith::populateExpandF8E8M0Patterns(patterns);
  arith::populateExpandF4E2M1Patterns(patterns);
  arith::populateArithToLLVMConversionPatterns(converter, patterns);
  populateMissingLowerings(patterns);
  cf::populateControlFlowToLLVMConversionPatterns(converter, patterns);
  populateFuncToLLVMConversionPatterns(converter, patterns);
  for (Dialect *dialect : dialects) {
    StringRef name = dialect ? dialect->getNamespace() : "";
    if (name == "math") {
      populateMathToLLVMConversionPatterns(converter, patterns,
                                           /*approximateLog1p=*/false,
                                           /*benefit=*/2);
      populateMathToLibmConversionPatterns(patterns);
      math::populateExpansionPatterns(patterns, {"clampf"});
    } else if (name == "complex") {
      populateComplexToLLVMConversionPatterns(converter, patterns);
    } else if (name == "index") {
      index::populateIndexToLLVMConversionPatterns(converter, patterns);
    } else if (name == "memref") {
      populateFinalizeMemRefToLLVMConversionPatterns(converter, patterns);
    } else if (name == "vector") {
      populateVectorToLLVMConversionPatterns(converter, patterns);
    } else if (name == "ub") {
      ub::populateUBToLLVMConversionPatterns(converter, patterns);
    } else if (dialect && !isKnown(dialect)) {
      if (auto *lowering = findLowering(dialect))
        lowering->populateConvertToLLVMConversionPatterns(target, converter,
                                                          patterns);
    }
  }
  if (failed(applyPartialConversion(module, target, std::move(patterns))))
    return failure();

  SmallVector<UnrealizedConversionCastOp> casts;
  module.walk([&](UnrealizedConversionCastOp cast) { casts.push_back(cast); });
  reconcileUnrealizedCasts(casts);

  // A cast is left only around an op that is, so it is the last to be blamed.
  llvm::SetVector<OperationName> reported;
  for (bool blameCasts : {false, true}) {
    module.walk([&](Operation *op) {
      if (op != module && !isIn(op, "llvm") &&
          isa<UnrealizedConversionCastOp>(op) == blameCasts &&
          reported.insert(op->getName()))
        emitError(op->getLoc()) << "cannot compile '" << op->getName()
                                << "', which has no lowering to LLVM";
    });
    if (!reported.empty())
      return failure();
  }
  return success();
}
