//===- Shapes.cpp - Where in memory the qualifiers sit --------------------===//

#include "lib/Qualifiers/Analysis/Shapes.h"

#include "llvm/ADT/DenseSet.h"

using namespace llvm;
using namespace subtype::qualifiers;

Id Shapes::addShape() {
  nodes.push_back({static_cast<Id>(nodes.size())});
  return nodes.size() - 1;
}

Id Shapes::find(Id shape) {
  while (nodes[shape].parent != shape)
    shape = nodes[shape].parent = nodes[nodes[shape].parent].parent;
  return shape;
}

static auto findKey(SmallVectorImpl<std::pair<Shapes::Key, Cell>> &cells,
                    Shapes::Key key) {
  return partition_point(cells,
                         [&](const auto &entry) { return entry.first < key; });
}

void Shapes::unify(Id first, Id second) {
  SmallVector<std::pair<Id, Id>> work = {{first, second}};
  while (!work.empty()) {
    Id kept = find(work.back().first), merged = find(work.back().second);
    work.pop_back();
    if (kept == merged)
      continue;
    if (nodes[kept].cells.size() < nodes[merged].cells.size())
      std::swap(kept, merged);
    if (nodes[kept].isGlobal != nodes[merged].isGlobal) {
      makeGlobal(kept);
      makeGlobal(merged);
    }
    nodes[merged].parent = kept;
    auto &cells = nodes[kept].cells;
    for (auto [key, cell] : std::exchange(nodes[merged].cells, {})) {
      auto *known = findKey(cells, key);
      if (known == cells.end() || known->first != key) {
        cells.insert(known, {key, cell});
        continue;
      }
      inference.unify(known->second.read, cell.read);
      inference.unify(known->second.write, cell.write);
      work.emplace_back(known->second.shape, cell.shape);
    }
  }
}

Cell Shapes::getCell(Id shape, Key key) {
  shape = find(shape);
  auto *known = findKey(nodes[shape].cells, key);
  if (known != nodes[shape].cells.end() && known->first == key)
    return known->second;

  bool isGlobal = nodes[shape].isGlobal;
  auto addVariable = [&] {
    return isGlobal ? inference.addGlobal() : inference.addVariable();
  };
  Cell cell;
  cell.read = addVariable();
  cell.write = isField(key) ? cell.read : addVariable();
  inference.addFlow(cell.write, cell.read);
  cell.shape = isLeading(key) ? shape : addShape();
  nodes[cell.shape].isGlobal = isGlobal;
  nodes[shape].cells.insert(findKey(nodes[shape].cells, key), {key, cell});
  return cell;
}

std::string Shapes::getLabel(Key key) const {
  if (isField(key))
    return program.strings[program.fields[key].name].rsplit("::").second.str();
  switch (Value value = pointerKey - key) {
  case noValue:
    return "pointee";
  case resultValue:
    return "result";
  case thisValue:
    return "this";
  default:
    return "argument" + std::to_string(value - firstParameterValue);
  }
}

void Shapes::makeGlobal(Id shape) {
  SmallVector<Id> work = {shape};
  while (!work.empty()) {
    Node &node = nodes[find(work.pop_back_val())];
    if (std::exchange(node.isGlobal, true))
      continue;
    for (auto [key, cell] : node.cells) {
      inference.makeGlobal(cell.read);
      inference.makeGlobal(cell.write);
      work.push_back(cell.shape);
    }
  }
}

void Shapes::limitSize(Id shape, size_t limit) {
  SmallVector<Id> work = {shape};
  SmallDenseSet<Id, 16> seen;
  size_t size = 0;
  while (!work.empty()) {
    Id next = find(work.pop_back_val());
    if (nodes[next].isGlobal || !seen.insert(next).second)
      continue;
    size += nodes[next].cells.size();
    if (size > limit)
      return makeGlobal(shape);
    for (auto [key, cell] : nodes[next].cells)
      work.push_back(cell.shape);
  }
}
