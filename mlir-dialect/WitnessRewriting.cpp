//===- WitnessRewriting.cpp - Computing with witnesses --------------------===//

#include "mlir-dialect/WitnessRewriting.h"
#include "mlir-dialect/OpUtilities.h"

using namespace mlir;
using namespace subtype;

Type subtype::getSource(WitnessAttr witness) {
  return witness.getConclusion().getTypes()[0];
}

Type subtype::getTarget(WitnessAttr witness) {
  return witness.getConclusion().getTypes()[1];
}

bool subtype::isConversion(WitnessAttr witness) {
  return witness.getConclusion().getKind() == ConstraintKind::Subtype;
}

bool subtype::isForeign(Type type) {
  return !isa<SubtypeDialect>(type.getDialect());
}

WitnessAttr subtype::makeWitness(WitnessKind kind, ConstraintAttr conclusion,
                                 ArrayRef<WitnessAttr> premises,
                                 unsigned index) {
  return WitnessAttr::get(conclusion.getContext(), kind, conclusion, premises,
                          StringAttr(), {}, index);
}

SmallVector<WitnessAttr> subtype::unpackWitnesses(ArrayAttr witnesses) {
  if (!witnesses)
    return {};
  return llvm::to_vector(witnesses.getAsRange<WitnessAttr>());
}

static WitnessAttr makeIdentity(Type type) {
  return makeWitness(WitnessKind::Identity,
                     ConstraintAttr::getSubtype(type, type));
}

static bool isIdentity(WitnessAttr witness) {
  return witness.getKind() == WitnessKind::Identity;
}

static WitnessAttr compose(WitnessAttr first, WitnessAttr second) {
  if (!first || !second)
    return {};
  if (isIdentity(first) || isIdentity(second))
    return isIdentity(first) ? second : first;
  return makeWitness(
      WitnessKind::Compose,
      ConstraintAttr::getSubtype(getSource(first), getTarget(second)),
      {first, second});
}

static WitnessAttr
mapPremises(WitnessAttr witness,
            function_ref<WitnessAttr(WitnessAttr)> transform) {
  SmallVector<WitnessAttr> premises =
      llvm::map_to_vector(witness.getPremises(), transform);
  if (ArrayRef(premises) == witness.getPremises())
    return witness;
  return WitnessAttr::get(witness.getContext(), witness.getKind(),
                          witness.getConclusion(), premises,
                          witness.getSymbol(), witness.getTypeArguments(),
                          witness.getIndex());
}

static WitnessAttr replaceParams(WitnessAttr witness,
                                 ArrayRef<WitnessAttr> arguments,
                                 DenseMap<WitnessAttr, WitnessAttr> &cache) {
  if (witness.getKind() == WitnessKind::Param)
    return arguments[witness.getIndex()];
  if (WitnessAttr known = cache.lookup(witness))
    return known;
  WitnessAttr result = mapPremises(witness, [&](WitnessAttr premise) {
    return replaceParams(premise, arguments, cache);
  });
  return cache[witness] = result;
}

WitnessAttr subtype::replaceParams(WitnessAttr witness,
                                   ArrayRef<WitnessAttr> arguments) {
  DenseMap<WitnessAttr, WitnessAttr> cache;
  return arguments.empty() ? witness
                           : ::replaceParams(witness, arguments, cache);
}

//===----------------------------------------------------------------------===//
// WitnessAnalysis
//===----------------------------------------------------------------------===//

bool WitnessAnalysis::isClassType(Type type) const {
  auto named = dyn_cast<ConType>(unfold(type));
  return named && declarations.lookupClass(named.getName());
}

