//===- Passages.cpp - What coercions do to arguments ----------------------===//

#include "lib/Solver/Core/Passages.h"

#include "lib/Support/Dependencies.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;

void subtype::solver::addPolarities(TermStore &terms, ArrayRef<Term> roots,
                                    Variance polarity,
                                    DenseMap<Term, Variance> &polarities) {
  SmallVector<std::pair<Term, Variance>> stack;
  for (Term root : roots)
    stack.emplace_back(root, polarity);
  while (!stack.empty()) {
    auto [term, variance] = stack.pop_back_val();
    term = terms.resolve(term);
    Variance &seen = polarities[term];
    if (includes(seen, variance))
      continue;
    seen = seen | variance;
    for (auto [index, child] : llvm::enumerate(terms.getChildren(term)))
      stack.emplace_back(
          child, compose(variance, terms.getChildVariance(term, index)));
  }
}

Passages::Passages(TermStore &terms, Hierarchy &hierarchy)
    : terms(terms), hierarchy(hierarchy) {
  findGrowingAxioms();
}

void Passages::findGrowingAxioms() {
  // A family uses those that its axioms mention in arguments.
  struct Mention {
    unsigned axiom, user, used;
  };
  SmallVector<Mention> mentions;
  DenseMap<HeadSet, unsigned> families;
  auto getFamily = [&](Term term) {
    return families
        .try_emplace(hierarchy.getFamily(terms.getHead(term)), families.size())
        .first->second;
  };
  for (unsigned index = 0; index < terms.getNumHeads(); ++index)
    for (unsigned number : hierarchy.getSteps(Head(index), Upper)) {
      grows.resize(std::max<size_t>(grows.size(), number + 1));
      const Axiom &axiom = hierarchy.getAxiom(number);
      for (Term end : {axiom.lower, axiom.upper})
        terms.walk(terms.getArguments(end), 0, [&](Term part) {
          if (terms.isConstructed(part))
            mentions.push_back({number, getFamily(end), getFamily(part)});
        });
    }

  Dependencies dependencies(families.size());
  for (const Mention &mention : mentions) {
    dependencies.addRoot(mention.user);
    dependencies.addUse(mention.user, mention.used);
  }
  std::vector<unsigned> groups = dependencies.getGroupNumbers();
  for (const Mention &mention : mentions)
    if (groups[mention.user] == groups[mention.used])
      grows[mention.axiom] = anyGrows = true;
}

Passage Passages::describe(unsigned number, Side side) {
  const Axiom &axiom = hierarchy.getAxiom(number);
  Term near = side == Upper ? axiom.lower : axiom.upper;
  Term far = side == Upper ? axiom.upper : axiom.lower;
  Passage passage;
  passage.grows = grows[number];
  if (terms.getConstructor(terms.getHead(far)).isHypothetical ||
      terms.getConstructor(terms.getHead(near)).isHypothetical)
    return passage;

  // How each variable is an argument of the far type. One that is there twice,
  // or further down, has more than one bound to meet.
  DenseMap<Term, Variance> direct;
  llvm::SmallDenseSet<Term> tangled;
  for (auto [index, argument] : llvm::enumerate(terms.getArguments(far))) {
    if (terms.isLeaf(argument) &&
        direct.try_emplace(argument, terms.getChildVariance(far, index)).second)
      continue;
    passage.reachesAll = false;
    terms.walk(argument, 1, [&](Term part) { tangled.insert(part); });
  }
  DenseMap<Term, Variance> polarities;
  addPolarities(terms, near, Variance::Covariant, polarities);
  for (auto [term, polarity] : polarities)
    if (terms.isLeaf(term) && polarity != Variance::Unused)
      passage.keepsArguments &=
          includes(direct.lookup(term), polarity) && !tangled.contains(term);

  passage.keepsDepth =
      passage.keepsArguments &&
      llvm::all_of(terms.getArguments(near),
                   [&](Term argument) { return terms.isLeaf(argument); });

  // A context may hold for the bounds and not for their join.
  if (axiom.isWritten && !axiom.scheme.constraints.empty())
    passage.keepsArguments = passage.reachesAll = false;
  return passage;
}

Passage Passages::get(Head head, Side side, HeadSet targets) {
  if (hierarchy.isAlone(head) ||
      (hierarchy.isUniform(head) && terms.getConstructor(head).getArity() == 0))
    return {};
  auto [entry, isNew] = known[side].try_emplace({head, targets});
  if (!isNew)
    return entry->second;
  HeadSet between =
      hierarchy.intersect(hierarchy.getCone(head, side),
                          hierarchy.getCone(targets, opposite(side)));
  for (Head member : hierarchy.getMembers(between))
    for (unsigned axiom : hierarchy.getSteps(member, side))
      if (hierarchy.contains(between, hierarchy.getEnd(axiom, side)))
        entry->second.add(describe(axiom, side));
  return entry->second;
}

bool Passages::growsBetween(Head first, Head second) {
  return anyGrows && first != second &&
         get(first, hierarchy.isBelow(first, second) ? Upper : Lower,
             hierarchy.getSet(second))
             .grows;
}
