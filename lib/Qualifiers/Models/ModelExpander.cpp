//===- ModelExpander.cpp - From a model to instructions -------------------===//

#include "lib/Qualifiers/Models/ModelExpander.h"

#include "lib/Qualifiers/Models/Shells.h"
#include "lib/Qualifiers/Summary/Annotations.h"

#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace subtype::qualifiers;

ModelExpander::ModelExpander(Summary &program, Modelling &modelling)
    : program(program), modelling(modelling) {
  for (auto [id, field] : enumerate(program.fields))
    fieldsByName[field.name] = id;
  for (auto [method, overridden] : program.overrides)
    symbolsByName.try_emplace(program.symbols[overridden].name, overridden);
}

ArrayRef<Instruction> ModelExpander::open(Body &target) {
  body = &target;
  states.clear();
  original = std::exchange(target.instructions, {});
  target.instructions.reserve(original.size());
  return original;
}

void ModelExpander::start(Id at, Id symbol) {
  site = at;
  call = Call{symbol};
  result = noValue;
  through = noId;
  conversions.clear();
  resultCuts.clear();
}

Value ModelExpander::emit(Opcode opcode, Value target, Value source, Id detail,
                          Id at) {
  body->instructions.push_back({opcode, target, source, detail, at});
  return target;
}

Id ModelExpander::addSite(Step step, const Twine &subject) {
  Site copy = program.sites[site];
  copy.step = step;
  copy.subject = program.strings.intern(subject.str());
  program.sites.push_back(copy);
  return program.sites.size() - 1;
}

void ModelExpander::readFormat(const Model &model) {
  std::optional<unsigned> format =
      model.printFormat ? model.printFormat : model.scanFormat;
  if (!format || *format >= call.arguments.size())
    return;
  firstFormatted = *format + 1;
  Id literal = call.arguments[*format].literal;
  conversions = getConversions(literal == noId ? "" : program.strings[literal],
                               call.arguments.size() - firstFormatted,
                               !model.printFormat);
  if (!model.printFormat)
    return;
  for (auto [argument, conversion] :
       zip(drop_begin(call.arguments, firstFormatted), conversions))
    if (argument.passing == Passing::Writable &&
        conversion != Conversion::Count)
      argument.passing = Passing::ReadOnly;
}

SmallVector<ModelExpander::Selected>
ModelExpander::select(const Selector &selector, unsigned skippedLoads,
                      bool isTarget) {
  SmallVector<Selected> all;
  if (selector.kind == Selector::Result) {
    all.push_back({result, call.returnsPointer != 0});
  } else if (selector.kind == Selector::Object) {
    all.push_back({call.object.value, true});
  } else if (selector.kind == Selector::State) {
    Value &state = states[call.callee];
    if (state == noValue)
      state = addValue();
    all.push_back({state, true});
  } else {
    size_t end = call.arguments.size();
    if (selector.kind == Selector::Argument)
      end = std::min<size_t>(end, selector.index + 1);
    for (size_t index = selector.index; index < end; ++index)
      all.push_back(
          {call.arguments[index].value,
           call.arguments[index].passing != Passing::Scalar,
           !conversions.empty() && index >= firstFormatted &&
               conversions[index - firstFormatted] == Conversion::Number});
  }
  erase_if(all, [](const Selected &each) { return each.value == noValue; });

  for (Selected &each : all) {
    for (auto [index, name] : enumerate(selector.fields)) {
      // Code that never names the field cannot see what is in it.
      auto field = fieldsByName.find(program.strings.intern(name));
      if (field == fieldsByName.end())
        return {};
      if (index != 0)
        each.value = emit(Opcode::Load, addValue(), each.value);
      each = {emit(Opcode::Field, addValue(), each.value, field->second), true};
    }
    for (unsigned load = skippedLoads; load < selector.loads; ++load) {
      if (isTarget)
        emit(Opcode::Store, each.value,
             emit(Opcode::Object, addValue(), noValue));
      each = {emit(Opcode::Load, addValue(), each.value), true};
    }
  }
  return all;
}

