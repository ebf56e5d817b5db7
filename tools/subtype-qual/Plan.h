//===- Plan.h - Finding how to compile each file ----------------*- C++ -*-===//

#ifndef SUBTYPE_TOOLS_SUBTYPE_QUAL_PLAN_H
#define SUBTYPE_TOOLS_SUBTYPE_QUAL_PLAN_H

#include "llvm/Support/Error.h"

#include <optional>
#include <string>
#include <vector>

namespace subtype::qualifiers {

/// One run of the compiler.
struct Job {
  /// The file is absolute and without symbolic links.
  std::string file, directory;
  std::vector<std::string> command;
  /// The command may then be meant for GCC.
  bool isFromDatabase = false;
};

struct Plan {
  std::vector<Job> jobs;
  /// The folders of the compilation databases.
  std::vector<std::string> buildFolders;
  /// Files of the databases that were not asked for.
  std::vector<std::string> omitted;
};

/// Finds how to compile `files`: with `flags` if they are given, or else as the
/// compile_commands.json at each of `buildPaths`, or above the first file,
/// says. No files means all C and C++ files of those databases.
llvm::Expected<Plan>
planJobs(llvm::ArrayRef<std::string> files,
         llvm::ArrayRef<std::string> buildPaths,
         const std::optional<std::vector<std::string>> &flags);

/// `file` from `directory`, without symbolic links if it exists.
std::string getRealPath(llvm::StringRef file, llvm::StringRef directory = ".");

} // namespace subtype::qualifiers

#endif // SUBTYPE_TOOLS_SUBTYPE_QUAL_PLAN_H
