//===- Passages.h - What coercions do to arguments --------------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_CORE_PASSAGES_H
#define SUBTYPE_SOLVER_CORE_PASSAGES_H

#include "lib/Solver/Core/Hierarchy.h"

namespace subtype::solver {

/// What some axioms have in common, when they are followed towards one side.
struct Passage {
  /// Each parameter of the type that is left is an argument of the type that is
  /// reached, and varies no more freely there. `Maybe a <: [a]` keeps them both
  /// ways. `Pet a <: Animal` does not upwards, and nor does `Ref a <: Source a`
  /// if `Ref` is invariant and `Source` is not.
  bool keepsArguments = true;
  /// Besides, they leave every type with the near head, so each argument of a
  /// type is still there on arrival.
  bool keepsDepth = true;
  /// They reach every type with the far head. `String <: [String]` does not
  /// upwards, as no string is a `[Int]`.
  bool reachesAll = true;
  /// An argument mentions a type that leads back to the axiom's own family, as
  /// in `String <: [String]`, so following it can go on for ever.
  bool grows = false;

  void add(Passage other) {
    keepsArguments &= other.keepsArguments;
    reachesAll &= other.reachesAll;
    keepsDepth &= other.keepsDepth;
    grows |= other.grows;
  }
};

/// Answers questions about the `Passage`s of a closed hierarchy, and remembers
/// the answers. They decide when a variable may take a head; see
/// docs/completeness.md.
class Passages {
public:
  Passages(TermStore &terms, Hierarchy &hierarchy);

  /// Of all axioms on the way from `head` towards `side` to any of `targets`.
  Passage get(Head head, Side side, HeadSet targets);
  /// Of all axioms on the way from `head` towards `side`.
  Passage get(Head head, Side side) {
    return get(head, side, hierarchy.getCone(head, side));
  }
  /// Some axiom between the two heads, which must be related, grows.
  bool growsBetween(Head first, Head second);
  /// Some axiom of the hierarchy grows.
  bool hasGrowingAxioms() const { return anyGrows; }

private:
  Passage describe(unsigned axiom, Side side);
  void findGrowingAxioms();

  TermStore &terms;
  Hierarchy &hierarchy;
  std::vector<bool> grows;
  bool anyGrows = false;
  std::array<DenseMap<std::pair<Head, HeadSet>, Passage>, 2> known;
};

/// How each variable occurs in `roots`, which occur as `polarity` says.
void addPolarities(TermStore &terms, ArrayRef<Term> roots, Variance polarity,
                   DenseMap<Term, Variance> &polarities);

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_CORE_PASSAGES_H
