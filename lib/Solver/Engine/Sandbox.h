//===- Sandbox.h - A second graph, for trying things out --------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_ENGINE_SANDBOX_H
#define SUBTYPE_SOLVER_ENGINE_SANDBOX_H

#include "lib/Solver/Engine/Graph.h"

namespace subtype::solver {

/// A second graph, in which a rule can solve a side problem, such as whether
/// `[Nat]` and `[String]` have a join. It has the scope of the graph that owns
/// it, and all rules that lose no solution. Its conflicts are not reported, and
/// its steps are not shown.
///
/// Both graphs keep their data in the slots of terms, so a variable may be
/// constrained in only one of them.
class Sandbox : public Graph::State {
public:
  void clear() override {}

  /// Empties the sandbox of `owner` and returns it. `extra` are more rules. If
  /// it `reports`, the client hears of its conflict.
  static Graph &open(Graph &owner, ArrayRef<Term> types, size_t numConstraints,
                     RuleSet extra = {}, bool reports = false);

private:
  SolverOptions options;
  std::array<uint64_t, numRules> statistics = {};
  std::optional<Graph> graph;
};

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_ENGINE_SANDBOX_H
