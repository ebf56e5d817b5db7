//===- Cycles.cpp - Making the variables on a cycle equal -----------------===//

#include "lib/Solver/Engine/Rewrites.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;
using Variable = Graph::Variable;

/// Finds the strongly connected components by Kosaraju's two searches.
void subtype::solver::eliminateCycles(Graph &graph) {
  if (!graph.isEnabled(Rule::Cycle))
    return;
  SmallVector<Variable *> finished;
  llvm::SmallDenseSet<Variable *, 16> unassigned;
  for (Variable *root : graph.getConstrainedVariables()) {
    if (root->numOpenBounds[Lower] == 0 || root->numOpenBounds[Upper] == 0 ||
        !unassigned.insert(root).second)
      continue;
    SmallVector<std::pair<Variable *, unsigned>> stack = {{root, 0}};
    while (!stack.empty()) {
      auto &[variable, next] = stack.back();
      ArrayRef<Graph::EdgeId> edges = graph.getEdges(*variable, Upper);
      if (next == edges.size()) {
        finished.push_back(variable);
        stack.pop_back();
      } else if (Term bound = graph.getEdge(edges[next++]).ends[Upper];
                 graph.isLocal(bound) &&
                 unassigned.insert(&graph.getVariable(bound)).second) {
        stack.emplace_back(&graph.getVariable(bound), 0);
      }
    }
  }
  for (Variable *root : llvm::reverse(finished)) {
    if (!unassigned.erase(root))
      continue;
    SmallVector<Variable *> stack = {root};
    while (!stack.empty())
      for (Graph::EdgeId id : graph.getEdges(*stack.pop_back_val(), Lower))
        if (const Graph::Edge &edge = graph.getEdge(id);
            graph.isLocal(edge.ends[Lower]) &&
            unassigned.erase(&graph.getVariable(edge.ends[Lower]))) {
          stack.push_back(&graph.getVariable(edge.ends[Lower]));
          graph.apply(Rule::Cycle, [&] {
            graph.postEqual(root->term, edge.ends[Lower], edge.origin);
          });
        }
  }
  graph.drain();
}
