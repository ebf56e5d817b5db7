//===- DeepeningSolver.h - As much depth as a question needs ----*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_FLOW_DEEPENINGSOLVER_H
#define SUBTYPE_SOLVER_FLOW_DEEPENINGSOLVER_H

#include "lib/Solver/Flow/FlowSolver.h"

#include <map>

namespace subtype::solver {

/// Puts a question to solvers that follow more and more pointers, until one
/// answers it without merging objects.
///
/// Merging only adds flows, so such an answer is final. Shallow paths settle
/// most questions, and there are far fewer of them.
class DeepeningSolver {
public:
  using Answer = FlowSolver::Answer;

  /// The questions that one search may add.
  static constexpr size_t affordable = 500'000;

  DeepeningSolver(FlowGraph &graph, FlowFilter &filter)
      : graph(graph), filter(filter) {}

  /// The answer of the deepest search that stays within its limit.
  Answer solve(const Question &question, bool isLocal = false);
  /// The same, but never `TooLarge`: as a last resort it merges all objects.
  Answer solveAtAnyCost(const Question &question, bool isLocal = false);
  /// The solver that has given the last answer.
  const FlowSolver &getLastSolver() const { return *last; }
  void forEachAscent(llvm::function_ref<void(const Question &)> visit) const;

private:
  Answer attempt(const Question &question, bool isLocal,
                 FlowSolver::Limits limits);

  FlowGraph &graph;
  FlowFilter &filter;
  /// By the depth of their paths.
  std::map<unsigned, FlowSolver> solvers;
  const FlowSolver *last = nullptr;
};

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_FLOW_DEEPENINGSOLVER_H
