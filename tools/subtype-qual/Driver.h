//===- Driver.h - What the command line asks for ----------------*- C++ -*-===//

#ifndef SUBTYPE_TOOLS_SUBTYPE_QUAL_DRIVER_H
#define SUBTYPE_TOOLS_SUBTYPE_QUAL_DRIVER_H

#include "lib/Qualifiers/Models/Config.h"

#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/Support/CommandLine.h"

namespace subtype::qualifiers {

struct Options {
  llvm::cl::OptionCategory runCategory{"subtype-qual options"};
  llvm::cl::OptionCategory category{
      "subtype-qual options that .subtype-qual.yaml can also set"};
  llvm::cl::cat once{runCategory}, ours{category};

  llvm::cl::list<std::string> inputs{
      llvm::cl::Positional, once,
      llvm::cl::desc("<files> [-- <compiler flags>]")};
  llvm::cl::list<std::string> checks{
      "check", ours, llvm::cl::CommaSeparated, llvm::cl::value_desc("names"),
      llvm::cl::desc(
          "Run these checks: const, taint, taint-sql, taint-path, taint-dlopen "
          "or your own (default: const, taint and your own)")};
  llvm::cl::list<std::string> configs{
      "config", once, llvm::cl::value_desc("file"),
      llvm::cl::desc("Read lattices, sources, sinks and sanitisers from YAML")};
  llvm::cl::list<std::string> disabledSources{
      "disable-sources", ours, llvm::cl::CommaSeparated,
      llvm::cl::value_desc("kinds"),
      llvm::cl::desc("Trust these sources: network, files, environment, "
                     "arguments or your own kinds")};
  llvm::cl::opt<bool> listUnknown{
      "list-unknown", ours,
      llvm::cl::desc("Name the functions without a body or a model that "
                     "tainted data is passed to")};
  llvm::cl::list<std::string> buildPaths{
      "p", once, llvm::cl::value_desc("folder"),
      llvm::cl::desc(
          "Use the compile_commands.json there; all of it if no file is "
          "named. May be repeated")};
  llvm::cl::opt<unsigned> jobs{
      "j", once, llvm::cl::Prefix, llvm::cl::value_desc("count"),
      llvm::cl::desc(
          "Parse this many files at once (default: one for each core)")};
  llvm::cl::opt<bool> link{
      "link", once,
      llvm::cl::desc("The inputs are the plugin's summaries, or "
                     "folders to search for them")};
  llvm::cl::opt<bool> shallow{
      "shallow", ours,
      llvm::cl::desc(
          "Suggest const even if a pointer loaded from the parameter is "
          "written through")};
  llvm::cl::opt<bool> fix{"fix", once,
                          llvm::cl::desc("Insert const into the sources")};
  llvm::cl::opt<std::string> exportFixes{
      "export-fixes", once, llvm::cl::value_desc("file"),
      llvm::cl::desc("Write the edits as YAML for clang-apply-replacements")};
  llvm::cl::opt<std::string> sarif{
      "sarif", once, llvm::cl::value_desc("file"), llvm::cl::ValueOptional,
      llvm::cl::desc("Also write the findings as SARIF")};
  llvm::cl::opt<std::string> emitMlir{
      "emit-mlir", once, llvm::cl::value_desc("file"), llvm::cl::ValueOptional,
      llvm::cl::desc(
          "Also write each function's scheme in the subtype dialect")};
  llvm::cl::opt<std::string> output{
      "o", once, llvm::cl::value_desc("file"), llvm::cl::init("-"),
      llvm::cl::desc("Where --sarif or --emit-mlir writes if it names no file "
                     "(default: standard output)")};
  llvm::cl::opt<bool> warningsAsErrors{
      "warnings-as-errors", ours,
      llvm::cl::desc("Report findings as errors, and exit with status 1")};
  llvm::cl::opt<std::string> root{
      "root", once, llvm::cl::value_desc("folder"),
      llvm::cl::desc(
          "The project's top folder (default: found from the sources)")};
  llvm::cl::list<std::string> whyNot{
      "why-not", once, llvm::cl::value_desc("function"),
      llvm::cl::desc("Say what keeps each of its parameters from being const")};
  llvm::cl::opt<bool> writeBaseline{
      "write-baseline", once,
      llvm::cl::desc("Put all findings into the file of --baseline")};
  llvm::cl::opt<std::string> baseline{
      "baseline", ours, llvm::cl::value_desc("file"),
      llvm::cl::desc("Report only the findings that are not in this file")};
  llvm::cl::list<std::string> excluded{
      "exclude", ours, llvm::cl::value_desc("glob"),
      llvm::cl::desc("Neither report in nor edit these files and folders")};
  llvm::cl::opt<std::string> headerFilter{
      "header-filter", ours, llvm::cl::value_desc("regex"),
      llvm::cl::init(".*"),
      llvm::cl::desc("Report in and edit only the headers that match")};
  llvm::cl::list<std::string> publicHeaders{
      "public-headers", ours, llvm::cl::value_desc("glob"),
      llvm::cl::desc("Keep the signatures that these files declare")};
  llvm::cl::opt<bool> keepExported{
      "keep-exported", ours,
      llvm::cl::desc("Keep the signatures that a shared library would export")};
  llvm::cl::opt<bool> methods{
      "methods", ours,
      llvm::cl::desc("Also find the member functions that can be const")};
  llvm::cl::list<std::string> extraFlags{
      "extra-arg", ours, llvm::cl::value_desc("flag"),
      llvm::cl::desc("Add this to each of the compiler's commands")};
  llvm::cl::list<std::string> droppedFlags{
      "drop-arg", ours, llvm::cl::value_desc("glob"),
      llvm::cl::desc("Remove the flags that match from each command")};
  llvm::cl::opt<bool> noScan{
      "no-scan", ours,
      llvm::cl::desc("Do not look at the project's files that no unit reads")};
  llvm::cl::opt<bool> noFormat{
      "no-format", ours,
      llvm::cl::desc("Do not follow .clang-format in the edits")};
  llvm::cl::opt<bool> quiet{
      "quiet", ours,
      llvm::cl::desc(
          "Leave out the closing line, and the note on ignored flags")};

  /// What follows `--`.
  std::optional<std::vector<std::string>> compilerFlags;

  bool wantsFixes() const { return fix || exportFixes.getNumOccurrences(); }
  bool wants(llvm::StringRef check) const {
    return checks.empty() || llvm::is_contained(checks, check);
  }
  llvm::StringRef getPath(const llvm::cl::opt<std::string> &option) const {
    return option.empty() ? output : option;
  }
  /// Returns what is wrong with the command line, or nothing.
  std::string findMisuse() const;
  /// Takes a value from a configuration file that lies in `folder`.
  llvm::Error setFromFile(llvm::StringRef name, llvm::StringRef value,
                          llvm::StringRef folder);

private:
  llvm::SmallPtrSet<const llvm::cl::Option *, 8> setByFiles;
};

/// Runs the checks, prints and writes the results, and returns the exit status.
int execute(Options &options);

/// An error that concerns no file.
llvm::Error refuse(const llvm::Twine &reason);

} // namespace subtype::qualifiers

#endif // SUBTYPE_TOOLS_SUBTYPE_QUAL_DRIVER_H
