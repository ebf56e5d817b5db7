//===- LeastTypes.cpp - Ops run at the types of their operands ------------===//
//
// A program means what it would if all calls were inlined and each value had
// the least type that its operands give it: `i8 + i8` wraps, even if the sum is
// used as a float. Making a variable greater would keep a scheme as general as
// it was, but would change that meaning. This file says where rules must hold
// back.
//
// A value that nothing flows into, such as a literal, is the exception. It
// takes the type that its use has without it.
//
//===----------------------------------------------------------------------===//

#include "lib/Solver/Domains/Domain.h"
#include "lib/Solver/Engine/Rewrites.h"
#include "lib/Solver/Proof/Prover.h"
#include "lib/Solver/Rules/Search.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;
using Variable = Graph::Variable;

bool subtype::solver::mustStayLeast(Graph &graph, Variable &variable) {
  return graph.terms.isPinned(variable.term) ||
         graph.hierarchy.mayBePromoted(variable.heads);
}

bool subtype::solver::keepsMeaning(Graph &graph, Variable &variable, Side side,
                                   Term target) {
  if (!mustStayLeast(graph, variable))
    return true;
  bool isLiteral = graph.terms.getInflow(variable.term) != Inflow::Some &&
                   variable.numOpenBounds[Lower] == 0;
  if (side == Lower)
    return !isLiteral;
  // A literal may take the type of its only use. A parameter may not, since an
  // argument will flow into it.
  return isLiteral && variable.numBounds[Lower] == 0 && variable.isInternal() &&
         target != Term::None && target != variable.term;
}

/// Adds to `reached` all that the variables in `stack` may flow into.
static void spreadUpwards(Graph &graph, SmallVector<Term> stack,
                          llvm::DenseSet<Term> &reached) {
  while (!stack.empty()) {
    Term term = graph.terms.resolve(stack.pop_back_val());
    if (graph.terms.getLevel(term) < graph.getLevel() ||
        !reached.insert(term).second)
      continue;
    if (!graph.isLocal(term))
      llvm::append_range(stack, graph.terms.getChildren(term));
    else
      for (Graph::EdgeId id : graph.getEdges(graph.getVariable(term), Upper))
        stack.push_back(graph.getEdge(id).ends[Upper]);
  }
}

llvm::DenseSet<Term> subtype::solver::findAwaited(Graph &graph,
                                                  const Domain *asker) {
  SmallVector<Term> decided;
  for (Graph::PredicateId id : graph.getLivePredicates()) {
    const Constraint &predicate = graph.getPredicate(id);
    Domain &domain = graph.theory.domains.get(predicate);
    for (auto [index, argument] : llvm::enumerate(predicate.arguments))
      if (&domain != asker && domain.decides(index))
        decided.push_back(argument);
  }
  llvm::DenseSet<Term> awaited;
  spreadUpwards(graph, std::move(decided), awaited);
  return awaited;
}

Readiness subtype::solver::sortByReadiness(Graph &graph,
                                           ArrayRef<Variable *> hidden) {
  TermStore &terms = graph.terms;
  llvm::DenseSet<Term> awaited = findAwaited(graph);
  SmallVector<Variable *> unfed;
  SmallVector<Term> inlets;
  for (Variable *variable : hidden) {
    if (awaited.contains(variable->term) ||
        terms.getInflow(variable->term) == Inflow::Some)
      continue;
    unfed.push_back(variable);
    // A value may yet come by way of a bound that it is a part of.
    if (!variable->isFreeTowards(Lower))
      inlets.push_back(variable->term);
  }
  llvm::DenseSet<Term> mayBeFed;
  bool hasLiterals =
      !awaited.empty() || llvm::any_of(unfed, [&](Variable *variable) {
        return mustStayLeast(graph, *variable);
      });
  if (hasLiterals)
    spreadUpwards(graph, std::move(inlets), mayBeFed);

  Readiness result;
  for (Variable *variable : hidden)
    if (!awaited.contains(variable->term))
      (hasLiterals && terms.getInflow(variable->term) != Inflow::Some &&
               !mayBeFed.contains(variable->term)
           ? result.sourceless
           : result.ready)
          .push_back(variable);
  return result;
}

/// A variable of the signature that `variable` is used as, and that it can be.
static Term findRigidUse(Graph &graph, Variable &variable) {
  TermStore &terms = graph.terms;
  auto fits = [&](Term rigid) {
    auto holds = [&](Constraint goal) {
      llvm::replace(goal.arguments, variable.term, rigid);
      return !graph.isClosed(goal.arguments) || graph.prover.prove(goal);
    };
    for (Side side : bothSides)
      for (Graph::EdgeId id : graph.getEdges(variable, side))
        if (auto [lower, upper] = graph.getEdge(id).ends;
            !holds(Constraint::getSubtype(lower, upper)))
          return false;
    return llvm::all_of(
        graph.getPredicates(variable),
        [&](Graph::PredicateId id) { return holds(graph.getPredicate(id)); });
  };
  for (Graph::EdgeId id :
       SmallVector<Graph::EdgeId>(graph.getEdges(variable, Upper)))
    if (Term bound = graph.getEdge(id).ends[Upper];
        terms.isRigid(bound) && fits(bound))
      return bound;
  return Term::None;
}

void subtype::solver::settleByUse(Graph &graph,
                                  ArrayRef<Variable *> sourceless) {
  auto hasBound = [&](Variable &variable, Side side, auto test) {
    return llvm::any_of(graph.getEdges(variable, side), [&](Graph::EdgeId id) {
      return test(graph.getEdge(id).ends[side]);
    });
  };
  // What is above a literal takes its least type once the literal has one.
  SmallVector<Variable *> lowest;
  for (Variable *variable : sourceless)
    if (!hasBound(*variable, Lower,
                  [&](Term bound) { return graph.isLocal(bound); }))
      lowest.push_back(variable);
  // Without the rule for cycles, each may be above another.
  for (Variable *variable : lowest.empty() ? sourceless : ArrayRef(lowest)) {
    if (variable->isBound || graph.hasFailed())
      continue;
    graph.apply(Rule::Satisfy, [&] {
      if (Term rigid = findRigidUse(graph, *variable); rigid != Term::None)
        return graph.bind(variable->term, rigid, Origin::None);
      if (hasBound(*variable, Upper,
                   [&](Term bound) { return graph.terms.isRigid(bound); }) &&
          settleNearRigid(graph, *variable, Lower))
        return;
      bool isUsed = findDistantBound(graph, *variable, Upper).has_value();
      settle(graph, *variable, isUsed ? Upper : Lower,
             graph.terms.isPinned(variable->term));
    });
    graph.drain();
  }
}
