//===- Driver.h - The commands of subtypec ----------------------*- C++ -*-===//

#ifndef SUBTYPE_TOOLS_SUBTYPEC_DRIVER_H
#define SUBTYPE_TOOLS_SUBTYPEC_DRIVER_H

#include "lib/Execution/Execution.h"
#include "lib/Frontend/Frontend.h"
#include "lib/Transforms/Typing/Check.h"

namespace subtype {

enum class Command : uint8_t { Check, Run, Build, Emit };
enum class Language : uint8_t { Unknown, Sub, MLIR };
enum class Stage : uint8_t { IR, Typed, LLVM };

/// What the command line asks for.
struct Invocation {
  Command command = Command::Check;
  Stage stage = Stage::Typed;
  std::string input;
  std::string output;
  Language language = Language::Unknown;
  /// Show the conversions that copy a data structure.
  bool showsCopies = false;
  FrontendOptions frontend;
  CheckOptions inference;
  ExecutionOptions execution;
};

/// Returns the exit status. It frees little, since the process is about to end.
int execute(const Invocation &invocation);

} // namespace subtype

#endif // SUBTYPE_TOOLS_SUBTYPEC_DRIVER_H
