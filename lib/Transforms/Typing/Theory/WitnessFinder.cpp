//===- WitnessFinder.cpp - From constraints to their witnesses ------------===//

#include "lib/Transforms/Typing/Theory/WitnessFinder.h"

#include "lib/Solver/Domains/Instances.h"
#include "lib/Solver/Engine/Limits.h"
#include "lib/Solver/Explain/Printer.h"
#include "mlir-dialect/IR/TypeUtilities.h"

using namespace mlir;
using namespace subtype;
using solver::Proof;
using solver::ProofRule;
using solver::Term;

WitnessFinder::WitnessFinder(Bridge &bridge)
    : bridge(bridge), declarations(*bridge.declarations), prover(bridge.theory),
      writer(bridge) {
  reset();
}

void WitnessFinder::reset() {
  variables.clear();
  writer.reset();
  lifter.emplace(bridge, 1, [this](StringAttr name) {
    Term &variable = variables[name];
    if (variable == Term::None) {
      variable = bridge.theory.terms.makeRigid(1, bridge.getName(name));
      writer.name(variable, name ? Type(VarType::get(name))
                                 : UnknownType::get(bridge.context));
    }
    return variable;
  });
}

void WitnessFinder::push(ArrayRef<ConstraintAttr> assumptions) {
  SmallVector<solver::Constraint, 0> lifted;
  for (ConstraintAttr assumption : assumptions)
    lifted.push_back(lifter->lift(assumption));
  prover.push(lifted);
}

SmallVector<unsigned> WitnessFinder::takeUsedAssumptions() {
  converted.clear();
  return usedAssumptions.takeVector();
}

static WitnessKind getKind(ProofRule rule) {
  switch (rule) {
  case ProofRule::Assumption:
    return WitnessKind::Param;
  case ProofRule::Identity:
    return WitnessKind::Identity;
  case ProofRule::Compose:
    return WitnessKind::Compose;
  case ProofRule::Axiom:
    return WitnessKind::Upcast;
  case ProofRule::Map:
    return WitnessKind::Map;
  case ProofRule::MapRow:
    return WitnessKind::MapRow;
  case ProofRule::MapVariable:
    return WitnessKind::MapVariable;
  case ProofRule::Saturate:
    return WitnessKind::Saturate;
  case ProofRule::Abstract:
    return WitnessKind::Abstract;
  case ProofRule::Fix:
    return WitnessKind::Fix;
  case ProofRule::Recur:
    return WitnessKind::Recur;
  case ProofRule::Matched:
    return WitnessKind::Matched;
  case ProofRule::Instance:
    return WitnessKind::Instance;
  case ProofRule::Super:
    return WitnessKind::Super;
  case ProofRule::Transport:
    return WitnessKind::Transport;
  case ProofRule::Declared:
    return WitnessKind::Declared;
  case ProofRule::Inherit:
    return WitnessKind::Inherit;
  case ProofRule::Overload:
    return WitnessKind::Overload;
  case ProofRule::Promotion:
    return WitnessKind::Promotion;
  case ProofRule::Arithmetic:
    return WitnessKind::Arithmetic;
  case ProofRule::Resize:
    return WitnessKind::Resize;
  }
  llvm_unreachable("unknown rule");
}

/// The solver's axiom may be one instance of `step`, with fewer variables.
static WitnessAttr promote(PromotionStep step, ConstraintAttr conclusion,
                           ArrayRef<WitnessAttr> premises) {
  ArrayRef<Type> ends = conclusion.getTypes();
  return WitnessAttr::get(
      conclusion.getContext(), WitnessKind::Promotion, conclusion, premises,
      step.op.getOpNameAttr(),
      guessTypeArguments(step.scheme, FnType::get(ends[0], ends[1])), 0);
}

