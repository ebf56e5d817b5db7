//===- FlowGraph.cpp - Subtype constraints between pointers ---------------===//

#include "lib/Solver/Flow/FlowGraph.h"

#include <numeric>

using namespace subtype::solver;

FlowGraph::Node FlowGraph::addNodes(Scope scope, size_t count) {
  Node first = scopes.size();
  scopes.resize(first + count, scope);
  roles.resize(first + count);
  return first;
}

void FlowGraph::addEdge(Edge edge) {
  edges.push_back(edge);
  if (edge.kind != Kind::Select || !paths.isField(edge.label))
    return;
  auto [entry, isNew] = anyObjects.try_emplace(edge.label);
  if (isNew)
    entry->second = addNodes(shared);
  edge.kind = Kind::AnyObject;
  edge.lower = entry->second;
  edges.push_back(edge);
}

void FlowGraph::addInstance(llvm::ArrayRef<Edge> links) {
  for (Edge link : links) {
    link.instance = instances.size();
    edges.push_back(link);
  }
  instances.emplace_back(edges.size() - links.size(), edges.size());
}

void FlowGraph::forEachEnd(const Edge &edge, auto visit) const {
  constexpr bool lower = false, upper = true;
  switch (edge.kind) {
  case Kind::Subtype:
  case Kind::Select:
    visit(Backward, upper);
    return visit(Forward, lower);
  case Kind::Supply:
  case Kind::CopyObject:
    visit(Forward, upper);
    return visit(Forward, lower);
  case Kind::Component:
    visit(Backward, upper);
    return visit(edge.label == PathStore::result ? Forward : Backward, lower);
  case Kind::Read:
  case Kind::Source:
    return visit(Backward, upper);
  case Kind::Write:
    return visit(Forward, upper);
  case Kind::AnyObject:
    return visit(Forward, lower);
  case Kind::Argument:
    if (!edge.isScalar)
      visit(Forward, lower);
    return visit(exits, upper);
  case Kind::Result:
    if (!edge.isScalar)
      visit(exits, lower);
    return visit(Backward, upper);
  }
}

void FlowGraph::finish() {
  edges.shrink_to_fit();
  for (Lists &list : lists)
    list.starts.assign(scopes.size() + 1, 0);
  for (const Edge &edge : edges)
    forEachEnd(edge, [&](unsigned list, bool isUpper) {
      ++lists[list].starts[isUpper ? edge.upper : edge.lower];
    });
  // Each start is the end of its list at first, and moves down as that fills.
  for (Lists &list : lists) {
    std::partial_sum(list.starts.begin(), list.starts.end(),
                     list.starts.begin());
    list.ends.resize(list.starts.back());
  }
  for (EdgeId id = edges.size(); id-- > 0;)
    forEachEnd(edges[id], [&](unsigned list, bool isUpper) {
      Node node = isUpper ? edges[id].upper : edges[id].lower;
      lists[list].ends[--lists[list].starts[node]] = {id, isUpper};
    });
}
