//===- ConfigYAML.cpp - Reading configuration files -----------------------===//
//
// Scalars are checked as they are read, so that an error has their location.
//
//===----------------------------------------------------------------------===//

#include "lib/Qualifiers/Models/Config.h"
#include "lib/Qualifiers/Summary/Annotations.h"
#include "lib/Support/Files.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"
#include "llvm/Support/SourceMgr.h"
#include "llvm/Support/YAMLTraits.h"

using namespace llvm;
using namespace subtype;
using namespace subtype::qualifiers;

namespace {
/// Scalars are checked as they are read, so that an error has their location.
struct Reader {
  Config &config;
  /// The file, if it is the user's.
  StringRef path, contents;
  /// The check whose entry is being read.
  std::string check;
  /// The option whose values are being read.
  std::string option;
  std::string message;

  StringRef refuse(Error error) { return message = toString(std::move(error)); }
  /// A scalar with escapes is no part of the contents, and has no line.
  std::string locate(StringRef scalar) const {
    if (path.empty() || scalar.begin() < contents.begin() ||
        scalar.end() > contents.end())
      return path.str();
    StringRef before = contents.take_front(scalar.begin() - contents.begin());
    return (path + ":" + Twine(before.count('\n') + 1) + ":" +
            Twine(before.size() - before.rfind('\n')))
        .str();
  }
};

enum class TextKind : uint8_t {
  Name,
  Chain,
  Check,
  Qualifier,
  Pattern,
  Option
};
template <TextKind Kind>
struct Text {
  std::string text;
  std::string location = {};
};
using Names = std::vector<Text<TextKind::Name>>;

struct CheckEntry {};
template <bool IsSource>
struct EndpointEntry {
  Names names;
  Model::Endpoint endpoint;
};
struct SanitizerEntry {
  Names names;
  Model::Sanitizer sanitizer;
};
struct ValidatorEntry {
  Names names;
  Model::Validator validator;
};
struct FlowEntry {
  Names names;
  Model model;
};
struct OptionEntries {};
struct OptionValues {
  Text<TextKind::Option> one;
  std::vector<Text<TextKind::Option>> many;
};
struct ConfigFile {
  OptionEntries options;
  std::vector<CheckEntry> checks;
  std::vector<EndpointEntry<true>> sources;
  std::vector<EndpointEntry<false>> sinks;
  std::vector<SanitizerEntry> sanitizers;
  std::vector<ValidatorEntry> validators;
  std::vector<FlowEntry> flows;
};

/// The part of `ScalarTraits` that only writing would use.
template <typename Scalar>
struct InputOnly {
  static void output(const Scalar &, void *, raw_ostream &) {
    llvm_unreachable("configuration is never written");
  }
  static yaml::QuotingType mustQuote(StringRef) {
    return yaml::QuotingType::None;
  }
};
} // namespace

static StringRef parseSelector(StringRef text, Selector &selector) {
  constexpr unsigned maxIndex = 1023;
  text = text.trim();
  while (text.consume_front("*"))
    ++selector.loads;
  if (text.consume_front("result"))
    selector.kind = Selector::Result;
  else if (text.consume_front("this"))
    selector.kind = Selector::Object;
  else if (text.consume_front("state"))
    selector.kind = Selector::State;
  else if (!text.consumeInteger(10, selector.index) &&
           selector.index <= maxIndex)
    selector.kind =
        text.consume_front("...") ? Selector::Arguments : Selector::Argument;
  else
    text = "?";
  if (text.empty())
    return "";
  if (!text.consume_front(".") ||
      !all_of(split(text, '/'),
              [](StringRef field) { return field.contains("::"); }))
    return "expected 'result', 'this' or the number of an argument";
  for (StringRef field : split(text, '/'))
    selector.fields.push_back(field.str());
  return "";
}

