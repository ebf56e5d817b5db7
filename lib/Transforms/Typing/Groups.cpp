//===- Groups.cpp - Definitions in dependency order -----------------------===//

#include "lib/Transforms/Typing/Groups.h"

#include "llvm/ADT/SCCIterator.h"

using namespace mlir;
using namespace subtype;

namespace {
struct Node {
  DefOp def;
  SmallVector<const Node *, 4> uses;
};
} // namespace

template <>
struct llvm::GraphTraits<const Node *> {
  using NodeRef = const Node *;
  using ChildIteratorType = const NodeRef *;
  // NOLINTBEGIN(readability-identifier-naming)
  static NodeRef getEntryNode(NodeRef node) { return node; }
  static ChildIteratorType child_begin(NodeRef node) {
    return node->uses.begin();
  }
  static ChildIteratorType child_end(NodeRef node) { return node->uses.end(); }
  // NOLINTEND(readability-identifier-naming)
};

void subtype::forEachGroup(ArrayRef<DefOp> defs,
                           function_ref<void(ArrayRef<DefOp>, bool)> visit) {
  std::vector<Node> nodes(defs.size());
  Node root;
  DenseMap<StringAttr, const Node *> byName(defs.size());
  for (auto [node, def] : llvm::zip_equal(nodes, defs)) {
    node.def = def;
    byName[node.def.getSymNameAttr()] = &node;
    root.uses.push_back(&node);
  }
  for (Node &node : nodes)
    node.def.walk([&](RefOp ref) {
      if (const Node *used = byName.lookup(ref.getSymbolAttr().getAttr()))
        node.uses.push_back(used);
    });

  SmallVector<DefOp> group;
  for (auto component = llvm::scc_begin<const Node *>(&root);
       !component.isAtEnd(); ++component) {
    if (component->front() == &root)
      continue;
    SmallVector<const Node *> members(component->begin(), component->end());
    llvm::sort(members);
    group.clear();
    for (const Node *member : members)
      group.push_back(member->def);
    visit(group, component.hasCycle());
  }
}
