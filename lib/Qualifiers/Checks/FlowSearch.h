//===- FlowSearch.h - The flows that count in one check ---------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_CHECKS_FLOWSEARCH_H
#define SUBTYPE_QUALIFIERS_CHECKS_FLOWSEARCH_H

#include "lib/Qualifiers/Analysis/Timeline.h"
#include "lib/Qualifiers/Checks/FlowCheck.h"
#include "lib/Qualifiers/Summary/Suppressions.h"

namespace subtype::qualifiers {

/// A place where data is checked.
struct Sink {
  Id body, site;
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
};

/// Asks the solver for flows from one set of sources.
class FlowSearch : solver::FlowFilter {
public:
  using Answer = solver::FlowSolver::Answer;
  using Goal = std::function<bool(const Instruction &)>;

  /// Looks for a source or a literal that `isGoal` accepts.
  FlowSearch(FlowContext &context, Goal isGoal)
      : context(context), isGoal(std::move(isGoal)) {}
  /// Looks for what a sink does not allow. Within a function that is itself
  /// such a sink it goes no further, since each of its calls is checked.
  FlowSearch(FlowContext &context, unsigned allowed);

  /// Tells as many objects apart as it can afford to.
  Answer find(const solver::Question &question, bool isLocal = false);
  /// The solver that has given the last answer.
  const solver::FlowSolver &getLastSolver() const { return *last; }
  void forEachAscent(llvm::function_ref<void(const solver::Question &)> visit);

  // Changing these leaves what is known to be clean, so they may only narrow.
  const llvm::BitVector *executable = nullptr;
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
  /// By the depth of their paths.
  std::map<unsigned, solver::FlowSolver> solvers;
  const solver::FlowSolver *last = nullptr;
};

/// Says what a reviewer needs to follow the steps from a source to `sink`.
Finding describeFlow(FlowContext &context, const Sink &sink,
                     llvm::ArrayRef<solver::FlowSolver::Step> steps);

/// The schemes of all functions that the user wrote.
std::vector<FunctionScheme> describeSchemes(FlowContext &context,
                                            llvm::ArrayRef<Sink> sinks);

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_CHECKS_FLOWSEARCH_H
