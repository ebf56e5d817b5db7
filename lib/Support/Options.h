//===- Options.h - Command-line options -------------------------*- C++ -*-===//

#ifndef SUBTYPE_SUPPORT_OPTIONS_H
#define SUBTYPE_SUPPORT_OPTIONS_H

#include "llvm/Support/CommandLine.h"

namespace subtype {

/// The exit status for a wrong command line. An error in the input gives 1.
inline constexpr int usageStatus = 2;

/// Leaves the options that are registered so far to `--help-hidden`. At the
/// start of `main`, those are the hundreds that the shared LLVM brings.
inline void hideLLVMOptions() {
  for (auto &[name, option] : llvm::cl::getRegisteredOptions())
    if (!name.starts_with("help") && name != "version" && name != "color")
      option->setHiddenFlag(llvm::cl::Hidden);
}

/// Offers `--debug-only=TYPE,...`, which switches on `LDBG` logs. LLVM has that
/// option only if it was itself built with assertions, and packages are not.
/// Without assertions in this project there are no logs, and no option.
void registerDebugOption();

} // namespace subtype

#endif // SUBTYPE_SUPPORT_OPTIONS_H
