//===- subtype-ir-fuzzer.cpp - Fuzzing the dialect and inference ----------===//
//
// Any input may be refused. One that is accepted must read back as it prints,
// and one that inference accepts must pass the verifier of explicit IR.
//
//===----------------------------------------------------------------------===//

#include "subtype/Dialect.h"
#include "subtype/Passes.h"

#include "mlir/Bytecode/BytecodeReader.h"
#include "mlir/IR/Verifier.h"
#include "mlir/Parser/Parser.h"
#include "mlir/Pass/PassManager.h"
#include "llvm/Support/MemoryBufferRef.h"

using namespace mlir;

static std::string print(ModuleOp module) {
  std::string text;
  llvm::raw_string_ostream os(text);
  module.print(os, OpPrintingFlags().assumeVerified());
  return text;
}

static LogicalResult runPass(ModuleOp module, std::unique_ptr<Pass> pass) {
  PassManager manager(module.getContext());
  manager.enableVerifier(false);
  manager.addPass(std::move(pass));
  return manager.run(module);
}

static void exercise(const std::string &source) {
  MLIRContext context(MLIRContext::Threading::DISABLED);
  context.loadDialect<subtype::SubtypeDialect>();
  context.allowUnregisteredDialects();
  context.printOpOnDiagnostic(false);
  std::string lastError;
  ScopedDiagnosticHandler handler(
      &context, [&](Diagnostic &diagnostic) { lastError = diagnostic.str(); });
  auto require = [&](bool holds, StringRef what) {
    if (!holds)
      llvm::reportFatalInternalError(what + ": " + lastError);
  };

  auto module = parseSourceString<ModuleOp>(source, &context);
  if (!module)
    return;
  require(bool(parseSourceString<ModuleOp>(print(*module), &context)),
          "the printed module does not parse");

  // A comment, such as the RUN line of a test, picks the options.
  subtype::InferOptions options;
  options.recursiveTypes = StringRef(source).contains("recursive-types");
  if (StringRef(source).contains("mode=local"))
    options.mode = "local";
  if (failed(runPass(*module, subtype::createInfer(options))) ||
      failed(runPass(*module, subtype::createInsertCoercions())))
    return;
  require(succeeded(verify(*module)), "inference made ill-typed IR");
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  std::string source(data, data + size);
  // MLIR's bytecode reader trusts its input, so only text is worth fuzzing.
  if (isBytecode(llvm::MemoryBufferRef(source, "input")))
    return -1;
  exercise(source);
  return 0;
}
