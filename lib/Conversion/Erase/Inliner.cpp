//===- Inliner.cpp - Making calls known -----------------------------------===//
//
// Callees are finished before their callers. In each block, a forward sweep
// rewrites ops, and a backward sweep deletes dead ones and enters the functions
// that are left. So a lambda that is called once is only ever visited in the
// place of its call, where its arguments are known.
//
//===----------------------------------------------------------------------===//

#include "lib/Conversion/Erase/Inliner.h"
#include "mlir-dialect/IR/OpUtilities.h"

#include "mlir/IR/IRMapping.h"
#include "mlir/Interfaces/CastInterfaces.h"

using namespace mlir;
using namespace subtype;

/// Enough for checked arithmetic, the methods of a monad and the like.
static constexpr unsigned maxInlinedOps = 40;

namespace {
class Inliner {
public:
  Inliner(const Definitions &definitions, const Layout &layout,
          const Positions &positions)
      : definitions(definitions), layout(layout), positions(positions) {}

  void run(Operation *root);

private:
  void finish(Operation *owner);
  void simplifyFunction(Region &body);
  void simplify(Region &region);
  /// Returns whether `op` is now dead. New ops go before it.
  bool rewrite(Operation *op);
  Value rewriteApply(ApplyOp op);
  Value inlineDefinition(DefOp callee, Operation *call, ValueRange arguments);
  Value inlineDelay(DelayOp delay, ApplyOp force);
  bool raiseArity(Region &body);

  DefOp getDefinition(RefOp ref) const {
    return definitions.lookup(ref.getSymbolAttr().getAttr());
  }
  ArrayRef<BlockArgument> getMissingParameters(Value function) const;
  bool isCheap(Operation *op) const;
  bool isCheap(Region &body) const {
    return body.hasOneBlock() &&
           llvm::all_of(body.front().without_terminator(),
                        [&](Operation &op) { return isCheap(&op); });
  }
  bool isTransparent(StringAttr constructor) const {
    return layout.getConstructor(constructor).encoding == Encoding::Transparent;
  }

  const Definitions &definitions;
  const Layout &layout;
  const Positions &positions;
  DenseSet<Operation *> started;
  /// The size of each finished definition, or UINT_MAX if it is recursive.
  DenseMap<Operation *, unsigned> sizes;
  /// The ops with regions that the forward sweep has left behind, and the
  /// delays that it has seen forced.
  DenseSet<Operation *> passed, forced;
  /// How many more ops may be inlined into the current definition. This is what
  /// ends the unfolding of a function that is applied to itself.
  unsigned fuel = 0;
};
} // namespace

void Inliner::run(Operation *root) {
  SmallVector<std::pair<Operation *, bool>> stack = {{root, false}};
  while (!stack.empty()) {
    auto [owner, isExpanded] = stack.pop_back_val();
    if (isExpanded) {
      finish(owner);
    } else if (started.insert(owner).second) {
      stack.emplace_back(owner, true);
      owner->walk(
          [&](RefOp ref) { stack.emplace_back(getDefinition(ref), false); });
    }
  }
}

void Inliner::finish(Operation *owner) {
  fuel = 2000;
  owner->walk([&](Operation *) { fuel += 8; });
  passed.clear();
  forced.clear();
  if (auto definition = dyn_cast<DefOp>(owner))
    simplifyFunction(definition.getBody());
  else
    for (Region &region : owner->getRegions())
      simplify(region);

  unsigned size = 0;
  owner->walk([&](Operation *op) {
    auto ref = dyn_cast<RefOp>(op);
    bool isRecursive = ref && !sizes.contains(getDefinition(ref));
    size = llvm::SaturatingAdd(
        size, isRecursive ? UINT_MAX : !isa<YieldOp, RepresentOp>(op));
  });
  sizes[owner] = size;
}

/// The parameters that a known function still waits for.
ArrayRef<BlockArgument> Inliner::getMissingParameters(Value function) const {
  size_t given = 0;
  // Applications are merged, so a longer chain has a call in it.
  if (auto apply = function.getDefiningOp<ApplyOp>()) {
    given = apply.getArguments().size();
    function = apply.getCallee();
  }
  ArrayRef<BlockArgument> parameters;
  if (auto lambda = function.getDefiningOp<LambdaOp>())
    parameters = lambda.getBody().getArguments();
  else if (auto ref = function.getDefiningOp<RefOp>())
    parameters = getDefinition(ref).getBody().getArguments();
  return parameters.drop_front(std::min(given, parameters.size()));
}

