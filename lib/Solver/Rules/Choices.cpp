//===- Choices.cpp - The types that one variable could be given -----------===//

#include "lib/Solver/Domains/Domain.h"
#include "lib/Solver/Engine/Rewrites.h"
#include "lib/Solver/Rules/Search.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;
using Variable = Graph::Variable;

/// A choice for `variable` that has no options yet.
static Choice makeChoice(Graph &graph, Variable &variable, Side side) {
  Choice choice = {{}, std::nullopt, variable.term, {}, side, std::nullopt};
  for (Graph::PredicateId id : graph.getPredicates(variable))
    choice.predicates.push_back(graph.getPredicate(id));
  if (auto source = findDistantBound(graph, variable, Lower))
    choice.source = source->second;
  choice.needsBest = choice.source && mustStayLeast(graph, variable);
  return choice;
}

std::optional<Conflict>
subtype::solver::findAmbiguity(Theory &theory, const Choice &choice,
                               ArrayRef<Head> candidates) {
  for (const Constraint &predicate : choice.predicates)
    if (theory.domains.get(predicate).dependsOnChoice(
            theory, predicate, choice.variable, candidates,
            choice.source.has_value()))
      return Conflict{
          Conflict::Ambiguous,
          theory.terms.origins.join(choice.source.value_or(Origin::None),
                                    predicate.origin),
          choice.variable,
          Term::None,
          predicate,
          {},
          SmallVector<Head, 2>(candidates)};
  if (!choice.needsBest)
    return std::nullopt;
  return Conflict{Conflict::Ambiguous,
                  choice.source.value_or(Origin::None),
                  choice.variable,
                  Term::None,
                  {},
                  {},
                  SmallVector<Head, 2>(candidates)};
}

/// Reports an ambiguity if the choice among `candidates` decides what runs.
static bool isAmbiguous(Graph &graph, Variable &variable, Side side,
                        ArrayRef<Head> candidates, bool needsBest) {
  if (graph.options.acceptsAmbiguity ||
      (!needsBest && graph.getPredicates(variable).empty() &&
       !mustStayLeast(graph, variable)))
    return false;
  Choice choice = makeChoice(graph, variable, side);
  choice.needsBest |= needsBest;
  std::optional<Conflict> conflict =
      findAmbiguity(graph.theory, choice, candidates);
  if (conflict && conflict->origin == Origin::None)
    conflict->origin = graph.getLastOrigin();
  if (conflict)
    graph.report(*conflict);
  return conflict.has_value();
}

/// A recursive variable has no finite expansion, and an application no head.
static bool isTakenWhole(Graph &graph, Variable &variable, Term bound) {
  return !graph.terms.getChildren(bound).empty() &&
         (variable.isRecursive || graph.terms.isApplied(bound));
}

bool subtype::solver::equateWithBound(Graph &graph, Variable &variable) {
  auto bound = findBound(graph, variable, [&](Term term) {
    return isTakenWhole(graph, variable, term);
  });
  if (bound)
    graph.bind(variable.term, bound->first, bound->second);
  return bound.has_value();
}

/// The admissible heads of `variable` that can be chosen.
static HeadSet getUsableHeads(Graph &graph, Variable &variable, HeadSet heads,
                              bool allowsArguments) {
  SmallVector<Head> members = graph.hierarchy.getMembers(heads);
  llvm::erase_if(members, [&](Head head) {
    const Constructor &constructor = graph.terms.getConstructor(head);
    return constructor.getArity() < graph.terms.getRank(variable.term) ||
           constructor.isHypothetical ||
           (!allowsArguments && takesArguments(graph, variable, head));
  });
  return graph.hierarchy.getSet(members);
}

/// The best of `heads`. Those without arguments come first, as they end the
/// descent.
static SmallVector<Head> getBestHeads(Graph &graph, Variable &variable,
                                      HeadSet heads, Side side) {
  SmallVector<Head> best(graph.hierarchy.getExtremes(heads, side));
  sortByKey(best,
            [&](Head head) { return takesArguments(graph, variable, head); });
  return best;
}

