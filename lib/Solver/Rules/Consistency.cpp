//===- Consistency.cpp - Whether bounds can be met ------------------------===//

#include "lib/Solver/Domains/Domain.h"
#include "lib/Solver/Engine/Rewrites.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;
using Variable = Graph::Variable;

namespace {
struct DistantBound {
  Term term;
  Origin origin;
};

/// The pairs of bounds that `closure` has related.
struct ClosedPairs : Graph::State {
  void clear() override {
    pairs.clear();
    numRounds = 0;
  }
  llvm::DenseSet<std::pair<Term, Term>> pairs;
  unsigned numRounds = 0;
};
} // namespace

/// The constructed terms that edges towards `sides` lead to, nearest first.
static SmallVector<DistantBound>
findDistantBounds(Graph &graph, Variable &start, ArrayRef<Side> sides) {
  SmallVector<DistantBound> found;
  SmallVector<DistantBound> queue = {{start.term, Origin::None}};
  llvm::SmallDenseSet<Term, 16> seen = {start.term};
  for (unsigned next = 0; next < queue.size(); ++next) {
    auto [term, path] = queue[next];
    for (Side side : sides)
      for (Graph::EdgeId id : graph.getEdges(graph.getVariable(term), side)) {
        const Graph::Edge &edge = graph.getEdge(id);
        Term bound = edge.ends[side];
        bool isLocal = graph.isLocal(bound);
        if ((isLocal || graph.terms.isConstructed(bound)) &&
            seen.insert(bound).second)
          (isLocal ? queue : found)
              .push_back({bound, graph.terms.origins.extend(path, sides.front(),
                                                            edge.origin)});
      }
  }
  return found;
}

std::optional<std::pair<Term, Origin>>
subtype::solver::findDistantBound(Graph &graph, Variable &variable, Side side) {
  SmallVector<DistantBound> bounds = findDistantBounds(graph, variable, side);
  if (bounds.empty())
    return std::nullopt;
  return std::pair(bounds.front().term, bounds.front().origin);
}

static Conflict describe(Graph &graph, Conflict::Kind kind,
                         const DistantBound &first,
                         const DistantBound &second) {
  Conflict conflict = {kind,
                       graph.terms.origins.join(first.origin, second.origin),
                       first.term, second.term};
  conflict.firstOrigin = first.origin;
  conflict.secondOrigin = second.origin;
  return conflict;
}

/// Finds a clash among the bounds that reach `variable` from below and above.
static std::optional<Conflict> findClash(Graph &graph, Variable &variable) {
  TermStore &terms = graph.terms;
  Hierarchy &hierarchy = graph.hierarchy;
  auto getCone = [&](const DistantBound &bound, Side side) {
    return hierarchy.getCone(terms.getHead(bound.term), side);
  };

  std::array<SmallVector<DistantBound>, 2> bounds = {
      findDistantBounds(graph, variable, Lower),
      findDistantBounds(graph, variable, Upper)};
  for (const DistantBound &lower : bounds[Lower])
    for (const DistantBound &upper : bounds[Upper])
      if (!hierarchy.contains(getCone(lower, Upper), terms.getHead(upper.term)))
        return describe(graph, Conflict::Mismatch, lower, upper);

  HeadSet between = HeadSet::All;
  for (Side side : bothSides) {
    // The bound that empties the intersection clashes with an earlier one, or
    // with several together.
    HeadSet common = HeadSet::All;
    for (const DistantBound &bound : bounds[side]) {
      HeadSet cone = getCone(bound, opposite(side));
      if ((common = hierarchy.intersect(common, cone)) != HeadSet::Empty)
        continue;
      const auto *rival = llvm::find_if(bounds[side], [&](const auto &other) {
        return hierarchy.intersect(cone, getCone(other, opposite(side))) ==
               HeadSet::Empty;
      });
      if (rival == bounds[side].end())
        return describe(graph, Conflict::Unrelated, bounds[side].front(),
                        bound);
      return describe(
          graph, side == Lower ? Conflict::NoSupertype : Conflict::NoSubtype,
          *rival, bound);
    }
    between = hierarchy.intersect(between, common);
  }
  if (between != HeadSet::Empty)
    return std::nullopt;
  Conflict conflict = {Conflict::NothingBetween};
  for (Side side : bothSides)
    for (const DistantBound &bound : bounds[side]) {
      conflict.bounds[side].push_back(bound.term);
      conflict.origin = terms.origins.join(conflict.origin, bound.origin);
    }
  return conflict;
}

