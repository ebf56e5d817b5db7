//===- Execution.h - From the LLVM dialect to a running program -*- C++ -*-===//
//
// Each function takes a module that `--convert-subtype-to-llvm` produced, and
// reports errors through the diagnostics of its context.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_EXECUTION_EXECUTION_H
#define SUBTYPE_EXECUTION_EXECUTION_H

#include "mlir/IR/BuiltinOps.h"

#include <string>
#include <vector>

namespace subtype {

/// How to compile and link a program.
struct ExecutionOptions {
  /// From 0 to 3. Tail calls take no stack at any level.
  unsigned optimizationLevel = 2;
  /// Paths of shared libraries that define the program's C functions, beyond
  /// those of libc and libm.
  std::vector<std::string> libraries;
};

/// Prints optimised LLVM IR.
mlir::LogicalResult emitLLVMIR(mlir::ModuleOp module, llvm::raw_ostream &os,
                               const ExecutionOptions &options = {});

/// Compiles and runs the program in this process, and returns its exit status.
/// A run-time error ends the process with status 1. All calls must come from
/// one thread.
mlir::FailureOr<int> runProgram(mlir::ModuleOp module,
                                const ExecutionOptions &options = {});

/// Writes a native executable at `path`, whole or not at all. It is linked by
/// the C compiler that `CC` names, or else by `cc`.
mlir::LogicalResult buildExecutable(mlir::ModuleOp module, llvm::StringRef path,
                                    const ExecutionOptions &options = {});

} // namespace subtype

#endif // SUBTYPE_EXECUTION_EXECUTION_H
