//===- Dependencies.h - Groups in dependency order --------------*- C++ -*-===//

#ifndef SUBTYPE_SUPPORT_DEPENDENCIES_H
#define SUBTYPE_SUPPORT_DEPENDENCIES_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/SmallVector.h"

#include <vector>

namespace subtype {

/// A graph of numbered items, such as definitions, and which of them use which.
/// It finds the groups that use each other, in an order to process them in.
class Dependencies {
public:
  struct Node {
    llvm::SmallVector<const Node *, 2> uses;
  };

  explicit Dependencies(size_t size) : nodes(size) {}
  Dependencies(const Dependencies &) = delete;

  void addRoot(unsigned item) { root.uses.push_back(&nodes[item]); }
  void addUse(unsigned user, unsigned used) {
    nodes[user].uses.push_back(&nodes[used]);
  }

  /// Calls `visit` on each set of mutually recursive items that the roots
  /// reach: after the sets that it uses, and otherwise in the order of the
  /// roots. Within a set, the items that the search found last come first.
  void forEachGroup(llvm::function_ref<void(llvm::MutableArrayRef<unsigned>,
                                            bool isRecursive)>
                        visit) const;
  /// Returns a number for each item that the roots reach. Two items have the
  /// same number exactly if they are mutually recursive.
  std::vector<unsigned> getGroupNumbers() const;

private:
  llvm::SmallVector<Node, 2> nodes;
  Node root;
};

} // namespace subtype

#endif // SUBTYPE_SUPPORT_DEPENDENCIES_H
