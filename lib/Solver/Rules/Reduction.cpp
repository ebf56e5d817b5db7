//===- Reduction.cpp - Rules on the whole order ---------------------------===//
//
// Transitive reduction, removal of entailed constraints, Fuh and Mishra's
// G-subsumption, Dekker's MOVEUP and MOVEDOWN (section 3.5), and the merging of
// variables with the same bounds.
//
//===----------------------------------------------------------------------===//

#include "lib/Solver/Domains/Domain.h"
#include "lib/Solver/Engine/Rewrites.h"
#include "lib/Solver/Proof/Prover.h"
#include "lib/Solver/Rules/Order.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;
using Variable = Graph::Variable;
using Step = Order::Step;

/// The rule by which `bound` is known to lie on `side` of `other`, from at most
/// one edge or predicate of `other`.
static std::optional<Rule> findLocalReason(Graph &graph, Term bound, Side side,
                                           Term other) {
  auto isBeyond = [&](Term term) {
    return side == Lower ? isKnownBelow(graph, bound, term)
                         : isKnownBelow(graph, term, bound);
  };
  if (side == Lower ? graph.hasEdge(bound, other) : graph.hasEdge(other, bound))
    return Rule::Transitive;
  if (!graph.isLocal(other))
    return isBeyond(other) ? std::optional(Rule::Entailed) : std::nullopt;
  if (!graph.terms.isConstant(bound))
    return std::nullopt;
  Variable &variable = graph.getVariable(other);
  if (variable.numBounds[side] <= Limits::comparedBounds)
    for (Graph::EdgeId id : graph.getEdges(variable, side))
      if (isBeyond(graph.getEdge(id).ends[side]))
        return Rule::Entailed;
  if (llvm::any_of(getPredicateBounds(graph, variable, side), isBeyond))
    return Rule::Entailed;
  return std::nullopt;
}

void subtype::solver::dropDominatedBounds(Graph &graph, Variable &variable) {
  for (Side side : bothSides) {
    if (variable.numBounds[side] < 2 ||
        variable.numBounds[side] > Limits::comparedBounds)
      continue;
    SmallVector<Graph::EdgeId, Limits::comparedBounds> edges(
        graph.getEdges(variable, side));
    for (Graph::EdgeId id : edges) {
      Term bound = graph.getEdge(id).ends[side];
      std::optional<Rule> rule;
      for (Graph::EdgeId other : edges)
        if (!rule && other != id && graph.getEdge(other).isLive)
          rule = findLocalReason(graph, bound, side,
                                 graph.getEdge(other).ends[side]);
      // Beside an unknown bound, one that a class implies is only in the way.
      if (!rule && variable.numOpenBounds[side] != 0 &&
          llvm::is_contained(getPredicateBounds(graph, variable, side), bound))
        rule = Rule::Entailed;
      if (rule)
        graph.apply(*rule, [&] { graph.removeEdge(id); });
    }
  }
}

/// `variable` could go all the way to the join or meet of its bounds on `side`.
static bool canReachJoin(Graph &graph, Variable &variable, Side side) {
  // The types that a signature's variables stand for need not have joins that
  // the signature can name.
  return !graph.isChecking() && variable.isFreeTowards(side) &&
         predicatesAllowMove(graph, variable, side, variable.term) &&
         graph.hierarchy.hasJoinsAndMeets(variable.heads);
}

namespace {
/// Each method returns whether it has changed more than the order can follow.
class Reducer {
public:
  Reducer(Graph &graph, const Order &order, ArrayRef<Variable *> variables)
      : graph(graph), order(order), variables(variables) {}

  bool removeRedundantEdges();
  bool collapseCycles();
  bool replaceEdgesByImpliedBounds();
  bool subsume();
  bool merge(Side side);
  bool move(Side side);

private:
  bool canReachBestBound(unsigned node, Side side);
  bool isWorthMoving(unsigned node, Side side, unsigned passed);
  bool replace(unsigned node, unsigned by, Rule rule);

  Graph &graph;
  const Order &order;
  ArrayRef<Variable *> variables;
};
} // namespace

bool Reducer::replace(unsigned node, unsigned by, Rule rule) {
  return graph.apply(rule, [&] {
    graph.bind(order.getTerm(node), order.getTerm(by), Origin::None);
  });
}

bool Reducer::removeRedundantEdges() {
  bool changed = false;
  for (auto [rule, worst] : {std::pair(Rule::Transitive, Step::Edge),
                             std::pair(Rule::Entailed, Step::Fact)})
    for (const Step &step : order.getSteps())
      if (graph.isEnabled(rule) && step.kind == Step::Edge &&
          graph.getEdge(step.edge).isLive &&
          !order.findDetour(step, worst).empty())
        changed |= graph.apply(rule, [&] { graph.removeEdge(step.edge); });
  return changed;
}

