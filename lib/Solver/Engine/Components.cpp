//===- Components.cpp - Variables that constraints connect ----------------===//

#include "lib/Solver/Engine/Components.h"

#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;

Components::Components(TermStore &terms, unsigned level,
                       ArrayRef<Constraint> constraints)
    : terms(terms), level(level) {
  addPart({}); // This is `none`, which is never joined.
  for (const Constraint &constraint : constraints) {
    Id owner = none;
    for (Term argument : constraint.arguments)
      owner = unite(owner, add(argument));
    owners.push_back(owner);
  }
  classes.compress();
  SmallVector<Part> members = std::exchange(parts, {});
  parts.resize(classes.getNumClasses());
  for (auto [id, member] : llvm::enumerate(members)) {
    parts[classes[id]].touchesOuter |= member.touchesOuter;
    parts[classes[id]].touchesRigid |= member.touchesRigid;
  }
}

Components::Id Components::addPart(Part part) {
  parts.push_back(part);
  classes.grow(parts.size());
  return parts.size() - 1;
}

Components::Id Components::unite(Id left, Id right) {
  if (left == none || right == none)
    return left == none ? right : left;
  return classes.join(left, right);
}

Components::Id Components::add(Term term) {
  term = terms.resolve(term);
  if (terms.getLevel(term) == 0)
    return none;
  // What the solver cannot choose marks a component but joins none.
  bool isOuter = terms.getLevel(term) < level;
  if (isOuter || terms.isRigid(term)) {
    bool hasVariable = terms.isLeaf(term);
    if (!hasVariable)
      terms.walk(term, 1,
                 [&](Term part) { hasVariable |= terms.isLeaf(part); });
    if (!hasVariable)
      return none;
    return addPart({isOuter, !isOuter});
  }
  auto [entry, isNew] = ids.try_emplace(term, none);
  if (!isNew)
    return entry->second;
  Id id = terms.isVariable(term) ? addPart({}) : none;
  for (Term child : terms.getChildren(term))
    id = unite(id, add(child));
  return ids[term] = id;
}