WitnessAttr WitnessFinder::convertAxiom(const Proof *proof,
                                        ArrayRef<WitnessAttr> premises) {
  MLIRContext *context = bridge.context;
  Operation *declaration = bridge.axiomOps[proof->index];
  ConstraintAttr conclusion = writer.write(proof->conclusion);
  if (auto coercion = dyn_cast<CoercionOp>(declaration))
    return WitnessAttr::get(context, WitnessKind::Coercion, conclusion,
                            premises, coercion.getSymNameAttr(),
                            writer.write(proof->typeArguments), 0);
  if (auto promotion = dyn_cast<PromotionOp>(declaration))
    return promote({promotion, bridge.promotionSchemes.lookup(proof->index)},
                   conclusion, premises);
  if (!isa<InstanceOp>(declaration))
    return WitnessAttr::get(context, WitnessKind::Upcast, conclusion, {},
                            nullptr, {}, 0);

  // An instance of a variant or record class relates constructors.
  ArrayRef<Type> match = premises.front().getConclusion().getTypes();
  bool isVariant =
      ClassOp(declarations.lookupClass(cast<ConType>(match[1]).getName())->op)
          .getKind() == ClassKind::Variant;
  auto matched =
      WitnessAttr::get(context, WitnessKind::Matched,
                       ConstraintAttr::getSubtype(match[isVariant ? 1 : 0],
                                                  match[isVariant ? 0 : 1]),
                       premises, nullptr, {}, 0);
  if (matched.getConclusion() == conclusion)
    return matched;
  return WitnessAttr::get(context, WitnessKind::Saturate, conclusion, matched,
                          nullptr, {}, 0);
}

WitnessAttr WitnessFinder::convert(const Proof *proof) {
  if (WitnessAttr known = converted.lookup(proof))
    return known;
  SmallVector<WitnessAttr> premises;
  // In the IR, the sizes of another dialect's type belong to its constructor.
  unsigned numSizes = 0;
  if (solver::TermStore &terms = bridge.theory.terms;
      proof->rule == ProofRule::Map)
    numSizes = bridge
                   .getSource(terms.getHead(
                       terms.resolve(proof->conclusion.arguments.front())))
                   .numSizes;
  for (const Proof *premise : llvm::drop_begin(proof->premises, numSizes))
    premises.push_back(convert(premise));
  if (proof->rule == ProofRule::Promotion)
    return converted[proof] =
               promote(bridge.resizings[proof->index],
                       writer.write(proof->conclusion), premises);
  if (proof->rule == ProofRule::Axiom)
    return converted[proof] = convertAxiom(proof, premises);

  unsigned index = proof->index;
  StringAttr symbol;
  if (proof->rule == ProofRule::Assumption) {
    usedAssumptions.insert(index);
    index = llvm::find(usedAssumptions, index) - usedAssumptions.begin();
  } else if (proof->rule == ProofRule::Instance ||
             proof->rule == ProofRule::Overload) {
    symbol =
        SymbolTable::getSymbolName(bridge.instanceOps[std::exchange(index, 0)]);
  }
  return converted[proof] =
             WitnessAttr::get(bridge.context, getKind(proof->rule),
                              writer.write(proof->conclusion), premises, symbol,
                              writer.write(proof->typeArguments), index);
}

WitnessAttr WitnessFinder::prove(ConstraintAttr goal, Location location) {
  bool isClosed = prover.getAllFacts().empty();
  if (WitnessAttr known = isClosed ? closedGoals.lookup(goal) : nullptr)
    return known;
  solver::Constraint lifted = lifter->lift(goal);
  if (const Proof *proof = prover.prove(lifted))
    return isClosed ? closedGoals[goal] = convert(proof) : convert(proof);
  std::string text =
      solver::Printer(bridge.theory, solver::Limits::messageWidth, true)
          .print(lifted);
  if (prover.hasReachedLimit())
    emitError(location) << "the witness for '" << text
                        << "' is too large: the limit is a depth of "
                        << solver::Limits::witnessDepth;
  else
    emitError(location) << "found no witness for '" << text
                        << "' among the constraints in scope";
  return nullptr;
}

SmallVector<Attribute> WitnessFinder::proveSupers(InstanceOp instance) {
  SchemeType scheme = instance.getScheme();
  push(scheme.getConstraints());
  // Here a `param` names a constraint of the scheme, whether others are used or
  // not.
  usedAssumptions.insert_range(
      llvm::seq<unsigned>(scheme.getConstraints().size()));
  SmallVector<Attribute> witnesses;
  for (const solver::Constraint &super : solver::getSupers(
           bridge.theory,
           lifter->lift(cast<WitnessType>(scheme.getBody()).getConstraint())))
    witnesses.push_back(prove(writer.write(super), instance.getLoc()));
  pop();
  takeUsedAssumptions();
  return witnesses;
}
