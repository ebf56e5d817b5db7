//===- Dispatch.cpp - The overrides that a virtual call can reach ---------===//

#include "lib/Qualifiers/Analysis/Dispatch.h"

#include "llvm/ADT/SetVector.h"

using namespace llvm;
using namespace subtype::qualifiers;

static StringRef getClass(const Summary &program, Id method) {
  return program.getName(method).rsplit("::").first;
}

static bool isConstructor(const Summary &program, Id symbol) {
  auto [owner, name] = program.getName(symbol).rsplit("::");
  return !name.empty() && owner.consume_back(name) &&
         (owner.empty() || owner.ends_with("::"));
}

Dispatch::Dispatch(const Summary &program, const CallGraph &graph)
    : program(program), graph(graph) {
  if (program.overrides.empty())
    return;
  for (const Body &body : program.bodies)
    for (const Call &call : body.calls)
      addCall(body, call);
  for (auto [method, overridden] : program.overrides)
    overriding[overridden].insert(getClass(program, method));
}

void Dispatch::addCall(const Body &caller, const Call &call) {
  if (call.callee == noId || !isConstructor(program, call.callee))
    return;
  StringRef constructed = getClass(program, call.callee);
  if (call.object.value == thisValue && isConstructor(program, caller.symbol))
    derived[constructed].insert(getClass(program, caller.symbol));
  else
    made.insert(constructed);
}

/// Whether a class that is made has `method`, and no override of it.
bool Dispatch::isInherited(Id method) const {
  auto overriders = overriding.find(method);
  SmallSetVector<StringRef, 8> classes;
  classes.insert(getClass(program, method));
  for (size_t next = 0; next < classes.size(); ++next) {
    if (made.contains(classes[next]))
      return true;
    auto children = derived.find(classes[next]);
    if (children == derived.end())
      continue;
    for (StringRef child : children->second.keys())
      if (overriders == overriding.end() || !overriders->second.contains(child))
        classes.insert(child);
  }
  return false;
}

SmallVector<Id, 1> Dispatch::getTargets(const Body &caller,
                                        const Call &call) const {
  SmallVector<Id, 1> all =
      graph.getTargets(caller, call.callee, call.isVirtual);
  if (!call.isVirtual || all.size() < 2)
    return all;
  SmallVector<Id, 1> live(make_filter_range(
      all, [&](Id body) { return isInherited(program.bodies[body].symbol); }));
  return live.empty() ? all : live;
}
