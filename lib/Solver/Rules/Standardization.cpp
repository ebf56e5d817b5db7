//===- Standardization.cpp - Bounds that the hierarchy implies ------------===//
//
// Dekker's standardisations (section 3.3) add constant bounds that every
// solution meets. Arc consistency has already found the heads that a variable
// can have, so all six rules read their bound off that one set, and differ only
// in the reason that they give. An implied bound becomes an edge only when that
// lets another rule fire, unless `standardize` is asked for all of them.
//
//===----------------------------------------------------------------------===//

#include "lib/Solver/Engine/Rewrites.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;
using Variable = Graph::Variable;

Rule subtype::solver::getStandardizationRule(Graph &graph, Variable &variable,
                                             Side side, Head head) {
  if (variable.numBounds[side] - variable.numOpenBounds[side] > 1)
    return towards(side, Rule::Lub, Rule::Glb);
  if (graph.hierarchy.isExtremeOfFamily(head, side))
    return towards(side, Rule::Bottom, Rule::Top);
  return towards(side, Rule::Min, Rule::Max);
}

SmallVector<Head, 1>
subtype::solver::getImpliedBounds(Graph &graph, Variable &variable, Side side) {
  // A lower bound would say that something flows in.
  if (variable.heads == HeadSet::All ||
      (side == Lower && isDecidedByUse(graph, variable)))
    return {};
  // A lower bound would look like a value that flows in.
  if (side == Lower && graph.terms.getInflow(variable.term) != Inflow::Some &&
      mustStayLeast(graph, variable))
    return {};
  SmallVector<Head, 1> heads = graph.hierarchy.getCommonBounds(
      variable.heads, side, graph.terms.getRank(variable.term));
  llvm::erase_if(heads, [&](Head head) {
    return !graph.isEnabled(
        getStandardizationRule(graph, variable, side, head));
  });
  return heads;
}

void subtype::solver::standardize(Graph &graph) {
  // `entailed` would take most of them away again.
  if (graph.isEnabled(Rule::Entailed) || graph.isChecking())
    return;
  for (Variable *variable : graph.getConstrainedVariables())
    for (Side side : bothSides)
      for (Head head : getImpliedBounds(graph, *variable, side)) {
        std::array<Term, 2> ends = {variable->term, variable->term};
        ends[side] = graph.terms.makeConstructed(head);
        if (graph.hasEdge(ends[Lower], ends[Upper]))
          continue;
        auto anchor = findDistantBound(graph, *variable, opposite(side));
        graph.apply(getStandardizationRule(graph, *variable, side, head), [&] {
          graph.post(ends[Lower], ends[Upper],
                     anchor ? anchor->second : graph.getLastOrigin());
        });
      }
  graph.drain();
}

static void mergeBoundsOnSide(Graph &graph, Variable &variable, Side side) {
  TermStore &terms = graph.terms;
  Rule rule = towards(side, Rule::Lub, Rule::Glb);
  if (!graph.isEnabled(rule) || variable.isRecursive ||
      variable.numBounds[side] - variable.numOpenBounds[side] < 2)
    return;
  SmallVector<Graph::EdgeId> merged;
  HeadSet common = HeadSet::All;
  bool hasArguments = false;
  for (Graph::EdgeId id : graph.getEdges(variable, side)) {
    Term bound = graph.getEdge(id).ends[side];
    if (!terms.isConstructed(bound))
      continue;
    if (terms.hasRepresentative(terms.getHead(bound)) ||
        terms.occursIn(variable.term, bound))
      return;
    merged.push_back(id);
    hasArguments |= !terms.isConstant(bound);
    common = graph.hierarchy.intersect(
        common, graph.hierarchy.getCone(terms.getHead(bound), opposite(side)));
  }
  Head head = graph.hierarchy.getBest(common, side);
  if (head == Head::None || terms.getConstructor(head).isHypothetical ||
      (!hasArguments && graph.hierarchy.isUniform(head)) ||
      terms.getConstructor(head).getArity() < terms.getRank(variable.term) ||
      !losesNothing(graph, variable, side, head,
                    graph.hierarchy.intersect(common, variable.heads)) ||
      growsOnExpansion(graph, variable, head))
    return;
  graph.apply(rule, [&] {
    Term best = graph.makeFresh(head, terms.getRank(variable.term));
    Origin origin = Origin::None;
    for (Graph::EdgeId id : merged) {
      const Graph::Edge &edge = graph.getEdge(id);
      origin = edge.origin;
      graph.postBound(best, side, edge.ends[side], origin);
      graph.removeEdge(id);
    }
    graph.postBound(variable.term, side, best, origin);
  });
  graph.drain();
}

void subtype::solver::mergeBounds(Graph &graph) {
  if (graph.isChecking())
    return;
  for (Variable *variable : graph.getConstrainedVariables())
    for (Side side : bothSides)
      if (!variable->isBound && !graph.hasFailed())
        mergeBoundsOnSide(graph, *variable, side);
}
