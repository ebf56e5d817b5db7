//===- JIT.cpp - Running a program in this process ------------------------===//

#include "lib/Execution/Compile.h"
#include "mlir/IR/Diagnostics.h"
#include "llvm/ExecutionEngine/Orc/AbsoluteSymbols.h"
#include "llvm/ExecutionEngine/Orc/LLJIT.h"
#include "llvm/Support/SmallVectorMemoryBuffer.h"

using namespace subtype;

namespace {
/// Gives the JIT the symbols of a program's libraries.
class LibrarySymbols : public llvm::orc::DefinitionGenerator {
public:
  explicit LibrarySymbols(const Libraries &libraries) : libraries(libraries) {}

  llvm::Error tryToGenerate(llvm::orc::LookupState &, llvm::orc::LookupKind,
                            llvm::orc::JITDylib &program,
                            llvm::orc::JITDylibLookupFlags,
                            const llvm::orc::SymbolLookupSet &wanted) override {
    llvm::orc::SymbolMap found;
    for (const auto &[name, flags] : wanted)
      if (const void *address = libraries.lookup(*name))
        found[name] = {llvm::orc::ExecutorAddr::fromPtr(address),
                       llvm::JITSymbolFlags::Exported};
    return found.empty()
               ? llvm::Error::success()
               : program.define(llvm::orc::absoluteSymbols(std::move(found)));
  }

private:
  const Libraries &libraries;
};
} // namespace

static llvm::Expected<int> runObject(CompiledProgram &program) {
  auto jit = llvm::orc::LLJITBuilder()
                 .setPlatformSetUp(llvm::orc::setUpInactivePlatform)
                 .setLinkProcessSymbolsByDefault(false)
                 .create();
  if (!jit)
    return jit.takeError();

  // A failed lookup would not say why, and the session would print that itself.
  auto reason = std::make_shared<std::string>();
  (*jit)->getExecutionSession().setErrorReporter(
      [reason](llvm::Error error) { *reason = toString(std::move(error)); });

  (*jit)->getMainJITDylib().addGenerator(
      std::make_unique<LibrarySymbols>(program.libraries));
  if (llvm::Error error =
          (*jit)->addObjectFile(std::make_unique<llvm::SmallVectorMemoryBuffer>(
              std::move(program.object), /*RequiresNullTerminator=*/false)))
    return error;

  auto entry = (*jit)->lookup("main");
  if (!entry) {
    std::string failure = toString(entry.takeError());
    return llvm::createStringError(reason->empty() ? failure : *reason);
  }
  llvm::outs().flush();
  return entry->toPtr<int()>()();
}

mlir::FailureOr<int> subtype::runProgram(mlir::ModuleOp module,
                                         const ExecutionOptions &options) {
  auto program = compileToObject(module, options, /*forThisMachine=*/true);
  if (failed(program))
    return mlir::failure();
  llvm::Expected<int> status = runObject(*program);
  if (!status)
    return emitError(module.getLoc())
           << "cannot run the program: " << toString(status.takeError());
  return *status;
}
