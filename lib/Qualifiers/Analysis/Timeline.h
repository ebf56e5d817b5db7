//===- Timeline.h - Flows that can happen in time ---------------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_ANALYSIS_TIMELINE_H
#define SUBTYPE_QUALIFIERS_ANALYSIS_TIMELINE_H

#include "lib/Qualifiers/Analysis/Overwrites.h"
#include "lib/Solver/Flow/FlowSolver.h"

#include <map>

namespace subtype::qualifiers {

/// Refuses the edges of a flow that come too late or too early.
///
/// A question's moment has the point at which its data is read. An edge counts
/// only if it can run before that, and each copy of the data moves the point
/// back to the copy. If the data is overwritten on the way, the moment also has
/// a *window*: the points at which it can be written and still survive. So in
///
///   fgets(b, ...); strcpy(b, "ls"); system(b); fgets(b, ...);
///
/// the first `fgets` is outside the window, and the second comes too late.
/// Beyond a global there is no such order, and the data may be read at any
/// time.
class Timeline : public solver::FlowFilter {
public:
  using Moment = solver::Moment;
  using Question = solver::Question;
  using Edge = FlowConstraints::Edge;

  Timeline(FlowConstraints &flows, const Lattice &lattice);

  /// The moment at which the data of `question` is read at `point`.
  Moment readAt(Id point, const Question &question) {
    return readAt(point, question, noValue);
  }
  /// The moment at which a function returns.
  static constexpr Moment onReturn{1};

  Moment cross(solver::Crossing crossing, const Edge &edge,
               const Question &next, Moment inner) override;

private:
  static constexpr Id anyPoint = noId, exitPoint = noId - 2;
  static constexpr Id noWindow = noId, emptyWindow = noId - 2;

  /// What a moment stands for.
  struct State {
    Id point = anyPoint;
    Id window = noWindow;
    /// If the point is a call, the parameter and the path through which the
    /// callee reads. The search has seen what the callee does there, but not
    /// what it does to the same memory by another way.
    Value parameter = noValue;
    solver::Path path = solver::Path::Empty;
    /// The body that the point and the window belong to, if the search has left
    /// it by a global that it overwrites, or by a call outside the window. The
    /// search then only follows pointers, in case one leads to a write that is
    /// in the window.
    Id home = noId;
  };

  Moment intern(State state);
  State get(Moment moment) const {
    return states[static_cast<uint32_t>(moment)];
  }
  Id getEnd(State state, Id body);
  bool isInTime(State state, Id body, Id point);
  bool isInWindow(State state, Id point) const;
  /// `ControlFlow::getPointsBefore`, with a cache.
  const llvm::BitVector &walk(Id body, Id end, llvm::SmallVector<Id> barriers);
  /// Drops from the window all that is not among `points`.
  void restrict(State &state, llvm::BitVector points);
  /// The same, for `points` that only speak of what comes before `point`. That
  /// point, which may be a call, and all after it in the text stay in the
  /// window.
  void restrictUpTo(State &state, Id point, llvm::BitVector points);

  Moment readAt(Id point, const Question &question, Value parameter);
  void replacePointer(State &state, Id point) const;
  Moment passPointer(State state, Id point, const Question &next);
  Moment enter(State state, const Edge &edge, const Question &next);
  Moment leave(State state, const Edge &edge, const Question &next,
               State inner);
  Moment share(State state, const Edge &edge);
  Moment crossAway(State state, solver::Crossing crossing, const Edge &edge,
                   const Question &next, State inner);
  /// The bodies that use `global`, and all their callers.
  const llvm::BitVector &getUsers(FlowConstraints::Node global);

  FlowConstraints &flows;
  Overwrites overwrites;
  std::vector<State> states;
  llvm::DenseMap<std::tuple<Id, Id, Value, solver::Path, Id>, Moment> moments;
  std::vector<llvm::BitVector> windows;
  llvm::DenseMap<llvm::BitVector, Id> windowNumbers;
  llvm::DenseMap<FlowConstraints::Node, llvm::BitVector> users;
  /// Many questions need the same walk.
  std::map<std::tuple<Id, Id, llvm::SmallVector<Id>>, llvm::BitVector> walks;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_ANALYSIS_TIMELINE_H