const WitnessAnalysis::Summary &
WitnessAnalysis::summarize(WitnessAttr witness) {
  if (auto found = summaries.find(witness); found != summaries.end())
    return found->second;

  Summary summary;
  for (WitnessAttr premise : witness.getPremises()) {
    const Summary &part = summarize(premise);
    summary.size = llvm::SaturatingAdd(summary.size, part.size);
    summary.hasParam |= part.hasParam;
    if (isConversion(premise) && witness.getKind() != WitnessKind::Coercion) {
      summary.converts |= part.converts;
      summary.mayConvert |= part.mayConvert;
    }
    for (ConstraintAttr recur : part.freeRecurs)
      if (!llvm::is_contained(summary.freeRecurs, recur))
        summary.freeRecurs.push_back(recur);
  }

  switch (witness.getKind()) {
  case WitnessKind::Param:
    summary.hasParam = summary.mayConvert = true;
    break;
  case WitnessKind::Super:
    summary.mayConvert = true;
    break;
  case WitnessKind::Recur:
    summary.freeRecurs.push_back(witness.getConclusion());
    break;
  case WitnessKind::Fix:
    llvm::erase_if(summary.freeRecurs, [&](ConstraintAttr recur) {
      return areEquivalent(recur, witness.getConclusion());
    });
    break;
  case WitnessKind::Coercion:
    // Even without a body, another dialect may have a cast for its own types.
    summary.converts =
        !declarations.lookupSymbol(witness.getSymbol())->getRegion(0).empty() ||
        isForeign(getSource(witness)) || isForeign(getTarget(witness));
    break;
  case WitnessKind::Upcast:
    summary.converts = isClassType(getSource(witness));
    break;
  case WitnessKind::Matched:
    summary.converts =
        isClassType(witness.getPremises()[0].getConclusion().getTypes()[1]);
    break;
  case WitnessKind::Map:
    // Its layout may depend on an argument, even if no premise converts.
    summary.converts |= isForeign(getSource(witness));
    break;
  default:
    break;
  }
  return summaries[witness] = std::move(summary);
}

bool WitnessAnalysis::isClosed(WitnessAttr witness) {
  const Summary &summary = summarize(witness);
  return !summary.hasParam && summary.freeRecurs.empty();
}

bool WitnessAnalysis::isFree(WitnessAttr witness) {
  const Summary &summary = summarize(witness);
  return !summary.converts && !summary.mayConvert && summary.freeRecurs.empty();
}

bool WitnessAnalysis::alwaysConverts(WitnessAttr witness) {
  return summarize(witness).converts;
}

unsigned WitnessAnalysis::getSize(WitnessAttr witness) {
  return summarize(witness).size;
}

WitnessAttr WitnessAnalysis::reduce(WitnessAttr witness) {
  if (WitnessAttr known = reduced.lookup(witness))
    return known;
  WitnessAttr result = reduceRoot(mapPremises(
      witness, [&](WitnessAttr premise) { return reduce(premise); }));
  reduced[result] = result;
  return reduced[witness] = result;
}

WitnessAttr WitnessAnalysis::reduceRoot(WitnessAttr witness) {
  ArrayRef<WitnessAttr> premises = witness.getPremises();
  if (isConversion(witness) && getSource(witness) == getTarget(witness))
    return makeIdentity(getSource(witness));
  switch (witness.getKind()) {
  case WitnessKind::Compose:
    return compose(premises[0], premises[1]);
  case WitnessKind::Transport:
    return isIdentity(premises[1]) ? premises[0] : witness;
  case WitnessKind::Super:
    return reduceSuper(witness);
  default:
    return witness;
  }
}

WitnessAttr WitnessAnalysis::reduceSuper(WitnessAttr witness) {
  WitnessAttr subclass = witness.getPremises()[0];
  if (subclass.getKind() == WitnessKind::Instance) {
    auto instance =
        cast<InstanceOp>(declarations.lookupSymbol(subclass.getSymbol()));
    Substitution substitution(instance.getScheme().getVariables(),
                              subclass.getTypeArguments());
    auto super =
        cast<WitnessAttr>(instance.getSupersAttr()[witness.getIndex()]);
    // An instance may take its superclass from itself, by way of another one.
    reduced[witness] = witness;
    return reduce(
        replaceParams(substitution.apply(super), subclass.getPremises()));
  }
  if (subclass.getKind() != WitnessKind::Transport)
    return witness;

  // Take the superclass first, and transport that.
  WitnessAttr general = subclass.getPremises()[0];
  SmallVector<Type> arguments;
  ClassOp op = declarations.getClass(general.getConclusion(), arguments)->op;
  if (op.getKind() == ClassKind::Colour)
    return witness;
  auto parameters = getNames(op.getParameters());
  Lifting lifting(declarations);
  for (auto [index, parameter] : llvm::enumerate(parameters)) {
    if (index == subclass.getIndex())
      lifting.vary(parameter, subclass.getPremises()[1],
                   Variance::Contravariant);
    else
      lifting.fix(parameter, arguments[index]);
  }
  auto constraint = cast<ConstraintAttr>(op.getSupers()[witness.getIndex()]);
  WitnessAttr result = lifting.transport(
      constraint,
      reduce(makeWitness(WitnessKind::Super,
                         Substitution(parameters, arguments).apply(constraint),
                         general, witness.getIndex())));
  return result ? reduce(result) : witness;
}

