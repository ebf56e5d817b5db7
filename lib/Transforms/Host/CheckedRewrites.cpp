//===- CheckedRewrites.cpp - Changes behind the rewriter ------------------===//

#include "lib/Transforms/Host/CheckedRewrites.h"

using namespace mlir;
using namespace subtype;

namespace {
/// What one op is like, apart from the ops inside it.
struct OpSnapshot {
  explicit OpSnapshot(Operation *op)
      : op(op), block(op->getBlock()), location(op->getLoc()),
        name(op->getName()), fingerprint(op, /*includeNested=*/false) {
    for (Region &region : op->getRegions())
      for (Block &inner : region)
        llvm::append_range(argumentTypes, inner.getArgumentTypes());
  }

  bool operator==(const OpSnapshot &other) const {
    return op == other.op && block == other.block &&
           fingerprint == other.fingerprint &&
           argumentTypes == other.argumentTypes;
  }

  Operation *op;
  Block *block;
  /// These two outlive the op.
  Location location;
  OperationName name;
  OperationFingerPrint fingerprint;
  /// MLIR's fingerprint leaves these out.
  SmallVector<Type, 0> argumentTypes;
};

/// Compares the IR before and after each pattern with what its rewriter was
/// told.
class RewriteChecker : public RewriterBase::Listener {
public:
  explicit RewriteChecker(Operation *root) : root(root) {}

  bool hasFailed = false;

private:
  void notifyOperationInserted(Operation *op, OpBuilder::InsertPoint) override {
    op->walk([&](Operation *inner) { announced.insert(inner); });
  }
  void notifyOperationModified(Operation *op) override { announced.insert(op); }
  void notifyOperationErased(Operation *op) override {
    announced.insert(op);
    if (op == root)
      root = nullptr;
  }
  void notifyBlockInserted(Block *block, Region *previous,
                           Region::iterator) override {
    announced.insert(block->getParentOp());
    if (previous)
      announced.insert(previous->getParentOp());
    block->walk([&](Operation *inner) { announced.insert(inner); });
  }
  void notifyBlockErased(Block *block) override {
    announced.insert(block->getParentOp());
  }
  void notifyPatternBegin(const Pattern &, Operation *) override {
    announced.clear();
    before = takeSnapshot();
  }
  void notifyPatternEnd(const Pattern &pattern, LogicalResult status) override;

  std::vector<OpSnapshot> takeSnapshot() const;
  InFlightDiagnostic report(const Pattern &pattern, Location location);

  Operation *root;
  std::vector<OpSnapshot> before;
  DenseSet<Operation *> announced;
};
} // namespace

std::vector<OpSnapshot> RewriteChecker::takeSnapshot() const {
  std::vector<OpSnapshot> states;
  if (root)
    root->walk<WalkOrder::PreOrder>(
        [&](Operation *op) { states.emplace_back(op); });
  return states;
}

InFlightDiagnostic RewriteChecker::report(const Pattern &pattern,
                                          Location location) {
  hasFailed = true;
  return emitError(location) << "pattern '" << pattern.getDebugName() << "' ";
}

void RewriteChecker::notifyPatternEnd(const Pattern &pattern,
                                      LogicalResult status) {
  if (before.empty())
    return;
  std::vector<OpSnapshot> after = takeSnapshot();
  if (bool isSame = before == after; isSame == succeeded(status)) {
    report(pattern, before.front().location)
        << (isSame ? "succeeded without changing the IR"
                   : "failed after changing the IR");
    return;
  }

  // The ops that the rewriter heard nothing of are as they were, in their
  // order.
  for (std::vector<OpSnapshot> *states : {&before, &after})
    llvm::erase_if(*states, [&](const OpSnapshot &state) {
      return announced.contains(state.op);
    });
  auto [old, now] = llvm::mismatch(before, after);
  if (old == before.end() && now == after.end())
    return;
  const OpSnapshot &culprit = after.size() > before.size() ? *now : *old;
  report(pattern, culprit.location)
      << "changed '" << culprit.name << "' without telling the rewriter";
}

LogicalResult
subtype::applyCheckedPatterns(Operation *root,
                              const FrozenRewritePatternSet &patterns,
                              GreedyRewriteConfig config, bool isChecked) {
  assert(!config.getListener() && "the checker would replace this listener");
  RewriteChecker checker(root);
  if (isChecked)
    config.setListener(&checker);
  return failure(failed(applyOpPatternsGreedily(root, patterns, config)) ||
                 checker.hasFailed);
}
