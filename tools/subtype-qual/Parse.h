//===- Parse.h - Running Clang on the sources -------------------*- C++ -*-===//

#ifndef SUBTYPE_TOOLS_SUBTYPE_QUAL_PARSE_H
#define SUBTYPE_TOOLS_SUBTYPE_QUAL_PARSE_H

#include "lib/Qualifiers/Summary/Summary.h"
#include "tools/subtype-qual/Plan.h"

#include <memory>

namespace clang {
class ASTConsumer;
class CompilerInstance;
class DiagnosticConsumer;
} // namespace clang

namespace subtype::qualifiers {

/// Whether Clang has no objection to the options in the job's command.
bool acceptsCommand(const Job &job);

/// How to parse a unit.
struct ParseRequest {
  clang::DiagnosticConsumer &diagnostics;
  llvm::function_ref<std::unique_ptr<clang::ASTConsumer>(
      clang::CompilerInstance &)>
      createConsumer;
  /// Whether to give the command's warnings, and those about const.
  bool warns = false;
  /// Paths, each with the text to read in its place.
  llvm::ArrayRef<std::pair<llvm::StringRef, llvm::StringRef>> overrides = {};
};

/// Parses one unit and writes no file. The command may be one for `-cc1`. This
/// and `summarize` may run on several threads at once.
bool parse(const Job &job, const ParseRequest &request);

/// Summarises one unit, or appends Clang's errors to `errors`.
std::optional<Summary> summarize(const Job &job, bool withSlots,
                                 std::string &errors);

/// Calls `work` with the index of each of `names`, on so many threads (0 for
/// one on each core). A terminal shows the names as they start.
void forEachUnit(llvm::ArrayRef<std::string> names, unsigned threadCount,
                 llvm::function_ref<void(size_t)> work);

} // namespace subtype::qualifiers

#endif // SUBTYPE_TOOLS_SUBTYPE_QUAL_PARSE_H
