//===- Search.cpp - Solving what no scheme mentions -----------------------===//

#include "lib/Solver/Rules/Search.h"

#include "lib/Solver/Engine/Components.h"
#include "lib/Solver/Engine/Rewrites.h"
#include "lib/Solver/Engine/Sandbox.h"
#include "lib/Solver/Proof/Prover.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/DebugLog.h"

#define DEBUG_TYPE "subtype-solver"

using namespace subtype::solver;

namespace {
using Constraints = SmallVector<Constraint, 0>;

/// A depth-first search with propagation: after each option all rules run, and
/// parts that no longer share a variable are searched one after the other.
class Search {
public:
  explicit Search(Graph &graph) : graph(graph), terms(graph.terms) {}
  void run(ArrayRef<Constraint> constraints);

private:
  /// Solves in the sandbox for as long as `mode` allows.
  Graph &propagate(ArrayRef<Constraint> constraints, const Option *option,
                   SearchState::Mode mode, bool reports = false);
  /// Calls `solve`, and undoes what it did unless it succeeds and `keeps`.
  bool attempt(llvm::function_ref<bool()> solve, bool keeps = true);
  bool solveGreedily(ArrayRef<Constraint> constraints);
  /// Solves one component, or reports why not.
  void solveCompletely(ArrayRef<Constraint> constraints);
  /// `depth` is how many more options may deepen.
  bool explore(ArrayRef<Constraint> constraints, const Option *option,
               unsigned depth);
  bool choose(ArrayRef<Constraint> constraints, const Choice &choice,
              unsigned depth);
  bool tryOption(ArrayRef<Constraint> constraints, const Option &option,
                 unsigned depth, bool keeps);
  SmallVector<Constraints, 0> split(ArrayRef<Constraint> constraints);

  Graph &graph;
  TermStore &terms;
  /// What the sandbox has left to the graph, and to the enclosing scope.
  Constraints unsolved, postponed;
  /// It ends the search, whatever options remain.
  std::optional<Conflict> verdict;
  /// Some option was not tried to its end, for its depth or for another limit.
  bool wasTooDeep = false, hasReachedLimit = false;
  size_t numAttempts = 0, work = 0;
};
} // namespace

Graph &Search::propagate(ArrayRef<Constraint> constraints, const Option *option,
                         SearchState::Mode mode, bool reports) {
  Graph &sandbox =
      Sandbox::open(graph, {}, constraints.size(), {Rule::Satisfy}, reports);
  sandbox.getState<SearchState>().mode = mode;
  for (const Constraint &constraint : constraints) {
    sandbox.post(constraint);
    sandbox.drain();
  }
  if (option) {
    sandbox.post(option->constraint);
    sandbox.drain();
  }
  rewrite(sandbox);
  if (!sandbox.hasFailed())
    checkBindings(sandbox);
  llvm::append_range(postponed, sandbox.getPostponed());
  return sandbox;
}

bool Search::attempt(llvm::function_ref<bool()> solve, bool keeps) {
  TermStore::Checkpoint checkpoint = terms.makeCheckpoint();
  size_t numUnsolved = unsolved.size(), numPostponed = postponed.size();
  bool isSolved = solve();
  if (isSolved && keeps) {
    terms.commit(checkpoint);
    return true;
  }
  terms.rollBack(checkpoint);
  graph.prover.forgetProofs();
  unsolved.truncate(numUnsolved);
  postponed.truncate(numPostponed);
  return isSolved;
}

bool Search::solveGreedily(ArrayRef<Constraint> constraints) {
  return attempt([&] {
    Graph &sandbox = propagate(constraints, nullptr, SearchState::Greedy);
    unsolved.append(sandbox.getConstraints());
    hasReachedLimit =
        sandbox.hasFailed() && sandbox.getConflict().kind == Conflict::TooLarge;
    return !sandbox.hasFailed();
  });
}

SmallVector<Constraints, 0> Search::split(ArrayRef<Constraint> constraints) {
  Components components(terms, graph.getLevel(), constraints);
  llvm::MapVector<Components::Id, Constraints> parts;
  for (auto [index, constraint] : llvm::enumerate(constraints))
    parts[components.getComponentOfConstraint(index)].push_back(constraint);
  return llvm::to_vector<0>(llvm::make_second_range(parts));
}

