//===- Modelling.cpp - Applying models to a program -----------------------===//

#include "lib/Qualifiers/Models/Modelling.h"

#include "lib/Qualifiers/Models/IdleConfig.h"
#include "lib/Qualifiers/Models/ModelExpander.h"
#include "lib/Qualifiers/Models/Variants.h"
#include "lib/Qualifiers/Summary/Annotations.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace subtype::qualifiers;

namespace {
class Modeller {
public:
  Modeller(Summary &program, Config &config)
      : program(program), config(config), expander(program, modelling) {}

  Expected<Modelling> run();

private:
  Error readAnnotations();
  Error declareCheck(StringRef text, Id site);
  Error readAnnotation(const Annotation &annotation, ParsedAnnotation parsed);
  void findModel(Id symbol);
  void expand(Body &body, Step sinkStep);
  Id addThunk(const Instruction &address, uint32_t unit);

  Summary &program;
  Config &config;
  Modelling modelling;
  ModelExpander expander;
  DenseMap<Id, Model> models;
  /// For each symbol, a definition outside system headers.
  std::vector<const Body *> userBodies;
  std::deque<Body> thunks;
};
} // namespace

//===----------------------------------------------------------------------===//
// Annotations
//===----------------------------------------------------------------------===//

Error Modeller::declareCheck(StringRef text, Id site) {
  auto [name, chains] = text.split(':');
  for (StringRef chain : split(chains, ','))
    if (Error error = config.addOrder(name.trim(), chain))
      return error;
  if (Lattice *lattice = config.findLattice(name.trim()))
    lattice->location = program.getLocation(site);
  return Error::success();
}

Error Modeller::readAnnotation(const Annotation &annotation,
                               ParsedAnnotation parsed) {
  bool isSanitizer = parsed.kind == AnnotationKind::Sanitizer;
  if (Error error = isSanitizer ? config.expectLattice(parsed.argument)
                                : config.expectQualifier(parsed.argument))
    return error;
  // The annotations of variables and fields are instructions already.
  if (annotation.function == noId)
    return isSanitizer ? createStringError(
                             "only a function or its parameter can sanitize")
                       : Error::success();

  Model &model = models[annotation.function];
  Model::Endpoint endpoint{{}, parsed.argument.str()};
  if (annotation.parameter != noId)
    endpoint.value = {Selector::Argument, annotation.parameter};
  if (isSanitizer) {
    model.sanitizers.push_back({endpoint.value, parsed.argument.str()});
  } else if (parsed.kind == AnnotationKind::Sink) {
    model.sinks.push_back(endpoint);
  } else {
    model.sources.push_back(endpoint);
    endpoint.isAtEntry = true;
    if (annotation.parameter != noId)
      model.sources.push_back(endpoint);
  }
  return Error::success();
}

Error Modeller::readAnnotations() {
  // Lattices come first, since a unit may use one that another declares.
  for (bool wantsChecks : {true, false}) {
    DenseSet<std::tuple<Id, uint32_t, Id>> seen;
    for (const Annotation &annotation : program.annotations) {
      StringRef text = program.getSubject(annotation.site);
      std::optional<ParsedAnnotation> parsed = parseAnnotation(text);
      if ((parsed && (parsed->kind == AnnotationKind::Check) != wantsChecks) ||
          !seen.insert({annotation.function, annotation.parameter,
                        program.sites[annotation.site].subject})
               .second)
        continue;
      Error error =
          !parsed
              ? createStringError("expected 'subtype.source(...)', "
                                  "'.sink', '.sanitizer' or '.check', not " +
                                  quote(text))
          : wantsChecks ? declareCheck(parsed->argument, annotation.site)
                        : readAnnotation(annotation, *parsed);
      if (error)
        return createStringError(program.getLocation(annotation.site) +
                                 ": error: " + toString(std::move(error)));
    }
  }
  return Error::success();
}

//===----------------------------------------------------------------------===//
// Models
//===----------------------------------------------------------------------===//

static const Model *lookUp(const StringMap<Model> &models, StringRef name) {
  auto found = models.find(name);
  if (found == models.end() && name.contains("::"))
    found = models.find((name.rsplit("::").first + "::*").str());
  return found == models.end() ? nullptr : &found->second;
}

