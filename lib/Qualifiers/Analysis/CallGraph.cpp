//===- CallGraph.cpp - The order in which functions are inferred ----------===//

#include "lib/Qualifiers/Analysis/CallGraph.h"
#include "lib/Support/Dependencies.h"

#include "llvm/ADT/SetVector.h"

using namespace llvm;
using namespace subtype::qualifiers;

CallGraph::CallGraph(const Summary &program)
    : program(program), definitions(program.symbols.size()) {
  for (auto [index, body] : enumerate(program.bodies))
    definitions[body.symbol].push_back(index);
  for (auto [method, overridden] : program.overrides)
    if (!is_contained(overriders[overridden], method))
      overriders[overridden].push_back(method);

  Dependencies calls(program.bodies.size());
  for (auto [caller, body] : enumerate(program.bodies)) {
    if (!program.isInSystemHeader(body.site))
      calls.addRoot(caller);
    for (const Instruction &instruction : body.instructions) {
      SmallVector<Id, 1> targets;
      if (instruction.opcode == Opcode::Function) {
        targets = getTargets(body, instruction.detail);
      } else if (instruction.opcode == Opcode::Call) {
        const Call &call = body.calls[instruction.detail];
        targets = getTargets(body, call.callee, call.isVirtual);
      }
      for (Id target : targets)
        calls.addUse(caller, target);
    }
  }

  calls.forEachGroup(
      [&](ArrayRef<Id> group, bool) { groups.emplace_back(group); });
}

SmallVector<Id, 1> CallGraph::getTargets(const Body &caller, Id symbol,
                                         bool isVirtual) const {
  if (symbol == noId)
    return {};
  if (!isVirtual) {
    for (Id body : definitions[symbol])
      if (program.bodies[body].unit == caller.unit)
        return {body};
    return definitions[symbol];
  }
  SmallVector<Id, 1> targets;
  SmallSetVector<Id, 8> methods;
  methods.insert(symbol);
  for (size_t next = 0; next < methods.size(); ++next) {
    targets.append(getTargets(caller, methods[next]));
    if (auto found = overriders.find(methods[next]); found != overriders.end())
      methods.insert_range(found->second);
  }
  return targets;
}
