//===- Satisfaction.cpp - Least solutions ---------------------------------===//
//
// Dekker's SATISFY (section 3.4), extended to orders that are no lattices and
// to predicates.
//
//===----------------------------------------------------------------------===//

#include "lib/Solver/Domains/Domain.h"
#include "lib/Solver/Engine/Components.h"
#include "lib/Solver/Engine/Rewrites.h"
#include "lib/Solver/Rules/Order.h"
#include "lib/Solver/Rules/Search.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace subtype::solver;
using Variable = Graph::Variable;

/// Those of `variables` that no variable for which `isUnsettled` holds is
/// below.
template <typename Test>
static SmallVector<Variable *>
findSettled(Graph &graph, ArrayRef<Variable *> variables, Test isUnsettled) {
  llvm::SetVector<Variable *> unsettled;
  for (Variable *variable : variables)
    if (isUnsettled(*variable))
      unsettled.insert(variable);
  for (unsigned next = 0; next < unsettled.size(); ++next)
    for (Graph::EdgeId id : graph.getEdges(*unsettled[next], Upper))
      if (Term bound = graph.getEdge(id).ends[Upper]; graph.isLocal(bound))
        unsettled.insert(&graph.getVariable(bound));
  return llvm::filter_to_vector(variables, [&](Variable *variable) {
    return !unsettled.contains(variable);
  });
}

/// Which variables to settle now. One that occurs inside another constraint may
/// yet get bounds or predicates from it, so it waits, with all above it.
static SmallVector<Variable *>
chooseRound(Graph &graph, ArrayRef<Variable *> hidden, Components &components) {
  auto hasPredicates = [&](Variable *variable) {
    return !graph.getPredicates(*variable).empty();
  };
  auto isBlank = [&](Variable *variable) {
    return variable->heads == HeadSet::All && !hasPredicates(variable) &&
           variable->numBounds == variable->numOpenBounds &&
           !components.touchesRigid(components.getComponent(variable->term));
  };
  auto isUsed = [](Variable &variable) { return !variable.isInternal(); };
  auto mayRise = [](Variable &variable) { return variable.uses[Upper] != 0; };
  for (SmallVector<Variable *> round :
       {findSettled(graph, hidden, isUsed), findSettled(graph, hidden, mayRise),
        SmallVector<Variable *>(hidden)}) {
    llvm::erase_if(round, isBlank);
    if (!round.empty())
      return round;
  }
  return SmallVector<Variable *>(hidden);
}

/// Marks the components that have a variable of the scheme's type.
static SmallVector<bool> findVisible(Graph &graph, Components &components) {
  SmallVector<bool> isVisible(components.getNumIds());
  graph.terms.walk(graph.getTypes(), graph.getLevel(), [&](Term term) {
    if (graph.terms.isVariable(term))
      isVisible[components.getComponent(term)] = true;
  });
  return isVisible;
}

/// The flexible variables in `constraints`, with or without edges of their own.
static SmallVector<Variable *> getMentioned(Graph &graph,
                                            ArrayRef<Constraint> constraints) {
  SmallVector<Term> roots;
  for (const Constraint &constraint : constraints)
    roots.append(constraint.arguments);
  SmallVector<Variable *> mentioned;
  graph.terms.walk(roots, graph.getLevel(), [&](Term term) {
    if (graph.terms.isVariable(term))
      mentioned.push_back(&graph.getVariable(term));
  });
  return mentioned;
}

static void handOver(Graph &graph, ArrayRef<Variable *> variables, Rule rule) {
  graph.apply(rule, [&] {
    for (Variable *variable : variables)
      graph.demote(variable->term, graph.getLevel() - 1, Origin::None);
  });
  graph.drain();
}

/// Gives a recursive variable that the scheme's type lacks the type that every
/// instance would give it. Returns false if there is none.
static bool tieKnot(Graph &graph) {
  // Where an axiom may end the cycle, instances would not agree on that type.
  if (!graph.options.recursiveTypes || graph.hasIrregularTerms())
    return false;
  llvm::SmallDenseSet<Term, 16> visible;
  graph.terms.walk(graph.getTypes(), graph.getLevel(),
                   [&](Term term) { visible.insert(term); });
  for (Variable *variable : graph.getConstrainedVariables()) {
    if (!variable->isRecursive || visible.contains(variable->term) ||
        graph.isChecking() || !graph.apply(Rule::Satisfy, [&] {
          return equateWithBound(graph, *variable);
        }))
      continue;
    graph.drain();
    return true;
  }
  return false;
}

