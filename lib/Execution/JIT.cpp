//===- JIT.cpp - Running a program in this process ------------------------===//

#include "lib/Execution/Compile.h"
#include "lib/Runtime/Runtime.h"
#include "mlir/IR/Diagnostics.h"
#include "llvm/ExecutionEngine/Orc/AbsoluteSymbols.h"
#include "llvm/ExecutionEngine/Orc/LLJIT.h"
#include "llvm/Support/SmallVectorMemoryBuffer.h"

using namespace subtype;

const llvm::StringMap<const void *> &subtype::getRuntimeSymbols() {
#define SYMBOL(name)                                                           \
  {                                                                            \
    #name, reinterpret_cast<const void *>(&(name))                             \
  }
  static const llvm::StringMap<const void *> symbols = {
      SYMBOL(subtype_allocate),      SYMBOL(subtype_at_end_of_input),
      SYMBOL(subtype_fail),          SYMBOL(subtype_free_lists),
      SYMBOL(subtype_get_line),      SYMBOL(subtype_keep),
      SYMBOL(subtype_print_f32),     SYMBOL(subtype_print_f64),
      SYMBOL(subtype_print_i32),     SYMBOL(subtype_print_i64),
      SYMBOL(subtype_put_line),      SYMBOL(subtype_put_string),
      SYMBOL(subtype_record_insert), SYMBOL(subtype_record_remove),
      SYMBOL(subtype_ref_new),       SYMBOL(subtype_ref_read),
      SYMBOL(subtype_ref_write),     SYMBOL(subtype_refill),
      SYMBOL(subtype_run),           SYMBOL(subtype_show_float),
      SYMBOL(subtype_show_int),      SYMBOL(subtype_show_string),
      SYMBOL(subtype_string_append), SYMBOL(subtype_string_compare),
      SYMBOL(subtype_string_from_c), SYMBOL(subtype_string_length),
      SYMBOL(subtype_string_slice),  SYMBOL(subtype_string_to_c)};
#undef SYMBOL
  return symbols;
}

static llvm::Expected<int> runObject(llvm::SmallVector<char, 0> object) {
  auto jit = llvm::orc::LLJITBuilder()
                 .setPlatformSetUp(llvm::orc::setUpInactivePlatform)
                 .create();
  if (!jit)
    return jit.takeError();

  // A failed lookup would not say why, and the session would print that itself.
  auto reason = std::make_shared<std::string>();
  (*jit)->getExecutionSession().setErrorReporter(
      [reason](llvm::Error error) { *reason = toString(std::move(error)); });

  // C functions are found in this process, where the libraries are now loaded.
  llvm::orc::SymbolMap runtime;
  for (const auto &symbol : getRuntimeSymbols())
    runtime[(*jit)->mangleAndIntern(symbol.getKey())] = {
        llvm::orc::ExecutorAddr::fromPtr(symbol.getValue()),
        llvm::JITSymbolFlags::Exported};
  if (llvm::Error error = (*jit)->getProcessSymbolsJITDylib()->define(
          llvm::orc::absoluteSymbols(std::move(runtime))))
    return error;
  if (llvm::Error error =
          (*jit)->addObjectFile(std::make_unique<llvm::SmallVectorMemoryBuffer>(
              std::move(object), /*RequiresNullTerminator=*/false)))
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
  auto object = compileToObject(module, options, /*forThisMachine=*/true);
  if (failed(object))
    return mlir::failure();
  llvm::Expected<int> status = runObject(std::move(*object));
  if (!status)
    return emitError(module.getLoc())
           << "cannot run the program: " << toString(status.takeError());
  return *status;
}
