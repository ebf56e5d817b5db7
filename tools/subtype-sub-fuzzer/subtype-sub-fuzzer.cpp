//===- subtype-sub-fuzzer.cpp - Fuzzes the .sub front end -----------------===//
//
// Whatever the text, the front end must end and give a module that verifies.
// Checking it must end too, and a program that checks must get its coercions.
//
//===----------------------------------------------------------------------===//

#include "lib/Frontend/Frontend.h"
#include "lib/Support/Files.h"
#include "lib/Support/Stack.h"
#include "lib/Transforms/Typing/Check.h"
#include "subtype/Passes.h"

#include "mlir/IR/Diagnostics.h"
#include "mlir/IR/Verifier.h"
#include "mlir/Pass/PassManager.h"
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
  auto require = [&](bool holds, StringRef what) {
    if (!holds)
      llvm::reportFatalInternalError(what + ": " + lastError);
  };
  require(result.hasErrors != lastError.empty(),
          "the result disagrees with the diagnostics");
  require(succeeded(verify(*result.module)), "the front end made invalid IR");

  CheckOptions checking;
  checking.lost = result.lostDeclarations;
  if (failed(checkModule(*result.module, checking, llvm::nulls())) ||
      result.hasErrors) {
    require(!lastError.empty(), "checking failed without an error");
    return 0;
  }
  PassManager manager(&context);
  manager.addPass(createInfer());
  manager.addPass(createInsertCoercions());
  require(succeeded(manager.run(*result.module)),
          "a program that checks does not compile");
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  return runOnLargeStack(
      [&] { return lower(llvm::toStringRef(ArrayRef(data, size))); });
}
