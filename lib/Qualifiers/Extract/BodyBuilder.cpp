//===- BodyBuilder.cpp - Instructions for typed operations ----------------===//

#include "lib/Qualifiers/Extract/BodyBuilder.h"

#include "lib/Qualifiers/Summary/Liveness.h"

#include "clang/AST/DeclCXX.h"
#include "llvm/Support/SaveAndRestore.h"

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

BodyBuilder::BodyBuilder(SummaryBuilder &builder, Id symbol,
                         SourceLocation location, const FunctionDecl *function)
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

void BodyBuilder::finish(bool isOrdered) {
  body.valueCount = pointers.size();
  Liveness liveness(body, Liveness::Accesses);
  llvm::sort(jumps);
  ArrayRef<std::pair<Id, Id>> left = jumps;
  std::vector<Instruction> kept;
  for (auto [index, instruction] : llvm::enumerate(body.instructions)) {
    if (liveness.matters(instruction) &&
        (isOrdered || !isAboutOrder(instruction.opcode)))
      kept.push_back(instruction);
    while (isOrdered && !left.empty() && left.front().first == index)
      kept.push_back(
          {Opcode::Jump, noValue, noValue, left.consume_front().second});
  }
  kept.shrink_to_fit();
  body.instructions = std::move(kept);
  builder.summary.bodies.push_back(std::move(body));
}

//===----------------------------------------------------------------------===//
// Order
//===----------------------------------------------------------------------===//

void BodyBuilder::keepPointIn(Id &current) {
  point = &current;
  current = addLabel();
}

Id BodyBuilder::addLabel() {
  body.instructions.push_back({Opcode::Label, noValue, noValue, labelCount++});
  return lastPoint = getEnd() - 1;
}

void BodyBuilder::addJump(Id from, Id label) {
  jumps.emplace_back(from, body.instructions[label].detail);
}

Id BodyBuilder::joinPoints(Id first, Id second) {
  if (first == second)
    return first;
  Id label = addLabel();
  addJump(first, label);
  addJump(second, label);
  return label;
}

void BodyBuilder::addJumpsFromCalls(Id begin, Id label) {
  for (Id index = begin; index < getEnd(); ++index)
    if (body.instructions[index].opcode == Opcode::Call)
      addJump(index, label);
}

void BodyBuilder::leaveFunction() { jumps.emplace_back(*point, noId); }

void BodyBuilder::emitUnordered(llvm::function_ref<void()> emit) {
  body.instructions.push_back({Opcode::Label});
  lastPoint = noId;
  llvm::SaveAndRestore inner(isUnordered, true);
  emit();
}

void BodyBuilder::assume(Value value, bool isNonZero) {
  if (auto call = calls.find(value); call != calls.end())
    emit({isNonZero ? Opcode::WhenNonZero : Opcode::WhenZero, noValue, noValue,
          call->second});
}

void BodyBuilder::assume(Flag flag, bool isNonZero) {
  emit({isNonZero ? Opcode::IfNonZero : Opcode::IfZero, flag.parameter, noValue,
        flag.field});
}

void BodyBuilder::setField(Value object, const FieldDecl *field, Truth truth) {
  if (object != noValue && truth != Truth::Unknown)
    emit({truth == Truth::Zero ? Opcode::SetZero : Opcode::SetNonZero, object,
          noValue, builder.getField(field)});
}

void BodyBuilder::discardContents(Opcode opcode, Value pointer, Id detail) {
  if (pointer != noValue)
    emit({opcode, pointer, noValue, detail});
}

//===----------------------------------------------------------------------===//
// Values
//===----------------------------------------------------------------------===//

Id BodyBuilder::addSite(const Note &note) {
  return builder.addSite(note.location, note.step, note.subject);
}

Value BodyBuilder::addValue(bool isPointer) {
  pointers.push_back(isPointer);
  return pointers.size() - 1;
}

Value BodyBuilder::emit(Instruction instruction, const Note &note) {
  if (!isUnordered) {
    if (*point != lastPoint)
      addJump(*point, addLabel());
    *point = lastPoint = getEnd();
  }
  if (note.location.isValid())
    instruction.site = addSite(note);
  body.instructions.push_back(instruction);
  return instruction.target;
}

Value BodyBuilder::emitOnce(Instruction instruction, const Note &note) {
  auto [entry, isNew] =
      emitted.try_emplace({static_cast<uint8_t>(instruction.opcode),
                           instruction.source, instruction.detail});
  if (!isNew)
    return entry->second;
  instruction.target = addValue(true);
  if (note.location.isValid() || instruction.opcode == Opcode::Function)
    instruction.site = addSite(note);
  body.instructions.push_back(instruction);
  return entry->second = instruction.target;
}

Value BodyBuilder::addObject() {
  return emit({Opcode::Object, addValue(true)});
}

Value BodyBuilder::getGlobal(Id symbol, SourceLocation location) {
  return emitOnce({Opcode::Global, noValue, noValue, symbol}, {location});
}

