//===- Parse.h - Running Clang on the sources -------------------*- C++ -*-===//

#ifndef SUBTYPE_TOOLS_QUAL_PARSE_H
#define SUBTYPE_TOOLS_QUAL_PARSE_H

#include "lib/Qualifiers/Summary/Summary.h"

#include "llvm/Support/Error.h"

#include <optional>

namespace subtype::qualifiers {

/// One run of the compiler.
struct Job {
  std::string file, directory;
  std::vector<std::string> command;
  /// The command may then be meant for GCC.
  bool isFromDatabase = false;
};

struct Plan {
  std::vector<Job> jobs;
  /// Files of the compilation database that were not asked for.
  size_t omitted = 0;
};

/// Finds how to compile `files`: with `flags` if they are given, or else as the
/// compile_commands.json at `buildPath` or above the first file says. No files
/// means all C and C++ files of that database.
llvm::Expected<Plan>
planJobs(llvm::ArrayRef<std::string> files, llvm::StringRef buildPath,
         const std::optional<std::vector<std::string>> &flags);

/// Summarises one unit, or appends Clang's errors to `errors`. It may run on
/// several threads at once.
std::optional<Summary> runJob(const Job &job, bool withSlots,
                              std::string &errors);

} // namespace subtype::qualifiers

#endif // SUBTYPE_TOOLS_QUAL_PARSE_H
