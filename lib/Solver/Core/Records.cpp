//===- Records.cpp - How records are stored -------------------------------===//
//
// Each set of labels is a constructor of its own. Domains/Rows.cpp says how
// records relate.
//
//===----------------------------------------------------------------------===//

#include "lib/Solver/Core/Terms.h"

#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;

Term TermStore::makeRecord(ArrayRef<std::pair<Name, Term>> fields, Term tail) {
  if (fields.empty() && tail != Term::None)
    return tail;
  auto sorted = llvm::to_vector(fields);
  llvm::sort(sorted, [&](const auto &left, const auto &right) {
    return std::pair(getText(left.first), left.second) <
           std::pair(getText(right.first), right.second);
  });
  std::vector<Name> key;
  SmallVector<Term> arguments;
  for (auto [label, type] : sorted) {
    key.push_back(label);
    arguments.push_back(type);
  }
  if (tail != Term::None) {
    key.push_back(Name::None);
    arguments.push_back(tail);
  }
  Head &head = recordHeads[key];
  if (head == Head::None) {
    head = addConstructor(
        {"{}", SmallVector<Variance, 2>(key.size(), Variance::Covariant),
         Notation::Record,
         SmallVector<Name, 0>(ArrayRef(key).take_front(fields.size()))});
    if (key.empty())
      emptyRecordHead = head;
    constructors.back().owner = ConstraintKind::Has;
    constructors.back().representative = emptyRecordHead;
  }
  return makeConstructed(head, arguments);
}

Term TermStore::flattenRecord(Term term) {
  ArrayRef<Term> children = getChildren(term);
  Term tail = resolve(children.back());
  if (!isRecord(tail) || tail == term)
    return term;
  SmallVector<std::pair<Name, Term>> fields;
  for (Term part : {term, tail})
    for (auto [label, type] :
         llvm::zip(getConstructor(getHead(part)).labels, getChildren(part)))
      fields.emplace_back(label, type);
  return makeRecord(fields, getConstructor(getHead(tail)).isOpenRecord()
                                ? getChildren(tail).back()
                                : Term::None);
}
