//===- Driver.cpp - The commands of subtypec ------------------------------===//

#include "tools/subtypec/Driver.h"

#include "lib/Support/Files.h"
#include "subtype/Dialect.h"
#include "subtype/Passes.h"

#include "mlir/IR/Verifier.h"
#include "mlir/InitAllDialects.h"
#include "mlir/InitAllExtensions.h"
#include "mlir/Parser/Parser.h"
#include "mlir/Pass/PassManager.h"
#include "llvm/Support/BuryPointer.h"
#include "llvm/Support/SourceMgr.h"

using namespace mlir;
using namespace subtype;

namespace {

/// Prints each diagnostic with its line of source, unless that is too long to
/// be of use. On a terminal it prints in colour.
class DiagnosticPrinter : public SourceMgrDiagnosticHandler {
public:
  DiagnosticPrinter(llvm::SourceMgr &sources, MLIRContext *context)
      : SourceMgrDiagnosticHandler(sources, context) {
    sources.setDiagHandler(print);
  }

private:
  static void print(const llvm::SMDiagnostic &diagnostic, void *) {
    constexpr size_t maxLineLength = 400;
    if (diagnostic.getLineContents().size() <= maxLineLength)
      return diagnostic.print(nullptr, llvm::errs());
    std::string place =
        (diagnostic.getFilename() + ":" + Twine(diagnostic.getLineNo()) + ":" +
         Twine(diagnostic.getColumnNo() + 1))
            .str();
    llvm::SMDiagnostic(place, diagnostic.getKind(), diagnostic.getMessage())
        .print(nullptr, llvm::errs());
  }
};

class Driver {
public:
  explicit Driver(const Invocation &invocation)
      : invocation(invocation), context(MLIRContext::Threading::DISABLED),
        printer(sources, &context) {
    // That note would print shared types as trees.
    context.printOpOnDiagnostic(false);
  }

  int run();

private:
  LogicalResult load();
  LogicalResult runPasses(Stage stage);
  LogicalResult emit(raw_ostream &os);

  const Invocation &invocation;
  llvm::SourceMgr sources;
  MLIRContext context;
  DiagnosticPrinter printer;
  OwningOpRef<ModuleOp> module;
};

} // namespace

LogicalResult Driver::load() {
  BufferOrError buffer = invocation.isIR ? readIRFile(invocation.input)
                                         : readSourceFile(invocation.input);
  if (!buffer) {
    llvm::errs() << llvm::toString(buffer.takeError()) << "\n";
    return failure();
  }
  sources.AddNewSourceBuffer(std::move(*buffer), SMLoc());

  DialectRegistry registry;
  registry.insert<SubtypeDialect>();
  if (invocation.isIR || invocation.command != Command::Check) {
    registerAllDialects(registry);
    registerAllExtensions(registry);
  }
  context.appendDialectRegistry(registry);
  if (invocation.isIR) {
    // A client's ops need no more than a `subtype.op` declaration.
    context.allowUnregisteredDialects();
    context.loadDialect<SubtypeDialect>();
    module = parseSourceFile<ModuleOp>(sources, &context);
    return success(bool(module));
  }

  FrontendResult result = lowerProgram(sources, &context, invocation.frontend);
  module = std::move(result.module);
  if (!result.hasErrors)
    return success();
  if (module)
    (void)checkModule(*module, invocation.inference, llvm::nulls());
  return failure();
}

LogicalResult Driver::runPasses(Stage stage) {
  InferOptions options;
  options.mode = invocation.inference.local ? "local" : "principal";
  options.recursiveTypes = invocation.inference.recursiveTypes;
  llvm::append_range(options.rules, invocation.inference.rules);
  PassManager manager(&context);
  if (stage == Stage::LLVM) {
    buildToLLVMPipeline(manager, options);
  } else {
    manager.addPass(createInfer(options));
    manager.addPass(createInsertCoercions());
  }
  return manager.run(*module);
}

LogicalResult Driver::emit(raw_ostream &os) {
  if (failed(invocation.stage == Stage::IR ? verify(*module)
                                           : runPasses(invocation.stage)))
    return failure();
  if (invocation.stage == Stage::LLVM)
    return emitLLVMIR(*module, os, invocation.execution);
  module->print(os, OpPrintingFlags().assumeVerified());
  return success();
}

int Driver::run() {
  LogicalResult result = load();
  if (failed(result))
    return EXIT_FAILURE;
  switch (invocation.command) {
  case Command::Check:
    result = writeFileAtomically(invocation.output, [&](raw_ostream &os) {
      return checkModule(*module, invocation.inference, os);
    });
    break;
  case Command::Emit:
    result = writeFileAtomically(invocation.output,
                                 [&](raw_ostream &os) { return emit(os); });
    break;
  case Command::Build:
    result = runPasses(Stage::LLVM);
    if (succeeded(result))
      result =
          buildExecutable(*module, invocation.output, invocation.execution);
    break;
  case Command::Run:
    if (failed(runPasses(Stage::LLVM)))
      return EXIT_FAILURE;
    return runProgram(*module, invocation.execution).value_or(EXIT_FAILURE);
  }
  return succeeded(result) ? EXIT_SUCCESS : EXIT_FAILURE;
}

int subtype::execute(const Invocation &invocation) {
  auto driver = std::make_unique<Driver>(invocation);
  int status = driver->run();
  llvm::BuryPointer(std::move(driver));
  return status;
}
