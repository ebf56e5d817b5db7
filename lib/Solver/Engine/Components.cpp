//===- Components.cpp - Variables that constraints connect ----------------===//

#include "lib/Solver/Engine/Components.h"

using namespace subtype::solver;

Components::Components(TermStore &terms, unsigned level,
                       ArrayRef<Constraint> constraints)
    : terms(terms), level(level) {
  for (const Constraint &constraint : constraints) {
    Id owner = none;
    for (Term argument : constraint.arguments)
      owner = unite(owner, add(argument));
    owners.push_back(owner);
  }
}

Components::Id Components::find(Id id) {
  while (parts[id].parent != id)
    id = parts[id].parent = parts[parts[id].parent].parent;
  return id;
}

Components::Id Components::unite(Id left, Id right) {
  left = find(left);
  right = find(right);
  if (left == none || right == none)
    return left == none ? right : left;
  parts[right].parent = left;
  parts[left].touchesOuter |= parts[right].touchesOuter;
  parts[left].touchesRigid |= parts[right].touchesRigid;
  return left;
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
    parts.push_back({Id(parts.size()), isOuter, !isOuter});
    return parts.back().parent;
  }
  auto [entry, isNew] = ids.try_emplace(term, none);
  if (!isNew)
    return entry->second;
  Id id = none;
  if (terms.isVariable(term))
    parts.push_back({id = parts.size()});
  for (Term child : terms.getChildren(term))
    id = unite(id, add(child));
  return ids[term] = id;
}
