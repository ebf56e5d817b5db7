//===- IdleConfig.cpp - Configuration that can have no effect -------------===//

#include "lib/Qualifiers/Models/IdleConfig.h"

#include "lib/Qualifiers/Summary/Annotations.h"
#include "lib/Qualifiers/Summary/Liveness.h"
#include "lib/Support/Suggestion.h"

using namespace llvm;
using namespace subtype;
using namespace subtype::qualifiers;

namespace {
/// What the program does with all the symbols of one name.
struct Usage {
  bool isDefined = false, isCalled = false, isVariable = false;
  /// Nothing is known of the calls through a pointer.
  bool hasAddressTaken = false;
  bool hasObject = false, isResultUsed = false, isResultTested = false;
  /// For each argument that it has, whether a call can write through it.
  SmallVector<bool> isWritable;

  void addArguments(size_t count) {
    isWritable.resize(std::max(isWritable.size(), count));
  }
  void add(const Usage &other);
};

class IdleFinder {
public:
  IdleFinder(const Summary &program, const Config &config)
      : program(program), config(config) {}

  void addBody(const Body &body);
  void checkEntry(const Config::Entry &entry);
  void checkLattice(const Lattice &lattice);

  std::vector<std::string> warnings;

private:
  std::optional<Usage> findUsage(const Config::Entry &entry);
  void checkSelectors(const Config::Entry &entry, const Usage &usage);
  void warn(StringRef location, const Twine &message) {
    std::string text = (location + ": warning: " + message).str();
    if (!is_contained(warnings, text))
      warnings.push_back(std::move(text));
  }

  const Summary &program;
  const Config &config;
  StringMap<Usage> usages;
};
} // namespace

void Usage::add(const Usage &other) {
  for (bool Usage::*flag :
       {&Usage::isDefined, &Usage::isCalled, &Usage::isVariable,
        &Usage::hasAddressTaken, &Usage::hasObject, &Usage::isResultUsed,
        &Usage::isResultTested})
    this->*flag |= other.*flag;
  addArguments(other.isWritable.size());
  for (auto [mine, theirs] : zip(isWritable, other.isWritable))
    mine |= theirs;
}

void IdleFinder::addBody(const Body &body) {
  auto get = [&](Id symbol) -> Usage & {
    return usages[program.getName(symbol)];
  };
  Usage &own = get(body.symbol);
  own.isDefined = true;
  own.hasObject |= body.hasObject != 0;
  own.addArguments(body.parameterCount);

  Liveness liveness(body, Liveness::Accesses);
  for (auto [opcode, target, source, detail, site] : body.instructions) {
    if (opcode == Opcode::Global)
      get(detail).isVariable = true;
    if (opcode == Opcode::Function)
      get(detail).hasAddressTaken = true;
    bool isTest = opcode == Opcode::WhenZero || opcode == Opcode::WhenNonZero;
    if ((opcode != Opcode::Call && !isTest) ||
        body.calls[detail].callee == noId)
      continue;
    const Call &call = body.calls[detail];
    Usage &usage = get(call.callee);
    usage.isCalled = true;
    usage.isResultTested |= isTest;
    usage.isResultUsed |= !isTest && liveness.matters(target);
    usage.hasObject |= call.object.value != noValue;
    usage.addArguments(call.arguments.size());
    for (auto [isWritable, argument] : zip(usage.isWritable, call.arguments))
      isWritable |= argument.passing == Passing::Writable;
  }
}

std::optional<Usage> IdleFinder::findUsage(const Config::Entry &entry) {
  StringRef name = entry.name;
  bool isClass = name.ends_with("::*");
  std::optional<Usage> found;
  Suggestion suggestion(name);
  for (Id symbol = 0; symbol < program.symbols.size(); ++symbol)
    if (StringRef known = program.getName(symbol);
        isClass ? known.rsplit("::").first == name.rsplit("::").first
                : known == name)
      (found ? *found : found.emplace()).add(usages.lookup(known));
  if (found)
    return found;

  // A name without its namespace is the likeliest slip.
  std::string suffix = "::" + entry.name, hint;
  for (Id symbol = 0; symbol < program.symbols.size(); ++symbol) {
    suggestion.consider(program.getName(symbol));
    if (program.getName(symbol).ends_with(suffix))
      hint = "; did you mean " + quote(program.getName(symbol)) + "?";
  }
  warn(entry.location, "the program has no function or global named " +
                           quote(name) +
                           (hint.empty() ? suggestion.getHint() : hint));
  return std::nullopt;
}

