//===- Threads.h - Sharing a context with other threads ---------*- C++ -*-===//
//
// A pass manager may run our passes on several modules at once. It puts their
// diagnostics in order by the thread that emits each, and the host's handler
// may need a lock that the calling thread holds, as Python's does.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_TRANSFORMS_HOST_THREADS_H
#define SUBTYPE_TRANSFORMS_HOST_THREADS_H

#include "mlir/IR/Diagnostics.h"

namespace subtype {

/// A scoped handler that sees only what the thread that made it emits. A result
/// of failure passes the diagnostic on to earlier handlers.
class ThreadDiagnosticHandler : public mlir::ScopedDiagnosticHandler {
public:
  ThreadDiagnosticHandler(mlir::MLIRContext *context,
                          mlir::DiagnosticEngine::HandlerTy handler);
};

/// Runs `work` on a stack with room for deep types, even inside another tool.
/// Its diagnostics are emitted afterwards, by the calling thread.
mlir::LogicalResult runWithRoom(mlir::MLIRContext *context,
                                llvm::function_ref<mlir::LogicalResult()> work);

/// Prepares `context` for `printInOrder`. Call it from `Pass::initialize`,
/// which runs before the pass manager starts any thread.
void enableOrderedOutput(mlir::MLIRContext *context);

/// Prints the output of a pass on `op` to standard output, whole, and in the
/// order that one thread would have printed it in.
void printInOrder(mlir::Operation *op, llvm::StringRef text);

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_HOST_THREADS_H
