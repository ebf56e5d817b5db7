//===- Tracing.cpp - Telling the client what happens ----------------------===//

#include "lib/Solver/Engine/Graph.h"
#include "lib/Solver/Engine/Rewrites.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/DebugLog.h"

#define DEBUG_TYPE "subtype-solver"

using namespace subtype::solver;

bool Graph::offer(Rule rule, llvm::function_ref<bool()> change) {
  bool wasTried = false, hasChanged = false;
  options.aroundRule(rule, [&] {
    wasTried = true;
    return hasChanged = change();
  });
  // A refused rule would be offered again for ever.
  if (!wasTried)
    rules = rules.without({rule});
  return hasChanged;
}

bool Graph::check(Rule rule, llvm::function_ref<bool()> test) {
  if (!isEnabled(rule) || !(options.aroundRule ? offer(rule, test) : test()))
    return false;
  ++statistics[toIndex(rule)];
  return true;
}

void Graph::note(Rule rule) {
  ++numChanges;
  ++statistics[toIndex(rule)];
  LDBG() << "applied " << getName(rule);
  if (options.onStep && !llvm::is_contained(unshownRules, rule))
    unshownRules.push_back(rule);
}

void Graph::showSteps() {
  Scheme scheme =
      getScheme(types.size() == 1 ? types.front() : terms.makeTuple(types));
  for (Rule rule : std::exchange(unshownRules, {}))
    if (!failed)
      options.onStep(rule, scheme);
}

bool Graph::spend(size_t steps) {
  if (steps > stepsLeft || terms.size() > maxTerms)
    report({Conflict::TooLarge, lastOrigin});
  else
    stepsLeft -= steps;
  return !failed;
}

void Graph::fail(const Conflict &conflict) {
  if (!std::exchange(failed, true))
    firstConflict = conflict;
}

void Graph::report(const Conflict &conflict) {
  if (failed)
    return;
  fail(conflict);
  if (!options.onConflict)
    return;
  if (conflict.kind != Conflict::Infinite)
    fillInVariables(*this, conflict);
  options.onConflict(conflict);
}