bool Search::explore(ArrayRef<Constraint> constraints, const Option *option,
                     unsigned depth) {
  size_t numTerms = terms.size();
  if (++numAttempts > Limits::searchAttempts ||
      (work += constraints.size()) > Limits::searchWork) {
    verdict = {Conflict::Undecided,
               (option ? option->constraint : constraints.front()).origin};
    return false;
  }
  Graph &sandbox = propagate(constraints, option, SearchState::Stepwise);
  work += terms.size() - numTerms;
  if (sandbox.hasFailed()) {
    const Conflict &conflict = sandbox.getConflict();
    hasReachedLimit |= conflict.isLimit();
    if (conflict.kind == Conflict::Ambiguous)
      verdict = conflict;
    return false;
  }
  std::optional<Choice> choice =
      std::move(sandbox.getState<SearchState>().choice);
  Constraints rest = sandbox.getConstraints();
  if (!choice) {
    unsolved.append(rest);
    return true;
  }
  Constraints all = rest;
  if (choice->deferred)
    all.push_back(*choice->deferred);
  SmallVector<Constraints, 0> parts = split(all);
  if (parts.size() == 1)
    return choose(rest, *choice, depth);
  return llvm::all_of(parts, [&](const Constraints &part) {
    return explore(part, nullptr, depth);
  });
}

bool Search::tryOption(ArrayRef<Constraint> constraints, const Option &option,
                       unsigned depth, bool keeps) {
  if (option.deepens && depth == 0) {
    wasTooDeep = true;
    return false;
  }
  return !verdict &&
         attempt(
             [&] {
               return explore(constraints, &option, depth - option.deepens);
             },
             keeps);
}

bool Search::choose(ArrayRef<Constraint> constraints, const Choice &choice,
                    unsigned depth) {
  Hierarchy &hierarchy = graph.hierarchy;
  for (auto [index, option] : llvm::enumerate(choice.options)) {
    if (option.deepens && choice.predicates.size() > Limits::choicePredicates) {
      hasReachedLimit = true;
      continue;
    }
    // A later option that is no worse, and that runs other code, is a rival.
    SmallVector<const Option *> rivals;
    if (option.head != Head::None &&
        (choice.needsBest || !choice.predicates.empty()) &&
        !graph.options.acceptsAmbiguity)
      for (const Option &other : ArrayRef(choice.options).drop_front(index + 1))
        if (other.head != Head::None &&
            !hierarchy.contains(
                hierarchy.getCone(option.head, opposite(choice.side)),
                other.head) &&
            findAmbiguity(graph.theory, choice, {option.head, other.head}))
          rivals.push_back(&other);
    if (!tryOption(constraints, option, depth, /*keeps=*/rivals.empty())) {
      if (verdict)
        return false;
      continue;
    }
    if (rivals.empty())
      return true;

    SmallVector<Head> candidates = {option.head};
    for (const Option *rival : rivals)
      if (llvm::none_of(candidates,
                        [&](Head head) {
                          return hierarchy.contains(
                              hierarchy.getCone(head, opposite(choice.side)),
                              rival->head);
                        }) &&
          tryOption(constraints, *rival, depth, /*keeps=*/false))
        candidates.push_back(rival->head);
    if (candidates.size() > 1)
      verdict = findAmbiguity(graph.theory, choice, candidates);
    return tryOption(constraints, option, depth, /*keeps=*/true);
  }
  return false;
}

void Search::solveCompletely(ArrayRef<Constraint> constraints) {
  if (solveGreedily(constraints))
    return;
  LDBG() << "backtracking: " << constraints.size() << " constraints";
  numAttempts = work = 0;
  // Shallow solutions come first, so that an endless branch hides no other.
  wasTooDeep = !hasReachedLimit;
  for (unsigned depth = 0;
       wasTooDeep && !verdict && depth <= Limits::choiceDepth; ++depth) {
    wasTooDeep = false;
    if (attempt([&] { return explore(constraints, nullptr, depth); }))
      return;
  }
  if (verdict && verdict->kind == Conflict::Ambiguous)
    return graph.report(*verdict);

  // The conflict of the best options is the one that a reader expects. It is
  // the whole story only if every other option has failed too.
  if (verdict || wasTooDeep || hasReachedLimit) {
    Conflict limit = {wasTooDeep && !verdict ? Conflict::Endless
                                             : Conflict::Undecided};
    attempt([&] {
      const Conflict &first =
          propagate(constraints, nullptr, SearchState::Greedy).getConflict();
      limit.origin = first.origin;
      if (first.isLimit())
        limit = first;
      return false;
    });
    return graph.report(limit);
  }
  graph.fail(
      propagate(constraints, nullptr, SearchState::Greedy, /*reports=*/true)
          .getConflict());
}

void Search::run(ArrayRef<Constraint> constraints) {
  if (!solveGreedily(constraints))
    for (const Constraints &part : split(constraints))
      if (!graph.hasFailed())
        solveCompletely(part);
  graph.getState<SearchState>().isStuck =
      llvm::any_of(unsolved, [&](const Constraint &constraint) {
        return !graph.isClosed(constraint.arguments);
      });
  for (const Constraint &constraint : unsolved)
    graph.post(constraint);
  for (const Constraint &constraint : postponed)
    graph.postpone(constraint);
}

void subtype::solver::solveHidden(Graph &graph,
                                  ArrayRef<Constraint> constraints) {
  Search(graph).run(constraints);
}