/// All of `heads`, each after those that are better.
static SmallVector<Head> sortHeads(Graph &graph, Variable &variable,
                                   HeadSet heads, Side side) {
  Hierarchy &hierarchy = graph.hierarchy;
  SmallVector<Head> sorted, rest = hierarchy.getMembers(heads);
  while (!rest.empty()) {
    SmallVector<Head> best =
        getBestHeads(graph, variable, hierarchy.getSet(rest), side);
    HeadSet taken = hierarchy.getSet(best);
    llvm::erase_if(rest,
                   [&](Head head) { return hierarchy.contains(taken, head); });
    sorted.append(best);
  }
  return sorted;
}

/// Arc consistency leaves some heads for the neighbours if `variable` has
/// `head`.
static bool isViable(Graph &graph, Variable &variable, Head head) {
  size_t mark = graph.getTrailMark();
  bool result = !graph.narrow(variable, graph.hierarchy.getSet(head)) &&
                hasSolution(graph, variable);
  graph.undoNarrowing(mark);
  return result;
}

void subtype::solver::settle(Graph &graph, Variable &variable, Side side,
                             bool needsBest) {
  TermStore &terms = graph.terms;
  Hierarchy &hierarchy = graph.hierarchy;
  HeadSet heads = getAdmissibleHeads(graph, variable);
  // A head without arguments leads out of a cycle.
  HeadSet finite =
      variable.isRecursive && !graph.options.recursiveTypes &&
              heads != HeadSet::All
          ? getUsableHeads(graph, variable, heads, /*allowsArguments=*/false)
          : HeadSet::Empty;
  if (finite != HeadSet::Empty && graph.getPredicates(variable).empty())
    heads = finite;
  else if (equateWithBound(graph, variable))
    return;
  // Taking a large bound as it is keeps its parts shared.
  if (variable.numBounds[side] == 1 && graph.getPredicates(variable).empty())
    if (Graph::Edge edge =
            graph.getEdge(graph.getEdges(variable, side).front());
        terms.isLargerThan(edge.ends[side], Limits::shapeSize))
      return graph.bind(variable.term, edge.ends[side], edge.origin);
  unsigned rank = terms.getRank(variable.term);
  if (heads == HeadSet::All)
    return graph.bind(variable.term, terms.makeDefault(rank), Origin::None);
  if (llvm::any_of(hierarchy.getExtremes(heads, side), [&](Head head) {
        return terms.getConstructor(head).getArity() < rank ||
               terms.getConstructor(head).isHypothetical;
      }))
    heads = getUsableHeads(graph, variable, heads, /*allowsArguments=*/true);

  SmallVector<Head> candidates = getBestHeads(graph, variable, heads, side);
  if (candidates.size() > 1 &&
      isAmbiguous(graph, variable, side, candidates, needsBest))
    return;
  if (candidates.size() > 1 &&
      variable.numOpenBounds[Lower] + variable.numOpenBounds[Upper] != 0 &&
      !isViable(graph, variable, candidates.front()))
    for (Head head : sortHeads(graph, variable, heads, side))
      if (isViable(graph, variable, head))
        return expand(graph, variable, head);
  if (!candidates.empty())
    return expand(graph, variable, candidates.front());
  if (graph.getPredicates(variable).empty() ||
      variable.numBounds[Lower] - variable.numOpenBounds[Lower] > 1)
    return graph.report(explainInconsistency(graph, variable));
  reportNoAdmissibleHead(graph, variable);
}

/// Whether `candidate` stands for its head alone, so that its arguments are yet
/// to be solved.
static bool isOnlyHead(Graph &graph, Variable &variable, Term candidate) {
  TermStore &terms = graph.terms;
  Head head = terms.getHead(candidate);
  return terms.isConstructed(candidate) && !terms.isConstant(candidate) &&
         !(variable.isRecursive && graph.isClosed(candidate)) &&
         !terms.hasRepresentative(head) &&
         graph.hierarchy.contains(variable.heads, head);
}

