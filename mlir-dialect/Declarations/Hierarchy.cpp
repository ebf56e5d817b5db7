//===- Hierarchy.cpp - Which declarations extend which --------------------===//

#include "mlir-dialect/Declarations/Hierarchy.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;
using subtype::detail::Hierarchy;
using Node = Hierarchy::Node;

void Hierarchy::addParent(Node node, Node parent) {
  entries[node].parents.push_back(parent);
  entries[parent].children.push_back(node);
}

std::vector<SmallVector<Node>> Hierarchy::finish() {
  std::vector<size_t> waiting;
  for (auto [node, entry] : enumerate(entries))
    if (waiting.emplace_back(entry.parents.size()) == 0)
      order.push_back(node);
  for (unsigned rank = 0; rank < order.size(); ++rank) {
    entries[order[rank]].rank = rank;
    for (Node child : entries[order[rank]].children)
      if (--waiting[child] == 0)
        order.push_back(child);
  }
  if (order.size() < entries.size())
    return findCycles();

  for (Node node : reverse(order))
    if (!entries[node].parents.empty())
      entries[entries[node].parents.front()].size += entries[node].size;
  // The next free number below each node, and for a root.
  std::vector<unsigned> next(entries.size());
  unsigned nextRoot = 0;
  for (Node node : order) {
    Entry &entry = entries[node];
    unsigned &free = entry.parents.empty() ? nextRoot : next[entry.parents[0]];
    entry.first = std::exchange(free, free + entry.size);
    next[node] = entry.first + 1;
    if (!entry.parents.empty())
      entry.fork =
          entry.parents.size() > 1 ? node : entries[entry.parents[0]].fork;
  }
  return {};
}

std::vector<SmallVector<Node>> Hierarchy::findCycles() const {
  // A node without a rank has such a parent, so a walk through them must loop.
  auto isUnranked = [&](Node node) { return entries[node].rank == none; };
  std::vector<SmallVector<Node>> cycles;
  std::vector<bool> seen(entries.size());
  for (Node start = 0; start < entries.size(); ++start) {
    if (!isUnranked(start))
      continue;
    SmallVector<Node> path;
    Node node = start;
    for (; !seen[node]; node = *find_if(entries[node].parents, isUnranked)) {
      seen[node] = true;
      path.push_back(node);
    }
    if (auto *loop = find(path, node); loop != path.end())
      cycles.emplace_back(loop, path.end());
  }
  return cycles;
}

bool Hierarchy::extends(Node node, Node ancestor) const {
  const Entry &target = entries[ancestor];
  SmallVector<Node> forks;
  SmallDenseSet<Node, 8> seen;
  // Answers for the forest, and leaves the other parents for later.
  auto isBelowTarget = [&](Node candidate) {
    const Entry &entry = entries[candidate];
    if (entry.fork != none && entries[entry.fork].rank > target.rank &&
        seen.insert(entry.fork).second)
      forks.push_back(entry.fork);
    return entry.first - target.first < target.size;
  };
  if (isBelowTarget(node))
    return true;
  while (!forks.empty())
    if (any_of(entries[forks.pop_back_val()].parents, isBelowTarget))
      return true;
  return false;
}

SmallVector<Node> Hierarchy::getAncestors(Node node) const {
  SmallVector<Node> ancestors;
  SmallDenseSet<Node, 8> seen;
  // Each node on the path, with how many of its parents have been entered.
  SmallVector<std::pair<Node, unsigned>> path{{node, 0}};
  while (!path.empty()) {
    auto &[current, entered] = path.back();
    if (entered == entries[current].parents.size())
      ancestors.push_back(path.pop_back_val().first);
    else if (Node parent = entries[current].parents[entered++];
             seen.insert(parent).second)
      path.emplace_back(parent, 0);
  }
  return ancestors;
}

SmallVector<Node> Hierarchy::getLeastExtensions(ArrayRef<Node> nodes) const {
  auto byRank = [&](Node left, Node right) {
    return entries[left].rank < entries[right].rank;
  };
  SmallVector<Node> found, pending{*max_element(nodes, byRank)};
  SmallDenseSet<Node, 8> seen;
  while (!pending.empty()) {
    Node node = pending.pop_back_val();
    if (!seen.insert(node).second)
      continue;
    if (all_of(nodes, [&](Node other) { return extends(node, other); }))
      found.push_back(node);
    else
      append_range(pending, entries[node].children);
  }

  sort(found, byRank);
  SmallVector<Node> least;
  for (Node node : found)
    if (none_of(least, [&](Node other) { return extends(node, other); }))
      least.push_back(node);
  return least;
}
