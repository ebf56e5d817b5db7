//===- Liveness.h - Code that constants rule out ----------------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_REFINE_LIVENESS_H
#define SUBTYPE_TRANSFORMS_REFINE_LIVENESS_H

#include "lib/Transforms/Refine/Analysis.h"

namespace subtype::refine {

/// Tells which steps may run, given the constants that an analysis has found.
/// Only errors depend on this. Types do not, since a branch that is never taken
/// must verify too.
class Liveness {
public:
  explicit Liveness(const Analysis &analysis) : analysis(analysis) {}

  bool mayRun(const Version &version, const Step &step);

private:
  bool isReached(const Version &version, Operation *op);
  void findReachedBlocks(const Version &version, Operation *parent);

  const Analysis &analysis;
  std::optional<SetVector<Version *>> liveVersions;
  DenseSet<std::pair<const Version *, Operation *>> visited;
  /// The blocks that are reached if their parent is.
  DenseSet<std::pair<const Version *, Block *>> reached;
};

} // namespace subtype::refine

#endif // SUBTYPE_TRANSFORMS_REFINE_LIVENESS_H
