//===- Uses.cpp - Counting where variables occur --------------------------===//

#include "lib/Solver/Domains/Domain.h"
#include "lib/Solver/Engine/Graph.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;

void Graph::count(Term term, Variance polarity, int amount) {
  for (Side side : bothSides)
    if (includes(polarity, getPolarity(side)))
      countTowards(term, side, amount);
}

/// Counts references as a garbage collector does: a compound term passes on
/// only its first use and its last, so each shared part is visited once.
void Graph::countTowards(Term term, Side side, int amount) {
  term = terms.find(term);
  if (terms.getLevel(term) < level || terms.isRigid(term))
    return;
  if (terms.isVariable(term)) {
    VariableInfo &variable = edit(getVariable(term));
    if ((variable.uses[side] += amount) == 0)
      enqueue(variable);
    return;
  }
  uint32_t slot = terms.getSlot(term);
  if (slot >= compounds.size() || compounds[slot].term != term) {
    terms.getSlot(term) = slot = compounds.size();
    compounds.push_back({term, terms.resolve(term)});
    sawIrregularTerm |=
        !hierarchy.isUniform(terms.getHead(compounds.back().flat));
  }
  uint32_t before = compounds[slot].uses[side];
  // A term that came in behind a binding of an outer variable was never
  // counted, and on a cycle a negative count would not settle.
  if (before == 0 && amount < 0)
    return;
  uint32_t after = compounds[slot].uses[side] += amount;
  if (before != 0 && after != 0)
    return;
  int step = after == 0 ? -1 : 1;
  if (compounds[slot].flat != term)
    return countTowards(compounds[slot].flat, side, step);
  for (auto [index, child] : llvm::enumerate(terms.getChildren(term)))
    count(child,
          compose(getPolarity(side), terms.getChildVariance(term, index)),
          step);
}

void Graph::countUses(const Constraint &constraint) {
  if (constraint.isSubtype()) {
    for (Side side : bothSides)
      countBound(constraint.arguments[side], side);
    return;
  }
  Domain &domain = theory.domains.get(constraint);
  for (auto [index, argument] : llvm::enumerate(constraint.arguments))
    if (!domain.isSubject(index) || !isLocal(argument))
      count(argument, domain.getPolarity(theory, constraint, index), 1);
}
