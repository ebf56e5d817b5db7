//===- Places.cpp - Pointers that are certainly equal, in one body --------===//

#include "lib/Qualifiers/Analysis/Places.h"

#include "lib/Qualifiers/Summary/Liveness.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;
using namespace subtype::qualifiers;

static bool isDefinition(Opcode opcode) {
  return opcode == Opcode::Call || (isPure(opcode) && opcode != Opcode::Source);
}

Places::Places(const Summary &program, const Body &body)
    : places(body.valueCount, noId), loads(body.valueCount, noId) {
  std::vector<uint32_t> definitions(body.valueCount);
  for (const Instruction &instruction : body.instructions)
    definitions[instruction.target] += isDefinition(instruction.opcode);
  for (Value value = noValue; value < body.getInterfaceEnd(); ++value)
    places[value] = add({});

  for (auto [index, instruction] : enumerate(body.instructions)) {
    auto [opcode, target, source, detail, site] = instruction;
    auto point = static_cast<Id>(index);
    if (opcode == Opcode::Source && places[target] != noId)
      entries[places[target]].isSource = true;
    if (!isDefinition(opcode) || places[target] != noId)
      continue;
    Id from =
        definitions[target] == 1 && source != noValue ? places[source] : noId;
    // A model does not say whether the pointer that it passes on has moved.
    if (opcode == Opcode::Copy && site != noId &&
        program.sites[site].step == Step::Through)
      opcode = Opcode::Offset;
    if (from == noId ||
        !is_contained({Opcode::Copy, Opcode::Sanitize, Opcode::Field,
                       Opcode::Load, Opcode::Offset},
                      opcode)) {
      places[target] = add({noId, noId, point});
      continue;
    }
    loads[target] = opcode == Opcode::Load ? point : loads[source];
    if (opcode == Opcode::Offset) {
      entries[from].isArray = true;
      places[target] = add({from, moved, point});
    } else if (opcode == Opcode::Field || opcode == Opcode::Load) {
      places[target] =
          getChild(from, opcode == Opcode::Load ? loaded : detail, point);
    } else {
      places[target] = from;
    }
  }
  for (Id &place : places)
    if (place == noId)
      place = add({});
}

Id Places::add(Place place) {
  entries.push_back(place);
  return entries.size() - 1;
}

Id Places::getChild(Id parent, Id step, Id definition) {
  auto [entry, isNew] = children.try_emplace({parent, step});
  if (isNew)
    entry->second = add({parent, step, definition});
  return entry->second;
}

bool Places::isWithin(Id place, Id object) const {
  while (place != object && place != noId && entries[place].step != loaded)
    place = entries[place].parent;
  return place == object;
}