void Modeller::findModel(Id id) {
  const Symbol &symbol = program.symbols[id];
  StringRef name = program.getName(id);
  if (const Model *model = lookUp(config.userModels, name))
    models[id].add(*model);

  // A C++ function may share its name with one of the C library.
  bool isNamesake = !name.contains("::") && symbol.linkName != noId &&
                    program.strings[symbol.linkName].starts_with("_Z");
  const Model *library =
      isNamesake ? nullptr : lookUp(config.libraryModels, name);
  if (library && (!userBodies[id] || library->isVendored)) {
    models[id].add(*library);
    // To be a sink of an optional check must change nothing for the others.
    models[id].isComplete |=
        !library->sources.empty() ||
        any_of(library->sinks, [](auto &sink) { return sink.check.empty(); });
  } else if (library) {
    for (const Model::Endpoint &source : library->sources)
      if (source.isAtEntry)
        models[id].sources.push_back(source);
  }

  if (symbol.formatParameter == noId)
    return;
  Model &model = models[id];
  if (!userBodies[id] && !model.printFormat)
    model.printFormat = symbol.formatParameter;
  Model::Endpoint format{{Selector::Argument, symbol.formatParameter},
                         "untainted",
                         "a format string"};
  constexpr unsigned uncontrolledFormatString = 134;
  format.cwe = uncontrolledFormatString;
  if (none_of(model.sinks, [&](const Model::Endpoint &sink) {
        return sink.value.index == format.value.index && sink.check.empty() &&
               sink.qualifier == format.qualifier;
      }))
    model.sinks.push_back(std::move(format));
}

/// Gives a function whose address is taken a body, which calls it directly.
Id Modeller::addThunk(const Instruction &address, uint32_t unit) {
  constexpr unsigned usualParameters = 6;
  program.symbols.push_back({program.symbols[address.detail].name});
  const Body *defined = userBodies[address.detail];
  Body &thunk = thunks.emplace_back(
      Body{static_cast<Id>(program.symbols.size() - 1), address.site,
           defined ? defined->parameterCount : usualParameters});
  thunk.valueCount = thunk.getInterfaceEnd() + 1;
  thunk.unit = unit;
  thunk.hasObject = thunk.isVariadic = true;
  Call call{address.detail, false, true, {thisValue, Passing::Writable}};
  for (unsigned index = 0; index <= thunk.parameterCount; ++index)
    call.arguments.push_back({thunk.getParameter(index), Passing::Writable});
  thunk.calls.push_back(std::move(call));
  Value result = thunk.valueCount - 1;
  thunk.instructions = {{Opcode::Call, result, noValue, 0, address.site},
                        {Opcode::Copy, resultValue, result}};
  return thunk.symbol;
}

void Modeller::expand(Body &body, Step sinkStep) {
  ArrayRef<Instruction> original = expander.open(body);
  if (!original.empty() && original.front().opcode == Opcode::Label)
    body.instructions.push_back(original.consume_front());
  if (const Model *model = modelling.models.lookup(body.symbol))
    expander.expandEntry(*model);

  for (Instruction instruction : original) {
    Opcode opcode = instruction.opcode;
    bool isTest = opcode == Opcode::WhenZero || opcode == Opcode::WhenNonZero;
    Id symbol = noId;
    if (opcode == Opcode::Call || isTest)
      symbol = body.calls[instruction.detail].callee;
    else if (opcode == Opcode::Global || opcode == Opcode::Function)
      symbol = instruction.detail;

    if (opcode == Opcode::Call && symbol != noId && userBodies[symbol] &&
        userBodies[symbol]->isVariadic && userBodies[symbol]->parameterCount)
      expander.convertNumbers(instruction,
                              userBodies[symbol]->parameterCount - 1);
    const Model *model =
        symbol == noId ? nullptr : modelling.models.lookup(symbol);
    if (isTest) {
      if (model)
        expander.expandTest(instruction, *model);
    } else if (!model) {
      body.instructions.push_back(instruction);
    } else if (opcode == Opcode::Call) {
      expander.expandCall(instruction, *model, sinkStep);
    } else if (opcode == Opcode::Global) {
      expander.expandVariable(instruction, *model);
    } else {
      instruction.detail = addThunk(instruction, body.unit);
      body.instructions.push_back(instruction);
    }
  }
  body.instructions.shrink_to_fit();
}

Expected<Modelling> Modeller::run() {
  undoVariants(program);
  if (Error error = readAnnotations())
    return error;
  userBodies.resize(program.symbols.size());
  for (const Body &body : program.bodies)
    if (!program.isInSystemHeader(body.site))
      userBodies[body.symbol] = &body;
  for (Id symbol = 0; symbol < program.symbols.size(); ++symbol)
    findModel(symbol);
  for (auto &[symbol, model] : models)
    modelling.models[symbol] =
        &modelling.storage.emplace_back(std::move(model));
  modelling.warnings = findIdleConfig(program, config);

  for (Body &body : program.bodies)
    expand(body, Step::Sink);
  for (Body &thunk : thunks)
    expand(thunk, Step::IndirectSink);
  for (Body &thunk : thunks)
    program.bodies.push_back(std::move(thunk));
  return std::move(modelling);
}

Expected<Modelling> subtype::qualifiers::applyModels(Summary &program,
                                                     Config &config) {
  return Modeller(program, config).run();
}
