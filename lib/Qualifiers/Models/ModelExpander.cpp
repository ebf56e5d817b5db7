//===- ModelExpander.cpp - From a model to instructions -------------------===//

#include "lib/Qualifiers/Models/ModelExpander.h"

#include "lib/Qualifiers/Summary/Annotations.h"

#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace subtype::qualifiers;

ModelExpander::ModelExpander(Summary &program) : program(program) {
  for (auto [id, field] : enumerate(program.fields))
    fieldsByName[field.name] = id;
}

void ModelExpander::start(Body &target, Id at, Id symbol) {
  if (body != &target)
    states.clear();
  body = &target;
  site = at;
  call = Call{symbol};
  result = noValue;
  through = noId;
  conversions.clear();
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
      state = emit(Opcode::Object, addValue(), noValue);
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
    if (!selector.field.empty()) {
      // Code that never names the field cannot see what is in it.
      auto field = fieldsByName.find(program.strings.intern(selector.field));
      if (field == fieldsByName.end())
        return {};
      each.value = emit(Opcode::Field, addValue(), each.value, field->second);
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

void ModelExpander::emitEndpoints(const Model &model, Step sinkStep) {
  std::string name = quote(program.getName(call.callee));
  auto applies = [&](const Model::Endpoint &endpoint) {
    if (endpoint.isAtEntry || endpoint.when.empty())
      return !endpoint.isAtEntry;
    return !call.arguments.empty() && call.arguments.front().literal != noId &&
           Regex(endpoint.when)
               .match(program.strings[call.arguments.front().literal]);
  };
  auto describe = [&](const Model::Endpoint &endpoint, StringRef preposition) {
    return endpoint.description.empty()
               ? name
               : endpoint.description + preposition.str() + name;
  };
  for (const Model::Endpoint &source :
       make_filter_range(model.sources, applies))
    sendData(emit(Opcode::Source, addValue(), noValue,
                  program.strings.intern(source.qualifier),
                  addSite(Step::Source, describe(source, ", through "))),
             source.value);
  for (const Model::Endpoint &sink : make_filter_range(model.sinks, applies)) {
    Id at = noId;
    for (const Selected &each : select(sink.value)) {
      if (at == noId)
        at = addSite(sinkStep, describe(sink, " in "));
      emit(Opcode::Sink, noValue, each.value,
           program.strings.intern(sink.qualifier), at);
    }
  }
}

void ModelExpander::emitTransfers(const Model &model) {
  through = addSite(Step::Through, program.getName(call.callee));
  auto send = [&](ArrayRef<Transfer> transfers, auto isNumber) {
    for (const Transfer &transfer : transfers)
      for (const Selected &from : select(transfer.from))
        sendData(isNumber(from) ? emit(Opcode::Convert, addValue(), from.value)
                                : from.value,
                 transfer.to);
  };
  send(model.data, [](const Selected &from) { return from.isNumber; });
  send(model.numbers, [](const Selected &) { return true; });
  send(model.texts, [](const Selected &from) { return !from.isPointer; });

  for (const Transfer &transfer : model.objects)
    for (const Selected &from : select(transfer.from))
      for (const Selected &to : select(transfer.to, 0, /*isTarget=*/true))
        emit(Opcode::CopyObject, to.value, from.value, noId, through);
  for (const Transfer &transfer : model.pointers)
    for (const Selected &from : select(transfer.from))
      for (const Selected &to : select(transfer.to, 1))
        emit(transfer.to.loads ? Opcode::Store
             : to.isPointer    ? Opcode::Copy
                               : Opcode::Flow,
             to.value, from.value, noId, through);
  for (const Transfer &transfer : model.calls) {
    Call callback;
    for (const Selected &from : select(transfer.from))
      callback.arguments.push_back(
          {from.value, from.isPointer ? Passing::Writable : Passing::Scalar});
    for (const Selected &to : select(transfer.to)) {
      emit(Opcode::Call, addValue(), to.value, body->calls.size(), through);
      body->calls.push_back(callback);
    }
  }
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
      emit(Opcode::Sanitize, result, inner, check, site);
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

void ModelExpander::expandCall(Body &target, Instruction instruction,
                               const Model &model, Step sinkStep) {
  start(target, instruction.site, noId);
  call = target.calls[instruction.detail];
  result = instruction.target;
  readFormat(model);
  emitEndpoints(model, sinkStep);
  sanitize(model);

  if (!model.isComplete || call.isVirtual) {
    target.calls[instruction.detail] = call;
    emit(Opcode::Call, result, noValue, instruction.detail, site);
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
  if (model.isComplete)
    emitTransfers(model);
}

void ModelExpander::expandEntry(Body &target, const Model &model) {
  start(target, target.site, target.symbol);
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
      emit(source.value.loads || !source.value.field.empty() ? Opcode::Write
                                                             : Opcode::Flow,
           each.value,
           emit(Opcode::Source, addValue(), noValue,
                program.strings.intern(source.qualifier),
                addSite(Step::Source, description)));
  }
}

void ModelExpander::expandVariable(Body &target, Instruction instruction,
                                   const Model &model) {
  start(target, instruction.site == noId ? target.site : instruction.site,
        noId);
  std::string name = quote(program.getName(instruction.detail));
  // The qualifier goes on a copy, so that a path starts at this mention.
  Value address = instruction.target;
  emit(Opcode::Copy, address,
       emit(Opcode::Global, addValue(), noValue, instruction.detail));
  for (const Model::Endpoint &source : model.sources)
    if (source.value.kind == Selector::Result)
      emit(Opcode::Source, address, noValue,
           program.strings.intern(source.qualifier),
           addSite(Step::Source,
                   source.description.empty()
                       ? name
                       : source.description + ", through " + name));
}

void ModelExpander::convertNumbers(Body &target, Instruction instruction,
                                   size_t format) {
  start(target, instruction.site, noId);
  std::vector<Argument> &arguments = target.calls[instruction.detail].arguments;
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
