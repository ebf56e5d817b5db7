//===- DeepeningSolver.cpp - As much depth as a question needs ------------===//

#include "lib/Solver/Flow/DeepeningSolver.h"

#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;
using Answer = DeepeningSolver::Answer;

Answer DeepeningSolver::attempt(const Question &question, bool isLocal,
                                FlowSolver::Limits limits) {
  FlowSolver &solver =
      solvers.try_emplace(limits.depth, graph, filter, limits).first->second;
  solver.setLimits(limits);
  Answer answer = solver.solve(question, isLocal);
  if (answer.status != Answer::TooLarge)
    last = &solver;
  return answer;
}

Answer DeepeningSolver::solve(const Question &question, bool isLocal) {
  Answer best = {Answer::TooLarge};
  // A shallow search that merges objects may spread over the whole program,
  // where a deeper one ends at once. So the depths take turns, of growing
  // length.
  for (size_t questions : {affordable / 256, affordable / 16, affordable}) {
    for (unsigned depth : {1, 2, 4, 16}) {
      if (depth <= best.depth)
        continue;
      bool isLastTurn = questions == affordable;
      Answer answer =
          attempt(question, isLocal, {depth, questions, isLastTurn});
      // A deeper search that has not ended in its short turns seldom ends at
      // all.
      if (answer.status == Answer::TooLarge && isLastTurn)
        return best;
      if (answer.status == Answer::TooLarge)
        continue;
      best = std::move(answer);
      if (llvm::none_of(best.steps, [](const FlowSolver::Step &step) {
            return step.crossing == Crossing::Merge;
          }))
        return best;
    }
  }
  return best;
}

Answer DeepeningSolver::solveAtAnyCost(const Question &question, bool isLocal) {
  Answer answer = solve(question, isLocal);
  // Without depth, the size of the program bounds the number of paths.
  return answer.status == Answer::TooLarge
             ? attempt(question, isLocal, {0, SIZE_MAX})
             : answer;
}

void DeepeningSolver::forEachAscent(
    llvm::function_ref<void(const Question &)> visit) const {
  for (const auto &[depth, solver] : solvers)
    solver.forEachAscent(visit);
}
