//===- Conflict.h - Why constraints have no solution ------------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_EXPLAIN_CONFLICT_H
#define SUBTYPE_SOLVER_EXPLAIN_CONFLICT_H

#include "lib/Solver/Core/Scheme.h"

namespace subtype::solver {

struct Conflict {
  enum Kind : uint8_t {
    /// `first` does not coerce to `second`.
    Mismatch,
    /// `first` and `second` must be equal.
    Unequal,
    /// `first` and `second` need a common supertype, or subtype.
    NoSupertype,
    NoSubtype,
    /// No type lies between `bounds`, although each pair of them is in order.
    NothingBetween,
    /// `first` and `second` are linked by bounds that no types can meet.
    Unrelated,
    /// `first` would have to contain itself.
    Infinite,
    /// The rigid variable `first` would leave its signature's scope.
    Escape,
    /// `predicate` does not hold.
    Unsatisfied,
    /// `predicate` and `other` exclude each other.
    Contradiction,
    /// No one of `candidates` is best, and the choice matters: to `predicate`
    /// unless that is a subtype constraint.
    Ambiguous,
    /// Each head that is chosen leaves another to choose: for `predicate`
    /// unless that is a subtype constraint.
    Endless,
    /// Solving would take more than `Limits` allow.
    TooLarge
  };

  Kind kind = Mismatch;
  Origin origin = Origin::None;
  Term first = Term::None, second = Term::None;
  Constraint predicate = {}, other = {};
  SmallVector<Head, 2> candidates = {};
  /// By side.
  std::array<SmallVector<Term, 2>, 2> bounds = {};
  /// If two flows meet, the parts of `origin` that lead to each type.
  Origin firstOrigin = Origin::None, secondOrigin = Origin::None;

  /// The types that a message names.
  SmallVector<Term> getTerms() const {
    SmallVector<Term> named(predicate.arguments.begin(),
                            predicate.arguments.end());
    for (Term term : {first, second})
      if (term != Term::None)
        named.push_back(term);
    for (Side side : bothSides)
      named.append(bounds[side]);
    return named;
  }
};

struct Limits {
  /// The number of distinct parts with variables in one scheme.
  static constexpr unsigned schemeSize = 100000;
  /// The number of terms that one scope may create, and of steps that it may
  /// take, beyond a fixed multiple of its constraints.
  static constexpr unsigned scopeSize = 1000000;
  /// The size, as a tree, of a bound whose shape a variable takes even though
  /// that makes a variable of each part.
  static constexpr unsigned shapeSize = 2000;
  /// The nesting of heads that the solver chooses, where no bound has them.
  static constexpr unsigned choiceDepth = 100;
  /// The rounds of transitive closure in one scope.
  static constexpr unsigned closureRounds = 1000;
  /// The nesting of one witness.
  static constexpr unsigned witnessDepth = 50000;
};

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_EXPLAIN_CONFLICT_H
