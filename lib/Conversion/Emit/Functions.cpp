//===- Functions.cpp - What each function takes and returns ---------------===//

#include "lib/Conversion/Emit/Functions.h"

using namespace mlir;
using namespace subtype;

/// Beyond this, copying a function's captures into all that mention it would
/// cost more than building its closure.
static constexpr unsigned maxInheritedCaptures = 8;

/// What x86-64, the tightest of the targets, returns in registers.
static constexpr unsigned maxUnboxedResults = 3;
static constexpr unsigned maxUnboxedArguments = 6;

static constexpr StringLiteral joinMark = "subtype.join";

bool subtype::isJoinPoint(Operation *op) { return op && op->hasAttr(joinMark); }

bool subtype::isConstant(Value value, const Definitions &definitions) {
  Operation *op = value.getDefiningOp();
  if (auto ref = dyn_cast_if_present<RefOp>(op)) {
    DefOp definition = definitions.lookup(ref.getSymbolAttr().getAttr());
    return definition.getBody().getNumArguments() != 0;
  }
  return op && op->getNumOperands() == 0 &&
         (isa<ConstantOp, TupleOp, ConstructOp>(op) ||
          op->hasTrait<OpTrait::ConstantLike>());
}

static Operation *getEnclosingFunction(Operation *op) {
  do
    op = op->getParentOp();
  while (op && (!isa<DefOp, LambdaOp, DelayOp>(op) || isJoinPoint(op)));
  return op;
}

UntupleOp subtype::getSpread(BlockArgument parameter) {
  UntupleOp spread;
  for (Operation *user : parameter.getUsers()) {
    spread = dyn_cast<UntupleOp>(user);
    if (!spread || user->getNumResults() > maxUnboxedArguments ||
        getEnclosingFunction(user) != parameter.getOwner()->getParentOp())
      return nullptr;
  }
  return spread;
}

Functions::Functions(ArrayRef<Operation *> roots,
                     const Definitions &definitions, Layout &layout)
    : definitions(definitions), layout(layout) {
  for (Operation *root : roots)
    add(root);
  // The list grows as it is read.
  for (size_t index = 0; index < functions.size(); ++index) {
    Function &function = functions[index];
    if (isa<LambdaOp, DelayOp>(function.op))
      continue;
    function.owner = SymbolTable::getSymbolName(function.op);
    collect(function, function.getBody());
  }
  for (Function &function : functions)
    findCaptures(function);
  findResults();
}

Function &Functions::add(Operation *op) {
  Function *&function = byOp[op];
  if (!function)
    function = &functions.emplace_back(op);
  return *function;
}

Function *Functions::lookup(Value value) {
  Operation *op = value.getDefiningOp();
  if (auto ref = dyn_cast_if_present<RefOp>(op))
    return &get(definitions.lookup(ref.getSymbolAttr().getAttr()));
  return isa_and_present<LambdaOp, DelayOp>(op) ? &get(op) : nullptr;
}

bool Functions::markJoinPoint(LambdaOp lambda) {
  if (!examinedLambdas.insert(lambda).second)
    return isJoinPoint(lambda);
  if (lambda.use_empty() || lambda->hasAttr(recursiveMark))
    return false;
  for (OpOperand &use : lambda->getUses()) {
    Operation *op = use.getOwner();
    if (!isa<ApplyOp>(op) || use.getOperandNumber() != 0 ||
        op->getNumOperands() != 1 + lambda.getBody().getNumArguments())
      return false;
    for (;; op = op->getParentOp()) {
      auto other = dyn_cast<LambdaOp>(op);
      if (other ? !markJoinPoint(other)
                : !isa<ApplyOp, IfOp, MatchOp>(op) ||
                      op != getTailOp(*op->getBlock()))
        return false;
      if (op->getBlock() == lambda->getBlock())
        break;
    }
  }
  lambda->setAttr(joinMark, UnitAttr::get(lambda.getContext()));
  return true;
}

