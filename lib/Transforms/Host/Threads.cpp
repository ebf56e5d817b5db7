//===- Threads.cpp - Sharing a context with other threads -----------------===//

#include "lib/Transforms/Host/Threads.h"

#include "lib/Support/Stack.h"
#include "mlir/IR/Operation.h"

#include <thread>

using namespace mlir;
using namespace subtype;

ThreadDiagnosticHandler::ThreadDiagnosticHandler(
    MLIRContext *context, DiagnosticEngine::HandlerTy handler)
    : ScopedDiagnosticHandler(context) {
  setHandler([owner = std::this_thread::get_id(),
              handler = std::move(handler)](Diagnostic &diagnostic) mutable {
    return std::this_thread::get_id() == owner ? handler(diagnostic)
                                               : failure();
  });
}

LogicalResult subtype::runWithRoom(MLIRContext *context,
                                   function_ref<LogicalResult()> work) {
  std::vector<Diagnostic> held;
  int status = runOnLargeStack([&] {
    ThreadDiagnosticHandler holder(context, [&](Diagnostic &diagnostic) {
      held.push_back(std::move(diagnostic));
      return success();
    });
    return failed(work()) ? 1 : 0;
  });
  for (Diagnostic &diagnostic : held)
    context->getDiagEngine().emit(std::move(diagnostic));
  return success(status == 0);
}

// Diagnostics are all that a pass manager puts in order. So output travels as a
// remark with this mark, which is taken out again before the host sees it.
static constexpr StringLiteral outputMark = "subtype.output";

static void print(StringRef text) {
  llvm::outs() << text;
  llvm::outs().flush();
}

void subtype::enableOrderedOutput(MLIRContext *context) {
  // The handler holds nothing and is never erased, since a pass may outlive its
  // context.
  context->getDiagEngine().registerHandler([](Diagnostic &diagnostic) {
    ArrayRef<DiagnosticArgument> marks = diagnostic.getMetadata();
    if (marks.size() != 1 ||
        marks[0].getKind() !=
            DiagnosticArgument::DiagnosticArgumentKind::String ||
        marks[0].getAsString() != outputMark)
      return failure();
    print(diagnostic.str());
    return success();
  });
}

void subtype::printInOrder(Operation *op, StringRef text) {
  MLIRContext *context = op->getContext();
  if (!op->getParentOp() || !context->isMultithreadingEnabled())
    return print(text);
  Diagnostic output(op->getLoc(), DiagnosticSeverity::Remark);
  output << text;
  output.getMetadata().emplace_back(StringRef(outputMark));
  context->getDiagEngine().emit(std::move(output));
}