static Origin getNearestOrigin(Graph &graph, Variable &variable) {
  auto bound = findBound(graph, variable, [](Term) { return true; });
  return bound ? bound->second : Origin::None;
}

bool subtype::solver::settleNearRigid(Graph &graph, Variable &variable,
                                      Side side) {
  SmallVector<Term> candidates = listRigidCandidates(graph, variable, side);
  if (candidates.empty() || graph.hasFailed())
    return graph.hasFailed();
  Term best = candidates.front();
  if (!isOnlyHead(graph, variable, best))
    graph.bind(variable.term, best, getNearestOrigin(graph, variable));
  else if (variable.isRecursive)
    return false;
  else
    expand(graph, variable, graph.terms.getHead(best));
  return true;
}

Choice subtype::solver::listOptions(Graph &graph, Variable &variable, Side side,
                                    bool isNearRigid) {
  TermStore &terms = graph.terms;
  Choice choice = makeChoice(graph, variable, side);
  llvm::SmallDenseSet<Head> listed;
  auto addType = [&](Term type, Origin origin) {
    choice.options.push_back(
        {Constraint::getEquality(variable.term, type, origin)});
  };
  auto addHead = [&](Head head, bool hasRivals) {
    if (!listed.insert(head).second)
      return;
    auto [type, origin] = makeExpansion(graph, variable, head);
    choice.options.push_back(
        {Constraint::getEquality(variable.term, type, origin),
         deepens(graph, variable, head), hasRivals ? head : Head::None});
  };
  if (isNearRigid)
    for (Term candidate : listRigidCandidates(graph, variable, side)) {
      if (isOnlyHead(graph, variable, candidate))
        addHead(terms.getHead(candidate), false);
      else
        addType(candidate, getNearestOrigin(graph, variable));
      if (terms.isConstant(candidate))
        listed.insert(terms.getHead(candidate));
    }
  for (Side boundSide : bothSides)
    for (Graph::EdgeId id : graph.getEdges(variable, boundSide))
      if (const Graph::Edge &edge = graph.getEdge(id);
          isTakenWhole(graph, variable, edge.ends[boundSide]) &&
          (graph.options.recursiveTypes ||
           terms.isApplied(edge.ends[boundSide])))
        addType(edge.ends[boundSide], edge.origin);
  HeadSet heads = getAdmissibleHeads(graph, variable);
  if (heads == HeadSet::All) {
    addType(terms.makeDefault(terms.getRank(variable.term)), Origin::None);
    return choice;
  }
  heads = getUsableHeads(graph, variable, heads, /*allowsArguments=*/true);
  // An op may run at a greater type only to drop an argument that does not fit.
  if (mustStayLeast(graph, variable) && heads != HeadSet::Empty) {
    SmallVector<Head> best = getBestHeads(graph, variable, heads, side);
    if (!takesArguments(graph, variable, best.back()))
      heads = isNearRigid && !choice.options.empty()
                  ? HeadSet::Empty
                  : graph.hierarchy.getSet(best);
  }
  for (Head head : sortHeads(graph, variable, heads, side))
    addHead(head, !isNearRigid);
  return choice;
}

Choice subtype::solver::listOptions(Graph &graph, const Constraint &deferred) {
  Choice choice = {{}, deferred};
  Term lower = deferred.arguments[Lower], upper = deferred.arguments[Upper];
  for (Term bound : getUsableBounds(graph, lower, upper))
    choice.options.push_back(
        {graph.terms.isRigid(lower)
             ? Constraint::getSubtype(bound, upper, deferred.origin)
             : Constraint::getSubtype(lower, bound, deferred.origin)});
  return choice;
}