Value BodyBuilder::getFunction(Id symbol, SourceLocation location) {
  return emitOnce({Opcode::Function, noValue, noValue, symbol},
                  {location, Step::Passed, builder.summary.getName(symbol)});
}

Value BodyBuilder::getField(Value object, Id field) {
  return object == noValue ? noValue
                           : emitOnce({Opcode::Field, noValue, object, field});
}

Value BodyBuilder::getField(Value object, const FieldDecl *field) {
  return field->getParent()->isUnion()
             ? object
             : getField(object, builder.getField(field));
}

Value BodyBuilder::getLiteral(StringRef text) {
  return emitOnce({Opcode::Literal, noValue, noValue,
                   builder.summary.strings.intern(text)});
}

Value BodyBuilder::getOffset(Value pointer, Id index) {
  if (pointer == noValue)
    return noValue;
  if (index != noId)
    return emitOnce({Opcode::Offset, noValue, pointer, index});
  body.instructions.push_back({Opcode::Offset, addValue(true), pointer});
  return body.instructions.back().target;
}

void BodyBuilder::assign(Value target, Value source, const Note &note) {
  // An integer is a pointer if it was cast from one.
  if (source != noValue && source != target)
    emit({pointers[target] && pointers[source] ? Opcode::Copy : Opcode::Flow,
          target, source},
         note);
}

void BodyBuilder::merge(Value target, Value source, Id &at) {
  llvm::SaveAndRestore branch(point, &at);
  if (source != noValue && source != target)
    emit({pointers[target] && pointers[source] ? Opcode::Merge : Opcode::Flow,
          target, source});
}

Value BodyBuilder::merge(Value first, Id &firstPoint, Value second,
                         Id &secondPoint) {
  if (first == second)
    return first;
  Value result = addValue((first != noValue && pointers[first]) ||
                          (second != noValue && pointers[second]));
  merge(result, first, firstPoint);
  merge(result, second, secondPoint);
  return result;
}

Value BodyBuilder::join(Value first, Value second) {
  if (first == noValue || first == second)
    return second;
  if (second == noValue)
    return first;
  Value result = addValue(pointers[first] || pointers[second]);
  assign(result, first);
  assign(result, second);
  return result;
}

Value BodyBuilder::rename(Value source, const Note &note) {
  if (source == noValue)
    return noValue;
  Value result = addValue(pointers[source]);
  assign(result, source, note);
  if (Id call = calls.lookup_or(source, noId); call != noId)
    calls[result] = call;
  return result;
}

Value BodyBuilder::loadPointer(Value pointer, SourceLocation location) {
  return pointer == noValue
             ? noValue
             : emit({Opcode::Load, addValue(true), pointer}, {location});
}

Value BodyBuilder::load(Value pointer, QualType type, SourceLocation location) {
  if (pointer == noValue)
    return noValue;
  if (isAggregate(type)) {
    Value object = addObject();
    copy(object, pointer, type, {location});
    return object;
  }
  return isPointerLike(type)
             ? loadPointer(pointer, location)
             : emit({Opcode::Read, addValue(false), pointer}, {location});
}

void BodyBuilder::write(Value pointer, Value value, const Note &note) {
  if (pointer != noValue)
    emit({Opcode::Write, pointer, value}, note);
}

void BodyBuilder::storePointer(Value pointer, Value value, const Note &note) {
  if (value == noValue)
    write(pointer, noValue, note);
  else if (pointer != noValue)
    emit({Opcode::Store, pointer, value}, note);
}

void BodyBuilder::store(Value pointer, Value value, QualType type,
                        const Note &note) {
  if (pointer != noValue && value != noValue && isAggregate(type))
    emit({Opcode::CopyObject, pointer, value}, note);
  else if (isPointerLike(type))
    storePointer(pointer, value, note);
  else
    write(pointer, value, note);
}

void BodyBuilder::copyFields(Value target, Value source, QualType type,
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

void BodyBuilder::copy(Value target, Value source, QualType type,
                       const Note &note) {
  // Nested structs can have exponentially many fields.
  unsigned budget = 64;
  if (target == noValue || source == noValue)
    write(target, noValue, note);
  else
    copyFields(target, source, type, note, budget);
}

Value BodyBuilder::call(Call call, Value function, const Note &note) {
  Value result = addValue(call.returnsPointer);
  Id index = body.calls.size();
  emit({Opcode::Call, result, function, index, addSite(note)});
  if (call.callee != noId && (!call.arguments.empty() || call.object.value))
    calls[result] = index;
  body.calls.push_back(std::move(call));
  return result;
}

void BodyBuilder::qualify(Opcode opcode, Value value, StringRef qualifier,
                          const Note &note) {
  if (value == noValue)
    return;
  Instruction instruction{opcode};
  (opcode == Opcode::Source ? instruction.target : instruction.source) = value;
  instruction.detail = builder.summary.strings.intern(qualifier);
  instruction.site = addSite(note);
  emit(instruction);
}