/// Whether `op` has no effect and does so little that it may be repeated.
bool Inliner::isCheap(Operation *op) const {
  if (isa<RefOp, ApplyOp>(op))
    return !getMissingParameters(op->getResult(0)).empty();
  return isa<LambdaOp, ConstantOp, RepresentOp, UntupleOp, SelectOp, GetOp>(
             op) ||
         (isa<TupleOp, ConstructOp>(op) && op->getNumOperands() == 0) ||
         op->hasTrait<OpTrait::ConstantLike>() || isa<CastOpInterface>(op);
}

/// If all that a function does is to return a known function, it takes that
/// one's parameters too.
bool Inliner::raiseArity(Region &body) {
  if (!body.hasOneBlock() || !isa<YieldOp>(body.front().back()))
    return false;
  Operation *yield = &body.front().back();
  Value result = yield->getOperand(0);
  SmallVector<BlockArgument> missing(getMissingParameters(result));
  if (missing.empty() || fuel < missing.size() || !isCheap(body))
    return false;
  // A function that returns itself would grow without end.
  if (missing.front().getParentRegion() == &body)
    return false;
  fuel -= missing.size();

  SmallVector<Value> arguments;
  for (BlockArgument parameter : missing)
    arguments.push_back(
        body.addArgument(parameter.getType(), parameter.getLoc()));
  yield->setOperand(
      0, ErasedBuilder(result.getLoc(), yield).apply(result, arguments));
  return true;
}

void Inliner::simplifyFunction(Region &body) {
  raiseArity(body);
  do
    simplify(body);
  while (raiseArity(body));
}

void Inliner::simplify(Region &region) {
  for (Block &block : region) {
    for (Operation *op = &block.front(); op;) {
      Operation *previous = op->getPrevNode();
      if (rewrite(op)) {
        op->erase();
        op = previous ? previous->getNextNode() : &block.front();
        continue;
      }
      if (op->getNumRegions() != 0) {
        if (!isa<LambdaOp, DelayOp>(op))
          for (Region &inner : op->getRegions())
            simplify(inner);
        passed.insert(op);
      }
      op = op->getNextNode();
    }
  }

  for (Block &block : llvm::reverse(region)) {
    for (Operation &op : llvm::make_early_inc_range(llvm::reverse(block))) {
      if (op.use_empty() &&
          (isCheap(&op) ||
           isa<DelayOp, TupleOp, ConstructOp, NewOp, RecordOp>(op)))
        op.erase();
      else if (auto lambda = dyn_cast<LambdaOp>(op))
        simplifyFunction(lambda.getBody());
      else if (auto delay = dyn_cast<DelayOp>(op))
        simplify(delay.getBody());
    }
    // A recursive lambda may have been inlined into one that stands before it.
    for (auto lambda : llvm::make_early_inc_range(block.getOps<LambdaOp>()))
      if (lambda.use_empty())
        lambda.erase();
  }
}

/// Makes `outer`, whose callee is `inner`, pass the arguments of both.
static void absorb(ApplyOp outer, ApplyOp inner) {
  outer->insertOperands(1, inner.getArguments());
  outer->setOperand(0, inner.getCallee());
}

/// Folds arithmetic on literals, so that `[1, 2.5]` can be constant data.
static Value foldArithmetic(Operation *op) {
  if (op->getName().getDialectNamespace() != "arith" ||
      op->getNumOperands() == 0 || op->getNumResults() != 1)
    return {};
  SmallVector<Attribute> operands;
  for (Value operand : op->getOperands()) {
    TypedAttr number = getNumber(operand);
    if (!number || number.getType() != operand.getType())
      return {};
    operands.push_back(number);
  }
  SmallVector<OpFoldResult> results;
  if (failed(op->fold(operands, results)) || results.empty())
    return {};
  auto folded = dyn_cast<Attribute>(results[0]);
  if (!isa_and_present<IntegerAttr, FloatAttr>(folded))
    return {};
  OpBuilder builder(op);
  return ConstantOp::create(builder, op->getLoc(), op->getResult(0).getType(),
                            folded);
}

