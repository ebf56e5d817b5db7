//===- SizeTerms.cpp - Sizes as terms of the solver -----------------------===//

#include "lib/Solver/Domains/Sizes/SizeTerms.h"

using namespace subtype;
using namespace subtype::solver;

/// What `SizeFolder` asks for.
struct SizeTerms::Builder {
  using Size = Term;

  std::optional<int64_t> getNumber(Term size) const {
    return sizes.getNumber(size);
  }
  std::optional<ArrayRef<Term>> getList(Term shape) const {
    return sizes.getList(shape);
  }
  Term makeNumber(int64_t value) const { return sizes.makeNumber(value); }
  Term makeCall(SizeFunction function, ArrayRef<Term> operands) const {
    // Most calls fold to themselves, and need no new term.
    if (original != Term::None && sizes.getFunction(original) == function &&
        llvm::equal(
            sizes.terms.getChildren(original), operands,
            [&](Term old, Term now) { return sizes.terms.find(old) == now; }))
      return original;
    return sizes.makeCall(function, operands);
  }

  SizeTerms &sizes;
  Term original = Term::None;
};

Head SizeTerms::addHead(std::string name, size_t arity, Meaning meaning) {
  Constructor constructor = {
      std::move(name), SmallVector<Variance, 2>(arity, Variance::Invariant),
      Notation::Owned};
  constructor.owner = owner;
  Head head = terms.addConstructor(std::move(constructor));
  meanings.resize(terms.getNumHeads());
  meanings[toIndex(head)] = meaning;
  return head;
}

Term SizeTerms::makeNumber(int64_t value) {
  Term &number = numbers[value];
  if (number == Term::None)
    number = terms.makeConstructed(
        addHead(value == dynamicSize ? "?" : std::to_string(value), 0,
                {true, std::nullopt, value}));
  return number;
}

Term SizeTerms::makeCall(SizeFunction function, ArrayRef<Term> operands) {
  Head &head = functions[{unsigned(function), operands.size()}];
  if (head == Head::None)
    head = addHead(getInfo(function).name.str(), operands.size(),
                   {true, function});
  return terms.makeConstructed(head, operands);
}

Term SizeTerms::apply(SizeFunction function, ArrayRef<Term> operands) {
  return SizeFolder(Builder{*this}).apply(function, operands);
}

Term SizeTerms::fold(Term size, llvm::SmallDenseMap<Term, Term, 8> &folded) {
  size = terms.find(size);
  std::optional<SizeFunction> function = getFunction(size);
  if (!function)
    return size;
  // Inside itself it stays as it is, for the occurs check to report.
  if (auto [entry, isNew] = folded.try_emplace(size, size); !isNew)
    return entry->second;
  SmallVector<Term, 4> operands;
  for (Term child : terms.getChildren(size))
    operands.push_back(fold(child, folded));
  return folded[size] =
             SizeFolder(Builder{*this, size}).apply(*function, operands);
}

Term SizeTerms::fold(Term size) {
  size = terms.find(size);
  if (terms.getChildren(size).empty())
    return size;
  llvm::SmallDenseMap<Term, Term, 8> folded;
  return fold(size, folded);
}

const SizeTerms::Meaning *SizeTerms::getMeaning(Term size) const {
  unsigned head = toIndex(terms.getHead(terms.find(size)));
  return head < meanings.size() && meanings[head].isSize ? &meanings[head]
                                                         : nullptr;
}

std::optional<int64_t> SizeTerms::getNumber(Term size) const {
  const Meaning *meaning = getMeaning(size);
  return meaning && !meaning->function ? std::optional(meaning->value)
                                       : std::nullopt;
}

std::optional<SizeFunction> SizeTerms::getFunction(Term size) const {
  const Meaning *meaning = getMeaning(size);
  return meaning ? meaning->function : std::nullopt;
}

std::optional<ArrayRef<Term>> SizeTerms::getList(Term shape) const {
  if (getFunction(shape) != SizeFunction::List)
    return std::nullopt;
  return terms.getChildren(terms.find(shape));
}
