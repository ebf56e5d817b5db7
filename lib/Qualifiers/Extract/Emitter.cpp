//===- Emitter.cpp - Instructions for typed operations --------------------===//

#include "lib/Qualifiers/Extract/Emitter.h"

#include "lib/Qualifiers/Summary/Liveness.h"

#include "clang/AST/DeclCXX.h"

using namespace clang;
using namespace subtype::qualifiers;

bool subtype::qualifiers::isAggregate(QualType type) {
  if (const auto *atomic = type->getAs<AtomicType>())
    type = atomic->getValueType();
  return type->isRecordType() || type->isArrayType();
}

bool subtype::qualifiers::isPointerLike(QualType type) {
  if (const auto *atomic = type->getAs<AtomicType>())
    type = atomic->getValueType();
  return type->isPointerOrReferenceType() ||
         type->isMemberFunctionPointerType() || type->isFunctionType() ||
         isAggregate(type);
}

Emitter::Emitter(SummaryBuilder &builder, Id symbol, SourceLocation location,
                 const FunctionDecl *function)
    : builder(builder), body{symbol, builder.addSite(location)},
      pointers(firstParameterValue, true) {
  if (!function)
    return;
  const auto *method = dyn_cast<CXXMethodDecl>(function);
  body.parameterCount = function->getNumParams();
  body.hasObject = method && method->isImplicitObjectMemberFunction();
  body.isVariadic = function->isVariadic();
  body.isSynthetic = function->isImplicit();
  pointers[resultValue] = isPointerLike(function->getReturnType());
  for (const ParmVarDecl *parameter : function->parameters())
    addValue(isPointerLike(parameter->getType()));
}

void Emitter::finish() {
  body.valueCount = pointers.size();
  Liveness liveness(body, Liveness::Accesses);
  llvm::erase_if(body.instructions, [&](const Instruction &instruction) {
    return !liveness.matters(instruction);
  });
  builder.summary.bodies.push_back(std::move(body));
}

Id Emitter::addSite(const Note &note) {
  return builder.addSite(note.location, note.step, note.subject);
}

Value Emitter::addValue(bool isPointer) {
  pointers.push_back(isPointer);
  return pointers.size() - 1;
}

Value Emitter::emitOnce(Instruction instruction, const Note &note) {
  auto pack = [](uint64_t high, uint32_t low) { return high << 32U | low; };
  auto [entry, isNew] = emitted.try_emplace(
      {pack(static_cast<uint8_t>(instruction.opcode), instruction.detail),
       pack(instruction.target, instruction.source)});
  if (!isNew)
    return entry->second;
  if (instruction.target == noValue)
    instruction.target = addValue(instruction.opcode != Opcode::Read);
  if (note.location.isValid() || instruction.opcode == Opcode::Function)
    instruction.site = addSite(note);
  body.instructions.push_back(instruction);
  return entry->second = instruction.target;
}

Value Emitter::addObject() {
  Value object = addValue(true);
  body.instructions.push_back({Opcode::Object, object});
  return object;
}

Value Emitter::getGlobal(Id symbol, SourceLocation location) {
  return emitOnce({Opcode::Global, noValue, noValue, symbol}, {location});
}

Value Emitter::getFunction(Id symbol, SourceLocation location) {
  return emitOnce({Opcode::Function, noValue, noValue, symbol},
                  {location, Step::Passed, builder.summary.getName(symbol)});
}

Value Emitter::getField(Value object, Id field) {
  return object == noValue ? noValue
                           : emitOnce({Opcode::Field, noValue, object, field});
}

Value Emitter::getField(Value object, const FieldDecl *field) {
  return field->getParent()->isUnion()
             ? object
             : getField(object, builder.getField(field));
}

void Emitter::assign(Value target, Value source, const Note &note) {
  // An integer is a pointer if it was cast from one.
  if (source != noValue && source != target)
    emitOnce(
        {pointers[target] && pointers[source] ? Opcode::Copy : Opcode::Flow,
         target, source},
        note);
}

Value Emitter::join(Value first, Value second) {
  if (first == noValue || first == second)
    return second;
  if (second == noValue)
    return first;
  Value result = addValue(pointers[first] || pointers[second]);
  assign(result, first);
  assign(result, second);
  return result;
}

Value Emitter::rename(Value source, const Note &note) {
  if (source == noValue)
    return noValue;
  Value result = addValue(pointers[source]);
  assign(result, source, note);
  return result;
}

Value Emitter::loadPointer(Value pointer, SourceLocation location) {
  return pointer == noValue
             ? noValue
             : emitOnce({Opcode::Load, noValue, pointer}, {location});
}

Value Emitter::load(Value pointer, QualType type, SourceLocation location) {
  if (pointer == noValue)
    return noValue;
  if (isAggregate(type)) {
    Value object = addObject();
    copy(object, pointer, type, {location});
    return object;
  }
  return isPointerLike(type)
             ? loadPointer(pointer, location)
             : emitOnce({Opcode::Read, noValue, pointer}, {location});
}

void Emitter::write(Value pointer, Value value, const Note &note) {
  if (pointer != noValue)
    emitOnce({Opcode::Write, pointer, value}, note);
}

void Emitter::storePointer(Value pointer, Value value, const Note &note) {
  if (value == noValue)
    write(pointer, noValue, note);
  else if (pointer != noValue)
    emitOnce({Opcode::Store, pointer, value}, note);
}

void Emitter::store(Value pointer, Value value, QualType type,
                    const Note &note) {
  if (pointer != noValue && value != noValue && isAggregate(type))
    emitOnce({Opcode::CopyObject, pointer, value}, note);
  else if (isPointerLike(type))
    storePointer(pointer, value, note);
  else
    write(pointer, value, note);
}

void Emitter::copyFields(Value target, Value source, QualType type,
                         const Note &note, unsigned &budget) {
  type = builder.context.getBaseElementType(type);
  if (!isAggregate(type))
    return store(target, load(source, type, note.location), type, note);
  const RecordDecl *record = type->getAsRecordDecl();
  record = record ? record->getDefinition() : nullptr;
  if (!record || record->isUnion() || record->isLambda() ||
      record->getNumFields() >= budget)
    return store(target, source, type, note);

  budget -= record->getNumFields() + 1;
  if (const auto *derived = dyn_cast<CXXRecordDecl>(record))
    for (const CXXBaseSpecifier &base : derived->bases())
      copyFields(target, source, base.getType(), note, budget);
  for (const FieldDecl *field : record->fields())
    copyFields(getField(target, field), getField(source, field),
               field->getType(), note, budget);
  write(target, source, note);
}

void Emitter::copy(Value target, Value source, QualType type,
                   const Note &note) {
  // Nested structs can have exponentially many fields.
  unsigned budget = 64;
  if (target == noValue || source == noValue)
    write(target, noValue, note);
  else
    copyFields(target, source, type, note, budget);
}

Value Emitter::call(Call call, Value function, const Note &note) {
  Value result = addValue(call.returnsPointer);
  body.instructions.push_back({Opcode::Call, result, function,
                               static_cast<Id>(body.calls.size()),
                               addSite(note)});
  body.calls.push_back(std::move(call));
  return result;
}

void Emitter::qualify(Opcode opcode, Value value, StringRef qualifier,
                      const Note &note) {
  if (value == noValue)
    return;
  Instruction instruction{opcode};
  (opcode == Opcode::Source ? instruction.target : instruction.source) = value;
  instruction.detail = builder.summary.strings.intern(qualifier);
  instruction.site = addSite(note);
  body.instructions.push_back(instruction);
}
