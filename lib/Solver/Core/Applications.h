//===- Applications.h - Constructors applied in part ------------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_CORE_APPLICATIONS_H
#define SUBTYPE_SOLVER_CORE_APPLICATIONS_H

#include "lib/Solver/Core/Theory.h"

#include "llvm/ADT/STLExtras.h"

namespace subtype::solver {

/// How many last arguments two terms are compared by, if one of them or both
/// apply a constructor variable.
inline unsigned countSharedArguments(TermStore &terms, Term left, Term right) {
  size_t count = ~0U;
  for (Term term : {left, right})
    if (terms.isApplied(term))
      count = std::min(count, terms.getArguments(term).size());
  return count;
}

/// The constructor that gives `term` when applied to its last `count`
/// arguments.
inline Term dropArguments(TermStore &terms, Term term, unsigned count) {
  ArrayRef<Term> kept = terms.getArguments(term).drop_back(count);
  if (terms.isConstructed(term))
    return terms.makeConstructed(terms.getHead(term), kept);
  return terms.makeApplied(terms.getChildren(term).front(), kept);
}

/// The nearest head on `side` of `head` with `arity` arguments or more.
inline Head findHeadWithArity(Theory &theory, Head head, Side side,
                              unsigned arity) {
  Hierarchy &hierarchy = theory.hierarchy;
  SmallVector<Head> heads = hierarchy.getMembers(hierarchy.getCone(head, side));
  llvm::erase_if(heads, [&](Head candidate) {
    return theory.terms.getConstructor(candidate).getArity() < arity;
  });
  return hierarchy.getBest(hierarchy.getSet(heads), opposite(side));
}

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_CORE_APPLICATIONS_H
