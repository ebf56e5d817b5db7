//===- Passages.h - What coercions do to arguments --------------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_CORE_PASSAGES_H
#define SUBTYPE_SOLVER_CORE_PASSAGES_H

#include "lib/Solver/Core/Hierarchy.h"

namespace subtype::solver {

/// What happens to the arguments of a type that is coerced along some axioms,
/// upwards or downwards. Each axiom leads from a *near* head to a *far* one:
/// going up `Pet a <: Animal`, `Pet` is near and `Animal` is far.
struct Passage {
  /// Each parameter of the near type is an argument of the far type, and varies
  /// no more freely there. `Maybe a <: [a]` keeps them both ways. Upwards,
  /// `Pet a <: Animal` does not, and nor does `Ref a <: Source a`
  /// if `Ref` is invariant and `Source` is not.
  bool keepsArguments = true;
  /// They keep the arguments, and those of the near type are plain parameters,
  /// so coercing never makes a type less deep. `Matrix a <: [[a]]` does so
  /// upwards, and not downwards.
  bool keepsDepth = true;
  /// They reach every type with the far head. `String <: [String]` does not
  /// upwards, as no string is a `[Int]`.
  bool reachesAll = true;
  /// An argument mentions a type that leads back to the axiom's own family, as
  /// in `String <: [String]`, so following it can go on for ever.
  bool grows = false;

  /// Makes this describe the axioms of `other` as well.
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
