//===- Expansion.cpp - Giving a variable a head ---------------------------===//

#include "lib/Solver/Domains/Domain.h"
#include "lib/Solver/Engine/Rewrites.h"

using namespace subtype::solver;
using Variable = Graph::Variable;

std::optional<std::pair<Term, Origin>>
subtype::solver::findBound(Graph &graph, Variable &variable,
                           llvm::function_ref<bool(Term)> test) {
  for (Side side : bothSides)
    for (Graph::EdgeId id : graph.getEdges(variable, side))
      if (const Graph::Edge &edge = graph.getEdge(id); test(edge.ends[side]))
        return std::pair(edge.ends[side], edge.origin);
  return std::nullopt;
}

Term subtype::solver::makeSkeleton(Graph &graph, Term model) {
  TermStore &terms = graph.terms;
  SmallVector<Term, 4> children;
  for (Term child : terms.getChildren(model))
    children.push_back(terms.makeVariable(graph.getLevel(),
                                          terms.getRank(terms.resolve(child))));
  return children.empty() ? model : terms.makeLike(model, children);
}

static auto findModel(Graph &graph, Variable &variable, Head head) {
  return findBound(graph, variable, [&](Term bound) {
    return graph.terms.getRepresentative(graph.terms.getHead(bound)) == head;
  });
}

bool subtype::solver::takesArguments(Graph &graph, Variable &variable,
                                     Head head) {
  TermStore &terms = graph.terms;
  return terms.hasRepresentative(head) ||
         terms.getConstructor(head).getArity() > terms.getRank(variable.term);
}

std::pair<Term, Origin>
subtype::solver::makeExpansion(Graph &graph, Variable &variable, Head head) {
  if (auto model = findModel(graph, variable, head))
    return {makeSkeleton(graph, model->first), model->second};
  Origin origin = Origin::None;
  for (Side side : bothSides)
    if (origin == Origin::None && variable.numBounds[side] != 0)
      origin = graph.getEdge(graph.getEdges(variable, side).back()).origin;
  TermStore &terms = graph.terms;
  Domain *owner =
      graph.theory.domains.getOwner(terms, terms.makeConstructed(head));
  return {owner ? owner->makeType(graph, variable, head)
                : graph.makeFresh(head, terms.getRank(variable.term)),
          origin};
}

bool subtype::solver::deepens(Graph &graph, Variable &variable, Head head) {
  return takesArguments(graph, variable, head) &&
         (variable.isRecursive || growsOnExpansion(graph, variable, head) ||
          (variable.numBounds == variable.numOpenBounds &&
           !findDistantBound(graph, variable, Lower) &&
           !findDistantBound(graph, variable, Upper)));
}

void subtype::solver::expand(Graph &graph, Variable &variable, Head head) {
  unsigned depth = variable.depth + deepens(graph, variable, head);
  if (depth > Limits::choiceDepth ||
      (variable.depth != 0 && depth > variable.depth &&
       graph.getPredicates(variable).size() > Limits::choicePredicates)) {
    Conflict conflict = {Conflict::Endless, graph.getLastOrigin()};
    if (ArrayRef<Graph::PredicateId> predicates = graph.getPredicates(variable);
        !predicates.empty()) {
      conflict.predicate = graph.getPredicate(predicates.front());
      conflict.origin = conflict.predicate.origin;
    }
    return graph.report(conflict);
  }
  graph.setDepth(depth);
  auto [type, origin] = makeExpansion(graph, variable, head);
  graph.bind(variable.term, type, origin);
  postNeeds(graph, type, origin);
}
