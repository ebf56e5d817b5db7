//===- Compile.cpp - From the LLVM dialect to LLVM IR or an object file ---===//

#include "lib/Execution/Compile.h"

#include "lib/Execution/Optimize.h"
#include "mlir/IR/Diagnostics.h"
#include "mlir/IR/SymbolTable.h"
#include "mlir/Target/LLVMIR/Dialect/Builtin/BuiltinToLLVMIRTranslation.h"
#include "mlir/Target/LLVMIR/Dialect/LLVMIR/LLVMToLLVMIRTranslation.h"
#include "mlir/Target/LLVMIR/Export.h"
#include "llvm/IR/LegacyPassManager.h"
#include "llvm/IR/Module.h"
#include "llvm/MC/TargetRegistry.h"
#include "llvm/Support/DynamicLibrary.h"
#include "llvm/Support/TargetSelect.h"
#include "llvm/Target/TargetMachine.h"
#include "llvm/Target/TargetOptions.h"
#include "llvm/TargetParser/Host.h"
#include "llvm/TargetParser/SubtargetFeature.h"

using namespace mlir;
using namespace subtype;

namespace {
/// An optimised module, with what it needs to stay alive.
struct Translation {
  LogicalResult run(ModuleOp source, const ExecutionOptions &options,
                    bool forThisMachine);

  llvm::LLVMContext context;
  std::unique_ptr<llvm::TargetMachine> machine;
  std::unique_ptr<llvm::Module> module;
};
} // namespace

static std::unique_ptr<llvm::TargetMachine>
createMachine(Location location, unsigned level, bool forThisMachine) {
  llvm::InitializeNativeTarget();
  llvm::InitializeNativeTargetAsmPrinter();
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
  registerBuiltinDialectTranslation(*source.getContext());
  registerLLVMDialectTranslation(*source.getContext());
  module = translateModuleToLLVMIR(source, context, "subtype");
  if (!module)
    return failure();
  module->setTargetTriple(machine->getTargetTriple());
  module->setDataLayout(machine->createDataLayout());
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

/// Reports each missing C function where it is declared, which a linker cannot.
static LogicalResult checkSymbols(ModuleOp source, const llvm::Module &module,
                                  const ExecutionOptions &options) {
  using llvm::sys::DynamicLibrary;
  DynamicLibrary::LoadLibraryPermanently(nullptr);
  for (const std::string &library : options.libraries)
    if (std::string error;
        DynamicLibrary::LoadLibraryPermanently(library.c_str(), &error))
      return emitError(source.getLoc()) << "cannot load a library: " << error;

  LogicalResult result = success();
  for (const llvm::Function &function : module) {
    StringRef name = function.getName();
    if (!function.isDeclaration() || function.isIntrinsic() ||
        function.use_empty() || getRuntimeSymbols().contains(name) ||
        DynamicLibrary::SearchForAddressOfSymbol(name.str()))
      continue;
    Operation *declaration = SymbolTable::lookupSymbolIn(source, name);
    result = emitError((declaration ? declaration : source)->getLoc())
             << "there is no C function named '" << name << "'";
  }
  return result;
}

FailureOr<SmallVector<char, 0>>
subtype::compileToObject(ModuleOp module, const ExecutionOptions &options,
                         bool forThisMachine) {
  if (!SymbolTable::lookupSymbolIn(module, "main"))
    return emitError(module.getLoc()) << "the program does not define 'main'";
  Translation translation;
  if (failed(translation.run(module, options, forThisMachine)) ||
      failed(checkSymbols(module, *translation.module, options)))
    return failure();

  SmallVector<char, 0> object;
  {
    llvm::raw_svector_ostream os(object);
    llvm::legacy::PassManager passes;
    if (translation.machine->addPassesToEmitFile(
            passes, os, nullptr, llvm::CodeGenFileType::ObjectFile))
      return emitError(module.getLoc()) << "this target has no object files";
    passes.run(*translation.module);
  }
  return object;
}
