//===- Paths.cpp - Positions within a pointer type ------------------------===//

#include "lib/Solver/Flow/Paths.h"

using namespace subtype::solver;

PathStore::PathStore() : paths({{linked, Path::Empty, 0, 0, true}}) {
  for (LabelKind kind : {LabelKind::Linked, LabelKind::Inside, LabelKind::Load,
                         LabelKind::Store, LabelKind::Result})
    addLabel(kind);
}

Label PathStore::addLabel(LabelKind kind, uint32_t owner) {
  labels.push_back({kind, owner});
  return static_cast<Label>(labels.size() - 1);
}

Path PathStore::push(Label label, Path rest) {
  if ((label == linked || label == inside) && startsWith(rest, label))
    return rest;
  auto [entry, isNew] =
      numbers.try_emplace({label, rest}, static_cast<Path>(paths.size()));
  if (isNew) {
    PathEntry longer = get(rest);
    longer.first = label;
    longer.rest = rest;
    ++longer.length;
    longer.depth += getKind(label) >= LabelKind::Load || label == linked;
    longer.isReadable &= getKind(label) <= LabelKind::Load;
    paths.push_back(longer);
  }
  return entry->second;
}

Path PathStore::skipFields(Path path) const {
  while (path != Path::Empty && getKind(getFirst(path)) < LabelKind::Load)
    path = getRest(path);
  return path;
}

Path PathStore::reverse(Path path) {
  if (path == Path::Empty)
    return path;
  Label first = getFirst(path);
  if (getKind(first) < LabelKind::Load)
    return push(first, reverse(getRest(path)));
  if (first != load && first != store)
    return path;
  return push(first == load ? store : load, getRest(path));
}

llvm::SmallVector<Path, 4> PathStore::getWriters(Path path) {
  if (path == Path::Empty)
    return {path};
  Label first = getFirst(path);
  llvm::SmallVector<Path, 4> writers;
  if (getKind(first) <= LabelKind::Load)
    for (Path inner : getWriters(getRest(path)))
      writers.push_back(push(first, inner));
  if (first == load || first == store)
    writers.push_back(reverse(path));
  return writers;
}