/// These are the cycles through constants and outer variables.
bool Reducer::collapseCycles() {
  if (!graph.isEnabled(Rule::Cycle))
    return false;
  for (unsigned node = 0; node < variables.size(); ++node)
    for (unsigned other = order.size() - 1; other > node; --other)
      if (order.getBeyond(node, Lower)[other] &&
          order.getBeyond(node, Upper)[other])
        return replace(node, other, Rule::Cycle);
  return false;
}

/// An edge gives way to bounds that are tighter, or nearer the ends of the
/// order, so this cannot go round in circles.
bool Reducer::replaceEdgesByImpliedBounds() {
  // On a cycle, no bound is nearer the ends than another.
  if (!graph.isEnabled(Rule::Entailed) || !graph.isEnabled(Rule::Cycle))
    return false;
  for (const Step &edge : order.getSteps()) {
    if (edge.kind != Step::Edge)
      continue;
    SmallVector<Step> detour = order.findDetour(edge, Step::Implied);
    if (detour.empty())
      continue;
    for (const Step &step : detour) {
      if (step.kind != Step::Implied)
        continue;
      Side side = step.lower < variables.size() ? Upper : Lower;
      Rule rule = getStandardizationRule(
          graph, *variables[side == Upper ? step.lower : step.upper], side,
          graph.terms.getHead(
              order.getTerm(side == Upper ? step.upper : step.lower)));
      if (!graph.apply(rule, [&] {
            graph.post(order.getTerm(step.lower), order.getTerm(step.upper),
                       graph.getEdge(edge.edge).origin);
          }))
        return true;
    }
    graph.apply(Rule::Entailed, [&] { graph.removeEdge(edge.edge); });
    return true;
  }
  return false;
}

bool Reducer::subsume() {
  if (!graph.isEnabled(Rule::Subsume))
    return false;
  for (auto [node, variable] : llvm::enumerate(variables)) {
    if (!variable->isInternal() || !graph.getPredicates(*variable).empty() ||
        mustStayLeast(graph, *variable))
      continue;
    for (unsigned other = 0; other < order.size(); ++other)
      if (other != node &&
          llvm::all_of(bothSides,
                       [&, node = node](Side side) {
                         return (order.getBeyond(node, side) &
                                 ~order.getAtOrBeyond(other, side))
                             .none();
                       }) &&
          !graph.terms.occursIn(variable->term, order.getTerm(other)))
        return replace(node, other, Rule::Subsume);
  }
  return false;
}

bool Reducer::canReachBestBound(unsigned node, Side side) {
  return order.getBeyond(node, side).any() &&
         canReachJoin(graph, *variables[node], side);
}

bool Reducer::merge(Side side) {
  if (!graph.isEnabled(Rule::Merge))
    return false;
  for (unsigned node = 0; node < variables.size(); ++node)
    for (unsigned other = 0; other < node; ++other)
      if (order.getBeyond(node, side) == order.getBeyond(other, side) &&
          canReachBestBound(node, side) && canReachBestBound(other, side))
        return replace(node, other, Rule::Merge);
  return false;
}

/// Moving `node` past `passed` adds an edge. That pays if it makes two others
/// redundant, or leaves a variable with `node` as its only bound.
bool Reducer::isWorthMoving(unsigned node, Side side, unsigned passed) {
  auto getEnd = [](const Step &step, Side end) {
    return end == Lower ? step.lower : step.upper;
  };
  Side back = opposite(side);
  const Order::Nodes &ahead = order.getBeyond(node, side);
  unsigned numRedundant = 0;
  for (const Step &step : order.getSteps()) {
    unsigned far = getEnd(step, side);
    if (step.kind != Step::Edge || getEnd(step, back) != passed || !ahead[far])
      continue;
    if (++numRedundant == 2)
      return true;
    if (far >= variables.size() || !variables[far]->isFreeTowards(back) ||
        !predicatesAllowMove(graph, *variables[far], back, order.getTerm(node)))
      continue;
    if (llvm::all_of(order.getSteps(), [&](const Step &other) {
          unsigned rival = getEnd(other, back);
          return other.kind != Step::Edge || getEnd(other, side) != far ||
                 rival == node ||
                 (!ahead[rival] &&
                  (ahead & ~order.getBeyond(rival, side)).none());
        }))
      return true;
  }
  return false;
}

