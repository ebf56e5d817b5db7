//===- ErasedVerifier.cpp - Checking the erased program -------------------===//

#include "lib/Conversion/Erase/ErasedIR.h"

#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir/IR/Dominance.h"
#include "mlir/IR/RegionKindInterface.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace subtype;

namespace {
/// Checks one definition. MLIR's own verifier cannot, because our ops mean
/// other things here, and recursive lambdas are used before they are defined.
class ErasedVerifier {
public:
  explicit ErasedVerifier(const Definitions &definitions)
      : definitions(definitions) {}

  LogicalResult verify(Operation *op);

private:
  LogicalResult verify(Region &region);
  bool isVisible(Value value, Operation *user);
  /// Returns what is wrong with one of our ops, or null.
  const char *findFault(Operation *op);

  const Definitions &definitions;
  /// The blocks being checked, by region, and the ops that have been.
  DenseMap<Region *, Block *> open;
  DenseSet<Operation *> passed;
  DominanceInfo dominance;
};
} // namespace

static LogicalResult report(Operation *op, StringRef fault) {
  return emitError(op->getLoc()) << "internal error: after erasure, '"
                                 << op->getName() << "' " << fault;
}

bool ErasedVerifier::isVisible(Value value, Operation *user) {
  Block *home = value ? value.getParentBlock() : nullptr;
  Block *here = home ? open.lookup(home->getParent()) : nullptr;
  if (!here)
    return false;
  if (here != home)
    return dominance.dominates(home, here);
  Operation *source = value.getDefiningOp();
  if (!source || passed.contains(source))
    return true;
  // A later lambda exists by the time that a recursive one is called.
  return source->hasAttr(recursiveMark) &&
         home->findAncestorOpInBlock(*user)->hasAttr(recursiveMark);
}

static bool takesArguments(Region &region) {
  return region.getNumArguments() != 0;
}

const char *ErasedVerifier::findFault(Operation *op) {
  auto unless = [](bool holds, const char *fault) {
    return holds ? nullptr : fault;
  };
  auto expectOperands = [&](bool holds) {
    return unless(holds, "has the wrong number of operands");
  };
  auto expectRegions = [&](bool holds) {
    return unless(holds, "has the wrong regions or parameters");
  };
  unsigned count = op->getNumOperands();
  return llvm::TypeSwitch<Operation *, const char *>(op)
      .Case([&](RefOp ref) {
        return count
                   ? expectOperands(false)
                   : unless(definitions.contains(ref.getSymbolAttr().getAttr()),
                            "names no erased definition");
      })
      .Case([&](ApplyOp) { return expectOperands(count > 1); })
      .Case([&](GetOp) { return expectOperands(count == 2); })
      .Case([&](SelectOp) { return expectOperands(count == 1); })
      .Case([&](NewOp object) {
        return expectOperands(count == object.getSelectors().size());
      })
      .Case([&](RecordOp record) {
        return expectOperands(count == record.getLabels().size());
      })
      .Case([&](LambdaOp lambda) {
        return expectRegions(takesArguments(lambda.getBody()));
      })
      .Case<IfOp, DelayOp>([&](auto) {
        return expectRegions(llvm::none_of(op->getRegions(), takesArguments));
      })
      .Case([&](MatchOp match) {
        size_t cases = op->getNumRegions(),
               named = match.getConstructors().size();
        return expectRegions(cases != 0 &&
                             (cases == named || cases == named + 1));
      })
      .Case([&](YieldOp) {
        return unless(isOwnOp(op->getParentOp()) && !op->getNextNode(),
                      "does not end one of our regions");
      })
      .Case<DefOp, ConstantOp, ConstructOp, TupleOp, UntupleOp, RepresentOp,
            FailOp>([](auto) { return nullptr; })
      .Default("is still there");
}

LogicalResult ErasedVerifier::verify(Region &region) {
  Operation *parent = region.getParentOp();
  auto isLeft = [](Block &block) {
    return !block.empty() &&
           (isa<YieldOp>(block.back()) || block.back().hasSuccessors());
  };
  if (isOwnOp(parent) && (region.empty() || !llvm::all_of(region, isLeft)))
    return report(parent, "has a region that does not yield");
  for (Block &block : region) {
    open[&region] = &block;
    if (!mayHaveSSADominance(region))
      passed.insert_range(llvm::make_pointer_range(block));
    for (Operation &op : block)
      if (failed(verify(&op)))
        return failure();
  }
  open.erase(&region);
  return success();
}

LogicalResult ErasedVerifier::verify(Operation *op) {
  for (Value operand : op->getOperands())
    if (!isVisible(operand, op))
      return report(op, "uses a value that is not defined there");
  if (const char *fault = isOwnOp(op) ? findFault(op) : nullptr)
    return report(op, fault);
  // Other dialects' ops keep their meaning, and so their exact types.
  if (!isOwnOp(op) && failed(op->getName().verifyInvariants(op)))
    return report(op, "is no longer valid");
  for (Region &region : op->getRegions())
    if (failed(verify(region)))
      return failure();
  passed.insert(op);
  return success();
}

LogicalResult subtype::verifyErased(Operation *owner,
                                    const Definitions &definitions) {
  return ErasedVerifier(definitions).verify(owner);
}
