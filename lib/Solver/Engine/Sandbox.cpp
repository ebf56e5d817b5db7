//===- Sandbox.cpp - A second graph, for trying things out ----------------===//

#include "lib/Solver/Engine/Sandbox.h"

using namespace subtype::solver;

Graph &Sandbox::open(Graph &owner, ArrayRef<Term> types, size_t numConstraints,
                     RuleSet extra, bool reports) {
  auto &sandbox = owner.getState<Sandbox>();
  sandbox.options.recursiveTypes = owner.options.recursiveTypes;
  sandbox.options.acceptsAmbiguity = owner.options.acceptsAmbiguity;
  sandbox.options.onConflict = reports ? owner.options.onConflict : nullptr;
  if (!sandbox.graph)
    sandbox.graph.emplace(owner.theory, owner.prover, sandbox.options,
                          sandbox.statistics);
  sandbox.graph->reset(owner.getLevel(),
                       RuleSet::getAll().without({Rule::Satisfy, Rule::Share}) |
                           extra,
                       owner.getBinding(), types, numConstraints);
  return *sandbox.graph;
}