void IdleFinder::checkSelectors(const Config::Entry &entry,
                                const Usage &usage) {
  auto checkIndex = [&](std::optional<unsigned> index) {
    if (index && *index >= usage.isWritable.size())
      warn(entry.location, quote(entry.name) + " has no argument " +
                               Twine(*index) + "; they count from 0");
  };
  auto check = [&](const Selector &selector) {
    if (selector.kind == Selector::Argument ||
        selector.kind == Selector::Arguments)
      checkIndex(selector.index);
    else if (selector.kind == Selector::Object && !usage.hasObject)
      warn(entry.location, quote(entry.name) + " has no object for 'this'");
    for (StringRef name : selector.fields)
      if (none_of(program.fields, [&](const Field &field) {
            return program.strings[field.name] == name;
          }))
        warn(entry.location, "the program uses no field " + quote(name));
  };
  auto checkValues = [&](const auto &items) {
    for (const auto &item : items)
      check(item.value);
  };
  const Model &model = entry.model;
  checkValues(model.sources);
  checkValues(model.sinks);
  checkValues(model.sanitizers);
  checkValues(model.validators);
  for_each(model.overwrites, check);
  for (const Transfer &transfer :
       concat<const Transfer>(model.data, model.numbers, model.texts,
                              model.pointers, model.objects, model.calls)) {
    for_each(transfer.from, check);
    check(transfer.to);
  }
  checkIndex(model.printFormat);
  checkIndex(model.scanFormat);
  for (const Model::Endpoint &sink : model.sinks)
    checkIndex(sink.shell);
}

void IdleFinder::checkEntry(const Config::Entry &entry) {
  std::optional<Usage> usage = findUsage(entry);
  if (!usage || usage->hasAddressTaken)
    return;
  const Model &model = entry.model;
  std::string name = quote(entry.name);
  if (!usage->isCalled && !usage->isDefined) {
    if (usage->isVariable && model.sources.empty())
      warn(entry.location, name + " is a variable, which can only be a source");
    return;
  }
  checkSelectors(entry, *usage);
  if (!usage->isDefined && any_of(model.sources, [](const auto &source) {
        return source.isAtEntry;
      }))
    warn(entry.location, name + " has no body for a source at entry");
  if (!usage->isCalled)
    return;

  if (!model.validators.empty() && !usage->isResultTested)
    warn(entry.location, "the validator " + name + " is in no condition");
  for (const auto &[value, check] : model.sanitizers) {
    if (value.kind == Selector::Result && !usage->isResultUsed)
      warn(entry.location, "the result of the sanitizer " + name +
                               " is never passed on; name the argument that it "
                               "cleans, or make it a validator");
    if (value.kind == Selector::Argument &&
        value.index < usage->isWritable.size() &&
        !usage->isWritable[value.index])
      warn(entry.location, "the sanitizer " + name +
                               " cannot change argument " + Twine(value.index) +
                               "; name its result, or make it a validator");
  }
}

void IdleFinder::checkLattice(const Lattice &lattice) {
  for (StringRef kind : lattice.sharedKinds)
    if (Error error = config.expectKind(kind))
      warn(lattice.location, toString(std::move(error)));

  bool hasSources = !lattice.sharedKinds.empty();
  bool hasSinks = lattice.dereference.has_value();
  for (const StringMap<Model> *models :
       {&config.libraryModels, &config.userModels})
    for (const auto &entry : *models) {
      for (const Model::Endpoint &source : entry.second.sources)
        hasSources |= lattice.find(source.qualifier).has_value();
      for (const Model::Endpoint &sink : entry.second.sinks)
        hasSinks |= lattice.hasSink(sink.qualifier, sink.check);
    }
  for (const Annotation &annotation : program.annotations)
    if (auto parsed = parseAnnotation(program.getSubject(annotation.site));
        parsed && lattice.find(parsed->argument)) {
      hasSources |= parsed->kind == AnnotationKind::Source;
      hasSinks |= parsed->kind == AnnotationKind::Sink && lattice.base.empty();
    }
  if (!hasSources)
    warn(lattice.location,
         "the check " + quote(lattice.name) + " has no source");
  if (!hasSinks)
    warn(lattice.location, "the check " + quote(lattice.name) + " has no sink");
}

std::vector<std::string>
subtype::qualifiers::findIdleConfig(const Summary &program,
                                    const Config &config) {
  IdleFinder finder(program, config);
  for (const Lattice &lattice : config.lattices)
    if (!lattice.location.empty())
      finder.checkLattice(lattice);
  if (!config.userEntries.empty())
    for (const Body &body : program.bodies)
      finder.addBody(body);
  for (const Config::Entry &entry : config.userEntries)
    finder.checkEntry(entry);
  return std::move(finder.warnings);
}