bool subtype::solver::isDecidedByUse(Graph &graph, Variable &variable) {
  return llvm::any_of(
      graph.getPredicates(variable), [&](Graph::PredicateId id) {
        const Constraint &predicate = graph.getPredicate(id);
        return graph.theory.domains.get(predicate).isDecidedByUse(
            graph.theory, predicate,
            llvm::find(predicate.arguments, variable.term) -
                predicate.arguments.begin());
      });
}

/// Orders `round` by what must not wait, and returns those of it that take the
/// type of their use. Variables that select code go first, so that no other
/// choice raises them.
static llvm::SmallDenseSet<Variable *>
orderRound(Graph &graph, SmallVector<Variable *> &round,
           ArrayRef<Variable *> hidden) {
  llvm::SmallDenseSet<Variable *> byUse, isEmpty;
  if (llvm::any_of(round, [&](Variable *variable) {
        return isDecidedByUse(graph, *variable);
      }))
    isEmpty.insert_range(findSettled(graph, hidden, [&](Variable &variable) {
      return !getPredicateBounds(graph, variable, Lower).empty() ||
             llvm::any_of(
                 graph.getEdges(variable, Lower), [&](Graph::EdgeId id) {
                   return !graph.isLocal(graph.getEdge(id).ends[Lower]);
                 });
    }));
  for (Variable *variable : round)
    if (isEmpty.contains(variable) && isDecidedByUse(graph, *variable))
      byUse.insert(variable);
  auto getTurn = [&](Variable *variable) {
    if (byUse.contains(variable))
      return 1;
    return graph.getPredicates(*variable).empty() || isEmpty.contains(variable)
               ? 2
               : 0;
  };
  sortByKey(round, getTurn);
  return byUse;
}

static bool isConnectedToType(Graph &graph, Variable &variable) {
  return llvm::any_of(getNeighbourhood(graph, variable), [](Variable *other) {
    return other->numBounds != other->numOpenBounds;
  });
}

/// Settles some of `ready`, or stops at a choice. It runs in a search's
/// sandbox.
static void settleRound(Graph &graph, ArrayRef<Variable *> ready,
                        ArrayRef<Variable *> hidden, Components &components) {
  auto &state = graph.getState<SearchState>();
  bool isStepwise = state.mode == SearchState::Stepwise;
  if (!graph.getDeferred().empty()) {
    Choice choice = listOptions(graph, graph.getDeferred().front());
    graph.dropDeferred();
    if (isStepwise) {
      state.choice = std::move(choice);
      return;
    }
    graph.apply(Rule::Satisfy,
                [&] { graph.post(choice.options.front().constraint); });
    return graph.drain();
  }
  auto isNearRigid = [&](Variable *variable) {
    return components.touchesRigid(components.getComponent(variable->term));
  };
  SmallVector<Variable *> round = chooseRound(graph, ready, components);
  llvm::SmallDenseSet<Variable *> byUse = orderRound(graph, round, hidden);
  // A descent without end may branch, so it is followed alone.
  if (auto *deepest = llvm::max_element(round,
                                        [](Variable *left, Variable *right) {
                                          return left->depth < right->depth;
                                        });
      deepest != round.end() && (*deepest)->depth != 0)
    round = {*deepest};
  bool isLastResort = llvm::any_of(
      round, [](Variable *variable) { return variable->uses[Upper] != 0; });
  for (Variable *variable : round)
    if (size_t mark = graph.getTrailMark();
        !isNearRigid(variable) &&
        graph.narrow(*variable, getAdmissibleHeads(graph, *variable)))
      graph.undoNarrowing(mark);

  uint64_t before = graph.getNumChanges();
  for (Variable *variable : round) {
    if (variable->isBound || graph.hasFailed())
      continue;
    // A variable that is connected to no type has no use to take the type of.
    Side side =
        byUse.contains(variable) &&
                (isNearRigid(variable) || isConnectedToType(graph, *variable))
            ? Upper
            : Lower;
    if (isStepwise) {
      // The rules may now rule out some options.
      bool hasChanged = graph.getNumChanges() != before;
      Choice choice =
          listOptions(graph, *variable, side, isNearRigid(variable));
      if (choice.options.size() != 1 || variable->isRecursive) {
        if (!hasChanged)
          state.choice = std::move(choice);
        return;
      }
    }
    graph.apply(Rule::Satisfy, [&] {
      if (!isNearRigid(variable) || !settleNearRigid(graph, *variable, side))
        settle(graph, *variable, side);
    });
    graph.drain();
    if (isLastResort)
      break;
  }
}

