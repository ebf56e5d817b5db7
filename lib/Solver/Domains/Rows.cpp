//===- Rows.cpp - Fields that a record has or lacks -----------------------===//
//
// Sulzmann, Odersky and Wehr, section 5. Coercions keep the labels of a record,
// so these predicates hold of all related types, up to the type of the field.
//
//===----------------------------------------------------------------------===//

#include "lib/Solver/Domains/Domain.h"
#include "lib/Solver/Engine/Rewrites.h"
#include "lib/Solver/Explain/Printer.h"
#include "lib/Solver/Proof/Prover.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;

/// The rest of an open record, or none.
static Term getTail(TermStore &terms, Term record) {
  return terms.getConstructor(terms.getHead(record)).isOpenRecord()
             ? terms.resolve(terms.getChildren(record).back())
             : Term::None;
}

/// Extends the tails of two records so that they get the same labels. Returns
/// false if they cannot.
static bool alignRecords(Graph &graph, Term left, Term right, Origin origin) {
  TermStore &terms = graph.terms;
  std::array<Term, 2> records = {left, right};
  std::array<Term, 2> tails = {getTail(terms, left), getTail(terms, right)};
  if (tails[0] == tails[1])
    return false;
  auto getLabels = [&](unsigned index) -> ArrayRef<Name> {
    return terms.getConstructor(terms.getHead(records[index])).labels;
  };

  for (unsigned index : {0, 1}) {
    Term tail = tails[index];
    SmallVector<Name> missing(getLabels(1 - index));
    llvm::erase_if(missing, [&](Name label) {
      return llvm::is_contained(getLabels(index), label);
    });
    bool staysOpen = tails[1 - index] != Term::None;
    if (missing.empty() && (staysOpen || tail == Term::None))
      continue;
    if (tail == Term::None || !terms.isVariable(tail))
      return false;
    // Fields are never dropped, so the tail must have exactly this shape.
    unsigned level = terms.getLevel(tail);
    SmallVector<std::pair<Name, Term>> fields;
    for (Name label : missing)
      fields.emplace_back(label, terms.makeVariable(level));
    Term shape = terms.makeRecord(fields, staysOpen ? terms.makeVariable(level)
                                                    : Term::None);
    graph.bind(tail, shape, origin);
    postNeeds(graph, shape, origin);
    return true;
  }
  // The labels agree as sets, so one of the records repeats a label.
  return false;
}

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
  bool resolve(Graph &graph, const Constraint &predicate) override {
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
      postNeeds(graph, subject, predicate.origin);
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
               const Constraint &added) override {
    if (!contradicts(known, added))
      return Domain::combine(graph, known, added);
    reportContradiction(graph, known, added);
    return true;
  }

  HeadSet getAdmissibleHeads(Graph &graph, const Constraint &predicate,
                             unsigned index) override {
    return graph.hierarchy.getSet(
        graph.terms.getHead(graph.terms.makeRecord({}, Term::None)));
  }

  bool allowsMove(Graph &graph, const Constraint &predicate, unsigned index,
                  Side side, Term target) override {
    return target == Term::None || dependentsCanFollow(graph, predicate, side);
  }

  Variance getDependence(Theory &theory, const Constraint &predicate,
                         unsigned index) override {
    return Variance::Covariant;
  }

  /// Looks for the opposite predicate on any related variable.
  void simplify(Graph &graph, Graph::PredicateId id) override {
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

  const Proof *prove(Prover &prover, const Constraint &goal) override {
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

  void print(Printer &printer, const Constraint &predicate) override {
    bool isHas = predicate.kind == ConstraintKind::Has;
    printer.append(predicate.arguments[0], Printer::Operand);
    printer.append(isHas ? " has " : " lacks ");
    printer.append(printer.terms.getText(predicate.name));
    if (!isHas)
      return;
    printer.append(" :: ");
    printer.append(predicate.arguments[1], Printer::Top);
  }

  bool relate(Graph &graph, Term lower, Term upper, Origin origin) override {
    if (graph.terms.getHead(lower) == graph.terms.getHead(upper))
      return false;
    if (alignRecords(graph, lower, upper, origin))
      graph.post(lower, upper, origin);
    else
      reportMismatch(graph, lower, upper, origin);
    return true;
  }

  bool equate(Graph &graph, Term left, Term right, Origin origin) override {
    TermStore &terms = graph.terms;
    if (!terms.isRecord(left) || !terms.isRecord(right) ||
        terms.getHead(left) == terms.getHead(right) ||
        !alignRecords(graph, left, right, origin))
      return false;
    graph.postEqual(left, right, origin);
    return true;
  }

  std::optional<const Proof *> proveSubtype(Prover &prover, Term lower,
                                            Term upper) override {
    TermStore &terms = prover.terms;
    if (terms.getHead(lower) != terms.getHead(upper))
      return nullptr;
    const Proof *fields = prover.proveArguments(lower, upper, nullptr);
    if (!fields || fields->rule == ProofRule::Identity ||
        getTail(terms, lower) == Term::None)
      return fields;
    // The code converts the rest, and must know where each field lies in it.
    Proof proof = *fields;
    proof.rule = ProofRule::MapRow;
    std::ranges::rotate(proof.premises, proof.premises.end() - 1);
    SmallVector<Constraint, 2> needs;
    addNeeds(terms, lower, needs);
    return prover.proveAll(needs, proof.premises) ? prover.make(proof)
                                                  : nullptr;
  }

  /// The rest of a record lacks the labels before it.
  void addNeeds(TermStore &terms, Term type,
                SmallVectorImpl<Constraint> &needs) override {
    if (Term tail = getTail(terms, type); tail != Term::None)
      for (Name label : terms.getConstructor(terms.getHead(type)).labels)
        needs.push_back({ConstraintKind::Lacks, label, {tail}});
  }

  /// Even a recursive record has finitely many fields.
  bool isEndless(TermStore &terms, Term variable, Term type) override {
    return getTail(terms, type) == variable;
  }

  /// Nothing says more than which fields it must have.
  Term makeType(Graph &graph, Graph::Variable &variable, Head head) override {
    SmallVector<std::pair<Name, Term>> fields;
    for (Graph::PredicateId id : graph.getPredicates(variable))
      if (const Constraint &has = graph.getPredicate(id);
          has.kind == ConstraintKind::Has)
        fields.emplace_back(has.name,
                            graph.terms.makeVariable(graph.getLevel()));
    return graph.terms.makeRecord(fields, Term::None);
  }

private:
  static bool contradicts(const Constraint &known, const Constraint &added) {
    return known.name == added.name && known.kind != added.kind &&
           (known.kind == ConstraintKind::Has ||
            known.kind == ConstraintKind::Lacks);
  }

  static void reportContradiction(Graph &graph, const Constraint &known,
                                  const Constraint &added) {
    graph.report({Conflict::Contradiction,
                  graph.terms.origins.join(known.origin, added.origin),
                  Term::None, Term::None, known, added});
  }
};
} // namespace

void subtype::solver::registerRows(DomainRegistry &registry) {
  registry.insert(std::make_unique<RowDomain>(),
                  {ConstraintKind::Has, ConstraintKind::Lacks});
}
