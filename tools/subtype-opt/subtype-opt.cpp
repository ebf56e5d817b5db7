//===- subtype-opt.cpp - mlir-opt with the subtype dialect ----------------===//

#include "lib/Support/Files.h"
#include "lib/Support/Options.h"
#include "lib/Support/Stack.h"
#include "mlir-dialect/IR/Bytecode.h"
#include "subtype/Dialect.h"
#include "subtype/Passes.h"

#include "mlir/InitAllDialects.h"
#include "mlir/InitAllExtensions.h"
#include "mlir/InitAllPasses.h"
#include "mlir/Tools/mlir-opt/MlirOptMain.h"
#include "llvm/Support/InitLLVM.h"

using namespace mlir;

static int run(int argc, char **argv) {
  subtype::hideLLVMOptions();
  subtype::registerDebugOption();
  subtype::registerPasses();
  if (llvm::none_of(ArrayRef(argv, argc), [](StringRef argument) {
        return argument == "--help" || argument == "-help" || argument == "-h";
      }))
    registerAllPasses();

  DialectRegistry registry;
  registerAllDialects(registry);
  registerAllExtensions(registry);
  registry.insert<subtype::SubtypeDialect>();
  // The note with the faulty op would print its shared types as trees.
  registry.addExtension(+[](MLIRContext *context, subtype::SubtypeDialect *) {
    context->printOpOnDiagnostic(false);
  });

  auto [input, output] = registerAndParseCLIOptions(
      argc, argv,
      "Type inference with subtyping and implicit coercions for MLIR\n\n"
      "All of MLIR's passes are here too; --help-hidden lists them.\n",
      registry);
  MlirOptMainConfig config = MlirOptMainConfig::createFromCLOptions();

  subtype::BufferOrError buffer =
      config.shouldShowDialects() || config.shouldListPasses()
          ? llvm::MemoryBuffer::getMemBuffer("")
          : subtype::readIRFile(input);
  if (llvm::Error error = buffer ? subtype::screenBytecode(**buffer, registry)
                                 : buffer.takeError()) {
    llvm::errs() << llvm::toString(std::move(error)) << "\n";
    return EXIT_FAILURE;
  }
  return asMainReturnCode(
      subtype::writeFileAtomically(output, [&](raw_ostream &os) {
        return MlirOptMain(os, std::move(*buffer), registry, config);
      }));
}

int main(int argc, char **argv) {
  llvm::InitLLVM initialization(argc, argv);
  return subtype::runOnLargeStack([&] { return run(argc, argv); });
}
