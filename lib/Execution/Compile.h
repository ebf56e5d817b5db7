//===- Compile.h - From the LLVM dialect to an object file ------*- C++ -*-===//

#ifndef SUBTYPE_EXECUTION_COMPILE_H
#define SUBTYPE_EXECUTION_COMPILE_H

#include "lib/Execution/Execution.h"
#include "llvm/ADT/StringMap.h"

namespace subtype {

/// Compiles a program, which must have an entry point and may call only the C
/// functions that exist. With `forThisMachine`, it may use every feature of
/// this processor.
mlir::FailureOr<llvm::SmallVector<char, 0>>
compileToObject(mlir::ModuleOp module, const ExecutionOptions &options,
                bool forThisMachine);

/// The addresses of the runtime's symbols in this process.
const llvm::StringMap<const void *> &getRuntimeSymbols();

} // namespace subtype

#endif // SUBTYPE_EXECUTION_COMPILE_H
