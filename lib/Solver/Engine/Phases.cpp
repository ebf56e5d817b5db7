//===- Phases.cpp - The order in which rules run --------------------------===//

#include "lib/Solver/Domains/Domain.h"
#include "lib/Solver/Engine/Rewrites.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/DebugLog.h"

#define DEBUG_TYPE "subtype-solver"

using namespace subtype::solver;

namespace {
/// Some rules that run together, and why they run no earlier.
struct Phase {
  llvm::StringLiteral name;
  void (*run)(Graph &);
  llvm::StringLiteral reason;
};
} // namespace

static void recount(Graph &graph) {
  graph.refresh();
  eliminate(graph);
}

static void propagateInDomains(Graph &graph) {
  for (const std::unique_ptr<Domain> &domain : graph.theory.domains.getAll()) {
    domain->propagate(graph);
    graph.drain();
  }
}

/// A phase runs only if none before it has changed anything. So all that keeps
/// the solutions comes before what keeps only the best ones, and that before
/// what chooses.
static constexpr std::array<Phase, 14> phases = {{
    {"recount", recount,
     "exact counts of uses may free variables, which is the cheapest gain"},
    {"cycles", eliminateCycles, "the later phases take the edges for an order"},
    {"predicates", reducePredicates,
     "a predicate that goes no longer holds its variable in place"},
    {"domains", propagateInDomains,
     "they work on all their predicates, so those should be few by now"},
    {"shapes", checkShapes,
     "it marks the recursive variables, which no later phase may expand"},
    {"closure", closeTransitively,
     "it is quadratic, and elimination has done most of it for nothing"},
    {"satisfiable", checkSatisfiable,
     "it searches, and closure finds the same conflicts with better origins"},
    {"standardize", standardize,
     "it adds bounds, which are only in the way of the phases above"},
    {"reduce", reduce, "it is cubic, and relies on a closed, acyclic graph"},
    {"dependents", eliminateDependents,
     "it needs a unique bound, which reduction brings about"},
    {"joins", mergeBounds,
     "it makes new variables, so every way of dropping a bound goes first"},
    {"satisfy", satisfy,
     "it is the first to choose, so all that is forced must be known"},
    {"share", share, "what it hands outwards is not simplified here any more"},
    {"approximate", approximate, "it alone makes a scheme less general"},
}};

void subtype::solver::rewrite(Graph &graph) {
  if (graph.isEnabled(Rule::Bypass))
    return bypass(graph);
  // Each round binds a variable, removes a constraint, or adds a consequence
  // that is remembered. docs/completeness.md says why that ends. Each round
  // also visits all edges, so their cost has a limit.
  uint64_t size = Limits::roundsPerEdge * graph.getNumEdges();
  uint64_t visitsLeft = Limits::edgeVisits + (size * size);
  auto changesGraph = [&](const Phase &phase) {
    uint64_t before = graph.getNumChanges();
    phase.run(graph);
    if (graph.getNumChanges() == before && !graph.hasFailed())
      return false;
    LDBG() << "phase '" << phase.name << "' has changed the graph";
    return true;
  };
  do {
    if (visitsLeft < graph.getNumEdges())
      return graph.report({Conflict::TooLarge, graph.getLastOrigin()});
    visitsLeft -= graph.getNumEdges();
    eliminate(graph);
  } while (!graph.hasFailed() && !graph.isEmpty() &&
           llvm::any_of(phases, changesGraph));
}
