//===- Satisfaction.cpp - Least solutions ---------------------------------===//
//
// Dekker's SATISFY (section 3.4), extended to orders that are no lattices, to
// predicates, and to the rigid variables of a signature.
//
//===----------------------------------------------------------------------===//

#include "lib/Solver/Components.h"
#include "lib/Solver/Domain.h"
#include "lib/Solver/Order.h"
#include "lib/Solver/Prover.h"
#include "lib/Solver/Rewrites.h"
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
                       source ? source->second : graph.lastOrigin,
                       variable.term};
  conflict.candidates.append(candidates.begin(), candidates.end());
  for (Graph::PredicateId id : graph.getPredicates(variable)) {
    const Constraint &predicate = graph.getPredicate(id);
    if (Domain::get(predicate.kind)
            .dependsOnChoice(graph.theory, predicate, variable.term, candidates,
                             source.has_value())) {
      conflict.predicate = predicate;
      conflict.origin =
          source ? graph.terms.origins.join(source->second, predicate.origin)
                 : predicate.origin;
      needsBest = true;
      break;
    }
  }
  if (!needsBest || graph.solver.options.acceptsAmbiguity)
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

void subtype::solver::settle(Graph &graph, Variable &variable, Side side,
                             bool needsBest) {
  TermStore &terms = graph.terms;
  Hierarchy &hierarchy = graph.hierarchy;
  unsigned rank = terms.getRank(variable.term);
  if (equateWithBound(graph, variable))
    return;
  HeadSet heads = getAdmissibleHeads(graph, variable);
  if (heads == HeadSet::All)
    return graph.bind(variable.term, terms.makeDefault(rank), Origin::None);
  if (rank != 0) {
    SmallVector<Head> members = hierarchy.getMembers(heads);
    llvm::erase_if(members, [&](Head head) {
      return terms.getConstructor(head).getArity() < rank;
    });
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
    if (const Head *viable = llvm::find_if(candidates, isViable);
        viable != candidates.end())
      candidates.front() = *viable;
  }
  if (!candidates.empty())
    return expand(graph, variable, candidates.front());
  if (graph.getPredicates(variable).empty())
    return graph.report(explainInconsistency(graph, variable));
  reportNoAdmissibleHead(graph, variable);
}

namespace {
/// Chooses a type for a variable among rigid ones, whose order is whatever the
/// signature says.
class RigidChoice {
public:
  RigidChoice(Graph &graph, Variable &variable);
  /// Returns false if no rigid variable is in sight.
  bool apply();

private:
  void addCandidates();
  /// False only if `lower <: upper` cannot hold, whatever the flexible
  /// variables in them become.
  bool mayBeBelow(Term lower, Term upper);
  bool fits(Term candidate);

  Graph &graph;
  TermStore &terms;
  Variable &variable;
  /// The variables that edges lead to, and the other terms.
  std::array<llvm::SetVector<Term>, 2> bounds;
  llvm::SetVector<Term> candidates;
};
} // namespace

RigidChoice::RigidChoice(Graph &graph, Variable &variable)
    : graph(graph), terms(graph.terms), variable(variable) {
  for (Side side : bothSides) {
    llvm::SetVector<Term> reached;
    reached.insert(variable.term);
    for (unsigned next = 0; next < reached.size(); ++next)
      for (Graph::EdgeId id :
           graph.getEdges(graph.getVariable(reached[next]), side)) {
        Term bound = graph.getEdge(id).ends[side];
        (graph.isLocal(bound) ? reached : bounds[side]).insert(bound);
      }
  }
}

void RigidChoice::addCandidates() {
  Hierarchy &hierarchy = graph.hierarchy;
  auto addHeads = [&](ArrayRef<Head> heads) {
    for (Head head : heads) {
      SmallVector<Term> arguments;
      for (unsigned index = terms.getRank(variable.term);
           index < terms.getConstructor(head).getArity(); ++index)
        arguments.push_back(terms.makeVariable(graph.level));
      if (head != terms.getRecordFamilyHead())
        candidates.insert(terms.makeConstructed(head, arguments));
    }
  };
  for (Side side : bothSides)
    for (Term bound : bounds[side]) {
      if (terms.isRigid(bound))
        for (auto [given, proof] :
             graph.prover.getBounds(bound, opposite(side)))
          candidates.insert(given);
      else if (!terms.isVariable(bound))
        candidates.insert(bound);
    }
  // The types above the constructed lower bounds, those of rigid ones included.
  HeadSet admissible = getAdmissibleHeads(graph, variable);
  for (Term candidate : SmallVector<Term>(candidates.getArrayRef()))
    if (terms.isConstructed(candidate))
      addHeads(hierarchy.getMembers(hierarchy.intersect(
          admissible, hierarchy.getCone(terms.getHead(candidate), Upper))));
  for (Term rigid : graph.prover.getAssumedVariables())
    if (terms.getRank(rigid) == terms.getRank(variable.term))
      candidates.insert(rigid);
  if (candidates.empty() && admissible != HeadSet::All)
    addHeads(hierarchy.getExtremes(admissible, Lower));
}