//===----------------------------------------------------------------------===//
// Lifting
//===----------------------------------------------------------------------===//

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

WitnessAttr Lifting::transport(ConstraintAttr constraint,
                               WitnessAttr evidence) {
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

//===----------------------------------------------------------------------===//
// Building ops
//===----------------------------------------------------------------------===//

bool subtype::isFunctionBinding(Region &binding) {
  Block &block = binding.front();
  return isa<FnType>(unfold(block.back().getOperand(0).getType())) &&
         llvm::all_of(block, llvm::IsaPred<LambdaOp, CoerceOp, YieldOp>);
}

static Value buildLambda(OpBuilder &builder, Location location, Type type,
                         TypeRange parameters,
                         function_ref<Value(ValueRange)> buildBody) {
  auto lambda = LambdaOp::create(builder, location, type);
  OpBuilder::InsertionGuard guard(builder);
  Block *body =
      builder.createBlock(&lambda.getBody(), {}, parameters,
                          SmallVector<Location>(parameters.size(), location));
  YieldOp::create(builder, location, buildBody(body->getArguments()));
  return lambda;
}

static Value buildForeignCast(OpBuilder &builder, Location location,
                              Value input, Type target) {
  if (!isForeign(input.getType()) || !isForeign(target))
    return {};
  llvm::SetVector<Dialect *> dialects;
  dialects.insert(&input.getType().getDialect());
  dialects.insert(&target.getDialect());
  dialects.insert_range(builder.getContext()->getLoadedDialects());
  for (Dialect *dialect : dialects)
    if (auto *casts = dyn_cast<CastDialectInterface>(dialect))
      if (Value cast = casts->materializeCast(builder, location, input, target))
        return cast;
  return {};
}

Value subtype::expandCoercion(OpBuilder &builder, Location location,
                              Value input, WitnessAttr witness,
                              function_ref<Value(Value, WitnessAttr)> convert) {
  Type source = unfold(getSource(witness)), target = getTarget(witness);
  if (Value cast = buildForeignCast(builder, location, input, target))
    return cast;
  ArrayRef<WitnessAttr> premises = witness.getPremises();
  if (witness.getKind() == WitnessKind::Compose)
    return convert(convert(input, premises[0]), premises[1]);
  if (witness.getKind() != WitnessKind::Map)
    return {};

  if (auto function = dyn_cast<FnType>(source))
    return buildLambda(builder, location, target, getSource(premises[0]),
                       [&](ValueRange parameters) {
                         Value argument = convert(parameters[0], premises[0]);
                         return convert(ApplyOp::create(builder, location,
                                                        function.getResult(),
                                                        input, argument),
                                        premises[1]);
                       });
  if (auto tuple = dyn_cast<ProductType>(source)) {
    auto parts = UntupleOp::create(builder, location,
                                   TypeRange(tuple.getElements()), input);
    SmallVector<Value> elements;
    for (auto [element, premise] : llvm::zip(parts.getResults(), premises))
      elements.push_back(convert(element, premise));
    return TupleOp::create(builder, location, target, elements);
  }
  if (auto foreign = dyn_cast<TypeConstructorInterface>(source))
    return foreign.materializeMap(builder, location, input, target,
                                  [&](unsigned position, Value value) {
                                    return convert(value, premises[position]);
                                  });
  return {};
}
