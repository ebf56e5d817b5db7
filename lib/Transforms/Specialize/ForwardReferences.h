//===- ForwardReferences.h - Uses before definitions ------------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_SPECIALIZE_FORWARDREFERENCES_H
#define SUBTYPE_TRANSFORMS_SPECIALIZE_FORWARDREFERENCES_H

#include "mlir/IR/BuiltinOps.h"

namespace subtype {

/// In a graph region or an unreachable block, a value may be used before it is
/// defined. While such a region is copied, placeholders stand for the copy.
class ForwardReferences {
public:
  ForwardReferences() = default;
  ForwardReferences(const ForwardReferences &) = delete;
  ForwardReferences &operator=(const ForwardReferences &) = delete;
  ~ForwardReferences() {
    for (auto [original, placeholder] : pending) {
      placeholder->dropAllUses();
      placeholder->destroy();
    }
  }

  /// Returns placeholders of `types` for what `original` will become.
  mlir::ResultRange add(mlir::Value original, mlir::TypeRange types) {
    mlir::OpBuilder detached(original.getContext());
    return pending
        .emplace_back(original, mlir::UnrealizedConversionCastOp::create(
                                    detached, original.getLoc(), types,
                                    mlir::ValueRange()))
        .second->getResults();
  }

  /// Replaces the placeholders for the values of `region`, which is done.
  /// `getCopy` gives what a value has become.
  template <typename GetCopy>
  void resolve(mlir::Region &region, GetCopy getCopy) {
    auto *done =
        std::partition(pending.begin(), pending.end(), [&](auto entry) {
          return entry.first.getParentRegion() != &region;
        });
    // A copy may be another placeholder, so follow those first.
    llvm::DenseMap<mlir::Value, mlir::Value> copies;
    for (auto [original, placeholder] : llvm::make_range(done, pending.end()))
      for (auto [from, to] :
           llvm::zip(placeholder->getResults(), getCopy(original)))
        copies[from] = to;
    for (auto [from, to] : copies) {
      for (size_t steps = copies.size(); steps != 0 && copies.contains(to);
           --steps)
        to = copies.lookup(to);
      if (to != from)
        from.replaceAllUsesWith(to);
    }
    // Those of a value that is its own copy stay, for the verifier to find.
    pending.erase(std::remove_if(done, pending.end(),
                                 [](auto entry) {
                                   if (!entry.second->use_empty())
                                     return false;
                                   entry.second->destroy();
                                   return true;
                                 }),
                  pending.end());
  }

private:
  llvm::SmallVector<std::pair<mlir::Value, mlir::Operation *>> pending;
};

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_SPECIALIZE_FORWARDREFERENCES_H
