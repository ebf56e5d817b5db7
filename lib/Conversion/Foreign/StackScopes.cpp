//===- StackScopes.cpp - When stack memory is released --------------------===//

#include "lib/Conversion/Foreign/StackScopes.h"

#include "lib/Conversion/Erase/ErasedIR.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"

using namespace mlir;
using namespace subtype;

static bool allocatesOnStack(Operation *op) {
  auto interface = dyn_cast<MemoryEffectOpInterface>(op);
  if (!interface)
    return false;
  SmallVector<MemoryEffects::EffectInstance> effects;
  interface.getEffects(effects);
  return llvm::any_of(effects, [](const auto &effect) {
    return isa<MemoryEffects::Allocate>(effect.getEffect()) &&
           isa<SideEffects::AutomaticAllocationScopeResource>(
               effect.getResource());
  });
}

/// Releases, before each of `ends`, what was allocated from `start` on.
static void release(Operation *start, ArrayRef<Operation *> ends) {
  OpBuilder builder(start);
  Value top = LLVM::StackSaveOp::create(
      builder, start->getLoc(),
      LLVM::LLVMPointerType::get(start->getContext()));
  for (Operation *end : ends) {
    builder.setInsertionPoint(end);
    LLVM::StackRestoreOp::create(builder, end->getLoc(), top);
  }
}

/// `holders` are the ops that allocate, or have an op inside them that does.
static void releaseBeforeYields(Region &region,
                                const DenseSet<Operation *> &holders) {
  auto ops = region.getOps();
  auto first =
      llvm::find_if(ops, [&](Operation &op) { return holders.contains(&op); });
  if (first == ops.end())
    return;
  // A branch that allocates nothing keeps its tail call.
  if (region.hasOneBlock() && isa<IfOp, MatchOp>(*first) &&
      &*first == getTailOp(region.front())) {
    for (Region &branch : first->getRegions())
      releaseBeforeYields(branch, holders);
    return;
  }
  SmallVector<Operation *> yields;
  for (Block &block : region)
    if (isa<YieldOp>(block.back()))
      yields.push_back(&block.back());
  release(region.hasOneBlock() ? &*first : &region.front().front(), yields);
}

static void inlineScope(memref::AllocaScopeOp scope) {
  Block &body = scope.getBodyRegion().front();
  Operation *end = body.getTerminator();
  release(&body.front(), end);
  scope.replaceAllUsesWith(end->getOperands());
  end->erase();
  scope->getBlock()->getOperations().splice(scope->getIterator(),
                                            body.getOperations());
  scope.erase();
}

void subtype::releaseStackMemory(Operation *owner) {
  DenseSet<Operation *> holders;
  SmallVector<memref::AllocaScopeOp> scopes;
  // Inner ops come first. MLIR's loops count as scopes too, but their lowering
  // releases nothing.
  owner->walk([&](Operation *op) {
    if (auto scope = dyn_cast<memref::AllocaScopeOp>(op)) {
      scopes.push_back(scope);
      holders.erase(op);
    } else if (isa<DefOp, LambdaOp, DelayOp>(op)) {
      if (holders.erase(op))
        releaseBeforeYields(op->getRegion(0), holders);
    } else if (holders.contains(op) || allocatesOnStack(op)) {
      holders.insert(op);
      holders.insert(op->getParentOp());
    }
  });
  llvm::for_each(scopes, inlineScope);
}
