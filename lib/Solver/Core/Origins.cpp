//===- Origins.cpp - Where constraints come from --------------------------===//

#include "lib/Solver/Core/Origins.h"

#include "llvm/ADT/DenseSet.h"

using namespace subtype::solver;

Origin OriginStore::join(Origin first, Origin second) {
  if (first == Origin::None || first == second)
    return second;
  if (second == Origin::None)
    return first;
  nodes.push_back({first, second, Term::None, Term::None});
  return Origin(nodes.size() - 1);
}

Origin OriginStore::decompose(Origin whole, Term lower, Term upper) {
  nodes.push_back({whole, Origin::None, lower, upper});
  return Origin(nodes.size() - 1);
}

OriginStore::Flow OriginStore::getFlow(Origin origin) const {
  Flow flow;
  llvm::DenseSet<Origin> seen;
  SmallVector<Origin> stack = {origin};
  while (!stack.empty()) {
    Origin next = stack.pop_back_val();
    if (next == Origin::None || !seen.insert(next).second)
      continue;
    if (toIndex(next) & siteBit) {
      flow.sites.push_back(toIndex(next) & ~siteBit);
      continue;
    }
    const Node &node = nodes[toIndex(next)];
    if (node.lower != Term::None)
      flow.decomposed.emplace_back(node.lower, node.upper);
    stack.append({node.second, node.first});
  }
  std::reverse(flow.decomposed.begin(), flow.decomposed.end());
  return flow;
}
