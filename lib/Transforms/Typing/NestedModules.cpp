//===- NestedModules.cpp - Modules inside modules -------------------------===//

#include "lib/Transforms/Typing/NestedModules.h"

#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir-dialect/IR/TypeUtilities.h"
#include "mlir/Interfaces/ControlFlowInterfaces.h"
#include "mlir/Interfaces/FunctionInterfaces.h"

using namespace mlir;
using namespace subtype;

static bool isExplicit(ModuleOp module) {
  return module->hasAttr(SubtypeDialect::explicitAttrName);
}

static bool hasOp(Operation *root, function_ref<bool(Operation *)> test) {
  return root
      ->walk([&](Operation *op) {
        return test(op) ? WalkResult::interrupt() : WalkResult::advance();
      })
      .wasInterrupted();
}

/// Those of nested modules do not count.
static bool hasOwnOps(ModuleOp module) {
  return llvm::any_of(module.getOps(), [](Operation &op) {
    return !isa<ModuleOp>(op) && hasOp(&op, isOwnOp);
  });
}

/// Whether declarations can matter to `op`, if the ops of `described` have
/// schemes.
static bool needsDeclarations(Operation *op,
                              const DenseSet<StringAttr> &described) {
  auto function = dyn_cast<FunctionOpInterface>(op);
  auto parent = dyn_cast_if_present<FunctionOpInterface>(op->getParentOp());
  return isOwnOp(op) || isa<SchemeOpInterface>(op) ||
         described.contains(op->getName().getIdentifier()) ||
         llvm::any_of(op->getOperandTypes(), isOpen) ||
         llvm::any_of(op->getResultTypes(), isOpen) ||
         (function && isOpen(function.getFunctionType())) ||
         (parent && op->hasTrait<OpTrait::ReturnLike>() &&
          op->getOperandTypes() != parent.getResultTypes());
}

/// Copies into `inner` the declarations of `outer` that it does not hide, and
/// the definitions that they or its own ops refer to.
static void inheritDeclarations(ModuleOp outer, ModuleOp inner) {
  DenseSet<StringAttr> described, hidden;
  for (auto scheme : outer.getOps<OpSchemeOp>())
    described.insert(scheme.getOpNameAttr());
  if (!hasOp(inner,
             [&](Operation *op) { return needsDeclarations(op, described); }))
    return;

  // The schemes of an op hide those around them, as a symbol does.
  auto getName = [](Operation &op) {
    auto scheme = dyn_cast<OpSchemeOp>(op);
    return scheme
               ? scheme.getOpNameAttr()
               : op.getAttrOfType<StringAttr>(SymbolTable::getSymbolAttrName());
  };
  DenseSet<Attribute> promotions;
  for (Operation &op : inner.getOps()) {
    if (isa<PromotionOp>(op))
      promotions.insert(op.getAttrDictionary());
    else if (StringAttr name = getName(op))
      hidden.insert(name);
  }
  DenseMap<StringAttr, Operation *> definitions;
  SmallVector<Operation *> copied = {inner};
  for (Operation &op : outer.getOps()) {
    if (!isOwnOp(&op) || hidden.contains(getName(op)) ||
        (isa<PromotionOp>(op) && promotions.contains(op.getAttrDictionary())))
      continue;
    if (isa<DefOp>(op))
      definitions[getName(op)] = &op;
    else
      copied.push_back(&op);
  }
  // The list grows as it is read.
  for (size_t next = 0; next < copied.size() && !definitions.empty(); ++next)
    copied[next]->walk([&](Operation *user) {
      if (isOwnOp(user))
        user->getAttrDictionary().walk([&](FlatSymbolRefAttr symbol) {
          if (Operation *used =
                  std::exchange(definitions[symbol.getAttr()], nullptr))
            copied.push_back(used);
        });
    });

  OpBuilder builder = OpBuilder::atBlockBegin(inner.getBody());
  for (Operation *op : llvm::drop_begin(copied))
    if (auto symbol = dyn_cast<SymbolOpInterface>(builder.clone(*op)))
      symbol.setPrivate();
}

static LogicalResult visit(ModuleOp module, Stage stage, bool isAtStage,
                           function_ref<LogicalResult(ModuleOp)> work) {
  auto nested = llvm::to_vector(module.getOps<ModuleOp>());
  if (stage == Stage::Untyped)
    for (ModuleOp inner : nested)
      if (!isExplicit(inner))
        inheritDeclarations(module, inner);
  if (isAtStage && failed(work(module)))
    return failure();
  return success(llvm::all_of(nested, [&](ModuleOp inner) {
    // A module with nothing of ours needs no mark that it is explicit.
    bool isReady = isExplicit(inner)
                       ? stage == Stage::Explicit
                       : stage == Stage::Untyped || hasOwnOps(inner);
    return succeeded(visit(inner, stage, isReady, work));
  }));
}

LogicalResult
subtype::forEachModule(ModuleOp root, Stage stage,
                       function_ref<LogicalResult(ModuleOp)> work) {
  return visit(root, stage, true, work);
}
