//===- Options.cpp - What the command line asks for -----------------------===//

#include "lib/Qualifiers/Summary/Annotations.h"
#include "lib/Support/Suggestion.h"
#include "tools/subtype-qual/Driver.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/GlobPattern.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace subtype;
using namespace subtype::qualifiers;

Error qualifiers::refuse(const Twine &reason) {
  return createStringError("subtype-qual: error: " + reason);
}

/// Returns what is wrong with a value of `option`, or nothing.
static std::string findBadValue(const cl::Option &option, StringRef value) {
  if (option.ValueStr == "regex" && !value.empty() && !Regex(value).isValid())
    return quote(value) + " is not a regular expression";
  if (option.ValueStr == "glob" &&
      (value.empty() ||
       !expectedToOptional(GlobPattern::create(value.rtrim('/')))))
    return quote(value) + " is not a glob pattern";
  return "";
}

std::string Options::findMisuse() const {
  if (inputs.empty() && buildPaths.empty())
    return "no input; name files, or a build folder with -p";
  if (link && (!buildPaths.empty() || compilerFlags))
    return "--link reads summaries, so it takes neither -p nor "
           "compiler flags";
  if (exportFixes.getNumOccurrences() && exportFixes.empty())
    return "--export-fixes needs the name of a file";
  if (wantsFixes() && !wants(constCheckName))
    return "only the check 'const' has fixes";
  if (!whyNot.empty() &&
      (wantsFixes() || writeBaseline || !wants(constCheckName)))
    return "--why-not explains the check 'const', and writes neither fixes nor "
           "a baseline";
  if (writeBaseline && wantsFixes())
    return "--write-baseline would keep the findings that are to be fixed";
  if (!root.empty() && !sys::fs::is_directory(root))
    return "--root needs a folder";
  bool writesSarif = sarif.getNumOccurrences() != 0;
  bool writesMlir = emitMlir.getNumOccurrences() != 0;
  if (writesSarif && writesMlir && getPath(sarif) == getPath(emitMlir))
    return "--sarif and --emit-mlir need different files";
  if (output.getNumOccurrences() && !(writesSarif && sarif.empty()) &&
      !(writesMlir && emitMlir.empty()))
    return "-o needs --sarif or --emit-mlir";
  for (const auto *list :
       {std::addressof(excluded), std::addressof(publicHeaders),
        std::addressof(droppedFlags)})
    for (const std::string &value : *list)
      if (std::string problem = findBadValue(*list, value); !problem.empty())
        return problem;
  return findBadValue(headerFilter, headerFilter);
}

Error Options::setFromFile(StringRef name, StringRef value, StringRef folder) {
  cl::Option *option = nullptr;
  Suggestion suggestion(name);
  for (auto &[each, candidate] : cl::getRegisteredOptions()) {
    if (!is_contained(candidate->Categories, &category))
      continue;
    suggestion.consider(each);
    option = each == name ? candidate : option;
  }
  if (!option)
    return createStringError(quote(name) + " is no option that a file can set" +
                             suggestion.getHint());
  if (option->getValueExpectedFlag() == cl::ValueOptional &&
      option->ValueStr.empty() && value != "true" && value != "false")
    return createStringError("expected 'true' or 'false'");
  if (std::string problem = findBadValue(*option, value); !problem.empty())
    return createStringError(problem);

  // The command line has the last word, but adds to lists of patterns or flags.
  if (option->getNumOccurrences() != 0 && !setByFiles.contains(option) &&
      (option->getNumOccurrencesFlag() != cl::ZeroOrMore ||
       name == checks.ArgStr))
    return Error::success();
  setByFiles.insert(option);
  SmallString<128> text(value);
  if (option->ValueStr == "file" && !value.empty() &&
      sys::path::is_relative(value))
    sys::path::append(text = folder, value);
  SmallVector<StringRef> parts = {text};
  if (option->getMiscFlags() & cl::CommaSeparated)
    parts = SmallVector<StringRef>(split(text, ','));
  for (StringRef part : parts)
    if (option->addOccurrence(0, name, part))
      // untestable: the options that a file can set take any text.
      return createStringError("the option does not take this value");
  return Error::success();
}
