//===- Lifting.cpp - Lifting coercions through types ----------------------===//

#include "mlir-dialect/Witnesses/WitnessRewriting.h"

using namespace mlir;
using namespace subtype;

void Lifting::fix(StringAttr variable, Type type) {
  before.bind(variable, type);
  after.bind(variable, type);
}

void Lifting::vary(StringAttr variable, WitnessAttr witness,
                   Variance variance) {
  bool forward = variance == Variance::Covariant;
  before.bind(variable, forward ? getSource(witness) : getTarget(witness));
  after.bind(variable, forward ? getTarget(witness) : getSource(witness));
  lifted[{VarType::get(variable), forward}] = witness;
}

void Lifting::assume(WitnessAttr varies) {
  assumptions[varies.getConclusion().getTypes()[0]] = varies;
}

WitnessAttr Lifting::lift(Type type, bool forward) {
  if (auto found = lifted.find({type, forward}); found != lifted.end())
    return found->second;
  Type source = before.apply(type), target = after.apply(type);
  if (source == target)
    return makeIdentity(source);
  if (!forward)
    std::swap(source, target);
  auto conclusion = ConstraintAttr::getSubtype(source, target);

  WitnessAttr result;
  if (isa<MuType>(type)) {
    // What is proved under the assumption must not outlive it.
    DenseMap<Directed, WitnessAttr> outside = lifted;
    lifted[{type, forward}] = makeWitness(WitnessKind::Recur, conclusion);
    if (WitnessAttr body = lift(unfold(type), forward))
      result = makeWitness(WitnessKind::Fix, conclusion, body);
    lifted = std::move(outside);
  } else {
    result = liftStructure(type, forward, conclusion);
  }
  return lifted[{type, forward}] = result;
}

WitnessAttr Lifting::liftStructure(Type type, bool forward,
                                   ConstraintAttr conclusion) {
  SmallVector<Type> arguments;
  SmallVector<Variance> variances;
  SmallVector<WitnessAttr> premises;
  WitnessKind kind = WitnessKind::Map;
  auto isFixed = [&](Type part) {
    return before.apply(part) == after.apply(part);
  };

  if (auto function = dyn_cast<FnType>(type)) {
    arguments = {function.getArgument(), function.getResult()};
    variances = {Variance::Contravariant, Variance::Covariant};
  } else if (auto tuple = dyn_cast<ProductType>(type)) {
    arguments.assign(tuple.getElements());
    variances.assign(arguments.size(), Variance::Covariant);
  } else if (auto record = dyn_cast<RecordType>(type)) {
    if (record.getTail())
      return {};
    arguments.assign(record.getFields());
    variances.assign(arguments.size(), Variance::Covariant);
  } else if (auto named = dyn_cast<ConType>(type)) {
    arguments.assign(named.getArguments());
    variances.assign(declarations.getVariances(named.getName()));
  } else if (auto foreign = getForeignConstructor(type, arguments)) {
    for (unsigned position = 0; position < arguments.size(); ++position)
      variances.push_back(foreign.getVariance(position));
  } else if (auto applied = dyn_cast<AppType>(type)) {
    WitnessAttr varies = assumptions.lookup(applied.getHead());
    if (!varies || !isFixed(applied.getHead()))
      return {};
    kind = WitnessKind::MapVariable;
    premises.push_back(varies);
    arguments.assign(applied.getArguments());
    for (char sign : varies.getConclusion().getName().getValue())
      variances.push_back(getVarianceOfSign(sign));
  } else {
    return {};
  }
  if (arguments.size() != variances.size())
    return {};

  for (auto [argument, variance] : llvm::zip(arguments, variances)) {
    if (variance == Variance::Unused || isFixed(argument))
      premises.push_back(
          makeIdentity((forward ? before : after).apply(argument)));
    else if (variance == Variance::Invariant)
      return {};
    else
      premises.push_back(
          lift(argument, forward == (variance == Variance::Covariant)));
    if (!premises.back())
      return {};
  }
  return makeWitness(kind, conclusion, premises);
}

WitnessAttr Lifting::transport(ConstraintAttr constraint, WitnessAttr evidence,
                               bool skipsUnused) {
  ConstraintAttr goal = after.apply(constraint);
  if (before.apply(constraint) == goal)
    return evidence;
  if (constraint.getKind() == ConstraintKind::Subtype)
    return compose(compose(lift(constraint.getTypes()[0], false), evidence),
                   lift(constraint.getTypes()[1]));

  SmallVector<Type> arguments;
  const ClassInfo *info = declarations.getClass(constraint, arguments);
  if (!info)
    return {};
  SmallVector<Type> types(before.apply(constraint).getTypes());
  for (auto [index, argument] : llvm::enumerate(arguments)) {
    if (skipsUnused && info->variances[index] == Variance::Unused)
      continue;
    WitnessAttr step =
        lift(argument, info->variances[index] == Variance::Covariant);
    if (!step)
      return {};
    if (isIdentity(step))
      continue;
    ConstraintAttr reached = goal;
    if (constraint.getKind() == ConstraintKind::Class) {
      types[index] = goal.getTypes()[index];
      reached = ConstraintAttr::get(goal.getContext(), goal.getKind(),
                                    goal.getName(), types);
    }
    evidence =
        makeWitness(WitnessKind::Transport, reached, {evidence, step}, index);
  }
  return evidence;
}