void ModelExpander::sendData(Value source, const Selector &to) {
  for (const Selected &target : select(to, 0, /*isTarget=*/true)) {
    Value data =
        target.isNumber ? emit(Opcode::Convert, addValue(), source) : source;
    if (target.value == result)
      emit(Opcode::Flow, result, data, noId, through);
    else if (target.isPointer)
      emit(Opcode::Write, target.value, data, noId, through);
  }
}

//===----------------------------------------------------------------------===//
// Sources and sinks
//===----------------------------------------------------------------------===//

Id ModelExpander::addEndpoint(const Model::Endpoint &endpoint, Step step,
                              const Twine &subject) {
  Id at = addSite(step, subject);
  modelling.endpoints[at] = {&endpoint};
  return at;
}

bool ModelExpander::applies(const Model::Endpoint &endpoint) const {
  if (endpoint.descriptor && *endpoint.descriptor < call.arguments.size())
    if (Id literal = call.arguments[*endpoint.descriptor].literal;
        literal != noId && program.strings[literal] == "-1")
      return false;
  if (endpoint.isAtEntry || endpoint.when.empty())
    return !endpoint.isAtEntry;
  return !call.arguments.empty() && call.arguments.front().literal != noId &&
         Regex(endpoint.when)
             .match(program.strings[call.arguments.front().literal]);
}

static std::string describe(const Model::Endpoint &endpoint,
                            StringRef preposition, StringRef name) {
  return endpoint.description.empty()
             ? quote(name)
             : endpoint.description + preposition.str() + quote(name);
}

void ModelExpander::emitSources(const Model &model) {
  for (const Model::Endpoint &source : model.sources)
    if (applies(source))
      sendData(emit(Opcode::Source, addValue(), noValue,
                    program.strings.intern(source.qualifier),
                    addEndpoint(source, Step::Source,
                                describe(source, ", through ",
                                         program.getName(call.callee)))),
               source.value);
}

void ModelExpander::emitSink(const Model::Endpoint &sink, Step step) {
  ArrayRef<Argument> arguments = call.arguments;
  if (!applies(sink) || (sink.shell && *sink.shell >= arguments.size()))
    return;
  // The words of a command line are the arguments, or are in an array.
  std::optional<std::vector<Argument>> words;
  if (sink.shell && sink.value.index < arguments.size()) {
    if (sink.value.kind == Selector::Arguments)
      words = arguments.drop_front(sink.value.index);
    else if (Value vector = arguments[sink.value.index].value)
      words = getElements(*body, original, vector, [&](const Call &other) {
        const Model *model = other.callee == noId
                                 ? nullptr
                                 : modelling.models.lookup(other.callee);
        return model && model->isComplete && model->objects.empty();
      });
  }
  SmallVector<Value> values;
  if (words)
    for (const Argument &word : getCommandWords(program, *words))
      values.push_back(word.value);
  else
    for (const Selected &each : select(sink.value))
      values.push_back(each.value);
  erase(values, noValue);

  Value name = noValue;
  if (sink.shell) {
    // A program that is called a shell is taken to be one.
    const Argument &path = arguments[*sink.shell];
    Id literal = path.literal;
    if (literal == noId && words && !words->empty() &&
        words->front().literal != noId &&
        isShell(program.strings[words->front().literal]))
      literal = words->front().literal;
    if (literal == noId ? (name = path.value) == noValue
                        : !isShell(program.strings[literal]))
      return;
  }
  if (values.empty())
    return;
  Id at = addEndpoint(sink, step,
                      describe(sink, " in ", program.getName(call.callee)));
  modelling.endpoints[at].program = name;
  for (Value value : values)
    emit(Opcode::Sink, noValue, value, program.strings.intern(sink.qualifier),
         at);
}

//===----------------------------------------------------------------------===//
// Flows
//===----------------------------------------------------------------------===//

