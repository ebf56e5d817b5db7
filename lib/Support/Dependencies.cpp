//===- Dependencies.cpp - Groups in dependency order ----------------------===//

#include "lib/Support/Dependencies.h"

#include "llvm/ADT/SCCIterator.h"

using namespace llvm;
using namespace subtype;
using Node = Dependencies::Node;

template <>
struct llvm::GraphTraits<const Node *> {
  using NodeRef = const Node *;
  using ChildIteratorType = const NodeRef *;
  // NOLINTBEGIN(readability-identifier-naming): named by GraphTraits.
  static NodeRef getEntryNode(NodeRef node) { return node; }
  static auto child_begin(NodeRef node) { return node->uses.begin(); }
  static auto child_end(NodeRef node) { return node->uses.end(); }
  // NOLINTEND(readability-identifier-naming)
};

void Dependencies::forEachGroup(
    function_ref<void(MutableArrayRef<unsigned>, bool)> visit) const {
  // Most `let`s have one binding, and the iterator is slow to set up.
  if (unsigned only = 0; nodes.size() == 1 && !root.uses.empty())
    return visit(only, !nodes.front().uses.empty());
  SmallVector<unsigned> group;
  // Nothing uses the root, so it comes last and alone.
  for (auto next = scc_begin(&root); next->front() != &root; ++next) {
    group.clear();
    for (const Node *member : *next)
      group.push_back(member - nodes.data());
    visit(group, next.hasCycle());
  }
}

std::vector<unsigned> Dependencies::getGroupNumbers() const {
  std::vector<unsigned> numbers(nodes.size());
  forEachGroup([&](MutableArrayRef<unsigned> group, bool) {
    for (unsigned item : group)
      numbers[item] = group.front();
  });
  return numbers;
}
