//===- Dictionaries.cpp - Proofs from instances ---------------------------===//

#include "lib/Solver/Domains/Instances.h"

#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;

void subtype::solver::fillOpenArguments(Prover &prover, Fitter &fitter,
                                        const Fitter::Opened &opened) {
  TermStore &terms = prover.terms;
  for (Term argument : opened.typeArguments) {
    if (!fitter.isOpen(argument))
      continue;
    Term hole = terms.find(argument);
    SmallVector<Constraint, 2> needs;
    for (const Constraint &needed : opened.context)
      if (needed.arguments.size() == 1 &&
          terms.find(needed.arguments.front()) == hole)
        needs.push_back(needed);
    auto meetsNeeds = [&](Term type) {
      return llvm::all_of(needs, [&](Constraint needed) {
        needed.arguments.front() = type;
        return prover.prove(needed);
      });
    };
    if (needs.empty() || meetsNeeds(terms.makeDefault(terms.getRank(hole))))
      continue;
    for (const Instance &instance :
         prover.theory.getRelation(needs.front().name).instances)
      if (Term type = instance.arguments.front();
          instance.scheme.variables.empty() && meetsNeeds(type)) {
        terms.bind(hole, type);
        break;
      }
  }
  fitter.fillRest();
}

void InstanceDomain::derive(Prover &prover, const Proof *fact) {
  for (auto [index, super] :
       llvm::enumerate(getSupers(prover.theory, fact->conclusion)))
    prover.addFact(
        prover.make({ProofRule::Super, super, {fact}, {}, unsigned(index)}));
}

/// Gives a transported dictionary the superclasses of its new type, if any of
/// them is not the transported one.
static const Proof *addOwnSupers(Prover &prover, const Proof *transported,
                                 const Constraint &general) {
  Proof proof = *transported;
  SmallVector<Constraint, 2> own = getSupers(prover.theory, proof.conclusion);
  if (own.empty() || !prover.proveAll(own, proof.premises))
    return transported;
  bool isInherited =
      llvm::equal(ArrayRef(proof.premises).take_back(own.size()),
                  getSupers(prover.theory, general),
                  [&](const Proof *found, const Constraint &inherited) {
                    return found->conclusion.isSubtype() ||
                           (found->rule == ProofRule::Transport &&
                            found->premises.size() == 2 &&
                            isSamePredicate(prover.terms,
                                            found->premises.front()->conclusion,
                                            inherited));
                  });
  return isInherited ? transported : prover.make(proof);
}

/// Turns `proof`, which is about supertypes of the arguments, into one of
/// `goal`.
static const Proof *transport(Prover &prover, const Proof *proof,
                              const Constraint &goal) {
  const Relation &relation = prover.theory.getRelation(goal.name);
  const Proof *general = proof;
  for (auto [index, actual] : llvm::enumerate(goal.arguments)) {
    Term proved = proof->conclusion.arguments[index];
    if (prover.terms.areEqual(actual, proved))
      continue;
    const Proof *coercion =
        relation.serves(index) ? prover.proveSubtype(actual, proved) : nullptr;
    if (!coercion)
      return nullptr;
    Constraint conclusion = proof->conclusion;
    conclusion.arguments[index] = actual;
    proof = prover.make({ProofRule::Transport,
                         conclusion,
                         {proof, coercion},
                         {},
                         unsigned(index)});
  }
  return proof == general ? proof
                          : addOwnSupers(prover, proof, general->conclusion);
}

static const Proof *proveByInstance(Prover &prover, const Instance &instance,
                                    const Constraint &goal) {
  Fitter fitter = prover.getFitter();
  Fitter::Opened opened = openInstance(prover.theory, fitter, instance, goal);
  fillOpenArguments(prover, fitter, opened);
  Proof proof = {ProofRule::Instance,
                 {goal.kind, goal.name, opened.parts},
                 {},
                 SmallVector<Term, 0>(ArrayRef(opened.typeArguments)),
                 instance.tag};
  if (!prover.proveAll(opened.context, proof.premises))
    return nullptr;
  return transport(prover, prover.make(proof), goal);
}

const Proof *InstanceDomain::prove(Prover &prover, const Constraint &goal) {
  TermStore &terms = prover.terms;
  if (const Instance *instance = selectInstance(prover.theory, goal).instance)
    if (const Proof *proof = proveByInstance(prover, *instance, goal))
      return proof;
  for (const Proof *fact : prover.getFacts(goal))
    if (const Proof *result = transport(prover, fact, goal))
      return result;

  const Relation &relation = prover.theory.getRelation(goal.name);
  if (relation.fallback && terms.isLeaf(goal.arguments.front()))
    return proveByInstance(prover, *relation.fallback, goal);

  // A variable may use the instance of its upper bound.
  for (auto [index, argument] : llvm::enumerate(goal.arguments)) {
    if (!terms.isLeaf(argument) || !relation.serves(index))
      continue;
    SmallVector<Term> bounds;
    for (auto [bound, path] : prover.getBounds(argument, Upper))
      if (terms.isConstructed(bound))
        bounds.push_back(bound);
    for (Term bound : bounds) {
      if (llvm::any_of(bounds, [&](Term other) {
            return terms.getHead(other) != terms.getHead(bound) &&
                   prover.theory.hierarchy.isBelow(terms.getHead(other),
                                                   terms.getHead(bound));
          }))
        continue;
      Constraint wider = goal;
      wider.arguments[index] = bound;
      if (const Proof *proof = prover.prove(wider))
        return transport(prover, proof, goal);
    }
  }
  return nullptr;
}
