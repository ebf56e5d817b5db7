//===- Phases.cpp - The order in which rules run --------------------------===//

#include "lib/Solver/Domains/Domain.h"
#include "lib/Solver/Engine/Rewrites.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/DebugLog.h"

#define DEBUG_TYPE "subtype-solver"

using namespace subtype::solver;

namespace {
/// Some rules that run together.
struct Phase {
  llvm::StringLiteral name;
  void (*run)(Graph &);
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
/// what chooses. Each comment says why a phase has its place.
static constexpr std::array<Phase, 14> phases = {{
    // Exact counts of uses may free variables, which is the cheapest gain.
    {"recount", recount},
    // The later phases take the edges for an order.
    {"cycles", eliminateCycles},
    // A predicate that goes no longer holds its variable in place.
    {"predicates", reducePredicates},
    // They work on all their predicates, so those should be few by now.
    {"domains", propagateInDomains},
    // It marks the recursive variables, which no later phase may expand.
    {"shapes", checkShapes},
    // It is quadratic, and elimination has done most of it for nothing.
    {"closure", closeTransitively},
    // It searches, and closure finds the same conflicts with better origins.
    {"satisfiable", checkSatisfiable},
    // It adds bounds, which are only in the way of the phases above.
    {"standardize", standardize},
    // It is cubic, and relies on a closed, acyclic graph.
    {"reduce", reduce},
    // It needs a unique bound, which reduction brings about.
    {"dependents", eliminateDependents},
    // It makes new variables, so every way of dropping a bound goes first.
    {"joins", mergeBounds},
    // It is the first to choose, so all that is forced must be known.
    {"satisfy", satisfy},
    // What it hands outwards is not simplified here any more.
    {"share", share},
    // It alone makes a scheme less general.
    {"approximate", approximate},
}};

/// Whether the bookkeeping of each variable agrees with its edges, as the
/// rules rely on.
[[maybe_unused]] static bool keepsInvariants(Graph &graph) {
  for (Graph::Variable *variable : graph.getConstrainedVariables()) {
    Term term = variable->term;
    if (!graph.isLocal(term) || graph.terms.find(term) != term)
      return false;
    for (Side side : bothSides) {
      unsigned numBounds = 0, numOpenBounds = 0;
      for (Graph::EdgeId id : graph.getEdges(*variable, side)) {
        const Graph::Edge &edge = graph.getEdge(id);
        if (!edge.isLive || edge.ends[opposite(side)] != term)
          return false;
        ++numBounds;
        numOpenBounds += !graph.terms.isConstructed(edge.ends[side]);
      }
      if (numBounds != variable->numBounds[side] ||
          numOpenBounds != variable->numOpenBounds[side])
        return false;
    }
  }
  return true;
}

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
    LDBG() << "progress: " << phase.name;
    return true;
  };
  do {
    if (visitsLeft < graph.getNumEdges())
      return graph.report({Conflict::TooLarge, graph.getLastOrigin()});
    visitsLeft -= graph.getNumEdges();
    eliminate(graph);
  } while (!graph.hasFailed() && !graph.isEmpty() &&
           llvm::any_of(phases, changesGraph));
  assert((graph.hasFailed() || keepsInvariants(graph)) &&
         "a rule has changed a variable behind the graph's back");
}
