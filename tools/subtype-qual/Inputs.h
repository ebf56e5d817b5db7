//===- Inputs.h - Reading a program's units ---------------------*- C++ -*-===//

#ifndef SUBTYPE_TOOLS_SUBTYPE_QUAL_INPUTS_H
#define SUBTYPE_TOOLS_SUBTYPE_QUAL_INPUTS_H

#include "lib/Qualifiers/Summary/Summary.h"
#include "tools/subtype-qual/Driver.h"
#include "tools/subtype-qual/Plan.h"

namespace subtype::qualifiers {

/// The units of a program, before they are linked.
struct Inputs {
  std::vector<Summary> summaries;
  /// For each summary. The command is empty if the unit cannot be parsed again.
  std::vector<Job> jobs;
  /// Units that could not be read.
  size_t failures = 0;
  /// The project's top folder, and those that its builds run in.
  std::string root;
  std::vector<std::string> buildFolders;
};

/// Parses the sources, or reads the summaries, that `options` name. As soon as
/// the project is known, its file adds to `options` and to `config`.
llvm::Expected<Inputs> readInputs(Options &options, Config &config);

} // namespace subtype::qualifiers

#endif // SUBTYPE_TOOLS_SUBTYPE_QUAL_INPUTS_H