/// All is read before anything is overwritten, as `s = s.c_str() + 1` needs.
void ModelExpander::emitData(const Model &model) {
  SmallVector<std::pair<Value, const Selector *>> pending;
  auto read = [&](ArrayRef<Transfer> transfers, auto isNumber) {
    for (const Transfer &transfer : transfers)
      for (const Selector &selector : transfer.from)
        for (const Selected &from : select(selector))
          pending.emplace_back(
              isNumber(from) ? emit(Opcode::Convert, addValue(), from.value)
              : model.overwrites.empty()
                  ? from.value
                  : emit(Opcode::Flow, addValue(), from.value),
              &transfer.to);
  };
  read(model.data, [](const Selected &from) { return from.isNumber; });
  read(model.numbers, [](const Selected &) { return true; });
  read(model.texts, [](const Selected &from) { return !from.isPointer; });
  for (const Selector &selector : model.overwrites)
    for (const Selected &each : select(selector))
      emit(Opcode::Overwrite, each.value, noValue);
  for (auto [value, to] : pending)
    sendData(value, *to);
}

void ModelExpander::emitPointers(const Model &model) {
  auto forEachPair = [&](ArrayRef<Transfer> transfers, bool isCopy,
                         auto visit) {
    for (const Transfer &transfer : transfers)
      for (const Selector &selector : transfer.from)
        for (const Selected &from : select(selector))
          for (const Selected &to : select(transfer.to, isCopy ? 0 : 1, isCopy))
            emit(visit(transfer, to), to.value, from.value, noId, through);
  };
  forEachPair(model.objects, true, [](const Transfer &, const Selected &) {
    return Opcode::CopyObject;
  });
  forEachPair(model.pointers, false,
              [](const Transfer &transfer, const Selected &to) {
                return transfer.to.loads ? Opcode::Store
                       : to.isPointer    ? Opcode::Copy
                                         : Opcode::Flow;
              });
}

void ModelExpander::emitCallbacks(const Model &model) {
  auto emitCall = [&](const Call &callback, Value function) {
    emit(Opcode::Call, addValue(), function, body->calls.size(), through);
    body->calls.push_back(callback);
  };
  for (const Transfer &transfer : model.calls) {
    Call callback;
    for (const Selector &selector : transfer.from) {
      SmallVector<Selected> all = select(selector);
      // A constant still takes up its position.
      if (all.empty())
        callback.arguments.emplace_back();
      // The callback can write only where the function itself could.
      bool isReadOnly =
          selector.kind == Selector::Argument && !all.empty() &&
          call.arguments[selector.index].passing == Passing::ReadOnly;
      for (const Selected &from : all)
        callback.arguments.push_back(
            {from.value, !from.isPointer ? Passing::Scalar
                         : isReadOnly    ? Passing::ReadOnly
                                         : Passing::Writable});
    }
    for (const Selected &to : select(transfer.to))
      emitCall(callback, to.value);
  }
  if (model.invokes.empty())
    return;
  auto method = symbolsByName.find(program.strings.intern(model.invokes));
  if (method != symbolsByName.end())
    emitCall({method->second, /*isVirtual=*/true, false, call.object}, noValue);
}

void ModelExpander::emitClean(const Model::Sanitizer &sanitizer) {
  for (const Selected &each : select(sanitizer.value))
    emit(Opcode::Clean, each.value, noValue,
         program.strings.intern(sanitizer.check));
}

/// Cuts the function off from the values that it cleans.
void ModelExpander::sanitize(const Model &model) {
  for (const Model::Sanitizer &sanitizer : model.sanitizers) {
    Id check = program.strings.intern(sanitizer.check);
    auto cut = [&](Argument &argument) {
      if (argument.value != noValue)
        argument.value =
            emit(Opcode::Sanitize, addValue(), argument.value, check, site);
    };
    const Selector &value = sanitizer.value;
    if (value.kind == Selector::Result) {
      Value inner = addValue();
      resultCuts.insert(resultCuts.begin(),
                        {Opcode::Sanitize, result, inner, check, site});
      result = inner;
    } else if (value.kind == Selector::Object) {
      cut(call.object);
    } else {
      for (auto [index, argument] : enumerate(call.arguments))
        if (value.kind == Selector::Argument ? index == value.index
                                             : index >= value.index)
          cut(argument);
    }
  }
}

//===----------------------------------------------------------------------===//
// Instructions
//===----------------------------------------------------------------------===//