LLVM_YAML_IS_SEQUENCE_VECTOR(Text<TextKind::Name>)
LLVM_YAML_IS_SEQUENCE_VECTOR(Text<TextKind::Chain>)
LLVM_YAML_IS_SEQUENCE_VECTOR(Selector)
LLVM_YAML_IS_SEQUENCE_VECTOR(Text<TextKind::Option>)
LLVM_YAML_IS_SEQUENCE_VECTOR(Transfer)
LLVM_YAML_IS_SEQUENCE_VECTOR(CheckEntry)
LLVM_YAML_IS_SEQUENCE_VECTOR(EndpointEntry<true>)
LLVM_YAML_IS_SEQUENCE_VECTOR(EndpointEntry<false>)
LLVM_YAML_IS_SEQUENCE_VECTOR(SanitizerEntry)
LLVM_YAML_IS_SEQUENCE_VECTOR(ValidatorEntry)
LLVM_YAML_IS_SEQUENCE_VECTOR(FlowEntry)

namespace llvm::yaml {
template <TextKind Kind>
struct ScalarTraits<Text<Kind>> : InputOnly<Text<Kind>> {
  static StringRef input(StringRef text, void *context, Text<Kind> &result) {
    auto &reader = *static_cast<Reader *>(context);
    result.text = text;
    switch (Kind) {
    case TextKind::Name:
      result.location = reader.locate(text);
      return text.empty() ? "expected a name" : "";
    case TextKind::Chain:
      return reader.refuse(reader.config.addOrder(reader.check, text));
    case TextKind::Check:
      return reader.refuse(reader.config.expectLattice(text));
    case TextKind::Qualifier:
      return reader.refuse(reader.config.expectQualifier(text));
    case TextKind::Option:
      return reader.config.setOption
                 ? reader.refuse(reader.config.setOption(reader.option, text))
                 : "";
    case TextKind::Pattern:
      return Regex(text).isValid() ? "" : "invalid regular expression";
    }
    llvm_unreachable("unknown kind of text");
  }
};

template <>
struct ScalarTraits<Selector> : InputOnly<Selector> {
  static StringRef input(StringRef text, void *, Selector &selector) {
    return parseSelector(text, selector);
  }
};

template <>
struct ScalarTraits<Transfer> : InputOnly<Transfer> {
  static StringRef input(StringRef text, void *, Transfer &transfer) {
    auto [from, to] = text.split("->");
    if (to.empty())
      return "expected a flow, as in '1 -> result'";
    for (StringRef each : split(from, '&'))
      if (StringRef problem = parseSelector(each, transfer.from.emplace_back());
          !problem.empty())
        return problem;
    return parseSelector(to, transfer.to);
  }
};

template <>
struct MappingTraits<CheckEntry> {
  static void mapping(IO &io, CheckEntry &) {
    auto &reader = *static_cast<Reader *>(io.getContext());
    std::vector<Text<TextKind::Chain>> order;
    Text<TextKind::Qualifier> dereference;
    Text<TextKind::Name> name;
    Text<TextKind::Check> base;
    io.mapRequired("name", name);
    io.mapOptional("refines", base);
    reader.check = name.text;
    if (!base.text.empty() && !io.error())
      if (Error error = reader.config.addRefinement(name.text, base.text))
        return io.setError(reader.refuse(std::move(error)));
    if (reader.config.findLattice(name.text))
      io.mapOptional("order", order);
    else
      io.mapRequired("order", order);
    io.mapOptional("dereference", dereference);
    Lattice *lattice = reader.config.findLattice(reader.check);
    if (io.error())
      return;
    if (!lattice)
      return io.setError("a check needs at least one qualifier");
    Names kinds;
    io.mapOptional("textOnly", lattice->isTextOnly);
    io.mapOptional("enabled", lattice->isEnabled);
    io.mapOptional("description", lattice->description);
    io.mapOptional("sources", kinds);
    for (const auto &kind : kinds)
      lattice->sharedKinds.push_back(kind.text);
    lattice->location = name.location;
    if (dereference.text.empty())
      return;
    lattice->dereference = lattice->find(dereference.text);
    if (!lattice->dereference)
      io.setError("qualifier " + quote(dereference.text) +
                  " belongs to another check");
  }
};

template <bool IsSource>
struct MappingTraits<EndpointEntry<IsSource>> {
  static void mapping(IO &io, EndpointEntry<IsSource> &entry) {
    Model::Endpoint &endpoint = entry.endpoint;
    Text<TextKind::Qualifier> qualifier{IsSource ? "tainted" : "untainted"};
    Text<TextKind::Pattern> when;
    io.mapRequired("names", entry.names);
    io.mapOptional("qualifier", qualifier);
    io.mapOptional("description", endpoint.description);
    io.mapOptional("when", when);
    if (IsSource) {
      io.mapOptional("value", endpoint.value);
      io.mapOptional("entry", endpoint.isAtEntry);
      io.mapOptional("kind", endpoint.kind);
      io.mapOptional("descriptor", endpoint.descriptor);
    } else {
      Text<TextKind::Check> check;
      io.mapRequired("value", endpoint.value);
      io.mapOptional("check", check);
      io.mapOptional("shell", endpoint.shell);
      io.mapOptional("cwe", endpoint.cwe);
      endpoint.check = check.text;
      const Lattice *lattice = static_cast<Reader *>(io.getContext())
                                   ->config.findLattice(check.text);
      if (lattice && !lattice->find(qualifier.text))
        io.setError("qualifier " + quote(qualifier.text) +
                    " belongs to another check");
    }
    endpoint.qualifier = qualifier.text;
    endpoint.when = when.text;
    if (endpoint.isAtEntry && endpoint.value.kind == Selector::Result)
      io.setError("a source at entry needs a parameter as its value");
  }
};

template <>
struct MappingTraits<SanitizerEntry> {
  static void mapping(IO &io, SanitizerEntry &entry) {
    Text<TextKind::Check> check{"taint"};
    Selector &value = entry.sanitizer.value;
    io.mapRequired("names", entry.names);
    io.mapOptional("value", value);
    io.mapOptional("check", check);
    entry.sanitizer.check = check.text;
    if (!value.isWhole())
      io.setError("a sanitizer applies to a whole argument or result");
  }
};

template <>
struct MappingTraits<ValidatorEntry> {
  static void mapping(IO &io, ValidatorEntry &entry) {
    Text<TextKind::Check> check{"taint"};
    std::string accepts = "nonzero";
    Selector &value = entry.validator.value = {Selector::Argument};
    io.mapRequired("names", entry.names);
    io.mapOptional("value", value);
    io.mapOptional("check", check);
    io.mapOptional("accepts", accepts);
    entry.validator.check = check.text;
    entry.validator.acceptsWithZero = accepts == "zero";
    if (accepts != "zero" && accepts != "nonzero")
      io.setError("a validator accepts with 'zero' or 'nonzero'");
    else if (!value.isWhole() || value.kind == Selector::Result)
      io.setError("a validator applies to a whole argument");
  }
};

template <>
struct MappingTraits<FlowEntry> {
  static void mapping(IO &io, FlowEntry &entry) {
    io.mapRequired("names", entry.names);
    io.mapOptional("data", entry.model.data);
    io.mapOptional("numbers", entry.model.numbers);
    io.mapOptional("texts", entry.model.texts);
    io.mapOptional("calls", entry.model.calls);
    io.mapOptional("pointers", entry.model.pointers);
    io.mapOptional("objects", entry.model.objects);
    io.mapOptional("printFormat", entry.model.printFormat);
    io.mapOptional("scanFormat", entry.model.scanFormat);
    io.mapOptional("overwrites", entry.model.overwrites);
    io.mapOptional("invokes", entry.model.invokes);
    io.mapOptional("partial", entry.model.isPartial);
    io.mapOptional("vendored", entry.model.isVendored);
    entry.model.isComplete = true;
  }
};

template <>
struct PolymorphicTraits<OptionValues> {
  static NodeKind getKind(const OptionValues &) { return NodeKind::Scalar; }
  static auto &getAsScalar(OptionValues &values) { return values.one; }
  static auto &getAsSequence(OptionValues &values) { return values.many; }
  /// Reading a mapping as a list gives the error.
  static auto &getAsMap(OptionValues &values) { return values.many; }
};

template <>
struct CustomMappingTraits<OptionEntries> {
  static void inputOne(IO &io, StringRef key, OptionEntries &) {
    std::string &option = static_cast<Reader *>(io.getContext())->option;
    option = key;
    OptionValues values;
    io.mapRequired(option.c_str(), values);
  }
  static void output(IO &, OptionEntries &) {}
};

template <>
struct MappingTraits<ConfigFile> {
  static void mapping(IO &io, ConfigFile &document) {
    io.mapOptional("options", document.options);
    io.mapOptional("checks", document.checks);
    io.mapOptional("sources", document.sources);
    io.mapOptional("sinks", document.sinks);
    io.mapOptional("sanitizers", document.sanitizers);
    io.mapOptional("validators", document.validators);
    io.mapOptional("flows", document.flows);
  }
};
} // namespace llvm::yaml

