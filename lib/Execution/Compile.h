//===- Compile.h - From the LLVM dialect to an object file ------*- C++ -*-===//

#ifndef SUBTYPE_EXECUTION_COMPILE_H
#define SUBTYPE_EXECUTION_COMPILE_H

#include "lib/Execution/Execution.h"
#include "lib/Execution/Libraries.h"

namespace subtype {

/// An object file, and the libraries that define what it calls.
struct CompiledProgram {
  llvm::SmallVector<char, 0> object;
  Libraries libraries;
};

/// Compiles a program, which must have an entry point and may call only the C
/// functions that exist. With `forThisMachine`, it may use every feature of
/// this processor.
mlir::FailureOr<CompiledProgram>
compileToObject(mlir::ModuleOp module, const ExecutionOptions &options,
                bool forThisMachine);

} // namespace subtype

#endif // SUBTYPE_EXECUTION_COMPILE_H