bool RigidChoice::mayBeBelow(Term lower, Term upper) {
  if (terms.isVariable(lower) || terms.isVariable(upper))
    return true;
  if (graph.isClosed({lower, upper}))
    return graph.prover.proveSubtype(lower, upper);
  for (auto [above, first] : graph.prover.getBounds(lower, Upper))
    for (auto [below, second] : graph.prover.getBounds(upper, Lower))
      if (!terms.isLeaf(above) && !terms.isLeaf(below) &&
          (terms.isApplied(above) || terms.isApplied(below) ||
           graph.hierarchy.isBelow(terms.getHead(above), terms.getHead(below))))
        return true;
  return false;
}

bool RigidChoice::fits(Term candidate) {
  if (terms.occursIn(variable.term, candidate) ||
      !llvm::all_of(bounds[Lower],
                    [&](Term bound) { return mayBeBelow(bound, candidate); }) ||
      !llvm::all_of(bounds[Upper],
                    [&](Term bound) { return mayBeBelow(candidate, bound); }))
    return false;
  if (terms.isConstructed(candidate))
    return graph.hierarchy.contains(getAdmissibleHeads(graph, variable),
                                    terms.getHead(candidate));
  return llvm::all_of(
      graph.getPredicates(variable), [&](Graph::PredicateId id) {
        Constraint goal = graph.getPredicate(id);
        llvm::replace(goal.arguments, variable.term, candidate);
        if (graph.isClosed(goal.arguments))
          return graph.prover.prove(goal) != nullptr;
        return llvm::any_of(
            graph.prover.getFacts(goal), [&](const Proof *fact) {
              return llvm::all_of(
                  llvm::zip_equal(goal.arguments, fact->conclusion.arguments),
                  [&](auto pair) {
                    auto [wanted, given] = pair;
                    return !graph.isClosed(wanted) ||
                           terms.areEqual(wanted, given);
                  });
            });
      });
}

bool RigidChoice::apply() {
  addCandidates();
  Term best = Term::None;
  for (Term candidate : candidates)
    if ((best == Term::None ||
         (mayBeBelow(candidate, best) && !mayBeBelow(best, candidate))) &&
        fits(candidate))
      best = candidate;
  if (best != Term::None && terms.isConstructed(best) &&
      !terms.isConstant(best) && !variable.isRecursive &&
      !terms.isRecord(best)) {
    expand(graph, variable, terms.getHead(best));
    return true;
  }
  // With no fitting type, a bound is the best way to a clear conflict.
  for (Side side : bothSides)
    for (Term bound : bounds[side])
      if (best == Term::None && !terms.isVariable(bound))
        best = bound;
  if (best == Term::None)
    return false;
  Side side = variable.numBounds[Lower] != 0 ? Lower : Upper;
  graph.bind(
      variable.term, best,
      variable.numBounds[side] == 0
          ? Origin::None
          : graph.getEdge(graph.getEdges(variable, side).front()).origin);
  return true;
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
  graph.terms.walk(graph.types, graph.level, [&](Term term) {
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
  graph.terms.walk(roots, graph.level, [&](Term term) {
    if (graph.terms.isVariable(term))
      mentioned.push_back(&graph.getVariable(term));
  });
  return mentioned;
}

static void handOver(Graph &graph, ArrayRef<Variable *> variables, Rule rule) {
  for (Variable *variable : variables)
    graph.demote(variable->term, graph.level - 1, Origin::None);
  graph.note(rule);
  graph.drain();
}

void subtype::solver::satisfy(Graph &graph) {
  if (!graph.isEnabled(Rule::Satisfy))
    return;
  SmallVector<Constraint, 0> constraints = graph.getConstraints();
  Components components(graph.terms, graph.level, constraints);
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

  SmallVector<Variable *> round = chooseRound(graph, hidden, components);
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
    if (!components.touchesRigid(components.getComponent(variable->term)) ||
        !RigidChoice(graph, *variable).apply())
      settle(graph, *variable, Lower);
    graph.note(Rule::Satisfy);
    graph.drain();
    if (isLastResort)
      break;
  }
}

void subtype::solver::share(Graph &graph) {
  if (!graph.isEnabled(Rule::Share))
    return;
  SmallVector<Constraint, 0> constraints = graph.getConstraints();
  Components components(graph.terms, graph.level, constraints);
  SmallVector<Variable *> variables = getMentioned(graph, constraints);
  // One solution serves all uses if it can be the least: nothing wants it
  // large, and its lower bounds have a join.
  SmallVector<bool> staysGeneral(components.getNumIds());
  for (Variable *variable : variables) {
    bool isOpenBelow = variable->numBounds[Lower] == 0 &&
                       getPredicateBounds(graph, *variable, Lower).empty();
    if (variable->uses[Upper] != 0 || isOpenBelow ||
        (variable->heads != HeadSet::All &&
         graph.hierarchy.getBest(variable->heads, Lower) == Head::None))
      staysGeneral[components.getComponent(variable->term)] = true;
  }
  llvm::erase_if(variables, [&](Variable *variable) {
    return staysGeneral[components.getComponent(variable->term)];
  });
  if (!variables.empty())
    handOver(graph, variables, Rule::Share);
}
