//===- Interface.cpp - The shapes in a function's scheme ------------------===//

#include "lib/Qualifiers/Analysis/Interface.h"

#include "llvm/ADT/BitVector.h"

using namespace llvm;
using namespace subtype::qualifiers;

void Interface::record(ArrayRef<Cell> values, Shapes &shapes,
                       std::vector<Port> &ports) {
  SmallVector<Id> found;
  SmallDenseMap<Id, Id, 16> numbers;
  auto addNode = [&](Id shape, Id owner) {
    if (shape == noId)
      return noId;
    shape = shapes.find(shape);
    auto [entry, isNew] = numbers.try_emplace(shape, nodes.size());
    if (isNew) {
      nodes.push_back({shapes.isGlobal(shape) ? shape : noId});
      found.push_back(shape);
    }
    nodes[entry->second].references += entry->second != owner;
    return entry->second;
  };
  auto addPort = [&](Variable variable, bool isInput, bool isOutput) -> Id {
    if (variable == noVariable)
      return noId;
    ports.push_back({variable, isInput, isOutput});
    return ports.size() - 1;
  };

  for (auto [value, cell] : enumerate(values)) {
    bool isResult = value == resultValue;
    Id read = addPort(cell.read, !isResult, isResult);
    Id write = addPort(cell.write, isResult, !isResult);
    roots.push_back({read, write, addNode(cell.shape, noId)});
  }
  for (Id owner = 0; owner < nodes.size(); ++owner) {
    if (nodes[owner].global != noId)
      continue;
    for (auto [key, cell] : shapes.getCells(found[owner])) {
      Id read = addPort(cell.read, true, true);
      Id write = shapes.isField(key) ? noId : addPort(cell.write, true, true);
      // Only a leading field is bound to have the shape of its owner.
      Id node = addNode(cell.shape, shapes.isLeading(key) ? owner : noId);
      members.push_back({owner, key, {read, write, node}});
    }
  }
}

void Interface::attach(Id number, size_t count, const Inference &inference) {
  scheme = number;
  portCount = count;
  // A shape matters if it says that two pointers may be equal.
  BitVector matters;
  for (const Node &node : nodes)
    matters.push_back(node.global != noId || node.references > 1);
  auto prune = [&](Cell &cell) {
    for (Id *port : {&cell.read, &cell.write})
      if (*port != noId && !inference.isUsed(scheme, *port))
        *port = noId;
    if (cell.shape != noId && !matters[cell.shape])
      cell.shape = noId;
  };
  auto isIdle = [](const Member &member) {
    return member.cell.read == noId && member.cell.write == noId &&
           member.cell.shape == noId;
  };
  for (Member &member : reverse(members)) {
    if (member.cell.shape == member.owner &&
        nodes[member.owner].references == 1)
      member.cell.shape = noId;
    prune(member.cell);
    if (!isIdle(member))
      matters.set(member.owner);
  }
  erase_if(members, isIdle);
  for (Cell &root : roots)
    prune(root);
}

void Interface::instantiate(ArrayRef<Cell> values, Id site, Shapes &shapes,
                            Inference &inference) const {
  SmallVector<Variable, 32> actuals(portCount, noVariable);
  SmallVector<Id, 16> matched;
  for (const Node &node : nodes)
    matched.push_back(node.global);
  auto match = [&](const Cell &formal, const Cell &actual) {
    if (formal.read != noId)
      actuals[formal.read] = actual.read;
    if (formal.write != noId)
      actuals[formal.write] = actual.write;
    if (formal.shape == noId)
      return;
    Id &known = matched[formal.shape];
    if (known == noId)
      known = actual.shape == noId ? shapes.addShape() : actual.shape;
    else if (actual.shape != noId)
      shapes.unify(known, actual.shape);
  };
  for (auto [root, value] : zip_equal(roots, values))
    match(root, value);
  for (const Member &member : members)
    match(member.cell, shapes.getCell(matched[member.owner], member.key));
  inference.instantiate(scheme, actuals, site);
}

FunctionScheme::Part Interface::describe(Value value,
                                         const Shapes &shapes) const {
  // The fields of a shape are listed where it first appears.
  BitVector isListed(nodes.size());
  auto build = [&](auto &self, std::string label,
                   const Cell &cell) -> FunctionScheme::Part {
    FunctionScheme::Part part{std::move(label), cell.read, cell.write};
    if (cell.shape == noId || isListed[cell.shape])
      return part;
    isListed.set(cell.shape);
    for (const Member &member : members) {
      if (member.owner != cell.shape)
        continue;
      Cell inner = member.cell;
      if (shapes.isField(member.key))
        inner.write = inner.read;
      part.fields.push_back(self(self, shapes.getLabel(member.key), inner));
    }
    return part;
  };
  return build(build, "", roots[value]);
}
