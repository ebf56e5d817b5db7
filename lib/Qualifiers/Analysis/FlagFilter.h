//===- FlagFilter.h - Flows that no flag rules out --------------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_ANALYSIS_FLAGFILTER_H
#define SUBTYPE_QUALIFIERS_ANALYSIS_FLAGFILTER_H

#include "lib/Qualifiers/Analysis/Flags.h"
#include "lib/Qualifiers/Analysis/FlowConstraints.h"
#include "lib/Solver/Flow/FlowSolver.h"

#include <set>

namespace subtype::qualifiers {

/// Flags of several functions, each with the number of its body.
using FlagSet = std::set<std::pair<Id, Flag>>;

/// Refuses a flow that takes a branch which a call on the same flow rules out,
/// as well as all that the `base` filter refuses.
///
/// A search meets the two in either order. If it enters the call first, it
/// takes along what the call has *given* the flags. If it meets the branch
/// first, it takes what that *needs* out to the caller. Each combination of
/// these is a question of its own, so only the `followed` flags count.
class FlagFilter : public solver::FlowFilter {
public:
  using Moment = solver::Moment;
  using Edge = FlowConstraints::Edge;

  FlagFilter(const FlowConstraints &flows, Flags &flags,
             solver::FlowFilter &base, FlagSet followed);

  /// Turns a question of the base filter's, about a read at `point`, into one
  /// of this filter's.
  solver::Question ask(solver::Question question, Id point);
  Moment cross(solver::Crossing crossing, const Edge &edge,
               const solver::Question &next, Moment inner) override;

  /// If there are any, no other edge is crossed.
  llvm::DenseSet<const Edge *> onlyEdges;
  /// The flags that have made it refuse an edge.
  FlagSet conflicts;

private:
  /// What a moment of this filter stands for. The conditions are on the flags
  /// of the function that the question is in.
  struct State {
    Moment base = Moment::Any;
    std::set<Condition> given = {}, needed = {};

    auto operator<=>(const State &) const = default;
  };

  Moment intern(State state);
  const State &get(Moment moment) const {
    return *states[static_cast<uint32_t>(moment)];
  }
  // These return false on a conflict.
  bool need(State &state, Id body, Condition condition);
  bool needToRun(State &state, Id body, Id point);
  bool leave(State &state, const Edge &edge, const State &inner);
  State enter(const State &state, const Edge &edge);

  const FlowConstraints &flows;
  Flags &flags;
  solver::FlowFilter &base;
  FlagSet followed;
  std::map<State, Moment> moments;
  std::vector<const State *> states;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_ANALYSIS_FLAGFILTER_H
