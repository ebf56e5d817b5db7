//===- Bypass.cpp - Projecting atomic constraints -------------------------===//
//
// In a lattice, `exists v. (a <: v, b <: v, v <: c)` is `(a <: c, b <: c)`,
// since `v` can be the join. So where all bounds are variables or constants of
// one lattice, any internal variable can go, and not only one that has a unique
// bound. Nothing is bound on the way, so each edge that remains has one exact
// path as its origin.
//
//===----------------------------------------------------------------------===//

#include "lib/Solver/Engine/Rewrites.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/STLExtras.h"

#include <queue>

using namespace subtype::solver;
using Variable = Graph::Variable;

/// Replaces the bounds on `side` that are not local by one new variable of the
/// enclosing scope. Otherwise a scheme would have an edge for each global that
/// any of its callees can reach.
static void gatherOuterBounds(Graph &graph, Variable &variable, Side side) {
  if (variable.numBounds[side] < 2)
    return;
  SmallVector<Graph::EdgeId> outer;
  for (Graph::EdgeId id : graph.getEdges(variable, side))
    if (!graph.isLocal(graph.getEdge(id).ends[side]))
      outer.push_back(id);
  if (outer.size() < 2)
    return;
  Term gathered = graph.terms.makeVariable(graph.getLevel() - 1);
  for (Graph::EdgeId id : outer) {
    Graph::Edge edge = graph.getEdge(id);
    edge.ends[opposite(side)] = gathered;
    graph.postpone(Constraint::getSubtype(edge.ends[Lower], edge.ends[Upper],
                                          edge.origin));
    graph.removeEdge(id);
  }
  graph.postBound(variable.term, side, gathered, Origin::None);
  graph.drain();
}

/// How many more edges there would be without `variable`.
static int64_t getGrowth(const Variable &variable) {
  int64_t lower = variable.numBounds[Lower], upper = variable.numBounds[Upper];
  return (lower * upper) - lower - upper;
}

static void bypassVariable(Graph &graph, Variable &variable) {
  SmallVector<Graph::EdgeId> below(graph.getEdges(variable, Lower));
  SmallVector<Graph::EdgeId> above(graph.getEdges(variable, Upper));
  for (Graph::EdgeId first : below) {
    for (Graph::EdgeId second : above) {
      const Graph::Edge &in = graph.getEdge(first),
                        &out = graph.getEdge(second);
      if (in.ends[Lower] != out.ends[Upper])
        graph.post(in.ends[Lower], out.ends[Upper],
                   graph.terms.origins.join(in.origin, out.origin));
    }
  }
  graph.apply(Rule::Bypass, [&] {
    for (Graph::EdgeId id : llvm::concat<Graph::EdgeId>(below, above))
      graph.removeEdge(id);
  });
  graph.drain();
}

/// Bypasses the variables for which that adds no edges. Each step removes a
/// variable from the graph for good, and none is added.
static void bypassCheaply(Graph &graph) {
  while (Variable *variable = graph.dequeue()) {
    if (!variable->isInternal() ||
        variable->numBounds[Lower] + variable->numBounds[Upper] == 0)
      continue;
    if (variable->numBounds[Lower] != 0 && variable->numBounds[Upper] != 0 &&
        getGrowth(*variable) > 0)
      continue;
    bypassVariable(graph, *variable);
  }
}

static SmallVector<Variable *> gatherAllOuterBounds(Graph &graph) {
  SmallVector<Variable *> variables = graph.getConstrainedVariables();
  for (Variable *variable : variables)
    for (Side side : bothSides)
      gatherOuterBounds(graph, *variable, side);
  return variables;
}

/// Marks the constraints that a chain connects, towards `side`, to something
/// other than an internal variable.
static llvm::BitVector findAnchored(ArrayRef<std::array<uint32_t, 2>> ends,
                                    size_t numNodes, Side side) {
  // Node zero stands for all anchors. Each node has a list of its constraints.
  constexpr uint32_t none = ~0U;
  std::vector<uint32_t> first(numNodes, none), next(ends.size());
  for (auto [index, pair] : llvm::enumerate(ends))
    next[index] = std::exchange(first[pair[side]], index);
  llvm::BitVector isAnchored(ends.size());
  SmallVector<uint32_t> work = {0};
  while (!work.empty()) {
    for (uint32_t index = std::exchange(first[work.pop_back_val()], none);
         index != none; index = next[index]) {
      isAnchored.set(index);
      work.push_back(ends[index][opposite(side)]);
    }
  }
  return isAnchored;
}

size_t
subtype::solver::dropUnanchored(Graph &graph,
                                llvm::MutableArrayRef<Constraint> constraints) {
  llvm::DenseSet<Term> inType;
  graph.terms.walk(graph.getTypes(), graph.getLevel(),
                   [&](Term term) { inType.insert(term); });
  // The variables of a scope are the newest terms, so these numbers are small.
  uint32_t numNodes = 1;
  auto getNode = [&](Term term) -> uint32_t {
    if (!graph.isLocal(term) || inType.contains(term))
      return 0;
    uint32_t node = graph.terms.size() - toIndex(term);
    numNodes = std::max(numNodes, node + 1);
    return node;
  };
  std::vector<std::array<uint32_t, 2>> ends;
  ends.reserve(constraints.size());
  for (const Constraint &constraint : constraints)
    ends.push_back({getNode(constraint.arguments[Lower]),
                    getNode(constraint.arguments[Upper])});
  llvm::BitVector isKept = findAnchored(ends, numNodes, Lower);
  isKept &= findAnchored(ends, numNodes, Upper);
  size_t size = 0;
  for (unsigned index : isKept.set_bits())
    constraints[size++] = std::move(constraints[index]);
  return size;
}

void subtype::solver::bypass(Graph &graph) {
  bypassCheaply(graph);
  gatherAllOuterBounds(graph);
  bypassCheaply(graph);
  // Merging a cycle blurs the paths through it, so it comes second.
  RuleSet rules = graph.getRules();
  graph.setRules(rules | RuleSet{Rule::Cycle});
  eliminateCycles(graph);
  graph.setRules(rules);
  bypassCheaply(graph);

  // A few variables with many bounds keep a scheme small. If their number could
  // grow with each instance, it would be exponential in the depth of calls.
  using Candidate = std::pair<int64_t, Term>;
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> left;
  size_t allowed = 4;
  for (Variable *variable : graph.getConstrainedVariables()) {
    if (variable->isInternal())
      left.emplace(getGrowth(*variable), variable->term);
    else
      ++allowed;
  }
  while (left.size() > allowed && !graph.hasFailed()) {
    auto [growth, term] = left.top();
    left.pop();
    Variable &variable = graph.getVariable(term);
    for (Side side : bothSides)
      gatherOuterBounds(graph, variable, side);
    if (getGrowth(variable) > growth)
      left.emplace(getGrowth(variable), term);
    else
      bypassVariable(graph, variable);
  }
  gatherAllOuterBounds(graph);
}
