//===- subtype-sub-fuzzer.cpp - Fuzzes the .sub front end -----------------===//
//
// Whatever the text, the front end must end, must report an error if it gives
// no module, and must give only modules that verify.
//
//===----------------------------------------------------------------------===//

#include "lib/Frontend/Frontend.h"
#include "lib/Support/Files.h"
#include "lib/Support/Stack.h"

#include "mlir/IR/Diagnostics.h"
#include "mlir/IR/Verifier.h"
#include "llvm/Support/SourceMgr.h"

using namespace mlir;
using namespace subtype;

static int lower(StringRef bytes) {
  // No import can be found beside this name.
  BufferOrError buffer = decodeSource(
      llvm::MemoryBuffer::getMemBufferCopy(bytes, "/dev/null/input.sub"));
  if (!buffer) {
    llvm::consumeError(buffer.takeError());
    return 0;
  }
  llvm::SourceMgr sources;
  sources.AddNewSourceBuffer(std::move(*buffer), SMLoc());

  MLIRContext context(MLIRContext::Threading::DISABLED);
  context.printOpOnDiagnostic(false);
  std::string lastError;
  context.getDiagEngine().registerHandler([&](Diagnostic &diagnostic) {
    if (diagnostic.getSeverity() == DiagnosticSeverity::Error)
      lastError = diagnostic.str();
  });

  FrontendOptions options;
  options.goal = FrontendGoal::Check;
  FrontendResult result = lowerProgram(sources, &context, options);
  if (result.hasErrors == lastError.empty() ||
      (!result.module && !result.hasErrors))
    llvm::report_fatal_error("the result disagrees with the diagnostics");
  if (result.module && failed(verify(*result.module)))
    llvm::report_fatal_error(Twine("invalid IR: ") + lastError);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  return runOnLargeStack(
      [&] { return lower(llvm::toStringRef(ArrayRef(data, size))); });
}