void Functions::collect(Function &function, Region &region) {
  byRegion[&region] = &function;
  auto use = [&](Value value) {
    if (byRegion.lookup(value.getParentRegion()) != &function &&
        !isConstant(value, definitions))
      freeValues[&function].insert(value);
  };

  for (Operation &op : region.getOps()) {
    llvm::for_each(op.getOperands(), use);
    if (auto ref = dyn_cast<RefOp>(op)) {
      add(definitions.lookup(ref.getSymbolAttr().getAttr()));
    } else if (auto instance = dyn_cast<NewOp>(op)) {
      shapes.insert(instance.getSelectors());
    } else if (auto lambda = dyn_cast<LambdaOp>(op);
               lambda ? markJoinPoint(lambda) : !isa<DelayOp>(op)) {
      for (Region &inner : op.getRegions())
        collect(function, inner);
    } else if (!op.use_empty()) {
      Function &nested = add(&op);
      nested.owner = function.owner;
      collect(nested, nested.getBody());
      llvm::for_each(freeValues.lookup(&nested), use);
    }
  }
}

void Functions::findCaptures(Function &function) {
  if (hasCaptures.contains(&function))
    return;
  // The list grows as it is read, to take in a whole recursive group.
  SetVector<Value> reached = freeValues.lookup(&function);
  for (size_t index = 0; index < reached.size(); ++index) {
    Value value = reached[index];
    auto lambda = value.getDefiningOp<LambdaOp>();
    if (lambda && !lambda->hasAttr(recursiveMark))
      findCaptures(get(lambda));
    if (!lambda || get(lambda).hasOwnClosure)
      function.captures.push_back(value);
    else if (hasCaptures.contains(&get(lambda)))
      reached.insert_range(get(lambda).captures);
    else
      reached.insert_range(freeValues.lookup(&get(lambda)));
  }
  function.hasOwnClosure = isa<DelayOp>(function.op) ||
                           (function.captures.size() > maxInheritedCaptures &&
                            !function.op->hasAttr(recursiveMark));
  hasCaptures.insert(&function);
}

/// Makes `result` general enough for `other`, and returns whether it changed.
static bool widen(Result &result, Result other) {
  Result old = result;
  if (other.kind > result.kind)
    result = other;
  else if (other.kind == result.kind && other != result)
    result = {Result::Forced};
  return result != old;
}

void Functions::visitTails(Function &function, Region &region) {
  for (Block &block : region) {
    for (Operation &op : block)
      if (isJoinPoint(&op))
        visitTails(function, op.getRegion(0));
    auto yield = dyn_cast<YieldOp>(block.back());
    Operation *tail = getTailOp(block);
    if (!yield || isa_and_present<FailOp>(tail))
      continue;

    if (isa_and_present<IfOp, MatchOp>(tail)) {
      for (Region &branch : tail->getRegions())
        visitTails(function, branch);
    } else if (auto call = dyn_cast_if_present<ApplyOp>(tail)) {
      if (isJoinPoint(call.getCallee().getDefiningOp()))
        continue;
      Function *callee = lookup(call.getCallee());
      if (!callee || callee->hasOwnClosure ||
          callee->getArity() != call.getArguments().size())
        widen(function.result, {Result::Forced});
      else
        tailCallers[callee].push_back(&function);
      function.callsItselfLast |= callee == &function;
    } else if (auto tuple = yield.getValue().getDefiningOp<TupleOp>();
               tuple && tuple->getNumOperands() >= 2 &&
               tuple->getNumOperands() <= maxUnboxedResults) {
      widen(function.result, {Result::Tuple, tuple->getNumOperands()});
    } else if (Type type = layout.getStorageType(yield.getValue().getType());
               type && type.isIntOrFloat() &&
               type.getIntOrFloatBitWidth() <= 64) {
      widen(function.result, {Result::Number, 0, type});
    } else {
      widen(function.result, {Result::Word});
    }
  }
}

void Functions::findResults() {
  SmallVector<Function *> changed;
  for (Function &function : functions) {
    visitTails(function, function.getBody());
    // A value that is kept is kept whole.
    if (function.getArity() == 0)
      widen(function.result, {Result::Word});
    changed.push_back(&function);
  }
  while (!changed.empty()) {
    Function *callee = changed.pop_back_val();
    for (Function *caller : tailCallers.lookup(callee))
      if (widen(caller->result, callee->result))
        changed.push_back(caller);
  }
}
