//===- Search.h - Solving what no scheme mentions ---------------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_RULES_SEARCH_H
#define SUBTYPE_SOLVER_RULES_SEARCH_H

#include "lib/Solver/Engine/Graph.h"

#include "llvm/ADT/STLExtras.h"

namespace subtype::solver {

/// Sorts `items` by `getKey`, and keeps the order of those with equal keys.
template <typename Item, typename GetKey>
void sortByKey(SmallVectorImpl<Item> &items, GetKey getKey) {
  SmallVector<std::tuple<decltype(getKey(items.front())), size_t, Item>> keyed;
  for (const Item &item : items)
    keyed.emplace_back(getKey(item), keyed.size(), item);
  llvm::sort(keyed);
  for (auto [item, entry] : llvm::zip_equal(items, keyed))
    item = std::get<2>(entry);
}

/// One way to go on where the constraints leave several.
struct Option {
  /// What it adds: usually that the variable equals some type.
  Constraint constraint;
  /// It brings new variables that may need the same choice again.
  bool deepens = false;
  /// The head that it gives to the variable of the choice, if any.
  Head head = Head::None;
};

/// A point where the search has to try several options.
struct Choice {
  /// The best first.
  SmallVector<Option, 0> options;
  /// The constraint that the options are ways to meet, if any.
  std::optional<Constraint> deferred;
  /// The variable that is to be solved, if any, and the predicates on it.
  Term variable = Term::None;
  SmallVector<Constraint, 0> predicates;
  /// The side on which its best type lies.
  Side side = Lower;
  /// The flow of a value into it, if there is one.
  std::optional<Origin> source;
  /// The type itself decides what an op computes, so two that are equally good
  /// are an error even without predicates.
  bool needsBest = false;
};

/// How the search talks to the rule `satisfy`, which runs in its sandbox: the
/// search sets `mode`, and the rule hands back the choice that it stops at.
struct SearchState : Graph::State {
  void clear() override {
    mode = Outside;
    choice.reset();
    isStuck = false;
  }
  enum Mode : uint8_t {
    Outside,
    /// Take the best option of each choice.
    Greedy,
    /// Stop at the first choice, and leave it in `choice`.
    Stepwise
  };
  Mode mode = Outside;
  /// A search has left constraints that no domain could solve.
  bool isStuck = false;
  std::optional<Choice> choice;
};

/// Binds every variable of this scope in `constraints`, which must not be in
/// `graph`, to its least solution, or reports why there is none.
///
/// It first takes the best head for each variable in turn, which nearly always
/// works. If that runs into a conflict, it goes back and tries the other heads,
/// since a supertype may have dropped the argument that the conflict is about.
void solveHidden(Graph &graph, ArrayRef<Constraint> constraints);

// Choices.cpp

/// All the types that `variable` could be given, starting from `side`.
Choice listOptions(Graph &graph, Graph::Variable &variable, Side side,
                   bool isNearRigid);
/// The ways to meet a constraint that `Graph::defer` has kept.
Choice listOptions(Graph &graph, const Constraint &deferred);
/// Binds `variable` to the first of those types, if it has any.
bool settleNearRigid(Graph &graph, Graph::Variable &variable, Side side);
/// Returns a conflict if it decides what runs which of `candidates` is chosen.
std::optional<Conflict> findAmbiguity(Theory &theory, const Choice &choice,
                                      ArrayRef<Head> candidates);

// RigidChoice.cpp

/// The types that the signature being checked lets `variable` have, starting
/// from `side`.
SmallVector<Term> listRigidCandidates(Graph &graph, Graph::Variable &variable,
                                      Side side);

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_RULES_SEARCH_H
