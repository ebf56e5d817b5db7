//===- Overwrites.cpp - Where data stops being what it was ----------------===//

#include "lib/Qualifiers/Analysis/Overwrites.h"

using namespace llvm;
using namespace subtype::qualifiers;
using subtype::solver::Path;
using subtype::solver::PathStore;

/// Whether `instruction` stores to `cell` or to the same field of some object,
/// or passes the object on to be changed.
bool Overwrites::Facts::replaces(const Instruction &instruction,
                                 Id cell) const {
  if (instruction.opcode == Opcode::Call) {
    auto isChanged = [&](const Argument &argument) {
      return argument.passing == Passing::Writable &&
             argument.value != noValue &&
             places.isWithin(cell, places.get(argument.value));
    };
    const Call &call = body.calls[instruction.detail];
    return isChanged(call.object) || any_of(call.arguments, isChanged);
  }
  Id target = places.get(instruction.target);
  if (instruction.opcode == Opcode::CopyObject)
    return places.isWithin(cell, target);
  return instruction.opcode == Opcode::Store &&
         (target == cell || (places[cell].step < Places::moved &&
                             places[cell].step == places[target].step));
}

bool Overwrites::Facts::isCurrent(Id load, Id point) {
  // A load that comes later sees whatever is there by then.
  for (; load < point; load = places.getLoad(body.instructions[load].source)) {
    auto [known, isNew] = currentLoads.try_emplace({load, point});
    Id cell = places.get(body.instructions[load].source);
    auto visit = [&](Id at) {
      return at == load                              ? ControlFlow::Stop
             : replaces(body.instructions[at], cell) ? ControlFlow::Abort
                                                     : ControlFlow::Continue;
    };
    if (isNew)
      known->second = control.walkBack(point, visit).has_value();
    if (!known->second)
      return false;
  }
  return true;
}

void Overwrites::addCall(Facts &facts, const Body &body, Id point) {
  const Call &call = body.calls[body.instructions[point].detail];
  auto isWritable = [](const Argument &argument) {
    return argument.value != noValue && argument.passing != Passing::Scalar;
  };
  if (!isWritable(call.object) && none_of(call.arguments, isWritable))
    return;
  SmallVector<Id, 1> targets = flows.getTargets(body, body.instructions[point]);
  if (targets.size() != 1)
    return;
  for (const Effect &effect : get(targets.front()).effects) {
    size_t position = effect.parameter - firstParameterValue;
    Value actual = effect.parameter == thisValue ? call.object.value
                   : position < call.arguments.size()
                       ? call.arguments[position].value
                       : noValue;
    if (actual == noValue)
      continue;
    Id place = facts.places.get(actual);
    for (Id step : reverse(effect.steps))
      place = facts.places.getChild(place, step);
    facts.overwrites[place].push_back(
        {point, effect.extent, facts.places.getLoad(actual)});
  }
}

void Overwrites::findEffects(Facts &facts, const Body &body) {
  // Each level of calls can make the steps longer, and multiply their number.
  constexpr size_t mostSteps = 3;
  for (const auto &[place, overwrites] : facts.overwrites) {
    Effect effect = {noValue, {}, Whole};
    Id root = place;
    for (; facts.places[root].parent != noId; root = facts.places[root].parent)
      effect.steps.push_back(facts.places[root].step);
    // The places of the interface have the numbers of its values.
    if (root < thisValue || root >= body.getInterfaceEnd() ||
        effect.steps.size() > mostSteps ||
        is_contained(effect.steps, Places::moved))
      continue;
    effect.parameter = root;
    SmallVector<Id> points;
    for (auto [point, extent, load] : overwrites) {
      if (!facts.isCurrent(load, point))
        continue;
      points.push_back(point);
      effect.extent = std::max(effect.extent, extent);
    }
    if (!(effect.extent == Pointer && facts.places[place].isArray) &&
        !facts.control.getPointsBefore(facts.control.getExit(),
                                       points)[ControlFlow::entry])
      facts.effects.push_back(std::move(effect));
  }
}

Overwrites::Facts &Overwrites::get(Id index) {
  if (bodies[index])
    return *bodies[index];
  const Body &body = flows.program.bodies[index];
  bodies[index] = std::make_unique<Facts>(flows.program, body);
  Facts &facts = *bodies[index];
  for (Id point = 0; point < body.instructions.size(); ++point) {
    auto [opcode, target, source, detail, site] = body.instructions[point];
    if (facts.control.isUnordered(point))
      continue;
    auto add = [&](Extent extent) {
      facts.overwrites[facts.places.get(target)].push_back(
          {point, extent, facts.places.getLoad(target)});
    };
    if (opcode == Opcode::Call)
      addCall(facts, body, point);
    else if (opcode == Opcode::Overwrite)
      add(detail == noId ? Whole : Pointer);
    else if (opcode == Opcode::Truncate)
      add(Text);
    else if (opcode == Opcode::Object ||
             (opcode == Opcode::Clean &&
              lattice.answersTo(flows.program.strings[detail])))
      add(Whole);
  }
  findEffects(facts, body);
  return facts;
}

SmallVector<Id> Overwrites::find(FlowConstraints::Node node, Path path,
                                 bool isRead) {
  const PathStore &paths = flows.graph.paths;
  Value value = flows.getValue(node);
  if (value == noValue || !paths.isReadable(path))
    return {};
  Facts &facts = get(flows.graph.getScope(node));
  const Places &places = facts.places;
  SmallVector<Id> points;
  Id ownLoad = places.getLoad(value);
  auto collect = [&](Id place, bool isText) {
    const auto *found = facts.overwrites.find(place);
    if (found == facts.overwrites.end())
      return;
    for (auto [point, extent, load] : found->second)
      if ((extent == Whole ||
           (extent == Text ? isText : !places[place].isArray)) &&
          (load == ownLoad ||
           (facts.isCurrent(load, point) && facts.isCurrent(ownLoad, point))))
        points.push_back(point);
  };

  // The objects that the node points into, and then those that the path enters.
  Id place = places.get(value);
  for (Id inner = place;
       places[inner].parent != noId && places[inner].step != Places::loaded;)
    collect(inner = places[inner].parent, false);
  while (place != noId) {
    collect(place, isRead && path == Path::Empty);
    if (path == Path::Empty)
      break;
    Id step = paths.getFirst(path) == PathStore::load
                  ? Places::loaded
                  : flows.getField(paths.getFirst(path));
    place = step == noId ? noId : places.find(place, step);
    path = paths.getRest(path);
  }
  return points;
}

bool Overwrites::isInvariant(FlowConstraints::Node node) {
  Id body = flows.graph.getScope(node);
  Facts &facts = get(body);
  for (Id place = facts.places.get(flows.getValue(node)); place != noId;
       place = facts.places[place].parent) {
    auto [parent, step, definition, isArray, isSource] = facts.places[place];
    if (step == Places::loaded || step == Places::moved)
      return false;
    if (parent == noId && definition != noId)
      return isTimeless(
                 flows.program.bodies[body].instructions[definition].opcode) ||
             !facts.control.canPrecede(definition, definition);
  }
  return true;
}
