//===- Command.h - From a build's command to a parse ------------*- C++ -*-===//

#ifndef SUBTYPE_TOOLS_SUBTYPE_QUAL_COMMAND_H
#define SUBTYPE_TOOLS_SUBTYPE_QUAL_COMMAND_H

#include "tools/subtype-qual/Plan.h"

#include "llvm/Support/GlobPattern.h"

namespace subtype::qualifiers {

/// What a compiler's command says of its inputs.
struct Input {
  std::string path;
  /// Whether it is a unit of C or C++, going by `-x` or else by its name.
  bool isSource;
};
std::vector<Input> getInputs(const Job &job);

/// Whether the name is that of a source of C or C++, and not of a header.
bool hasSourceExtension(llvm::StringRef path);

/// Turns the command of each job into one with which Clang parses that job's
/// file alone. Returns the flags of other compilers that it had to leave out.
std::vector<std::string>
adjustCommands(llvm::MutableArrayRef<Job> jobs,
               llvm::ArrayRef<llvm::GlobPattern> droppedFlags,
               llvm::ArrayRef<std::string> extraFlags);

} // namespace subtype::qualifiers

#endif // SUBTYPE_TOOLS_SUBTYPE_QUAL_COMMAND_H
