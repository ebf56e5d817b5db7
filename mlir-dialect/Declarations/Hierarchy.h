//===- Hierarchy.h - Which declarations extend which ------------*- C++ -*-===//

#ifndef SUBTYPE_DIALECT_DECLARATIONS_HIERARCHY_H
#define SUBTYPE_DIALECT_DECLARATIONS_HIERARCHY_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/SmallVector.h"

#include <vector>

namespace subtype::detail {

/// A graph in which each node points to the parents that it extends.
///
/// With only the first parent of each node, the graph is a forest. Numbering
/// that in preorder gives each subtree a range of numbers, so with single
/// inheritance `extends` is one comparison. Otherwise it also visits the
/// ancestors that have several parents. Space is linear.
class Hierarchy {
public:
  using Node = unsigned;

  explicit Hierarchy(size_t size = 0) : entries(size) {}

  void addParent(Node node, Node parent);
  llvm::ArrayRef<Node> getParents(Node node) const {
    return entries[node].parents;
  }

  /// Prepares the queries below, which need an acyclic graph. Returns disjoint
  /// cycles, of which there is at least one if the graph has any.
  std::vector<llvm::SmallVector<Node>> finish();

  /// All nodes, each after its parents.
  llvm::ArrayRef<Node> getOrder() const { return order; }

  /// Whether `ancestor` is `node` or above it.
  bool extends(Node node, Node ancestor) const;

  /// `node` and all above it, each once and after its parents.
  llvm::SmallVector<Node> getAncestors(Node node) const;

  /// The most general nodes that extend all of `nodes`: no other node that does
  /// lies above one of them.
  llvm::SmallVector<Node> getLeastExtensions(llvm::ArrayRef<Node> nodes) const;

private:
  static constexpr Node none = ~Node{0};

  struct Entry {
    llvm::SmallVector<Node, 1> parents, children;
    /// The position in `order`.
    unsigned rank = none;
    /// Its subtree in the forest has `size` numbers, from `first` on.
    unsigned first = 0, size = 1;
    /// The first node with several parents that following first parents from
    /// here reaches, itself included.
    Node fork = none;
  };

  std::vector<llvm::SmallVector<Node>> findCycles() const;

  std::vector<Entry> entries;
  std::vector<Node> order;
};

} // namespace subtype::detail

#endif // SUBTYPE_DIALECT_DECLARATIONS_HIERARCHY_H
