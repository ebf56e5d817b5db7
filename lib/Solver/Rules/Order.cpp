//===- Order.cpp - The order on a few connected variables -----------------===//

#include "lib/Solver/Rules/Order.h"

#include "lib/Solver/Domains/Domain.h"
#include "lib/Solver/Engine/Rewrites.h"
#include "lib/Solver/Proof/Prover.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;

bool subtype::solver::isKnownBelow(Graph &graph, Term lower, Term upper) {
  TermStore &terms = graph.terms;
  auto isAtom = [&](Term term) {
    return terms.isConstant(term) || terms.isRigid(term);
  };
  if (lower == upper)
    return true;
  if (!isAtom(lower) || !isAtom(upper))
    return false;
  if (terms.isConstant(lower) && terms.isConstant(upper)) {
    Head head = terms.getHead(lower);
    if (!graph.hierarchy.isBelow(head, terms.getHead(upper)))
      return false;
    if (graph.hierarchy.isUniform(head) && terms.getRank(lower) == 0)
      return true;
  }
  return graph.prover.proveSubtype(lower, upper);
}

SmallVector<Term, 1>
subtype::solver::getPredicateBounds(Graph &graph, Graph::Variable &variable,
                                    Side side) {
  SmallVector<Term, 1> bounds;
  for (Graph::PredicateId id : graph.getPredicates(variable)) {
    const Constraint &predicate = graph.getPredicate(id);
    graph.theory.domains.get(predicate).addImpliedBounds(
        graph.theory, predicate, side, bounds);
  }
  return bounds;
}

unsigned Order::add(Term term) {
  auto [entry, isNew] = numbers.try_emplace(term, nodes.size());
  if (isNew)
    nodes.push_back(term);
  return entry->second;
}

void Order::addBound(Step::Kind kind, unsigned node, Side side, Term bound) {
  unsigned other = add(bound);
  steps.push_back(side == Lower ? Step{kind, other, node}
                                : Step{kind, node, other});
}

void Order::addFacts() {
  for (unsigned lower = 0; lower < size(); ++lower) {
    if (graph.isLocal(nodes[lower]))
      continue;
    for (unsigned upper = 0; upper < size(); ++upper)
      if (lower != upper && isKnownBelow(graph, nodes[lower], nodes[upper]))
        steps.push_back({Step::Fact, lower, upper});
  }
}

void Order::close() {
  upward.resize(size());
  for (auto &sets : beyond)
    sets.resize(size());
  for (auto [index, step] : llvm::enumerate(steps)) {
    upward[step.lower].push_back(index);
    beyond[Upper][step.lower].set(step.upper);
  }
  for (unsigned middle = 0; middle < size(); ++middle)
    for (Nodes &above : beyond[Upper])
      if (above[middle])
        above |= beyond[Upper][middle];
  for (unsigned lower = 0; lower < size(); ++lower) {
    beyond[Upper][lower].reset(lower);
    for (unsigned upper = 0; upper < size(); ++upper)
      beyond[Lower][upper][lower] = beyond[Upper][lower][upper];
  }
}

std::optional<Order> Order::build(Graph &graph,
                                  ArrayRef<Graph::Variable *> variables) {
  if (variables.size() > capacity)
    return std::nullopt;
  Order order(graph);
  for (Graph::Variable *variable : variables)
    order.add(variable->term);
  bool usesFacts = graph.isEnabled(Rule::Entailed);
  for (auto [node, variable] : llvm::enumerate(variables)) {
    for (Side side : bothSides) {
      for (Graph::EdgeId id : graph.getEdges(*variable, side)) {
        Term bound = graph.getEdge(id).ends[side];
        if (side == Lower && graph.isLocal(bound))
          continue;
        order.addBound(Step::Edge, node, side, bound);
        order.steps.back().edge = id;
      }
      if (!usesFacts)
        continue;
      for (Term bound : getPredicateBounds(graph, *variable, side))
        order.addBound(Step::Fact, node, side, bound);
      for (Head head : getImpliedBounds(graph, *variable, side))
        order.addBound(Step::Implied, node, side,
                       graph.terms.makeConstructed(head));
    }
  }
  if (order.size() > capacity)
    return std::nullopt;
  order.addFacts();
  order.close();
  return order;
}

SmallVector<Order::Step> Order::findDetour(const Step &edge,
                                           Step::Kind worst) const {
  constexpr unsigned unreached = ~0U;
  SmallVector<unsigned, 32> arrival(size(), unreached);
  SmallVector<unsigned, 32> queue = {edge.lower};
  for (unsigned next = 0; next < queue.size(); ++next)
    for (unsigned index : upward[queue[next]]) {
      const Step &step = steps[index];
      bool isSame = step.lower == edge.lower && step.upper == edge.upper;
      if (step.kind > worst || (isSame && step.kind != Step::Fact) ||
          step.upper == edge.lower || arrival[step.upper] != unreached ||
          (step.kind == Step::Edge && !graph.getEdge(step.edge).isLive))
        continue;
      arrival[step.upper] = index;
      queue.push_back(step.upper);
    }
  SmallVector<Step> path;
  if (arrival[edge.upper] != unreached)
    for (unsigned node = edge.upper; node != edge.lower;
         node = path.back().lower)
      path.push_back(steps[arrival[node]]);
  return path;
}