/// Gives `add` what each entry says of each of its names.
static void forEachEntry(const ConfigFile &document,
                         function_ref<void(Config::Entry)> add) {
  auto addAll = [&](const auto &entries, auto list) {
    for (const auto &[names, item] : entries) {
      Model model;
      (model.*list).push_back(item);
      for (const auto &name : names)
        add({name.text, name.location, model});
    }
  };
  addAll(document.sources, &Model::sources);
  addAll(document.sinks, &Model::sinks);
  addAll(document.sanitizers, &Model::sanitizers);
  addAll(document.validators, &Model::validators);
  for (const auto &[names, model] : document.flows)
    for (const auto &name : names)
      add({name.text, name.location, model});
}

Error Config::parse(StringRef text, StringRef path, StringMap<Model> &models) {
  bool isUsers = &models == &userModels;
  Reader reader{*this, isUsers ? path : "", text};
  std::string firstError;
  auto keepFirst = [](const SMDiagnostic &diagnostic, void *context) {
    auto &message = *static_cast<std::string *>(context);
    raw_string_ostream stream(message);
    if (message.empty())
      diagnostic.print(nullptr, stream, /*ShowColors=*/false);
  };
  yaml::Input input(MemoryBufferRef(text, path), &reader, keepFirst,
                    &firstError);
  do {
    ConfigFile document;
    input >> document;
    if (!firstError.empty())
      return createStringError(StringRef(firstError).rtrim());
    if (input.error())
      // untestable: the parser explains every error that it is known to have.
      return createStringError(path + ": error: the file is not valid YAML");
    forEachEntry(document, [&](Entry entry) {
      models[entry.name].add(entry.model);
      if (isUsers)
        userEntries.push_back(std::move(entry));
    });
  } while (input.getCurrentNode() && input.nextDocument());
  return Error::success();
}