Conflict subtype::solver::explainInconsistency(Graph &graph,
                                               Variable &variable) {
  TermStore &terms = graph.terms;
  Hierarchy &hierarchy = graph.hierarchy;
  // The variable that ran out of heads may only be next to the clash.
  SmallVector<Variable *> suspects = getNeighbourhood(graph, variable);
  for (Variable *suspect :
       ArrayRef(suspects).take_front(Limits::explainedVariables))
    if (std::optional<Conflict> clash = findClash(graph, *suspect))
      return *clash;

  // The bounds meet by a zigzag. Prefer two from different families.
  SmallVector<DistantBound> all = findDistantBounds(graph, variable, bothSides);
  if (all.size() < 2)
    return {Conflict::Unrelated, graph.getLastOrigin(), variable.term,
            all.empty() ? variable.term : all.front().term};
  HeadSet near = hierarchy.getCone(
      hierarchy.getCone(terms.getHead(all.front().term), Upper), Lower);
  const auto *stranger = llvm::find_if(all, [&](const DistantBound &bound) {
    return !hierarchy.contains(near, terms.getHead(bound.term));
  });
  return describe(graph, Conflict::Unrelated, all.front(),
                  stranger == all.end() ? all.back() : *stranger);
}

void subtype::solver::fillInVariables(Graph &graph, const Conflict &conflict) {
  TermStore &terms = graph.terms;
  SmallVector<Term> roots(conflict.predicate.arguments.begin(),
                          conflict.predicate.arguments.end());
  for (Term term : {conflict.first, conflict.second})
    if (term != Term::None && !terms.isLeaf(term))
      roots.push_back(term);
  SmallVector<Term> variables;
  terms.walk(roots, graph.getLevel(), [&](Term term) {
    if (terms.isVariable(term) && variables.size() < Limits::explainedVariables)
      variables.push_back(term);
  });
  SmallVector<std::pair<Term, Term>> values;
  for (Term variable : variables)
    for (Side side : bothSides)
      if (auto bound =
              findDistantBound(graph, graph.getVariable(variable), side)) {
        values.emplace_back(variable, bound->first);
        break;
      }
  for (auto [variable, value] : values)
    if (!terms.occursIn(variable, value))
      terms.bind(variable, value);
}

static HeadSet getHeadsAdmittedBy(Graph &graph, const Constraint &predicate,
                                  Term subject) {
  unsigned index =
      llvm::find(predicate.arguments, subject) - predicate.arguments.begin();
  return graph.theory.domains.get(predicate).getAdmissibleHeads(
      graph, predicate, index);
}

HeadSet subtype::solver::getAdmissibleHeads(Graph &graph, Variable &variable) {
  HeadSet heads = variable.heads;
  for (Graph::PredicateId id : graph.getPredicates(variable))
    heads = graph.hierarchy.intersect(
        heads,
        getHeadsAdmittedBy(graph, graph.getPredicate(id), variable.term));
  return heads;
}

void subtype::solver::reportNoAdmissibleHead(Graph &graph, Variable &variable) {
  HeadSet heads = variable.heads;
  Constraint predicate;
  for (Graph::PredicateId id : graph.getPredicates(variable)) {
    predicate = graph.getPredicate(id);
    heads = graph.hierarchy.intersect(
        heads, getHeadsAdmittedBy(graph, predicate, variable.term));
    if (heads == HeadSet::Empty)
      break;
  }
  // A type that the program mentions says more than a variable.
  for (size_t numSides : {1, 2})
    if (auto bounds = findDistantBounds(
            graph, variable, ArrayRef(bothSides).take_front(numSides));
        !bounds.empty()) {
      llvm::replace(predicate.arguments, variable.term, bounds.front().term);
      predicate.origin =
          graph.terms.origins.join(bounds.front().origin, predicate.origin);
      break;
    }
  reportUnsatisfied(graph, predicate);
}

SmallVector<Variable *> subtype::solver::getNeighbourhood(Graph &graph,
                                                          Variable &start) {
  SmallVector<Variable *> found = {&start};
  llvm::SmallDenseSet<Term, 16> seen = {start.term};
  for (unsigned next = 0; next < found.size(); ++next)
    for (Side side : bothSides)
      for (Graph::EdgeId id : graph.getEdges(*found[next], side))
        if (Term bound = graph.getEdge(id).ends[side];
            graph.isLocal(bound) && seen.insert(bound).second)
          found.push_back(&graph.getVariable(bound));
  return found;
}

