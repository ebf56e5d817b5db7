//===- WitnessRewriting.cpp - Analysing and reducing witnesses ------------===//

#include "mlir-dialect/Witnesses/WitnessRewriting.h"
#include "mlir-dialect/IR/OpUtilities.h"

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

WitnessAttr subtype::makeIdentity(Type type) {
  return makeWitness(WitnessKind::Identity,
                     ConstraintAttr::getSubtype(type, type));
}

bool subtype::isIdentity(WitnessAttr witness) {
  return witness.getKind() == WitnessKind::Identity;
}

WitnessAttr subtype::compose(WitnessAttr first, WitnessAttr second) {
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
  case WitnessKind::Promotion:
    summary.converts = true;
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
    return premises.size() == 2 && isIdentity(premises[1]) ? premises[0]
                                                           : witness;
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
  if (subclass.getPremises().size() > 2)
    return subclass.getPremises()[2 + witness.getIndex()];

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
