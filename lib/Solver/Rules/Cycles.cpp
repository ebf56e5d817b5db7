//===- Cycles.cpp - Making the variables on a cycle equal -----------------===//

#include "lib/Solver/Engine/Rewrites.h"
#include "lib/Support/Dependencies.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;
using Variable = Graph::Variable;

void subtype::solver::eliminateCycles(Graph &graph) {
  if (!graph.isEnabled(Rule::Cycle))
    return;
  SmallVector<Variable *> variables = graph.getConstrainedVariables();
  llvm::erase_if(variables, [](Variable *variable) {
    return variable->numOpenBounds[Lower] == 0 ||
           variable->numOpenBounds[Upper] == 0;
  });
  if (variables.size() < 2)
    return;
  DenseMap<Term, unsigned> numbers(variables.size());
  for (auto [number, variable] : llvm::enumerate(variables))
    numbers[variable->term] = number;
  auto forEachEdge = [&](auto visit) {
    for (auto [lower, variable] : llvm::enumerate(variables))
      for (Graph::EdgeId id : graph.getEdges(*variable, Upper))
        if (auto upper = numbers.find(graph.getEdge(id).ends[Upper]);
            upper != numbers.end())
          visit(lower, upper->second, graph.getEdge(id));
  };

  Dependencies order(variables.size());
  for (unsigned number = 0; number < variables.size(); ++number)
    order.addRoot(number);
  forEachEdge([&](unsigned lower, unsigned upper, const Graph::Edge &) {
    order.addUse(lower, upper);
  });
  std::vector<unsigned> groups = order.getGroupNumbers();
  std::vector<bool> isMerged(variables.size());
  forEachEdge([&](unsigned lower, unsigned upper, const Graph::Edge &edge) {
    if (unsigned leader = groups[lower];
        leader == groups[upper] && leader != lower && !isMerged[lower])
      isMerged[lower] = graph.apply(Rule::Cycle, [&] {
        graph.postEqual(variables[leader]->term, edge.ends[Lower], edge.origin);
      });
  });
  graph.drain();
}
