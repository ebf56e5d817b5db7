//===- Returns.cpp - Which arguments a function returns -------------------===//

#include "lib/Qualifiers/Analysis/Returns.h"

using namespace llvm;
using namespace subtype::qualifiers;

static uint64_t getBit(size_t parameter) {
  if (parameter == objectParameter)
    return 1;
  return parameter < 63 ? uint64_t(2) << parameter : 0;
}

Returns::Returns(const Summary &program, const CallGraph &graph,
                 const Config &config)
    : program(program), config(config), results(program.symbols.size()) {
  for (ArrayRef<Id> group : graph.groups) {
    for (bool hasGrown = true; std::exchange(hasGrown, false);) {
      for (Id index : group) {
        Origins &known = results[program.bodies[index].symbol];
        Origins added = findOrigins(program.bodies[index]) & ~known;
        known |= added;
        hasGrown |= added != 0;
      }
    }
  }
}

Returns::Origins Returns::findOrigins(const Body &body) const {
  auto isCopy = [](const Instruction &instruction) {
    return is_contained({Opcode::Copy, Opcode::Offset, Opcode::Merge,
                         Opcode::Field, Opcode::Sanitize},
                        instruction.opcode);
  };
  if (none_of(body.instructions, [&](const Instruction &instruction) {
        return instruction.target == resultValue && isCopy(instruction);
      }))
    return 0;
  std::vector<Origins> values(body.valueCount);
  values[thisValue] = getBit(objectParameter);
  for (unsigned index = 0; index < body.parameterCount; ++index)
    values[body.getParameter(index)] = getBit(index);
  for (bool hasGrown = true; std::exchange(hasGrown, false);) {
    for (const Instruction &instruction : body.instructions) {
      Origins origins = isCopy(instruction) ? values[instruction.source] : 0;
      if (instruction.opcode == Opcode::Call) {
        const Call &call = body.calls[instruction.detail];
        Origins returned = call.callee == noId ? 0 : results[call.callee];
        if (returned & getBit(objectParameter))
          origins |= values[call.object.value];
        for (auto [index, argument] : enumerate(call.arguments))
          if (returned & getBit(index))
            origins |= values[argument.value];
      }
      hasGrown |= (origins & ~values[instruction.target]) != 0;
      values[instruction.target] |= origins;
    }
  }
  return values[resultValue];
}

bool Returns::mayReturn(Id function, uint32_t parameter) const {
  if (results[function] & getBit(parameter))
    return true;
  StringRef name = program.getName(function);
  auto isReturned = [&](const Transfer &transfer) {
    return any_of(transfer.from,
                  [&](const Selector &from) {
                    return from.kind == Selector::Argument &&
                           from.index == parameter && !from.loads;
                  }) &&
           transfer.to.kind == Selector::Result && !transfer.to.loads;
  };
  for (const auto *models : {&config.userModels, &config.libraryModels})
    if (auto found = models->find(name); found != models->end())
      return any_of(found->second.pointers, isReturned);
  return false;
}