void ModelExpander::expandCall(Instruction instruction, const Model &model,
                               Step sinkStep) {
  start(instruction.site, noId);
  const Call plain = call = body->calls[instruction.detail];
  result = instruction.target;
  auto emitSinks = [&](bool wantsResult) {
    for (const Model::Endpoint &sink : model.sinks)
      if ((sink.value.kind == Selector::Result) == wantsResult)
        emitSink(sink, sinkStep);
  };
  readFormat(model);
  emitSinks(false);
  sanitize(model);

  if (!model.isComplete || model.isPartial || call.isVirtual) {
    // A test of the result may need the arguments as they were.
    emit(Opcode::Call, result, noValue, body->calls.size(), site);
    body->calls.push_back(call);
  } else {
    for (const Argument &argument :
         concat<const Argument>(call.arguments, ArrayRef(call.object)))
      if (argument.passing == Passing::Writable && argument.value != noValue)
        emit(Opcode::Write, argument.value, noValue);
    bool returnsArgument = any_of(model.pointers, [](const Transfer &transfer) {
      return transfer.to.kind == Selector::Result && !transfer.to.loads;
    });
    if (call.returnsPointer && !returnsArgument)
      emit(Opcode::Object, result, noValue);
  }
  if (model.isComplete) {
    through = addSite(Step::Through, program.getName(call.callee));
    emitData(model);
    emitPointers(model);
    emitCallbacks(model);
  }
  append_range(body->instructions, resultCuts);

  call.object = plain.object;
  call.arguments = plain.arguments;
  result = instruction.target;
  through = noId;
  // A sanitiser that is given no other text works in place. Any other may
  // append to what its output had.
  if (count_if(concat<const Argument>(plain.arguments, ArrayRef(plain.object)),
               [](const Argument &argument) {
                 return argument.passing != Passing::Scalar &&
                        argument.value != noValue && argument.literal == noId;
               }) == 1)
    for (const Model::Sanitizer &sanitizer : model.sanitizers)
      if (sanitizer.value.kind != Selector::Result)
        emitClean(sanitizer);
  emitSources(model);
  emitSinks(true);
}

void ModelExpander::expandTest(Instruction instruction, const Model &model) {
  start(noId, noId);
  call = body->calls[instruction.detail];
  for (const Model::Validator &validator : model.validators)
    if (validator.acceptsWithZero == (instruction.opcode == Opcode::WhenZero))
      emitClean(validator);
}

void ModelExpander::expandEntry(const Model &model) {
  const Body &target = *body;
  start(target.site, target.symbol);
  call.object.value = thisValue;
  for (unsigned index = 0; index < target.parameterCount; ++index)
    call.arguments.push_back({target.getParameter(index)});
  for (const Model::Endpoint &source : model.sources) {
    if (!source.isAtEntry)
      continue;
    std::string description =
        source.description.empty()
            ? "a parameter of " + quote(program.getName(target.symbol))
            : source.description;
    for (const Selected &each : select(source.value))
      emit(source.value.isWhole() ? Opcode::Flow : Opcode::Write, each.value,
           emit(Opcode::Source, addValue(), noValue,
                program.strings.intern(source.qualifier),
                addEndpoint(source, Step::Source, description)));
  }
}

void ModelExpander::expandVariable(Instruction instruction,
                                   const Model &model) {
  start(instruction.site == noId ? body->site : instruction.site, noId);
  // The qualifier goes on a copy, so that a path starts at this mention.
  Value address = instruction.target;
  emit(Opcode::Offset, address,
       emit(Opcode::Global, addValue(), noValue, instruction.detail));
  for (const Model::Endpoint &source : model.sources)
    if (source.value.kind == Selector::Result)
      emit(Opcode::Source, address, noValue,
           program.strings.intern(source.qualifier),
           addEndpoint(source, Step::Source,
                       describe(source, ", through ",
                                program.getName(instruction.detail))));
}

void ModelExpander::convertNumbers(Instruction instruction, size_t format) {
  std::vector<Argument> &arguments = body->calls[instruction.detail].arguments;
  if (format >= arguments.size() || arguments[format].literal == noId)
    return;
  for (auto [argument, conversion] :
       zip(drop_begin(arguments, format + 1),
           getConversions(program.strings[arguments[format].literal],
                          arguments.size() - format - 1, /*isScan=*/false)))
    if (conversion == Conversion::Number && argument.value != noValue &&
        argument.passing == Passing::Scalar)
      argument.value = emit(Opcode::Convert, addValue(), argument.value);
}
