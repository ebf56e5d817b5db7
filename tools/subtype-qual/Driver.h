//===- Driver.h - What the command line asks for ----------------*- C++ -*-===//

#ifndef SUBTYPE_TOOLS_SUBTYPE_QUAL_DRIVER_H
#define SUBTYPE_TOOLS_SUBTYPE_QUAL_DRIVER_H

#include "lib/Qualifiers/Models/Config.h"

#include "llvm/Support/CommandLine.h"

namespace subtype::qualifiers {

struct Options {
  llvm::cl::OptionCategory category{"subtype-qual options"};
  llvm::cl::cat ours{category};

  llvm::cl::list<std::string> inputs{
      llvm::cl::Positional, ours,
      llvm::cl::desc("<files> [-- <compiler flags>]")};
  llvm::cl::list<std::string> checks{
      "check", ours, llvm::cl::CommaSeparated, llvm::cl::value_desc("names"),
      llvm::cl::desc(
          "Run these checks: const, taint or your own (default: all)")};
  llvm::cl::list<std::string> configs{
      "config", ours, llvm::cl::value_desc("file"),
      llvm::cl::desc("Read lattices, sources, sinks and sanitisers from YAML")};
  llvm::cl::opt<std::string> buildPath{
      "p", ours, llvm::cl::value_desc("folder"),
      llvm::cl::desc(
          "Use the compile_commands.json there; all of it if no file is "
          "named")};
  llvm::cl::opt<unsigned> jobs{
      "j", ours, llvm::cl::Prefix, llvm::cl::value_desc("count"),
      llvm::cl::desc(
          "Parse this many files at once (default: one for each core)")};
  llvm::cl::opt<bool> link{
      "link", ours,
      llvm::cl::desc("The inputs are the plugin's summaries, or "
                     "folders to search for them")};
  llvm::cl::opt<bool> shallow{
      "shallow", ours,
      llvm::cl::desc(
          "Suggest const even if a pointer loaded from the parameter is "
          "written through")};
  llvm::cl::opt<bool> fix{"fix", ours,
                          llvm::cl::desc("Insert const into the sources")};
  llvm::cl::opt<std::string> exportFixes{
      "export-fixes", ours, llvm::cl::value_desc("file"),
      llvm::cl::desc("Write the edits as YAML for clang-apply-replacements")};
  llvm::cl::opt<std::string> sarif{
      "sarif", ours, llvm::cl::value_desc("file"), llvm::cl::ValueOptional,
      llvm::cl::desc("Also write the findings as SARIF")};
  llvm::cl::opt<std::string> emitMlir{
      "emit-mlir", ours, llvm::cl::value_desc("file"), llvm::cl::ValueOptional,
      llvm::cl::desc(
          "Also write each function's scheme in the subtype dialect")};
  llvm::cl::opt<std::string> output{
      "o", ours, llvm::cl::value_desc("file"), llvm::cl::init("-"),
      llvm::cl::desc("Where --sarif or --emit-mlir writes if it names no file "
                     "(default: standard output)")};
  llvm::cl::opt<bool> warningsAsErrors{
      "warnings-as-errors", ours,
      llvm::cl::desc("Report findings as errors, and exit with status 1")};

  /// What follows `--`.
  std::optional<std::vector<std::string>> compilerFlags;

  bool wantsFixes() const { return fix || exportFixes.getNumOccurrences(); }
  bool wants(llvm::StringRef check) const {
    return checks.empty() || llvm::is_contained(checks, check);
  }
  llvm::StringRef getPath(const llvm::cl::opt<std::string> &option) const {
    return option.empty() ? output : option;
  }
};

/// Runs the checks, prints and writes the results, and returns the exit status.
int execute(const Options &options);

} // namespace subtype::qualifiers

#endif // SUBTYPE_TOOLS_SUBTYPE_QUAL_DRIVER_H
