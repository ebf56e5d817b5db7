//===- Theory.cpp - Everything that a program declares --------------------===//

#include "lib/Solver/Core/Theory.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetVector.h"

using namespace subtype::solver;

void Theory::buildIndex() {
  if (std::exchange(isIndexed, true))
    return;
  for (auto &[name, entry] : entries) {
    const Relation &relation = entry.relation;
    bool isNominal =
        relation.kind == ConstraintKind::Match && !relation.isClass;
    if (isNominal)
      matchTargets[relation.head] = name;
    for (const Instance &instance : relation.instances) {
      for (auto [index, argument] : llvm::enumerate(instance.arguments))
        entry.index[{index, terms.getHead(argument)}].push_back(&instance);
      if (isNominal)
        matchedBy[terms.getHead(instance.arguments.front())].emplace_back(
            name, &instance);
    }
  }
}

ArrayRef<const Instance *> Theory::getInstances(Name name, unsigned index,
                                                Head head) {
  buildIndex();
  const auto &instances = entries[name].index;
  auto found = instances.find({index, head});
  if (found == instances.end())
    return {};
  return found->second;
}

HeadSet Theory::getFallbackHeads(const Instance &fallback) {
  HeadSet heads = HeadSet::All;
  Term subject = fallback.arguments.front();
  for (const Constraint &needed : fallback.scheme.constraints) {
    if (needed.arguments.empty() || needed.arguments.back() != subject)
      continue;
    Term first = needed.arguments.front();
    if (needed.isSubtype() && terms.isConstructed(first))
      heads = hierarchy.intersect(
          heads, hierarchy.getCone(terms.getHead(first), Upper));
    else if (needed.kind == ConstraintKind::Class && first == subject &&
             !getRelation(needed.name).serves(0) &&
             !getRelation(needed.name).fallback)
      heads = hierarchy.intersect(heads, getInstanceHeads(needed.name, 0));
  }
  return heads;
}

HeadSet Theory::getInstanceHeads(Name name, unsigned index) {
  buildIndex();
  Entry &entry = entries[name];
  if (entry.heads.size() <= index)
    entry.heads.resize(index + 1);
  std::optional<HeadSet> &known = entry.heads[index];
  if (known)
    return *known;
  if (!getInstances(name, index, Head::None).empty())
    return *(known = HeadSet::All);

  llvm::SetVector<Head> heads;
  auto addInstancesOf = [&](const Relation &relation) {
    for (const Instance &instance : relation.instances)
      heads.insert(terms.getHead(instance.arguments[index]));
  };
  if (entry.relation.fallback) {
    HeadSet others = getFallbackHeads(*entry.relation.fallback);
    if (others == HeadSet::All)
      return *(known = others);
    heads.insert_range(hierarchy.getMembers(others));
  }
  if (matchTargets.contains(entry.relation.head)) {
    heads.insert(entry.relation.head);
    for (unsigned next = 0; next < heads.size(); ++next)
      if (Name target = matchTargets.lookup(heads[next]); target != Name::None)
        addInstancesOf(getRelation(target));
  } else {
    addInstancesOf(entry.relation);
    if (entry.relation.otherInstances != Head::None)
      heads.insert(entry.relation.otherInstances);
  }
  return *(known = hierarchy.getSet(heads.getArrayRef()));
}

ArrayRef<std::pair<Name, const Instance *>> Theory::getMatchedBy(Head head) {
  buildIndex();
  auto found = matchedBy.find(head);
  if (found == matchedBy.end())
    return {};
  return found->second;
}

Fitter::Opened Fitter::open(const Scheme &scheme, ArrayRef<Term> parts) {
  TermStore &terms = theory.terms;
  Opened opened;
  Replacer replacer(terms, scheme.level, level);
  for (Term variable : scheme.variables) {
    holes.push_back(terms.makeVariable(level, terms.getRank(variable)));
    opened.typeArguments.push_back(holes.back());
    replacer.map(variable, holes.back());
  }
  for (const Constraint &constraint : scheme.constraints)
    opened.context.push_back(constraint.replace(replacer));
  for (Term part : parts)
    opened.parts.push_back(replacer.apply(part));
  return opened;
}

void Fitter::fit(Term left, Term right) {
  TermStore &terms = theory.terms;
  llvm::SmallDenseSet<std::pair<Term, Term>, 8> seen;
  SmallVector<std::pair<Term, Term>, 8> stack = {{left, right}};
  // Holes are made in order, so their numbers are sorted.
  auto fill = [&](Term hole, Term value) {
    if (!llvm::binary_search(holes, hole))
      return false;
    if (terms.getChildren(value).empty() ||
        toIndex(value) < toIndex(holes[0]) || !terms.occursIn(hole, value))
      terms.bind(hole, value);
    return true;
  };
  while (!holes.empty() && !stack.empty()) {
    auto [first, second] = stack.pop_back_val();
    Term a = terms.resolve(first), b = terms.resolve(second);
    if (a == b || fill(a, second) || fill(b, first))
      continue;
    // Terms older than the holes have none to fill.
    if (std::max(toIndex(a), toIndex(b)) < toIndex(holes[0]) ||
        terms.getHead(a) != terms.getHead(b) || !seen.insert({a, b}).second)
      continue;
    SmallVector<std::pair<Term, Term>, 4> children;
    for (auto [x, y] : llvm::zip(terms.getChildren(a), terms.getChildren(b)))
      children.emplace_back(x, y);
    llvm::append_range(stack, llvm::reverse(children));
  }
}

SmallVector<Fitter::Opened, 1> Fitter::openPath(Term lower, Term upper) {
  Hierarchy &hierarchy = theory.hierarchy;
  ArrayRef<unsigned> path = hierarchy.getPath(theory.terms.getHead(lower),
                                              theory.terms.getHead(upper));
  SmallVector<Opened, 1> steps;
  for (unsigned index : path) {
    const Axiom &axiom = hierarchy.getAxiom(index);
    steps.push_back(open(axiom.scheme, {axiom.lower, axiom.upper}));
  }
  // Joint `index` lies just below step `index`.
  auto fitJoint = [&](size_t index) {
    fit(index == steps.size() ? upper : steps[index].parts[Lower],
        index == 0 ? lower : steps[index - 1].parts[Upper]);
  };
  for (size_t index = path.size();
       index > 0 && hierarchy.getAxiom(path[index - 1]).declared == Upper;
       --index)
    fitJoint(index);
  for (size_t index = 0; index <= steps.size(); ++index)
    fitJoint(index);
  return steps;
}

void Fitter::fillRest() {
  TermStore &terms = theory.terms;
  for (Term hole : holes)
    if (terms.find(hole) == hole)
      terms.bind(hole, terms.makeDefault(terms.getRank(hole)));
}
