//===- Conflict.h - Why constraints have no solution ------------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_EXPLAIN_CONFLICT_H
#define SUBTYPE_SOLVER_EXPLAIN_CONFLICT_H

#include "lib/Solver/Core/Scheme.h"

namespace subtype::solver {

/// Why a scope could not be solved: what the client needs to word an error.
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
    /// `predicate` holds only if it is assumed to.
    Circular,
    /// `predicate` and `other` exclude each other.
    Contradiction,
    /// No one of `candidates` is best, and the choice matters: to `predicate`
    /// unless that is a subtype constraint.
    Ambiguous,
    /// The least type here differs among the instances of a signature, which
    /// has no variable for it. `first` would serve them all.
    Unnamed,
    /// A domain has put it in words: `message` and `notes`.
    Worded,

    // The rest are `Limits` that were reached: a solution may exist.

    /// Each head that is chosen leaves another to choose: for `predicate`
    /// unless that is a subtype constraint.
    Endless,
    /// Too many combinations of heads have been tried in vain.
    Undecided,
    /// Solving takes too many terms or steps.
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

  std::string message = {};
  /// Each is about the place where the value of its flow is made.
  SmallVector<std::pair<Origin, std::string>, 0> notes = {};
  /// The last note is about the value at the far end of its flow instead.
  bool notesBothEnds = false;

  static Conflict getWorded(Origin origin, std::string message) {
    Conflict conflict = {Worded, origin};
    conflict.message = std::move(message);
    return conflict;
  }

  bool isLimit() const { return kind >= Endless; }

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

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_EXPLAIN_CONFLICT_H
