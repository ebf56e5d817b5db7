//===- Approximation.cpp - Schemes without subtype constraints ------------===//
//
// Nordlander's solver (section 6.6) as a last step: constraints between two
// variables become equalities (CVAR), a variable with constructed bounds
// becomes their join or meet (CMERGE), and one with an outer bound waits for
// the scope of that bound. It runs when the exact rules are done, so it decides
// only what they leave open.
//
//===----------------------------------------------------------------------===//

#include "lib/Solver/Domains/Domain.h"
#include "lib/Solver/Engine/Rewrites.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;
using Variable = Graph::Variable;

/// Only a parameter may be widened. An op then runs at the least type that the
/// parameters give it.
static bool followsItsOperands(Graph &graph, Variable &variable) {
  return variable.isFreeTowards(Lower) && variable.numOpenBounds[Lower] != 0 &&
         mustStayLeast(graph, variable);
}

/// Equates `variable` with the variables above it, where that can succeed.
static void equateNeighbours(Graph &graph, Variable &variable,
                             const llvm::DenseSet<Term> &awaited) {
  if (followsItsOperands(graph, variable))
    return;
  for (Graph::EdgeId id :
       SmallVector<Graph::EdgeId>(graph.getEdges(variable, Upper))) {
    Graph::Edge edge = graph.getEdge(id);
    if (!edge.isLive || graph.hasFailed() || !graph.isLocal(edge.ends[Upper]) ||
        awaited.contains(edge.ends[Upper]) ||
        (variable.heads != HeadSet::All &&
         graph.hierarchy.intersect(
             getAdmissibleHeads(graph, variable),
             getAdmissibleHeads(graph, graph.getVariable(edge.ends[Upper]))) ==
             HeadSet::Empty))
      continue;
    graph.apply(Rule::Approximate, [&] {
      graph.postEqual(edge.ends[Lower], edge.ends[Upper], edge.origin);
    });
    graph.drain();
  }
}

static bool selectsCode(Graph &graph, Variable &variable) {
  return llvm::any_of(
      graph.getPredicates(variable), [&](Graph::PredicateId id) {
        return graph.theory.domains.get(graph.getPredicate(id)).selectsCode();
      });
}

static bool hasOuterBound(Graph &graph, Variable &variable) {
  return llvm::any_of(bothSides, [&](Side side) {
    return llvm::any_of(graph.getEdges(variable, side), [&](Graph::EdgeId id) {
      return graph.isOuter(graph.getEdge(id).ends[side]);
    });
  });
}

void subtype::solver::approximate(Graph &graph) {
  if (!graph.isEnabled(Rule::Approximate))
    return;
  uint64_t before = graph.getNumChanges();
  llvm::DenseSet<Term> awaited = findAwaited(graph);
  auto forEachVariable = [&](auto action) {
    for (Variable *variable : graph.getConstrainedVariables())
      if (!variable->isBound && !graph.hasFailed() &&
          !awaited.contains(variable->term))
        action(*variable);
    return graph.getNumChanges() != before;
  };
  auto step = [&](auto change) {
    graph.apply(Rule::Approximate, change);
    graph.drain();
  };

  if (forEachVariable([&](Variable &variable) {
        if (!hasOuterBound(graph, variable))
          return;
        step([&] {
          graph.demote(variable.term, graph.getLevel() - 1, Origin::None);
        });
      }))
    return;
  // Equating would close a cycle that an axiom may end one layer further down.
  if (forEachVariable([&](Variable &variable) {
        Head head = variable.heads == HeadSet::All
                        ? Head::None
                        : graph.hierarchy.getOnly(variable.heads);
        if (variable.isRecursive && variable.depth == 0 && head != Head::None &&
            !graph.hierarchy.isUniform(head))
          step([&] { expand(graph, variable, head); });
      }))
    return;
  if (forEachVariable([&](Variable &variable) {
        equateNeighbours(graph, variable, awaited);
      }))
    return;
  forEachVariable([&](Variable &variable) {
    auto hasKnownBound = [&](Side side) {
      return llvm::any_of(
          graph.getEdges(variable, side), [&](Graph::EdgeId id) {
            return !graph.terms.isLeaf(graph.getEdge(id).ends[side]);
          });
    };
    if ((!hasKnownBound(Lower) && !hasKnownBound(Upper)) ||
        followsItsOperands(graph, variable))
      return;
    // `n < 0` says what `n` is compared with, not what it is. A lower type
    // would refuse arguments, and a higher one would run another instance.
    if (!hasKnownBound(Upper) && variable.uses[Upper] != 0 &&
        selectsCode(graph, variable) &&
        llvm::all_of(graph.getEdges(variable, Lower),
                     [&](Graph::EdgeId id) {
                       return graph.terms.isConstant(
                           graph.getEdge(id).ends[Lower]);
                     }) &&
        graph.hierarchy.getOnly(getAdmissibleHeads(graph, variable)) ==
            Head::None)
      return;
    // With both a join and a meet, take the one that makes the type smaller.
    bool takesMeet =
        hasKnownBound(Upper) &&
        (!hasKnownBound(Lower) ||
         (variable.isFreeTowards(Upper) && !variable.isFreeTowards(Lower)));
    step([&] {
      settle(graph, variable, takesMeet ? Upper : Lower,
             !variable.isInternal());
    });
  });
}