void subtype::solver::satisfy(Graph &graph) {
  if (!graph.isEnabled(Rule::Satisfy) || tieKnot(graph))
    return;
  SmallVector<Constraint, 0> constraints = graph.getConstraints();
  Components components(graph.terms, graph.getLevel(), constraints);
  SmallVector<bool> isVisible = findVisible(graph, components);
  SmallVector<Variable *> hidden, dependent;
  for (Variable *variable : getMentioned(graph, constraints)) {
    Components::Id id = components.getComponent(variable->term);
    if (!isVisible[id])
      (components.touchesOuter(id) && !components.touchesRigid(id) ? dependent
                                                                   : hidden)
          .push_back(variable);
  }
  // Every instance would find the same solution for these, once it is known
  // what the outer variables are.
  if (!dependent.empty())
    return handOver(graph, dependent, Rule::Satisfy);

  if (hidden.empty() || graph.getState<SearchState>().isStuck)
    return;
  uint64_t before = graph.getNumChanges();
  for (const std::unique_ptr<Domain> &domain : graph.theory.domains.getAll()) {
    domain->settle(graph, hidden);
    graph.drain();
    if (graph.getNumChanges() != before || graph.hasFailed())
      return;
  }

  Readiness readiness = sortByReadiness(graph, hidden);
  if (readiness.ready.empty()) {
    for (const std::unique_ptr<Domain> &domain :
         graph.theory.domains.getAll()) {
      domain->force(graph, hidden);
      graph.drain();
      if (graph.getNumChanges() != before || graph.hasFailed())
        return;
    }
    return settleByUse(graph, readiness.sourceless);
  }
  // From here on there are choices, which may have to be taken back.
  if (graph.getState<SearchState>().mode == SearchState::Outside) {
    auto isHidden = [&](unsigned index) {
      Components::Id id = components.getComponentOfConstraint(index);
      return id != Components::none && !isVisible[id];
    };
    graph.apply(Rule::Satisfy, [&] {
      SmallVector<Constraint, 0> taken;
      for (auto [index, constraint] : llvm::enumerate(constraints))
        if (isHidden(index))
          taken.push_back(constraint);
      graph.takeOut(isHidden, hidden);
      solveHidden(graph, taken);
    });
    return graph.drain();
  }

  // The least type of a literal still bounds its use.
  for (Variable *variable : readiness.sourceless)
    if (size_t mark = graph.getTrailMark();
        graph.narrow(*variable, getAdmissibleHeads(graph, *variable)))
      graph.undoNarrowing(mark);
  settleRound(graph, readiness.ready, hidden, components);
}

void subtype::solver::share(Graph &graph) {
  if (!graph.isEnabled(Rule::Share) || graph.getBinding() != Binding::Computed)
    return;
  SmallVector<Constraint, 0> constraints = graph.getConstraints();
  Components components(graph.terms, graph.getLevel(), constraints);
  SmallVector<Variable *> variables = getMentioned(graph, constraints);
  // One solution serves all uses if it can be the least: nothing wants it
  // large, and its lower bounds have a join.
  SmallVector<bool> staysGeneral(components.getNumIds());
  for (Variable *variable : variables) {
    bool isOpenBelow = variable->numBounds[Lower] == 0 &&
                       getPredicateBounds(graph, *variable, Lower).empty();
    if (variable->uses[Upper] != 0 || isOpenBelow ||
        (variable->numBounds[Lower] > 1 &&
         !graph.hierarchy.hasJoinsAndMeets(
             getAdmissibleHeads(graph, *variable))))
      staysGeneral[components.getComponent(variable->term)] = true;
  }
  llvm::erase_if(variables, [&](Variable *variable) {
    return staysGeneral[components.getComponent(variable->term)];
  });
  if (!variables.empty())
    handOver(graph, variables, Rule::Share);
}