bool Inliner::rewrite(Operation *op) {
  Value result;
  if (auto cast = dyn_cast<RepresentOp>(op)) {
    cast.getResult().replaceUsesWithIf(cast.getInput(), [](OpOperand &use) {
      return isOwnOp(use.getOwner());
    });
    return op->use_empty();
  }
  if (auto apply = dyn_cast<ApplyOp>(op)) {
    result = rewriteApply(apply);
    // Two unknown calls in a row are one call with more arguments.
    auto next = dyn_cast<ApplyOp>(op->getNextNode());
    if (!result && next && next.getCallee() == apply.getResult() &&
        op->hasOneUse() && getMissingParameters(apply.getCallee()).empty()) {
      absorb(next, apply);
      return true;
    }
  } else if (auto ref = dyn_cast<RefOp>(op)) {
    DefOp constant = getDefinition(ref);
    Region &body = constant.getBody();
    if (body.getNumArguments() == 0 && sizes.contains(constant) &&
        isCheap(body))
      result = inlineDefinition(constant, op, {});
  } else if (auto lambda = dyn_cast<LambdaOp>(op)) {
    // Its callers come first, and need its true arity.
    if (lambda->hasAttr(recursiveMark) && !lambda.use_empty())
      raiseArity(lambda.getBody());
  } else if (auto construct = dyn_cast<ConstructOp>(op)) {
    if (isTransparent(construct.getConstructorAttr()))
      result = op->getOperand(0);
  } else if (auto match = dyn_cast<MatchOp>(op)) {
    ArrayAttr names = match.getConstructors();
    if (names.empty() || isTransparent(llvm::cast<StringAttr>(names[0])))
      result = spliceRegion(match.getCases()[0], match.getScrutinee(), op);
  } else if (auto untuple = dyn_cast<UntupleOp>(op)) {
    if (auto tuple = untuple.getTuple().getDefiningOp<TupleOp>()) {
      for (auto [part, element] :
           llvm::zip(op->getResults(), tuple.getElements()))
        replaceValue(part, element, op);
      return true;
    }
  } else {
    result = foldArithmetic(op);
  }
  if (result)
    replaceValue(op->getResult(0), result, op);
  return bool(result);
}

Value Inliner::rewriteApply(ApplyOp op) {
  ErasedBuilder builder(op.getLoc(), op);
  Value callee = op.getCallee();
  ValueRange arguments = op.getArguments();
  Operation *source = callee.getDefiningOp();
  if (!source)
    return {};

  if (auto partial = dyn_cast<ApplyOp>(source)) {
    if (getMissingParameters(callee).empty())
      return {};
    absorb(op, partial);
    return rewriteApply(op);
  }

  Value result;
  size_t arity = 1;
  if (auto delay = dyn_cast<DelayOp>(source)) {
    result = inlineDelay(delay, op);
  } else {
    arity = getMissingParameters(callee).size();
    if (arity == 0 || arguments.size() < arity)
      return {};
    if (auto ref = dyn_cast<RefOp>(source))
      result = inlineDefinition(getDefinition(ref), op, arguments);
    else if (callee.hasOneUse() && source->getRegion(0).hasOneBlock() &&
             !source->isAncestor(op))
      result = spliceRegion(source->getRegion(0), arguments, op);
  }
  return result ? builder.apply(result, arguments.drop_front(arity)) : result;
}

Value Inliner::inlineDefinition(DefOp callee, Operation *call,
                                ValueRange arguments) {
  unsigned size = sizes.lookup_or(callee, UINT_MAX);
  if (size > maxInlinedOps || size >= fuel || !callee.getBody().hasOneBlock() ||
      callee->hasAttr(notInlinedMark))
    return {};
  fuel -= size + 1;

  Region copy;
  IRMapping mapping;
  callee.getBody().cloneInto(&copy, mapping);
  if (positions.findUserPosition(call->getLoc()))
    copy.walk([&](Operation *op) {
      if (isa<FailOp, ApplyOp>(op) && !positions.findUserPosition(op->getLoc()))
        op->setLoc(CallSiteLoc::get(op->getLoc(), call->getLoc()));
    });
  return spliceRegion(copy, arguments, call);
}

/// Evaluates a delay where it is first forced, if that comes before all its
/// other uses, which also force it, and runs at most once.
Value Inliner::inlineDelay(DelayOp delay, ApplyOp force) {
  if (!forced.insert(delay).second)
    return {};
  for (Operation *op = force; op->getBlock() != delay->getBlock();) {
    op = op->getParentOp();
    if (!isa<IfOp, MatchOp>(op))
      return {};
  }
  for (OpOperand &use : delay->getUses()) {
    Operation *user = use.getOwner();
    Operation *ancestor = force->getBlock()->findAncestorOpInBlock(*user);
    if (!isa<ApplyOp>(user) || use.getOperandNumber() != 0 ||
        user->getNumOperands() != 2 || !ancestor || passed.contains(ancestor))
      return {};
  }

  Value result = spliceRegion(delay.getBody(), {}, force);
  for (Operation *user : llvm::to_vector(delay->getUsers())) {
    if (user != force) {
      replaceValue(user->getResult(0), result, user);
      user->erase();
    }
  }
  return result;
}

void subtype::inlineCalls(ArrayRef<Operation *> roots,
                          const Definitions &definitions, const Layout &layout,
                          const Positions &positions) {
  Inliner inliner(definitions, layout, positions);
  for (Operation *root : roots)
    inliner.run(root);
}
