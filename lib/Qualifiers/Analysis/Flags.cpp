//===- Flags.cpp - Branches that a caller's constants decide --------------===//

#include "lib/Qualifiers/Analysis/Flags.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;
using namespace subtype::qualifiers;

Flags::Facts::Facts(const Summary &program, const Body &body)
    : body(body), control(body), places(program, body) {
  for (auto [point, instruction] : enumerate(body.instructions))
    if (auto [opcode, target, source, detail, site] = instruction;
        opcode == Opcode::IfZero || opcode == Opcode::IfNonZero)
      tests[{{target, detail}, opcode == Opcode::IfNonZero}].push_back(point);
}

Flags::Facts &Flags::get(Id body) {
  return bodies.try_emplace(body, program, program.bodies[body]).first->second;
}

ArrayRef<Condition> Flags::getConditions(Id body, Id point) {
  Facts &facts = get(body);
  auto [known, isNew] = facts.conditions.try_emplace(point);
  // A condition holds if each way from the entry passes one of its tests.
  if (isNew && !facts.control.isUnordered(point))
    for (const auto &[condition, tests] : facts.tests)
      if (!facts.control.getPointsBefore(point, tests)[ControlFlow::entry])
        known->second.push_back(condition);
  return known->second;
}

//===----------------------------------------------------------------------===//
// Calls
//===----------------------------------------------------------------------===//

static bool isWrite(Opcode opcode) {
  return opcode == Opcode::Write || opcode == Opcode::Store ||
         opcode == Opcode::CopyObject;
}

bool Flags::isWrittenThroughPointers(Id field) {
  if (!writtenFields.empty())
    return writtenFields[field];
  writtenFields.resize(program.fields.size());
  for (const Body &body : program.bodies) {
    BitVector isLocal(body.valueCount);
    std::vector<Id> fields(body.valueCount, noId);
    for (auto [opcode, target, source, detail, site] : body.instructions) {
      if (opcode == Opcode::Object ||
          (opcode == Opcode::Field && isLocal[source]))
        isLocal.set(target);
      else if (opcode == Opcode::Field)
        fields[target] = detail;
      else if (opcode == Opcode::Copy && fields[source] != noId)
        fields[target] = fields[source];
      else if (isWrite(opcode) && fields[target] != noId)
        writtenFields.set(fields[target]);
    }
  }
  return writtenFields[field];
}

/// Whether the pointers that `isWatched` accepts reach no other variable or
/// memory, and no callee but as pointers to const.
static bool staysPrivate(const Body &body, const Places &places,
                         function_ref<bool(Value)> isWatched) {
  auto isWritable = [&](const Argument &argument) {
    return argument.passing != Passing::ReadOnly && isWatched(argument.value);
  };
  return none_of(body.instructions, [&](const Instruction &instruction) {
    auto [opcode, target, source, detail, site] = instruction;
    if (opcode == Opcode::Call)
      return isWritable(body.calls[detail].object) ||
             any_of(body.calls[detail].arguments, isWritable);
    return isWatched(source) && places.get(target) != places.get(source) &&
           !is_contained({Opcode::Field, Opcode::Read, Opcode::Load}, opcode);
  });
}

Truth Flags::findField(const Facts &facts, Id point, Value object, Id field) {
  const Places &places = facts.places;
  Id whole = places.get(object), part = places.find(whole, field);
  auto isWatched = [&](Value value) {
    return places.get(value) == whole || places.get(value) == part;
  };
  bool canBeZero = false, canBeNonZero = false;
  auto visit = [&](Id earlier) {
    auto [opcode, target, source, detail, site] =
        facts.body.instructions[earlier];
    if (opcode >= Opcode::SetZero && isWatched(target) && detail == field) {
      (opcode == Opcode::SetZero ? canBeZero : canBeNonZero) = true;
      return ControlFlow::Stop;
    }
    return earlier == ControlFlow::entry ||
                   (isWatched(target) &&
                    (isWrite(opcode) || opcode == Opcode::Object))
               ? ControlFlow::Abort
               : ControlFlow::Continue;
  };
  // A callee could cast the const away, or the field could be mutable.
  if (facts.control.isUnordered(point) ||
      !facts.control.walkBack(point, visit) || canBeZero == canBeNonZero ||
      !staysPrivate(facts.body, places, isWatched) ||
      isWrittenThroughPointers(field))
    return Truth::Unknown;
  return canBeZero ? Truth::Zero : Truth::NonZero;
}

Setting Flags::getSetting(Id body, Id point, Flag flag) {
  Facts &facts = get(body);
  const Instruction &instruction = facts.body.instructions[point];
  if (instruction.opcode != Opcode::Call)
    return {};
  const Call &call = facts.body.calls[instruction.detail];
  size_t position = flag.parameter - firstParameterValue;
  if (flag.parameter != thisValue && position >= call.arguments.size())
    return {};
  const Argument &argument =
      flag.parameter == thisValue ? call.object : call.arguments[position];
  if (flag.field == noId)
    return argument.setting;

  if (Flag own = argument.setting.flag;
      own.parameter != noValue && own.field == noId)
    return {Truth::Unknown, {own.parameter, flag.field}};
  auto [known, isNew] =
      facts.fields.try_emplace({point, argument.value, flag.field});
  if (isNew)
    known->second = findField(facts, point, argument.value, flag.field);
  return {known->second};
}