/// Makes text fit for LLVM's parser, which takes no tabs in indentation and
/// recurses without a limit.
static Expected<std::string> prepare(StringRef text, StringRef path) {
  constexpr size_t maxNesting = 1000;
  std::string result;
  size_t brackets = 0;
  size_t number = 0;
  for (StringRef line : split(text, '\n')) {
    ++number;
    size_t start = result.size();
    bool isIndentation = true;
    for (auto [column, c] : enumerate(line)) {
      isIndentation &= StringRef(" \t-?").contains(c);
      brackets += c == '[' || c == '{';
      brackets -= brackets != 0 && (c == ']' || c == '}');
      if (brackets > maxNesting ||
          (isIndentation && column > maxNesting && !isSpace(c)))
        return createStringError(path + ":" + Twine(number) + ":" +
                                 Twine(column + 1) +
                                 ": error: the file nests too deeply");
      if (isIndentation && c == '\t')
        result.append(2 - ((result.size() - start) % 2), ' ');
      else
        result += c;
    }
    result += '\n';
  }
  return result;
}

Error Config::read(StringRef path) {
  BufferOrError buffer = readSourceFile(path);
  if (!buffer)
    return buffer.takeError();
  Expected<std::string> text = prepare((*buffer)->getBuffer(), path);
  return text ? parse(*text, path, userModels) : text.takeError();
}

Config::Config() {
  static constexpr std::pair<const char *, const char *> shipped[] = {
#include "ShippedModels.inc"
  };
  for (auto [path, text] : shipped)
    if (Error error = parse(text, path, libraryModels))
      report_fatal_error(std::move(error), /*gen_crash_diag=*/false);
}
