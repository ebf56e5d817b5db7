//===- Origins.h - Where constraints come from ------------------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_CORE_ORIGINS_H
#define SUBTYPE_SOLVER_CORE_ORIGINS_H

#include "lib/Solver/Core/Ids.h"

#include <vector>

namespace subtype::solver {

/// Records why each constraint holds, as a shared graph whose leaves are
/// *sites*: numbers that the client gives to places in its program. The solver
/// never looks inside a site. When it eliminates `b` from `a <: b` at site 1
/// and `b <: c` at site 2, the new `a <: c` has the origin `join(1, 2)`, so a
/// conflict can still show the whole flow.
class OriginStore {
public:
  /// The flow that an origin stands for.
  struct Flow {
    /// From the source of the value to the demand on it, each site once.
    SmallVector<uint32_t> sites;
    /// The subtype constraints that were decomposed on the way, outermost
    /// first.
    SmallVector<std::pair<Term, Term>> decomposed;
  };

  static Origin getSite(uint32_t site) { return Origin(site | siteBit); }

  /// The flow through `first` and then through `second`.
  Origin join(Origin first, Origin second);
  /// Extends `flow` at its lower end or at its upper end.
  Origin extend(Origin flow, Side side, Origin step) {
    return side == Lower ? join(step, flow) : join(flow, step);
  }
  /// The origin of the parts of `lower <: upper`.
  Origin decompose(Origin whole, Term lower, Term upper);

  Flow getFlow(Origin origin) const;

private:
  static constexpr uint32_t siteBit = 1U << 31U;
  /// The join of two origins, or `first` as split along `lower <: upper`.
  struct Node {
    Origin first, second;
    Term lower, upper;
  };
  std::vector<Node> nodes = {Node{}};
};

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_CORE_ORIGINS_H
