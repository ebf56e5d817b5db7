//===- Compile.cpp - From the LLVM dialect to LLVM IR or an object file ---===//

#include "lib/Execution/Compile.h"

#include "lib/Execution/Optimize.h"
#include "mlir/IR/Diagnostics.h"
#include "mlir/IR/SymbolTable.h"
#include "mlir/Target/LLVMIR/Dialect/Builtin/BuiltinToLLVMIRTranslation.h"
#include "mlir/Target/LLVMIR/Dialect/LLVMIR/LLVMToLLVMIRTranslation.h"
#include "mlir/Target/LLVMIR/Export.h"
#include "llvm/IR/DiagnosticInfo.h"
#include "llvm/IR/DiagnosticPrinter.h"
#include "llvm/IR/LegacyPassManager.h"
#include "llvm/IR/Module.h"
#include "llvm/MC/TargetRegistry.h"
#include "llvm/Support/Signals.h"
#include "llvm/Support/TargetSelect.h"
#include "llvm/Target/TargetMachine.h"
#include "llvm/Target/TargetOptions.h"
#include "llvm/TargetParser/Host.h"
#include "llvm/TargetParser/SubtargetFeature.h"

using namespace mlir;
using namespace subtype;

namespace {
/// Reports what LLVM's back end objects to, such as bad inline assembly or
/// another processor's intrinsic, as an error in the program.
class BackEndErrors : public llvm::DiagnosticHandler {
public:
  explicit BackEndErrors(Location location)
      : location(location), fatalHandler(reportAndExit, this) {}

  bool handleDiagnostics(const llvm::DiagnosticInfo &info) override {
    if (info.getSeverity() != llvm::DS_Error)
      return false;
    std::string text;
    llvm::raw_string_ostream os(text);
    llvm::DiagnosticPrinterRawOStream printer(os);
    info.print(printer);
    report(text);
    return true;
  }

private:
  void report(StringRef reason) const {
    emitError(location) << "cannot generate code: " << reason.split('\n').first;
  }

  /// LLVM cannot go on, and would abort if this returned.
  static void reportAndExit(void *self, const char *reason, bool) {
    static_cast<BackEndErrors *>(self)->report(reason);
    llvm::sys::RunInterruptHandlers();
    std::_Exit(1);
  }

  Location location;
  llvm::ScopedFatalErrorHandler fatalHandler;
};

/// An optimised module, with what it needs to stay alive.
struct Translation {
  LogicalResult run(ModuleOp source, const ExecutionOptions &options,
                    bool forThisMachine);

  Libraries libraries;
  llvm::LLVMContext context;
  std::unique_ptr<llvm::TargetMachine> machine;
  std::unique_ptr<llvm::Module> module;
};
} // namespace

static std::unique_ptr<llvm::TargetMachine>
createMachine(Location location, unsigned level, bool forThisMachine) {
  llvm::InitializeNativeTarget();
  llvm::InitializeNativeTargetAsmPrinter();
  llvm::InitializeNativeTargetAsmParser();
  llvm::Triple triple(llvm::sys::getProcessTriple());
  std::string error;
  const llvm::Target *target =
      llvm::TargetRegistry::lookupTarget(triple, error);
  if (!target) {
    emitError(location) << error;
    return nullptr;
  }
  llvm::SubtargetFeatures features;
  if (forThisMachine)
    for (const auto &feature : llvm::sys::getHostCPUFeatures())
      features.AddFeature(feature.getKey(), feature.getValue());
  return std::unique_ptr<llvm::TargetMachine>(target->createTargetMachine(
      triple, forThisMachine ? llvm::sys::getHostCPUName() : "generic",
      features.getString(), llvm::TargetOptions(), llvm::Reloc::PIC_,
      llvm::CodeModel::Small, static_cast<llvm::CodeGenOptLevel>(level)));
}

LogicalResult Translation::run(ModuleOp source, const ExecutionOptions &options,
                               bool forThisMachine) {
  unsigned level = std::min(options.optimizationLevel, 3U);
  machine = createMachine(source.getLoc(), level, forThisMachine);
  if (!machine)
    return failure();
  llvm::Expected<Libraries> loaded = Libraries::load(options.libraries);
  if (!loaded)
    return emitError(source.getLoc())
           << "cannot load a library: " << toString(loaded.takeError());
  libraries = std::move(*loaded);
  context.setDiagnosticHandler(
      std::make_unique<BackEndErrors>(source.getLoc()));
  registerBuiltinDialectTranslation(*source.getContext());
  registerLLVMDialectTranslation(*source.getContext());
  module = translateModuleToLLVMIR(source, context, "subtype");
  if (!module)
    return failure();
  // Translation has already turned sizes and alignments into numbers.
  if (module->getDataLayout() != machine->createDataLayout())
    return emitError(source.getLoc())
           << "the module is laid out for another machine, as '"
           << module->getDataLayoutStr() << "'";
  module->setTargetTriple(machine->getTargetTriple());
  // LLVM must not take a user's `cos` for the one that it knows.
  for (llvm::Function &function : *module)
    if (function.isDeclaration() &&
        libraries.lookupInUserLibraries(function.getName()))
      function.addFnAttr(llvm::Attribute::NoBuiltin);
  optimizeModule(*module, *machine, level);
  return success();
}

LogicalResult subtype::emitLLVMIR(ModuleOp module, raw_ostream &os,
                                  const ExecutionOptions &options) {
  Translation translation;
  if (failed(translation.run(module, options, /*forThisMachine=*/false)))
    return failure();
  translation.module->print(os, nullptr);
  return success();
}

/// Reports each missing C symbol where it is declared, which a linker cannot.
static LogicalResult checkSymbols(ModuleOp source, const llvm::Module &module,
                                  const Libraries &libraries) {
  LogicalResult result = success();
  for (const llvm::GlobalObject &symbol : module.global_objects()) {
    StringRef name = symbol.getName();
    if (!symbol.isDeclaration() || name.starts_with("llvm.") ||
        symbol.use_empty() || libraries.lookup(name))
      continue;
    Operation *declaration = SymbolTable::lookupSymbolIn(source, name);
    result = emitError((declaration ? declaration : source)->getLoc())
             << (isa<llvm::Function>(symbol) ? "there is no C function named '"
                                             : "there is no C variable named '")
             << name << "'";
  }
  return result;
}

FailureOr<CompiledProgram>
subtype::compileToObject(ModuleOp module, const ExecutionOptions &options,
                         bool forThisMachine) {
  if (!SymbolTable::lookupSymbolIn(module, "main"))
    return emitError(module.getLoc()) << "the program does not define 'main'";
  Translation translation;
  if (failed(translation.run(module, options, forThisMachine)) ||
      failed(checkSymbols(module, *translation.module, translation.libraries)))
    return failure();

  SmallVector<char, 0> object;
  {
    llvm::raw_svector_ostream os(object);
    llvm::legacy::PassManager passes;
    if (translation.machine->addPassesToEmitFile(
            passes, os, nullptr, llvm::CodeGenFileType::ObjectFile))
      // untestable: every target that can run programs has them.
      return emitError(module.getLoc()) << "this target has no object files";
    passes.run(*translation.module);
  }
  if (translation.context.getDiagHandlerPtr()->HasErrors)
    return failure();
  return CompiledProgram{std::move(object), std::move(translation.libraries)};
}
