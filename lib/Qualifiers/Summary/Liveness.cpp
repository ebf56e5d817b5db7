//===- Liveness.cpp - The instructions that matter ------------------------===//

#include "lib/Qualifiers/Summary/Liveness.h"

#include "llvm/ADT/STLExtras.h"

using namespace subtype::qualifiers;

bool subtype::qualifiers::isPure(Opcode opcode) {
  return !isAboutOrder(opcode) &&
         !llvm::is_contained({Opcode::Write, Opcode::Store, Opcode::CopyObject,
                              Opcode::Call, Opcode::Sink, Opcode::Guard},
                             opcode);
}

Liveness::Liveness(const Body &body, Interest interest)
    : isLive(body.valueCount) {
  llvm::SmallVector<Value> work;
  auto use = [&](Value value) {
    if (!isLive[value]) {
      isLive.set(value);
      work.push_back(value);
    }
  };
  for (Value value = resultValue; value < body.getInterfaceEnd(); ++value)
    use(value);

  // The instructions that assign each value, as linked lists.
  std::vector<Id> first(body.valueCount, noId), next(body.instructions.size());
  for (auto [index, instruction] : llvm::enumerate(body.instructions)) {
    auto [opcode, target, source, detail, site] = instruction;
    if (isPure(opcode)) {
      if (interest != Writes ||
          (opcode != Opcode::Read && opcode != Opcode::Flow))
        next[index] = std::exchange(first[target], index);
      if (interest == Accesses &&
          (opcode == Opcode::Read || opcode == Opcode::Load))
        use(target);
    } else if (opcode == Opcode::Call) {
      const Call &call = body.calls[detail];
      use(source);
      use(call.object.value);
      for (const Argument &argument : call.arguments)
        use(argument.value);
    } else if (!isAboutOrder(opcode)) {
      use(target);
      use(source);
    }
  }
  while (!work.empty())
    for (Id index = first[work.pop_back_val()]; index != noId;
         index = next[index])
      use(body.instructions[index].source);
}
