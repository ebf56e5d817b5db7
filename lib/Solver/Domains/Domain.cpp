//===- Domain.cpp - A kind of predicate -----------------------------------===//

#include "lib/Solver/Domains/Domain.h"

#include "lib/Solver/Engine/Rewrites.h"
#include "lib/Solver/Explain/Printer.h"
#include "lib/Support/Names.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;

void Domain::print(Printer &printer, const Constraint &predicate) {
  printer.append(getDisplayName(printer.terms.getText(predicate.name)));
  for (Term argument : predicate.arguments) {
    printer.append(" ");
    printer.append(argument, Printer::Argument);
  }
}

bool Domain::combine(Graph &graph, const Constraint &known,
                     const Constraint &added) {
  if (known.kind != added.kind || known.name != added.name || isSubject(1) ||
      known.arguments.size() != added.arguments.size())
    return false;
  Origin origin = graph.terms.origins.join(known.origin, added.origin);
  return graph.apply(Rule::Dependent,
                     [&] { equateDependents(graph, known, added, origin); });
}

bool Domain::dependentsCanFollow(Graph &graph, const Constraint &predicate,
                                 Side side) {
  for (unsigned index = 1; index < predicate.arguments.size(); ++index) {
    Variance variance = getDependence(graph.theory, predicate, index);
    if (variance == Variance::Invariant)
      continue;
    Term term = graph.terms.find(predicate.arguments[index]);
    if (!graph.isLocal(term) || term == predicate.arguments.front())
      return false;
    // The one use that may hold it back is this predicate's. So the recursion
    // cannot return to a variable.
    Graph::Variable &dependent = graph.getVariable(term);
    Side direction =
        variance == Variance::Contravariant ? opposite(side) : side;
    if (dependent.uses[opposite(direction)] != 1 ||
        dependent.numBounds[direction] != 0 ||
        !predicatesAllowMove(graph, dependent, direction, term))
      return false;
  }
  return true;
}

bool subtype::solver::isSamePredicate(TermStore &terms, const Constraint &left,
                                      const Constraint &right) {
  return left.kind == right.kind && left.name == right.name &&
         llvm::equal(left.arguments, right.arguments,
                     [&](Term a, Term b) { return terms.areEqual(a, b); });
}

void subtype::solver::equateDependents(Graph &graph, const Constraint &known,
                                       const Constraint &wanted,
                                       Origin origin) {
  for (auto [first, second] :
       llvm::drop_begin(llvm::zip(known.arguments, wanted.arguments)))
    graph.postEqual(first, second, origin);
}

void subtype::solver::reportUnsatisfied(Graph &graph,
                                        const Constraint &predicate) {
  graph.report({Conflict::Unsatisfied, predicate.origin, Term::None, Term::None,
                predicate});
}

void subtype::solver::postNeeds(Graph &graph, Term type, Origin origin) {
  Domain *owner = graph.theory.domains.getOwner(graph.terms, type);
  if (!owner)
    return;
  SmallVector<Constraint, 2> needs;
  owner->addNeeds(graph.terms, type, needs);
  for (Constraint &need : needs) {
    need.origin = origin;
    graph.post(std::move(need));
  }
}
