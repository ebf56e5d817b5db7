//===- Driver.cpp - The commands of subtypec ------------------------------===//

#include "tools/subtypec/Driver.h"

#include "lib/Frontend/Literals.h"
#include "lib/Support/Files.h"
#include "lib/Transforms/Host/Threads.h"
#include "lib/Transforms/Remarks/Copies.h"
#include "mlir-dialect/IR/Bytecode.h"
#include "subtype/Dialect.h"
#include "subtype/Passes.h"
#include "tools/subtypec/DiagnosticPrinter.h"

#include "mlir/Bytecode/BytecodeReader.h"
#include "mlir/IR/Remarks.h"
#include "mlir/IR/Verifier.h"
#include "mlir/InitAllDialects.h"
#include "mlir/InitAllExtensions.h"
#include "mlir/Parser/Parser.h"
#include "mlir/Pass/PassManager.h"
#include "llvm/Support/BuryPointer.h"
#include "llvm/Support/Regex.h"
#include "llvm/Support/SourceMgr.h"

using namespace mlir;
using namespace subtype;

namespace {

class Driver {
public:
  explicit Driver(const Invocation &invocation)
      : invocation(invocation), context(MLIRContext::Threading::DISABLED),
        printer(sources, &context) {
    // That note would print shared types as trees.
    context.printOpOnDiagnostic(false);
  }

  int run();
  void releaseDiagnostics() { printer.release(); }

private:
  LogicalResult load();
  LogicalResult runPasses(Stage stage);
  InferOptions getInferOptions() const;
  /// Gives the warnings and remarks that need to know every conversion.
  void inspectConversions();
  LogicalResult emit(raw_ostream &os);

  const Invocation &invocation;
  llvm::SourceMgr sources;
  MLIRContext context;
  DiagnosticPrinter printer;
  OwningOpRef<ModuleOp> module;
};

} // namespace

/// Goes by the name of the file, or else by its first word, for standard input.
static bool isIRInput(Language language, const llvm::MemoryBuffer &input) {
  if (language != Language::Unknown)
    return language == Language::MLIR;
  StringRef name = input.getBufferIdentifier();
  if (name.ends_with(".sub") || name.ends_with(".mlir"))
    return name.ends_with(".mlir");
  StringRef start = input.getBuffer().ltrim().take_front(32);
  return isBytecode(input) ||
         llvm::Regex(
             R"(^(//|[#!][a-zA-Z_]|"|module +([{@]|attributes)|[a-z_]+\.[a-z_]))")
             .match(start);
}

LogicalResult Driver::load() {
  BufferOrError buffer = readBytes(invocation.input);
  bool isIR = buffer && isIRInput(invocation.language, **buffer);
  if (buffer)
    buffer =
        isIR ? decodeIR(std::move(*buffer)) : decodeSource(std::move(*buffer));
  DialectRegistry registry;
  registry.insert<SubtypeDialect>();
  if (isIR || invocation.command != Command::Check) {
    registerAllDialects(registry);
    registerAllExtensions(registry);
  }
  if (llvm::Error error =
          buffer ? screenBytecode(**buffer, registry) : buffer.takeError()) {
    llvm::errs() << llvm::toString(std::move(error)) << "\n";
    return failure();
  }
  sources.AddNewSourceBuffer(std::move(*buffer), SMLoc());
  context.appendDialectRegistry(registry);
  if (isIR) {
    // A client's ops need no more than a `subtype.op` declaration.
    context.allowUnregisteredDialects();
    context.loadDialect<SubtypeDialect>();
    module = parseSourceFile<ModuleOp>(sources, &context);
    if (!module)
      return failure();
    // MLIR puts a module that is not written at line 0.
    if (auto start = dyn_cast<FileLineColLoc>(module->getLoc());
        start && start.getLine() == 0)
      (*module)->setLoc(FileLineColLoc::get(start.getFilename(), 1, 1));
    return success();
  }

  FrontendResult result = lowerProgram(sources, &context, invocation.frontend);
  module = std::move(result.module);
  if (!result.hasErrors)
    return success();
  CheckOptions options = invocation.inference;
  options.explain.clear();
  options.lost = std::move(result.lostDeclarations);
  (void)checkModule(*module, options, llvm::nulls());
  return failure();
}

InferOptions Driver::getInferOptions() const {
  InferOptions options;
  options.mode = invocation.inference.local ? "local" : "principal";
  options.recursiveTypes = invocation.inference.recursiveTypes;
  llvm::append_range(options.rules, invocation.inference.rules);
  return options;
}

void Driver::inspectConversions() {
  if (!invocation.showsCopies && !hasInexactLiteral(*module))
    return;
  // The command itself reports whatever is wrong with the program.
  OwningOpRef<ModuleOp> copy = module->clone();
  {
    ThreadDiagnosticHandler silence(&context,
                                    [](Diagnostic &) { return success(); });
    PassManager manager(&context);
    manager.enableVerifier(false);
    if (!(*copy)->hasAttr(SubtypeDialect::explicitAttrName)) {
      manager.addPass(createInfer(getInferOptions()));
      manager.addPass(createInsertCoercions());
    }
    manager.addPass(createSpecialize());
    if (failed(manager.run(*copy)))
      return;
  }
  warnAboutRoundedLiterals(*copy);
  if (!invocation.showsCopies)
    return;
  remark::RemarkCategories categories;
  categories.analysis = copyRemarkCategory;
  if (succeeded(remark::enableOptimizationRemarks(
          context, nullptr, std::make_unique<remark::RemarkEmittingPolicyAll>(),
          categories, /*printAsEmitRemarks=*/true)))
    remarkOnCopies(*copy, *Declarations::build(*copy));
  context.setRemarkEngine(nullptr);
}

LogicalResult Driver::runPasses(Stage stage) {
  // MLIR's verifier takes quadratic time in the nesting of regions, so it runs
  // once for each pair of passes.
  auto run = [&](std::unique_ptr<Pass> first, std::unique_ptr<Pass> second) {
    PassManager manager(&context);
    manager.enableVerifier(false);
    manager.addPass(std::move(first));
    manager.addPass(std::move(second));
    return succeeded(manager.run(*module)) && succeeded(verify(*module));
  };
  bool isDone =
      ((*module)->hasAttr(SubtypeDialect::explicitAttrName) ||
       run(createInfer(getInferOptions()), createInsertCoercions())) &&
      (stage != Stage::LLVM ||
       run(createSpecialize(), createConvertSubtypeToLLVM()));
  // LLVM's back end, or the program, may end the process.
  printer.release();
  return success(isDone);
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
  inspectConversions();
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
  driver->releaseDiagnostics();
  llvm::BuryPointer(std::move(driver));
  return status;
}
