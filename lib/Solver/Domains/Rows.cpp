//===- Rows.cpp - Fields that a record has or lacks -----------------------===//
//
// Sulzmann, Odersky and Wehr, section 5. Coercions keep the labels of a record,
// so these predicates hold of all related types, up to the type of the field.
//
//===----------------------------------------------------------------------===//

#include "lib/Solver/Domains/Domain.h"
#include "lib/Solver/Engine/Rewrites.h"
#include "lib/Solver/Proof/Prover.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;

namespace {
/// What a record type says about one label.
struct Lookup {
  /// None if the label is not among the record's own fields.
  Term field = Term::None;
  /// None if the record is closed.
  Term tail = Term::None;

  Lookup(TermStore &terms, Term record, Name label) {
    const Constructor &constructor =
        terms.getConstructor(terms.getHead(record));
    for (auto [name, type] :
         llvm::zip(constructor.labels, terms.getChildren(record)))
      if (name == label)
        field = type;
    if (constructor.isOpenRecord())
      tail = terms.getChildren(record).back();
  }
};

class RowDomain final : public Domain {
public:
  bool resolve(Graph &graph, const Constraint &predicate) const override {
    Term subject = predicate.arguments.front();
    if (!graph.terms.isConstructed(subject))
      return false;
    if (!graph.terms.isRecord(subject)) {
      reportUnsatisfied(graph, predicate);
      return true;
    }
    Lookup lookup(graph.terms, subject, predicate.name);
    bool isHas = predicate.kind == ConstraintKind::Has;
    if (lookup.field != Term::None && isHas) {
      graph.postEqual(lookup.field, predicate.arguments[1], predicate.origin);
      requireDistinctLabels(graph, subject, predicate.origin);
    } else if (lookup.field == Term::None && lookup.tail != Term::None) {
      Constraint onTail = predicate;
      onTail.arguments.front() = lookup.tail;
      graph.post(std::move(onTail));
    } else if (lookup.field != Term::None || isHas) {
      reportUnsatisfied(graph, predicate);
    }
    return true;
  }

  bool combine(Graph &graph, const Constraint &known,
               const Constraint &added) const override {
    if (!contradicts(known, added))
      return Domain::combine(graph, known, added);
    reportContradiction(graph, known, added);
    return true;
  }

  HeadSet getAdmissibleHeads(Graph &graph, const Constraint &predicate,
                             unsigned index) const override {
    return graph.hierarchy.getSet(graph.terms.getRecordFamilyHead());
  }

  bool allowsMove(Graph &graph, const Constraint &predicate, unsigned index,
                  Side side, Term target) const override {
    return target == Term::None || dependentsCanFollow(graph, predicate, side);
  }

  Variance getDependence(Theory &theory, const Constraint &predicate,
                         unsigned index) const override {
    return Variance::Covariant;
  }

  /// Looks for the opposite predicate on any related variable.
  void simplify(Graph &graph, Graph::PredicateId id) const override {
    const Constraint &predicate = graph.getPredicate(id);
    if (predicate.kind != ConstraintKind::Lacks ||
        !graph.isEnabled(Rule::Consistency))
      return;
    for (Graph::Variable *related : getNeighbourhood(
             graph, graph.getVariable(predicate.arguments.front())))
      for (Graph::PredicateId other : graph.getPredicates(*related))
        if (contradicts(graph.getPredicate(other), predicate))
          return reportContradiction(graph, graph.getPredicate(other),
                                     predicate);
  }

  const Proof *prove(Prover &prover, const Constraint &goal) const override {
    Term subject = goal.arguments.front();
    if (!prover.terms.isRecord(subject))
      return nullptr;
    Lookup lookup(prover.terms, subject, goal.name);
    bool isPresent = lookup.field != Term::None;
    bool isHas = goal.kind == ConstraintKind::Has;
    if (isPresent &&
        (!isHas || !prover.terms.areEqual(lookup.field, goal.arguments[1])))
      return nullptr;
    if (lookup.tail == Term::None)
      return isPresent == isHas ? prover.make({ProofRule::Declared, goal})
                                : nullptr;
    Constraint onTail = goal;
    onTail.arguments.front() = lookup.tail;
    if (isPresent)
      onTail = {ConstraintKind::Lacks, goal.name, {lookup.tail}};
    const Proof *premise = prover.prove(onTail);
    return premise ? prover.make({ProofRule::Inherit, goal, {premise}})
                   : nullptr;
  }

private:
  static bool contradicts(const Constraint &known, const Constraint &added) {
    return known.name == added.name && known.kind != added.kind &&
           &Domain::get(known.kind) == &Domain::get(added.kind);
  }

  static void reportContradiction(Graph &graph, const Constraint &known,
                                  const Constraint &added) {
    graph.report({Conflict::Contradiction,
                  graph.terms.origins.join(known.origin, added.origin),
                  Term::None, Term::None, known, added});
  }
};
} // namespace

const Domain &subtype::solver::getRowDomain() {
  static const RowDomain domain;
  return domain;
}
