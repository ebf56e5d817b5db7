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
  /// The check whose entry is being read.
  std::string check;
  std::string message;

  StringRef refuse(Error error) { return message = toString(std::move(error)); }
};

enum class TextKind : uint8_t { Name, Chain, Check, Qualifier, Pattern };
template <TextKind Kind>
struct Text {
  std::string text;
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
struct FlowEntry {
  Names names;
  Model model;
};
struct ConfigFile {
  std::vector<CheckEntry> checks;
  std::vector<EndpointEntry<true>> sources;
  std::vector<EndpointEntry<false>> sinks;
  std::vector<SanitizerEntry> sanitizers;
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
  if (text.starts_with(".") && text.contains("::"))
    selector.field = text.drop_front();
  else if (!text.empty())
    return "expected 'result', 'this' or the number of an argument";
  return "";
}

LLVM_YAML_IS_SEQUENCE_VECTOR(Text<TextKind::Name>)
LLVM_YAML_IS_SEQUENCE_VECTOR(Text<TextKind::Chain>)
LLVM_YAML_IS_SEQUENCE_VECTOR(Transfer)
LLVM_YAML_IS_SEQUENCE_VECTOR(CheckEntry)
LLVM_YAML_IS_SEQUENCE_VECTOR(EndpointEntry<true>)
LLVM_YAML_IS_SEQUENCE_VECTOR(EndpointEntry<false>)
LLVM_YAML_IS_SEQUENCE_VECTOR(SanitizerEntry)
LLVM_YAML_IS_SEQUENCE_VECTOR(FlowEntry)

namespace llvm::yaml {
template <TextKind Kind>
struct ScalarTraits<Text<Kind>> : InputOnly<Text<Kind>> {
  static StringRef input(StringRef text, void *context, Text<Kind> &result) {
    auto &reader = *static_cast<Reader *>(context);
    result.text = text;
    switch (Kind) {
    case TextKind::Name:
      return text.empty() ? "expected a name" : "";
    case TextKind::Chain:
      return reader.refuse(reader.config.addOrder(reader.check, text));
    case TextKind::Check:
      return reader.refuse(reader.config.expectLattice(text));
    case TextKind::Qualifier:
      return reader.refuse(reader.config.expectQualifier(text));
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
    StringRef problem = parseSelector(from, transfer.from);
    return problem.empty() ? parseSelector(to, transfer.to) : problem;
  }
};

template <>
struct MappingTraits<CheckEntry> {
  static void mapping(IO &io, CheckEntry &) {
    auto &reader = *static_cast<Reader *>(io.getContext());
    std::vector<Text<TextKind::Chain>> order;
    Text<TextKind::Qualifier> dereference;
    io.mapRequired("name", reader.check);
    io.mapRequired("order", order);
    io.mapOptional("dereference", dereference);
    Lattice *lattice = reader.config.findLattice(reader.check);
    if (io.error())
      return;
    if (!lattice)
      return io.setError("a check needs at least one qualifier");
    io.mapOptional("textOnly", lattice->isTextOnly);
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
    } else {
      io.mapRequired("value", endpoint.value);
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
    if (value.loads || !value.field.empty() || value.kind == Selector::State)
      io.setError("a sanitizer applies to a whole argument or result");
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
    entry.model.isComplete = true;
  }
};

template <>
struct MappingTraits<ConfigFile> {
  static void mapping(IO &io, ConfigFile &document) {
    io.mapOptional("checks", document.checks);
    io.mapOptional("sources", document.sources);
    io.mapOptional("sinks", document.sinks);
    io.mapOptional("sanitizers", document.sanitizers);
    io.mapOptional("flows", document.flows);
  }
};
} // namespace llvm::yaml

static void addModels(const ConfigFile &document, StringMap<Model> &models) {
  for (const auto &[names, source] : document.sources)
    for (const auto &name : names)
      models[name.text].sources.push_back(source);
  for (const auto &[names, sink] : document.sinks)
    for (const auto &name : names)
      models[name.text].sinks.push_back(sink);
  for (const auto &[names, sanitizer] : document.sanitizers)
    for (const auto &name : names)
      models[name.text].sanitizers.push_back(sanitizer);
  for (const auto &[names, model] : document.flows)
    for (const auto &name : names)
      models[name.text].add(model);
}

Error Config::parse(StringRef text, StringRef path, StringMap<Model> &models) {
  Reader reader{*this};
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
    addModels(document, models);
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
