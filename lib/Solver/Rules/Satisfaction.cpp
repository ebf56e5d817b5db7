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
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace subtype::solver;
using Variable = Graph::Variable;

/// Puts the items that pass `test` first, and otherwise keeps the order.
template <typename Item, typename Test>
static void moveToFront(SmallVector<Item> &items, Test test) {
  SmallVector<Item> first, rest;
  for (const Item &item : items)
    (test(item) ? first : rest).push_back(item);
  first.append(rest);
  items = std::move(first);
}

/// Reports an ambiguity if the choice among `candidates` decides what runs.
static bool isAmbiguous(Graph &graph, Variable &variable,
                        ArrayRef<Head> candidates, bool needsBest) {
  auto source = findDistantBound(graph, variable, Lower);
  Conflict conflict = {Conflict::Ambiguous,
                       source ? source->second : graph.getLastOrigin(),
                       variable.term};
  conflict.candidates.append(candidates.begin(), candidates.end());
  for (Graph::PredicateId id : graph.getPredicates(variable)) {
    const Constraint &predicate = graph.getPredicate(id);
    if (graph.theory.domains.get(predicate).dependsOnChoice(
            graph.theory, predicate, variable.term, candidates,
            source.has_value())) {
      conflict.predicate = predicate;
      conflict.origin =
          source ? graph.terms.origins.join(source->second, predicate.origin)
                 : predicate.origin;
      needsBest = true;
      break;
    }
  }
  needsBest |= source && mustStayLeast(graph, variable);
  if (!needsBest || graph.options.acceptsAmbiguity)
    return false;
  graph.report(conflict);
  return true;
}

/// Makes a variable of infinite shape equal to a bound. That loses solutions,
/// but expanding it would never end.
static bool equateWithBound(Graph &graph, Variable &variable) {
  for (Side side : bothSides)
    for (Graph::EdgeId id : graph.getEdges(variable, side))
      if (const Graph::Edge &edge = graph.getEdge(id);
          !graph.terms.getChildren(edge.ends[side]).empty() &&
          (variable.isRecursive || graph.terms.isApplied(edge.ends[side]))) {
        graph.bind(variable.term, edge.ends[side], edge.origin);
        return true;
      }
  return false;
}

/// Gives a recursive variable a finite type, if it admits a head without
/// arguments.
static bool leaveCycle(Graph &graph, Variable &variable) {
  if (!variable.isRecursive || graph.options.recursiveTypes ||
      variable.heads == HeadSet::All)
    return false;
  SmallVector<Head> heads =
      graph.hierarchy.getMembers(getAdmissibleHeads(graph, variable));
  llvm::erase_if(heads, [&](Head head) {
    return graph.terms.hasRepresentative(head) ||
           graph.terms.getConstructor(head).getArity() != 0;
  });
  size_t mark = graph.getTrailMark();
  if (!heads.empty() && !graph.narrow(variable, graph.hierarchy.getSet(heads)))
    return true;
  graph.undoNarrowing(mark);
  return false;
}

void subtype::solver::settle(Graph &graph, Variable &variable, Side side,
                             bool needsBest) {
  TermStore &terms = graph.terms;
  Hierarchy &hierarchy = graph.hierarchy;
  unsigned rank = terms.getRank(variable.term);
  if (!leaveCycle(graph, variable) && equateWithBound(graph, variable))
    return;
  // Taking a large bound as it is keeps its parts shared.
  if (variable.numBounds[side] == 1 && graph.getPredicates(variable).empty())
    if (Graph::Edge edge =
            graph.getEdge(graph.getEdges(variable, side).front());
        terms.isLargerThan(edge.ends[side], Limits::shapeSize))
      return graph.bind(variable.term, edge.ends[side], edge.origin);
  HeadSet heads = getAdmissibleHeads(graph, variable);
  if (heads == HeadSet::All)
    return graph.bind(variable.term, terms.makeDefault(rank), Origin::None);
  auto isUnusable = [&](Head head) {
    const Constructor &constructor = terms.getConstructor(head);
    return constructor.getArity() < rank || constructor.isHypothetical;
  };
  if (llvm::any_of(hierarchy.getExtremes(heads, side), isUnusable)) {
    SmallVector<Head> members = hierarchy.getMembers(heads);
    llvm::erase_if(members, isUnusable);
    heads = hierarchy.getSet(members);
  }

  SmallVector<Head> candidates(hierarchy.getExtremes(heads, side));
  // Taking heads without arguments first ends the descent.
  moveToFront(candidates, [&](Head head) {
    return terms.getConstructor(head).getArity() == rank;
  });
  if (candidates.size() > 1 &&
      isAmbiguous(graph, variable, candidates, needsBest))
    return;
  auto isViable = [&](Head head) {
    size_t mark = graph.getTrailMark();
    bool result = !graph.narrow(variable, hierarchy.getSet(head)) &&
                  hasSolution(graph, variable);
    graph.undoNarrowing(mark);
    return result;
  };
  if (candidates.size() > 1 &&
      variable.numOpenBounds[Lower] + variable.numOpenBounds[Upper] != 0) {
    llvm::append_range(candidates, hierarchy.getMembers(heads));
    llvm::erase_if(candidates, isUnusable);
    if (const Head *viable = llvm::find_if(candidates, isViable);
        viable != candidates.end())
      candidates.front() = *viable;
  }
  if (!candidates.empty())
    return expand(graph, variable, candidates.front());
  if (graph.getPredicates(variable).empty() ||
      variable.numBounds[Lower] - variable.numOpenBounds[Lower] > 1)
    return graph.report(explainInconsistency(graph, variable));
  reportNoAdmissibleHead(graph, variable);
}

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
    // Variables that select code go first, so that no other choice raises them.
    moveToFront(round, hasPredicates);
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
  if (!graph.options.recursiveTypes)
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
  SmallVector<Variable *> round =
      chooseRound(graph, readiness.ready, components);
  // The least type of a literal still bounds its use.
  for (Variable *variable : readiness.sourceless)
    if (size_t mark = graph.getTrailMark();
        graph.narrow(*variable, getAdmissibleHeads(graph, *variable)))
      graph.undoNarrowing(mark);
  // A descent without end may branch, so a suspect one is followed alone.
  constexpr unsigned suspectDepth = 4;
  if (auto *deepest = llvm::max_element(round,
                                        [](Variable *left, Variable *right) {
                                          return left->descent.numChoices <
                                                 right->descent.numChoices;
                                        });
      deepest != round.end() && (*deepest)->descent.numChoices >= suspectDepth)
    round = {*deepest};
  bool isLastResort = llvm::any_of(
      round, [](Variable *variable) { return variable->uses[Upper] != 0; });
  for (Variable *variable : round)
    if (HeadSet heads = getAdmissibleHeads(graph, *variable);
        !components.touchesRigid(components.getComponent(variable->term))) {
      size_t mark = graph.getTrailMark();
      if (graph.narrow(*variable, heads))
        graph.undoNarrowing(mark);
    }
  for (Variable *variable : round) {
    if (variable->isBound || graph.hasFailed())
      continue;
    graph.apply(Rule::Satisfy, [&] {
      if (!components.touchesRigid(components.getComponent(variable->term)) ||
          !chooseAmongRigid(graph, *variable))
        settle(graph, *variable, Lower);
    });
    graph.drain();
    if (isLastResort)
      break;
  }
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
