//===- Hierarchy.h - The declared order on constructors ---------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_CORE_HIERARCHY_H
#define SUBTYPE_SOLVER_CORE_HIERARCHY_H

#include "lib/Solver/Core/Scheme.h"

#include <optional>

namespace subtype::solver {

/// One subtype relation that the program declares between two different heads,
/// such as `Int <: Float` or `Left a <: Either a b`.
struct Axiom {
  /// Its variables, and the constraints that it needs. There is no body.
  Scheme scheme;
  Term lower = Term::None, upper = Term::None;
  /// The side to read the variables from first, since it has all of them. For
  /// `data Either a b :> Left a` that is the upper one.
  Side declared = Lower;
  /// It runs code of the user's, so different paths may give different values.
  bool isWritten = false;
  /// A conversion along it need not commute with others.
  bool isPromotion = false;
};

/// Answers which constructors are subtypes of which, by following the axioms
/// (Dekker, section 1.2; Nordlander, section 6.1). It also stores the sets of
/// heads with which the solver tracks what each variable can still become.
///
/// Heads that axioms connect form a *family*. The order need not be a lattice,
/// and arities may differ within a family. Declare all axioms and call `close`;
/// a head that is added later is alone in its family.
///
/// Heads are numbered depth first, and a set is an interned list of ranges of
/// these numbers. With `Nat <: Int <: Float` the numbers are Float 0, Int 1 and
/// Nat 2, and everything above Int is the range [0, 2). In a hierarchy that is
/// nearly a forest, every set that arises has few ranges.
class Hierarchy {
public:
  explicit Hierarchy(TermStore &terms);

  /// Returns the number of the axiom, which counts from zero.
  unsigned addAxiom(Axiom axiom);
  const Axiom &getAxiom(unsigned index) const { return axioms[index]; }
  Head getEnd(unsigned axiom, Side side) const;
  /// The axioms that lead from `head` one step towards `side`.
  ArrayRef<unsigned> getSteps(Head head, Side side) const;

  /// Computes the order. If the axioms have a cycle, returns one, and the
  /// hierarchy must not be used.
  SmallVector<unsigned> close();

  bool isBelow(Head lower, Head upper);
  /// The axioms from `lower` up to `upper`: the fewest, and among those the
  /// earliest declared.
  ArrayRef<unsigned> getPath(Head lower, Head upper);

  /// Two shortest paths that run different written coercions.
  struct Tie {
    Head lower, upper;
    /// The last axiom of the path that wins, and of the one that loses.
    unsigned chosen, rejected;
  };
  SmallVector<Tie> findTies();

  /// No axiom mentions `head`.
  bool isAlone(Head head) const;
  /// All heads that axioms connect to `head`.
  HeadSet getFamily(Head head);
  /// All heads of its family have one arity, and all axioms pass the arguments
  /// on unchanged, so related types have the same shape.
  bool isUniform(Head head) const;
  /// Says that conversions within the constructor `head` need not commute.
  void markPromoted(Head head) { promoted.push_back(head); }
  /// A type with one of these heads may be, or hold, one whose conversions need
  /// not commute.
  bool mayBePromoted(HeadSet set);
  /// In each family that `set` touches, heads with a common supertype have a
  /// least one (their *join*), and likewise for subtypes (their *meet*). Two
  /// structs that both extend the same two others break this.
  bool hasJoinsAndMeets(HeadSet set);
  /// `head` is above, or below, all of its family.
  bool isExtremeOfFamily(Head head, Side side);

  HeadSet getSet(ArrayRef<Head> heads);
  /// `head` and all heads on its `side`. With `Nat <: Int <: Float`, the upper
  /// cone of `Int` is `Int` and `Float`.
  HeadSet getCone(Head head, Side side);
  /// The union of the cones of the members.
  HeadSet getCone(HeadSet set, Side side);
  HeadSet intersect(HeadSet left, HeadSet right);
  bool contains(HeadSet set, Head head);

  // These three must not be asked about `HeadSet::All`.
  SmallVector<Head> getMembers(HeadSet set) const;
  /// The minimal or maximal members, in order of declaration.
  ArrayRef<Head> getExtremes(HeadSet set, Side side);
  /// The tightest heads that are on `side` of every member. Empty unless they
  /// and all members have exactly `arity` arguments, since otherwise the order
  /// of heads says nothing about the order of types.
  SmallVector<Head, 1> getCommonBounds(HeadSet set, Side side, unsigned arity);

  /// The least or greatest member, or none.
  Head getBest(HeadSet set, Side side);
  /// The member of a set of one, or none.
  Head getOnly(HeadSet set) const;

private:
  /// Sorted boundaries: each pair is a half-open range of positions.
  using Ranges = ArrayRef<uint32_t>;
  static constexpr uint32_t noPosition = ~0U;

  struct HeadInfo {
    std::array<SmallVector<unsigned, 1>, 2> steps;
    std::array<HeadSet, 2> cones = {HeadSet::Empty, HeadSet::Empty};
    uint32_t position = noPosition;
    /// The positions just past its subtree in the numbering, and just past its
    /// first child, that one's first child, and so on.
    uint32_t subtreeEnd = 0, chainEnd = 0;
    /// Zero for a head that is alone.
    uint32_t family = 0;
  };
  struct Family {
    SmallVector<Head> members;
    HeadSet set = HeadSet::Empty;
    bool isUniform = true;
    std::optional<bool> hasJoins;
  };
  struct SetInfo {
    Ranges ranges;
    std::optional<bool> mayBePromoted = std::nullopt;
    std::array<std::optional<HeadSet>, 2> cones = {};
    std::array<std::optional<ArrayRef<Head>>, 2> extremes = {};
  };

  /// Places a head that was added after `close`.
  HeadInfo &getInfo(Head head);
  SmallVector<Head> sortUpwards();
  SmallVector<unsigned> findCycle(ArrayRef<Head> sorted) const;
  void assignPositions(ArrayRef<Head> sorted);
  void findFamilies();
  bool hasJoins(Family &family);
  HeadSet intern(Ranges ranges);
  HeadSet unite(SmallVectorImpl<std::pair<uint32_t, uint32_t>> &ranges);
  void appendRanges(HeadSet set,
                    SmallVectorImpl<std::pair<uint32_t, uint32_t>> &ranges);

  TermStore &terms;
  std::vector<Axiom> axioms;
  std::vector<HeadInfo> heads;
  std::vector<Head> headAt;
  std::vector<Family> families = {Family{}};
  std::optional<bool> allHaveJoins;
  SmallVector<Head> promoted;

  llvm::BumpPtrAllocator allocator;
  std::vector<SetInfo> sets;
  DenseMap<Ranges, HeadSet> setIds;
  DenseMap<std::pair<HeadSet, HeadSet>, HeadSet> intersections;
  DenseMap<std::pair<Head, Head>, ArrayRef<unsigned>> paths;
};

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_CORE_HIERARCHY_H
