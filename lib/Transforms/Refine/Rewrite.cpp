//===- Rewrite.cpp - Writing what is known into the IR --------------------===//

#include "lib/Transforms/Refine/Rewrite.h"

#include "lib/Transforms/Refine/KnownOps.h"
#include "mlir/IR/Matchers.h"
#include "mlir/Interfaces/SideEffectInterfaces.h"
#include "llvm/ADT/MapVector.h"

using namespace subtype;
using namespace subtype::refine;

namespace {
/// The function that a version becomes.
struct Target {
  Operation *op = nullptr;
  /// From the original, if this is a clone.
  IRMapping mapping;
  /// Its parameter types and then its result types.
  SmallVector<Type> signature;
};
using Targets = DenseMap<const Version *, Target>;

/// Rewrites one version. Values get their types first. Then each operand that
/// needs another type gets a cast, straight from the value behind any casts
/// that tell nothing.
class BodyRewriter {
public:
  BodyRewriter(const Analysis &analysis, const Version &version,
               const Targets &targets, Changes &changes)
      : analysis(analysis), version(version), body(*version.body),
        targets(targets), own(targets.at(&version)), changes(changes),
        builder(body.op->getContext()) {}

  void run();

private:
  Value getValue(Slot slot) const {
    return own.mapping.lookupOrDefault(body.slots[slot].value);
  }
  void setType(Slot slot, Type type);
  void retype(unsigned index);
  void retarget(Operation *call, const Step &step, const Version &callee);
  void connect(OpOperand &use, unsigned input, bool needsConstant);
  Value convert(OpOperand &use, Slot slot, Type type);
  void eraseUnused();

  const Analysis &analysis;
  const Version &version;
  const Body &body;
  const Targets &targets;
  const Target &own;
  Changes &changes;
  OpBuilder builder;

  /// The type that each input is to have.
  std::vector<Type> wanted;
  /// For the result of a cast that tells nothing, the slot behind it.
  DenseMap<Slot, Slot> sources;
  /// Casts that every later use of a slot can share.
  DenseMap<std::pair<Slot, Type>, Value> casts;
  /// Ops that go if nothing uses them.
  SetVector<Operation *> spare;
};
} // namespace

void BodyRewriter::setType(Slot slot, Type type) {
  if (type == body.slots[slot].written)
    return;
  Value value = getValue(slot);
  changes.numRefined += value.getType() != type;
  value.setType(type);
}

void BodyRewriter::retarget(Operation *op, const Step &step,
                            const Version &callee) {
  const Target &target = targets.at(&callee);
  ArrayRef<Type> signature = target.signature;
  unsigned count = callee.body->numParameters;
  llvm::copy(signature.take_front(count),
             wanted.begin() + step.firstInput + getFirstArgument(op));
  for (auto [index, type] : llvm::enumerate(signature.drop_front(count)))
    setType(step.firstResult + index, type);
  if (target.op == callee.body->op)
    return;

  auto call = cast<CallOpInterface>(op);
  auto old = cast<SymbolRefAttr>(call.getCallableForCallee());
  auto leaf = FlatSymbolRefAttr::get(SymbolTable::getSymbolName(target.op));
  auto path = llvm::to_vector(old.getNestedReferences());
  if (path.empty())
    return call.setCalleeFromCallable(SymbolRefAttr(leaf));
  path.back() = leaf;
  call.setCalleeFromCallable(SymbolRefAttr::get(old.getRootReference(), path));
}

void BodyRewriter::retype(unsigned index) {
  const Step &step = body.steps[index];
  const Version::StepState &state = version.steps[index];
  switch (step.kind) {
  case Step::Opaque:
    return;
  case Step::Computed:
    llvm::copy(state.typing->operands, wanted.begin() + step.firstInput);
    for (auto [position, type] : llvm::enumerate(state.typing->results))
      setType(step.firstResult + position, type);
    return;
  case Step::Call:
    return retarget(own.mapping.lookupOrDefault(step.op), step, *state.callee);
  case Step::Edge:
    if (step.op == body.op) {
      wanted[step.firstInput] = own.signature[step.firstResult];
    } else {
      wanted[step.firstInput] = analysis.getForwardedType(version, index);
      setType(step.firstResult, analysis.getType(version, step.firstResult));
    }
    return;
  case Step::Cast:
    if (state.isFailing)
      return;
    Slot input = body.inputs[step.firstInput].slot;
    Slot source = sources.lookup_or(input, input);
    Type type = analysis.getType(version, step.firstResult);
    // It takes its operand as it comes.
    wanted[step.firstInput] = {};
    if (type == analysis.getType(version, input))
      sources[step.firstResult] = source;
    else
      setType(step.firstResult, type);
  }
}

Value BodyRewriter::convert(OpOperand &use, Slot slot, Type type) {
  Slot source = sources.lookup_or(slot, slot);
  Value value = getValue(source);
  if (!type || value.getType() == type)
    return value;
  if (Value shared = casts.lookup({source, type}))
    return shared;
  if (use.get().getType() == type)
    return use.get();

  // A cast that asserts something stays on the path that needs it.
  bool isCertain = isSubtype(analysis.getType(version, source), type);
  if (isCertain)
    builder.setInsertionPointAfterValue(value);
  else
    builder.setInsertionPoint(use.getOwner());
  Value cast =
      buildCast(builder, isCertain ? value.getLoc() : use.getOwner()->getLoc(),
                value, type);
  if (isCertain)
    casts[{source, type}] = cast;
  return cast;
}

