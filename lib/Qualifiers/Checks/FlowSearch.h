//===- FlowSearch.h - The flows that count in one check ---------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_CHECKS_FLOWSEARCH_H
#define SUBTYPE_QUALIFIERS_CHECKS_FLOWSEARCH_H

#include "lib/Qualifiers/Analysis/Flags.h"
#include "lib/Qualifiers/Analysis/Timeline.h"
#include "lib/Qualifiers/Checks/FlowCheck.h"
#include "lib/Qualifiers/Summary/Suppressions.h"
#include "lib/Solver/Flow/DeepeningSolver.h"

namespace subtype::qualifiers {

/// A place where data is checked.
struct Sink {
  Id body, point, site;
  solver::Question question;
  unsigned allowed;
  bool isDereference = false;
};

/// What all searches of one check share.
struct FlowContext {
  FlowContext(FlowConstraints &flows, const Modelling &modelling,
              const Lattice &lattice, const FlowOptions &options);

  /// The qualifier that `instruction` gives its target in this check, if any.
  std::optional<unsigned> getQualifier(const Instruction &instruction) const;
  /// The question about what `value` has at `point`.
  solver::Question ask(Id body, Id point, Value value);
  std::vector<Sink> findSinks();

  FlowConstraints &flows;
  const Summary &program;
  const Modelling &modelling;
  const Lattice &lattice;
  const FlowOptions &options;
  SuppressedLines suppressed;
  Timeline timeline;
  Flags flags;
};

/// Asks the solver for flows from one set of sources.
class FlowSearch : public solver::FlowFilter {
public:
  using Answer = solver::FlowSolver::Answer;
  using Goal = std::function<bool(const Instruction &)>;

  /// Looks for a source or a literal that `isGoal` accepts.
  FlowSearch(FlowContext &context, Goal isGoal)
      : context(context), isGoal(std::move(isGoal)),
        solvers(context.flows.graph, *this) {}
  /// Looks for what a sink does not allow. Within a function that is itself
  /// such a sink it goes no further, since each of its calls is checked.
  FlowSearch(FlowContext &context, unsigned allowed);

  Answer find(const solver::Question &question, bool isLocal = false) {
    return solvers.solveAtAnyCost(question, isLocal);
  }
  const solver::DeepeningSolver &getSolvers() const { return solvers; }

  // The solver remembers what it has found clean. So after the first search,
  // these may only change in a way that allows fewer flows.

  /// The bodies that a flow may pass, or null for all.
  const llvm::BitVector *executable = nullptr;
  /// The sites that no flow may pass.
  llvm::DenseSet<Id> bannedSites;
  bool followsGlobals = true;
  std::optional<unsigned> stopsAtSinksBelow;

private:
  solver::Moment cross(solver::Crossing crossing,
                       const FlowConstraints::Edge &edge,
                       const solver::Question &next,
                       solver::Moment inner) override;
  bool isCheckedAtCalls(FlowConstraints::Node parameter) const;

  FlowContext &context;
  Goal isGoal;
  solver::DeepeningSolver solvers;
};

/// A flow to `sink` that no flag rules out, if there is one. If it is too
/// costly to find out, the status is `TooLarge`, with the steps of a flow that
/// one does rule out.
FlowSearch::Answer findPossibleFlow(FlowContext &context, FlowSearch &search,
                                    const Sink &sink);

/// Says what a reviewer needs to follow the steps from a source to `sink`.
Finding describeFlow(FlowContext &context, const Sink &sink,
                     llvm::ArrayRef<solver::FlowSolver::Step> steps);

/// The schemes of all functions that the user wrote.
std::vector<FunctionScheme> describeSchemes(FlowContext &context,
                                            llvm::ArrayRef<Sink> sinks);

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_CHECKS_FLOWSEARCH_H
