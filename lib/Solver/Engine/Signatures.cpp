//===- Signatures.cpp - Written and printed schemes -----------------------===//
//
// The hierarchy is closed, so `a <: Int` may imply `Nat <: a`. Generated code
// needs a witness for that all the same. Printing leaves such constraints out,
// and a signature gets back those that its body needs.
//
//===----------------------------------------------------------------------===//

#include "lib/Solver/Domains/Domain.h"
#include "lib/Solver/Engine/Rewrites.h"
#include "lib/Solver/Proof/Prover.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;

std::optional<DenseMap<Term, HeadSet>>
Solver::findHeads(const Scheme &scheme, ArrayRef<Constraint> constraints) {
  Scheme bounds = {scheme.variables, {}, terms.makeTuple({}), scheme.level};
  for (const Constraint &constraint : constraints)
    if (constraint.isSubtype())
      bounds.constraints.push_back(constraint);
  auto onConflict = std::exchange(options.onConflict, nullptr);
  auto onStep = std::exchange(options.onStep, nullptr);
  size_t numPending = pending.size();
  enterScope();
  SmallVector<Term> copies;
  instantiate(bounds, Origin::None, &copies);
  bool isSolved = solveScope({}, {Rule::Consistency}, Binding::Polymorphic);
  pending.resize(numPending);
  options.onConflict = std::move(onConflict);
  options.onStep = std::move(onStep);
  if (!isSolved)
    return std::nullopt;
  DenseMap<Term, HeadSet> heads;
  for (auto [variable, copy] : llvm::zip_equal(scheme.variables, copies))
    heads[variable] = graph->getVariable(copy).heads;
  return heads;
}

/// How a constructor that lacks `rank` arguments varies, whichever of `heads`
/// it has.
static Name getCommonVariances(Theory &theory, ArrayRef<Head> heads,
                               unsigned rank) {
  SmallVector<Variance> common(rank, Variance::Unused);
  for (Head head : heads)
    if (ArrayRef<Variance> own = theory.terms.getConstructor(head).variances;
        own.size() >= rank)
      for (auto [all, one] : llvm::zip_equal(common, own.take_back(rank)))
        all = all | one;
  return theory.terms.internVariances(common);
}

void Solver::inferKinds(const Scheme &scheme) {
  SmallVector<Term> applications;
  terms.walk(scheme.getRoots(), scheme.level, [&](Term term) {
    if (terms.isApplied(term))
      applications.push_back(term);
  });
  auto getHeadVariable = [&](Term application) {
    return terms.find(terms.getChildren(application).front());
  };
  for (Term application : applications)
    if (Term head = getHeadVariable(application); terms.isLeaf(head))
      terms.setRank(head,
                    std::max<size_t>(terms.getRank(head),
                                     terms.getArguments(application).size()));
  for (const Constraint &constraint : scheme.constraints) {
    if (constraint.isSubtype())
      continue;
    for (auto [index, argument] : llvm::enumerate(constraint.arguments))
      if (unsigned rank =
              theory.domains.get(constraint).getRank(theory, constraint, index);
          rank != 0 && terms.isLeaf(argument))
        terms.setRank(argument, rank);
  }
  if (applications.empty())
    return;

  DenseMap<Term, Name> variances;
  prover->push(scheme.constraints);
  for (const Proof *fact : prover->getAllFacts())
    if (const Constraint &known = fact->conclusion; !known.isSubtype())
      if (Name name = theory.domains.get(known).getVariances(known);
          name != Name::None)
        variances.try_emplace(known.arguments.front(), name);
  prover->pop();
  std::optional<DenseMap<Term, HeadSet>> heads;
  for (Term application : applications) {
    Term head = getHeadVariable(application);
    auto [entry, isNew] = variances.try_emplace(head, Name::None);
    if (isNew && (heads || (heads = findHeads(scheme, scheme.constraints))))
      if (HeadSet set = heads->lookup(head); set != HeadSet::All)
        entry->second = getCommonVariances(
            theory, theory.hierarchy.getMembers(set), terms.getRank(head));
    terms.setName(application, entry->second);
  }
}

/// The predicates that a type needs in order to be coerced.
static SmallVector<Constraint, 0> getStructuralNeeds(Theory &theory,
                                                     const Scheme &scheme) {
  SmallVector<Constraint, 0> needs;
  theory.terms.walk(scheme.getRoots(), scheme.level, [&](Term term) {
    if (Domain *owner = theory.domains.getOwner(theory.terms, term))
      owner->addNeeds(theory.terms, term, needs);
  });
  return needs;
}