/// The problem is NP-hard in general, so the search gives up when `budget` is
/// spent, and assumes the best. A later instance then has to decide.
static bool searchHeads(Graph &graph, ArrayRef<Variable *> variables,
                        int &budget) {
  Hierarchy &hierarchy = graph.hierarchy;
  // If every variable has a least head, then arc consistency makes those a
  // solution, and likewise for greatest heads.
  Variable *undecided = nullptr;
  for (Side side : {Upper, Lower}) {
    const auto *found = llvm::find_if(variables, [&](Variable *variable) {
      return variable->heads != HeadSet::All &&
             hierarchy.getBest(variable->heads, side) == Head::None;
    });
    if (found == variables.end())
      return true;
    undecided = *found;
  }
  for (Head head : hierarchy.getExtremes(undecided->heads, Lower)) {
    if ((budget -= int(variables.size())) < 0)
      return true;
    size_t mark = graph.getTrailMark();
    bool isSolved = !graph.narrow(*undecided, hierarchy.getCone(head, Upper)) &&
                    searchHeads(graph, variables, budget);
    graph.undoNarrowing(mark);
    if (isSolved)
      return true;
  }
  return false;
}

bool subtype::solver::hasSolution(Graph &graph, Variable &variable) {
  int budget = Limits::headSearchSteps;
  return searchHeads(graph, getNeighbourhood(graph, variable), budget);
}

void subtype::solver::checkSatisfiable(Graph &graph) {
  if (!graph.isEnabled(Rule::Consistency))
    return;
  llvm::SmallDenseSet<Variable *, 16> searched;
  for (Variable *variable : graph.getConstrainedVariables()) {
    // A class may have no instance yet, so only bounds can rule one out.
    if (variable->heads == HeadSet::All)
      continue;
    if (graph.isEnabled(Rule::Resolve) &&
        getAdmissibleHeads(graph, *variable) == HeadSet::Empty)
      return reportNoAdmissibleHead(graph, *variable);
    if (searched.contains(variable))
      continue;
    SmallVector<Variable *> neighbourhood = getNeighbourhood(graph, *variable);
    searched.insert_range(neighbourhood);
    if (int budget = Limits::headSearchSteps;
        !searchHeads(graph, neighbourhood, budget))
      return graph.report(explainInconsistency(graph, *variable));
  }
}

void subtype::solver::closeTransitively(Graph &graph) {
  // Under `F a <: [F a]`, the bounds `F b <: v <: [v]` give a new one for ever.
  // Stopping only leaves a conflict for the uses to find.
  auto &closed = graph.getState<ClosedPairs>();
  if (!graph.isEnabled(Rule::Closure) ||
      closed.numRounds == Limits::closureRounds)
    return;
  TermStore &terms = graph.terms;
  SmallVector<Constraint, 0> implied;
  for (Variable *variable : graph.getConstrainedVariables()) {
    // Heads alone are the business of arc consistency, so each pair that
    // matters has arguments at one end or both.
    for (Side side : bothSides) {
      SmallVector<Graph::Edge> sources;
      for (Graph::EdgeId id : graph.getEdges(*variable, side))
        if (const Graph::Edge &edge = graph.getEdge(id);
            terms.isConstructed(edge.ends[side]) &&
            !terms.isConstant(edge.ends[side]))
          sources.push_back(edge);
      if (sources.empty())
        continue;
      for (auto [far, path] :
           findDistantBounds(graph, *variable, opposite(side)))
        for (const Graph::Edge &source : sources) {
          std::array<Term, 2> ends = {far, far};
          ends[side] = source.ends[side];
          if ((side == Lower || terms.isConstant(far)) && ends[0] != ends[1] &&
              closed.pairs.insert({ends[Lower], ends[Upper]}).second &&
              !isDecomposed(graph, ends[Lower], ends[Upper]))
            implied.push_back(Constraint::getSubtype(
                ends[Lower], ends[Upper],
                terms.origins.extend(path, side, source.origin)));
        }
    }
  }
  closed.numRounds += !implied.empty();
  for (Constraint &constraint : implied)
    graph.apply(Rule::Closure, [&] { graph.post(std::move(constraint)); });
  graph.drain();
}
