//===- Records.cpp - Rows of extensible records ---------------------------===//

#include "lib/Solver/Engine/Rewrites.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;

Term subtype::solver::getTail(TermStore &terms, Term record) {
  return terms.getConstructor(terms.getHead(record)).isOpenRecord()
             ? terms.resolve(terms.getChildren(record).back())
             : Term::None;
}

void subtype::solver::requireDistinctLabels(Graph &graph, Term record,
                                            Origin origin) {
  TermStore &terms = graph.terms;
  if (Term tail = getTail(terms, record); tail != Term::None)
    for (Name label : terms.getConstructor(terms.getHead(record)).labels)
      graph.post({ConstraintKind::Lacks, label, {tail}, origin});
}

bool subtype::solver::alignRecords(Graph &graph, Term left, Term right,
                                   Origin origin) {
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
    requireDistinctLabels(graph, shape, origin);
    graph.note(Rule::Shape);
    return true;
  }
  // The labels agree as sets, so one of the records repeats a label.
  return false;
}