bool Reducer::move(Side side) {
  Rule rule = towards(side, Rule::MoveDown, Rule::MoveUp);
  if (!graph.isEnabled(rule))
    return false;
  for (unsigned node = 0; node < variables.size(); ++node) {
    if (!canReachBestBound(node, side))
      continue;
    const Order::Nodes &ahead = order.getBeyond(node, side);
    for (unsigned passed = 0; passed < order.size(); ++passed) {
      if (ahead[passed] || order.getAtOrBeyond(node, opposite(side))[passed] ||
          (ahead & ~order.getBeyond(passed, side)).any() ||
          !graph.terms.getChildren(order.getTerm(passed)).empty() ||
          !isWorthMoving(node, side, passed))
        continue;
      return graph.apply(rule, [&] {
        graph.postBound(order.getTerm(node), opposite(side),
                        order.getTerm(passed), Origin::None);
      });
    }
  }
  return false;
}

/// The case of `merge` in which the edges themselves agree. It needs no order,
/// so it can shrink a set of variables that is too large to have one.
static void mergeTwins(Graph &graph, ArrayRef<Variable *> variables,
                       Side side) {
  if (!graph.isEnabled(Rule::Merge))
    return;
  std::map<SmallVector<Term>, Term> firstWithBounds;
  for (Variable *variable : variables) {
    if (variable->isBound || variable->numBounds[side] == 0 ||
        !canReachJoin(graph, *variable, side))
      continue;
    SmallVector<Term> bounds;
    for (Graph::EdgeId id : graph.getEdges(*variable, side))
      bounds.push_back(graph.getEdge(id).ends[side]);
    llvm::sort(bounds);
    auto [entry, isNew] = firstWithBounds.try_emplace(bounds, variable->term);
    if (!isNew)
      graph.apply(Rule::Merge, [&] {
        graph.postEqual(entry->second, variable->term, Origin::None);
      });
  }
  graph.drain();
}

void subtype::solver::reduce(Graph &graph) {
  llvm::SmallDenseSet<Variable *, 16> seen;
  for (Variable *start : graph.getConstrainedVariables()) {
    if (start->isBound || graph.hasFailed() || seen.contains(start))
      continue;
    SmallVector<Variable *> variables = getNeighbourhood(graph, *start);
    seen.insert_range(variables);
    if (variables.size() == 1 && graph.getPredicates(*start).empty() &&
        start->numBounds[Lower] + start->numBounds[Upper] < 2)
      continue;
    std::optional<Order> order = Order::build(graph, variables);
    if (!order) {
      for (Side side : bothSides)
        mergeTwins(graph, variables, side);
      continue;
    }
    Reducer reducer(graph, *order, variables);
    (void)(reducer.collapseCycles() || reducer.removeRedundantEdges() ||
           reducer.replaceEdgesByImpliedBounds() || reducer.subsume() ||
           reducer.merge(Lower) || reducer.merge(Upper) ||
           reducer.move(Upper) || reducer.move(Lower));
    graph.drain();
  }
}

/// Whether the predicates of other names on the same variable prove `id`.
static bool isEntailed(Graph &graph, Graph::PredicateId id, Variable &subject) {
  if (size_t count = graph.getPredicates(subject).size();
      count < 2 || count > Order::capacity)
    return false;
  SmallVector<Constraint, 0> others;
  for (Graph::PredicateId other : graph.getPredicates(subject))
    if (graph.getPredicate(other).name != graph.getPredicate(id).name)
      others.push_back(graph.getPredicate(other));
  if (others.empty())
    return false;
  graph.prover.push(others);
  bool isProved = graph.prover.prove(graph.getPredicate(id));
  graph.prover.pop();
  return isProved;
}

void subtype::solver::reducePredicates(Graph &graph) {
  for (Graph::PredicateId id : graph.getLivePredicates()) {
    if (!graph.isLive(id) || graph.hasFailed())
      continue;
    const Constraint &predicate = graph.getPredicate(id);
    const Term *subject = llvm::find_if(
        predicate.arguments, [&](Term term) { return graph.isLocal(term); });
    if (subject == predicate.arguments.end() ||
        graph.theory.domains.get(predicate).evaluates() ||
        graph.terms.find(*subject) != *subject)
      continue;
    if (graph.isEnabled(Rule::Entailed) &&
        isEntailed(graph, id, graph.getVariable(*subject)))
      graph.apply(Rule::Entailed, [&] { graph.removePredicate(id); });
    else if (subject == predicate.arguments.begin())
      graph.theory.domains.get(predicate).simplify(graph, id);
    graph.drain();
  }
}