bool Solver::complete(Scheme &signature, Origin origin) {
  assert(signature.level == getLevel() + 1);
  inferKinds(signature);
  if (llvm::any_of(signature.constraints,
                   std::mem_fn(&Constraint::isSubtype))) {
    SmallVector<Constraint, 0> predicates;
    enterScope();
    for (Constraint &constraint : signature.constraints) {
      constraint.origin = origin;
      if (constraint.isSubtype())
        require(constraint);
      else
        predicates.push_back(constraint);
    }
    auto onStep = std::exchange(options.onStep, nullptr);
    bool isSolved =
        solveScope(signature.body,
                   {Rule::Decompose, Rule::Axiom, Rule::Shape, Rule::Closure,
                    Rule::Consistency, Rule::Occurs, Rule::ConstructorVariable},
                   Binding::Polymorphic);
    options.onStep = std::move(onStep);
    if (!isSolved)
      return false;
    signature.constraints = std::move(predicates);
    signature.constraints.append(graph->getConstraints());
    signature.quantify(terms);
  }
  for (Term variable : signature.variables)
    terms.freeze(variable);
  for (Constraint &need : getStructuralNeeds(theory, signature)) {
    prover->push(signature.constraints);
    if (!prover->prove(need))
      signature.constraints.push_back(std::move(need));
    prover->pop();
  }
  // A use of the signature is the origin of whatever it demands.
  for (Constraint &constraint : signature.constraints)
    constraint.origin = Origin::None;
  return true;
}

SmallVector<Constraint, 0> Solver::findImpliedBounds(const Scheme &scheme) {
  SmallVector<Constraint, 0> implied;
  if (llvm::none_of(scheme.constraints, std::mem_fn(&Constraint::isSubtype)))
    return implied;
  auto heads = findHeads(scheme, scheme.constraints);
  prover->push(scheme.constraints);
  for (Term variable : scheme.variables) {
    HeadSet set = heads ? heads->lookup(variable) : HeadSet::All;
    if (set == HeadSet::All)
      continue;
    for (Side side : bothSides)
      for (Head head : theory.hierarchy.getCommonBounds(
               set, side, terms.getRank(variable))) {
        Constraint bound = Constraint::getSubtype(variable, variable);
        bound.arguments[side] = terms.makeConstructed(head);
        if (!prover->prove(bound))
          implied.push_back(std::move(bound));
      }
  }
  prover->pop();
  return implied;
}

Scheme Solver::omitImplied(const Scheme &scheme) {
  Scheme result = scheme;
  SmallVectorImpl<Constraint> &constraints = result.constraints;
  llvm::erase_if(constraints, [&](const Constraint &constraint) {
    return !constraint.isSubtype() &&
           theory.domains.get(constraint).isImplicit();
  });
  if (constraints.size() < 2 || constraints.size() > Limits::tidiedConstraints)
    return result;
  // Where either of two bounds implies the other, the upper one is kept, as it
  // reads as the usual bounded quantification.
  // Among variables, the bound stays on the one that is printed first.
  for (Side side : bothSides) {
    auto getKey = [&](const Constraint &constraint) {
      Term subject = Term::None;
      StringRef bound;
      if (constraint.isSubtype()) {
        subject = terms.resolve(constraint.arguments[opposite(side)]);
        bound = terms
                    .getConstructor(terms.getHead(
                        terms.resolve(constraint.arguments[side])))
                    .name;
      }
      return std::tuple(llvm::find(scheme.variables, subject), bound,
                        constraint.kind, constraint.name, constraint.arguments);
    };
    llvm::sort(constraints,
               [&](const Constraint &left, const Constraint &right) {
                 return getKey(left) < getKey(right);
               });
    for (size_t index = constraints.size(); index-- > 0;) {
      if (!constraints[index].isSubtype())
        continue;
      Term bound = terms.resolve(constraints[index].arguments[side]);
      Term variable =
          terms.resolve(constraints[index].arguments[opposite(side)]);
      if (!terms.isConstant(bound) || !terms.isLeaf(variable))
        continue;
      // That bound says that a value flows in, which decides the instance.
      if (side == Lower &&
          llvm::any_of(constraints, [&](const Constraint &other) {
            const Term *subject =
                llvm::find_if(other.arguments, [&](Term term) {
                  return terms.resolve(term) == variable;
                });
            return !other.isSubtype() && subject != other.arguments.end() &&
                   theory.domains.get(other).isDecidedByUse(
                       theory, other, subject - other.arguments.begin());
          }))
        continue;
      SmallVector<Constraint, 0> others(constraints.begin(), constraints.end());
      others.erase(others.begin() + index);
      auto heads = findHeads(scheme, others);
      HeadSet set = heads ? heads->lookup(variable) : HeadSet::All;
      Hierarchy &hierarchy = theory.hierarchy;
      if (set != HeadSet::All &&
          llvm::any_of(
              hierarchy.getCommonBounds(set, side, terms.getRank(bound)),
              [&](Head implied) {
                return hierarchy.contains(hierarchy.getCone(implied, side),
                                          terms.getHead(bound));
              }))
        constraints.erase(constraints.begin() + index);
    }
  }
  return result;
}
