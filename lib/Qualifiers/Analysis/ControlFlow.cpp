//===- ControlFlow.cpp - What can run before what, in one body ------------===//

#include "lib/Qualifiers/Analysis/ControlFlow.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;
using namespace subtype::qualifiers;

ControlFlow::ControlFlow(const Body &body)
    : body(body), unordered(body.instructions.size() + 1) {
  bool isOrdered = false;
  for (auto [point, instruction] : enumerate(body.instructions)) {
    if (instruction.opcode == Opcode::Label)
      isOrdered = instruction.detail != noId;
    else if (instruction.opcode == Opcode::Jump)
      (instruction.detail == noId ? returns : jumps[instruction.detail])
          .push_back(point);
    unordered[point] = !isOrdered || isTimeless(instruction.opcode);
  }
}

std::optional<BitVector>
ControlFlow::walkBack(Id end, function_ref<Verdict(Id)> visit) const {
  BitVector seen(unordered.size());
  SmallVector<Id> work;
  auto addPredecessors = [&](Id point) {
    if (point == getExit()) {
      work.append(returns);
    } else if (body.instructions[point].opcode != Opcode::Label) {
      if (point != 0)
        work.push_back(point - 1);
    } else if (Id label = body.instructions[point].detail; label != noId) {
      if (auto found = jumps.find(label); found != jumps.end())
        work.append(found->second);
    }
  };
  addPredecessors(end);
  while (!work.empty()) {
    Id point = work.pop_back_val();
    if (seen[point])
      continue;
    seen.set(point);
    Verdict verdict = visit(point);
    if (verdict == Abort)
      return std::nullopt;
    if (verdict == Continue)
      addPredecessors(point);
  }
  return seen;
}

BitVector ControlFlow::getPointsBefore(Id end, ArrayRef<Id> barriers) const {
  BitVector isBarrier(unordered.size());
  for (Id barrier : barriers)
    isBarrier.set(barrier);
  BitVector points = unordered;
  points |= walkBack(end, [&](Id point) {
              return isBarrier[point] ? Stop : Continue;
            }).value_or(unordered);
  return points;
}

bool ControlFlow::canPrecede(Id point, Id end) {
  if (unordered[point] || unordered[end])
    return true;
  auto [known, isNew] = pointsBefore.try_emplace(end);
  if (isNew)
    known->second = getPointsBefore(end, {});
  return known->second[point];
}
