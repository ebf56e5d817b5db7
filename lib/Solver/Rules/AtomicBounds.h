//===- AtomicBounds.h - The constants that bound each variable --*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_RULES_ATOMICBOUNDS_H
#define SUBTYPE_SOLVER_RULES_ATOMICBOUNDS_H

#include "lib/Solver/Core/Scheme.h"

namespace subtype::solver {

/// Reads off the least and the greatest solution of subtype constraints between
/// variables and constants, without changing them. A client can thus find every
/// conflict, where solving would stop at one or merge those that look alike.
///
/// With `tainted <: a`, `a <: b` and `b <: untainted`, both variables have the
/// lower bound `tainted` and the upper bound `untainted`.
class AtomicBounds {
public:
  /// The constraints must stay in place, and their variables unbound.
  AtomicBounds(TermStore &terms, ArrayRef<Constraint> constraints)
      : terms(terms), constraints(constraints) {}

  /// Whether a chain of constraints puts `constant` on `side` of `variable`.
  bool hasBound(Term variable, Side side, Term constant);
  /// The origin of a shortest such chain, which must exist.
  Origin getOrigin(Term variable, Side side, Term constant);

private:
  static constexpr uint32_t none = ~0U;

  /// For each term, the last constraint of the chain from `constant`.
  ArrayRef<uint32_t> search(Term constant, Side side);

  TermStore &terms;
  ArrayRef<Constraint> constraints;
  std::map<std::pair<Term, Side>, std::vector<uint32_t>> searches;
};

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_RULES_ATOMICBOUNDS_H