void BodyRewriter::connect(OpOperand &use, unsigned input, bool needsConstant) {
  Slot slot = body.inputs[input].slot;
  Value value = convert(use, slot, wanted[input]);
  if (value != use.get())
    use.set(value);

  if (!needsConstant)
    return;
  Fact fact = analysis.getFact(version, slot);
  if (!getWholeConstant(fact) || getType(fact) != value.getType() ||
      matchPattern(value, m_Constant()))
    return;
  builder.setInsertionPoint(use.getOwner());
  if (Value constant =
          buildConstant(builder, use, getConstant(fact), getType(fact))) {
    use.set(constant);
    changes.mayEnableMore = true;
    if (Operation *definition = value.getDefiningOp())
      spare.insert(definition);
  }
}

void BodyRewriter::eraseUnused() {
  while (!spare.empty()) {
    Operation *op = spare.pop_back_val();
    // A client's cast need not declare that it has no effects.
    if (!op->use_empty() || op->getNumRegions() != 0 ||
        !(isCast(op) || wouldOpBeTriviallyDead(op)))
      continue;
    bool computesSizes = !isCast(op);
    for (Value operand : op->getOperands())
      if (Operation *definition = operand.getDefiningOp();
          definition && computesSizes && !isRefinable(operand.getType()))
        spare.insert(definition);
    op->erase();
  }
}

void BodyRewriter::run() {
  unsigned numRefined = changes.numRefined;
  wanted.reserve(body.inputs.size());
  for (const Body::Input &input : body.inputs)
    wanted.push_back(body.slots[input.slot].written);
  for (Slot parameter : body.getParameters())
    setType(parameter, own.signature[parameter]);
  for (unsigned index : llvm::seq(body.steps.size()))
    retype(index);

  SmallVector<std::pair<Operation *, Type>> understated;
  bool isStraight = true;
  for (auto [step, state] : llvm::zip_equal(body.steps, version.steps)) {
    const Typing *typing = state.typing;
    isStraight &= step.kind != Step::Call &&
                  (step.kind != Step::Edge || step.op == body.op);
    if (step.kind == Step::Edge)
      continue;
    Operation *op = own.mapping.lookupOrDefault(step.op);
    for (auto [position, use] : llvm::enumerate(op->getOpOperands()))
      connect(use, step.firstInput + position,
              typing && typing->needsConstants);
    if (op->getNumResults() != 1)
      continue;

    Value result = op->getResult(0);
    if (auto source = sources.find(step.firstResult); source != sources.end()) {
      spare.insert(op);
      if (op->getBlock() == op->getOperand(0).getParentBlock())
        casts.try_emplace({source->second, result.getType()}, result);
    } else if (typing && typing->dropsSizes) {
      understated.emplace_back(op, getType(typing->facts.front()));
    }
  }

  for (auto [op, type] : understated) {
    Value result = op->getResult(0);
    Type old = result.getType();
    SmallVector<Value> dropped;
    dropSizeOperands(op, type, dropped);
    if (old != type) {
      // The next round removes what casts it can.
      builder.setInsertionPointAfter(op);
      Value cast = buildCast(builder, op->getLoc(), result, old);
      result.replaceAllUsesExcept(cast, cast.getDefiningOp());
      ++changes.numRefined;
    }
    for (Value size : dropped)
      if (Operation *definition = size.getDefiningOp())
        spare.insert(definition);
    changes.mayEnableMore = true;
  }
  eraseUnused();

  // Merges also remember types that were only passed on the way to the fixed
  // point, and so does the budget.
  changes.mayEnableMore |= !isStraight && changes.numRefined != numRefined;
}

Changes refine::rewrite(Analysis &analysis, bool refinesPublicResults) {
  llvm::MapVector<Body *, SmallVector<const Version *, 1>> versionsOfBody;
  for (const Version *version : analysis.getUsedVersions())
    versionsOfBody[version->body].push_back(version);

  // The first version, which is the root if there is one, keeps the function.
  Changes changes;
  Targets targets;
  for (auto &[body, versions] : versionsOfBody) {
    Operation *last = body->op;
    for (const Version *version : versions) {
      Target &target = targets[version];
      target.op = body->op;
      if (version != versions.front()) {
        target.op = body->op->clone(target.mapping);
        analysis.program.symbols.getSymbolTable(last->getParentOp())
            .insert(target.op, std::next(last->getIterator()));
        last = target.op;
        ++changes.numClones;
        changes.mayEnableMore = true;
      }
      bool isFixed =
          version->isRoot &&
          (body->isReferenced || (body->isPublic && !refinesPublicResults));
      for (Slot slot : llvm::seq(body->numParameters + body->numResults))
        target.signature.push_back(isFixed ? body->slots[slot].written
                                           : analysis.getType(*version, slot));
    }
  }

  // A clone is found through the original, so that changes last.
  for (auto &[body, versions] : versionsOfBody) {
    for (const Version *version : llvm::reverse(versions)) {
      BodyRewriter(analysis, *version, targets, changes).run();
      const Target &target = targets.at(version);
      ArrayRef<Type> types = target.signature;
      if (auto function = dyn_cast<FunctionOpInterface>(target.op))
        function.setType(
            function.cloneTypeWith(types.take_front(body->numParameters),
                                   types.drop_front(body->numParameters)));
    }
  }
  return changes;
}
