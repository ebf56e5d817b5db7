//===- CCalls.h - Calling the C function of an extern -----------*- C++ -*-===//

#ifndef SUBTYPE_CONVERSION_EMIT_CCALLS_H
#define SUBTYPE_CONVERSION_EMIT_CCALLS_H

#include "lib/Conversion/Emit/CodeBuilder.h"
#include "lib/Conversion/Target/Machine.h"
#include "llvm/IR/LLVMContext.h"

namespace subtype {

/// Builds calls that keep to C's convention, whatever types they pass.
class CCalls {
public:
  CCalls(CodeBuilder &code, const Machine &machine)
      : code(code), machine(machine) {}

  /// `written` is the signature before lowering, which tells an unsigned number
  /// from a signed one, and a complex number from a struct. `result` is null
  /// for `void`. Reports a type that cannot be passed.
  mlir::FailureOr<mlir::Value> call(llvm::StringRef name,
                                    mlir::FunctionType written,
                                    mlir::Type result,
                                    mlir::ValueRange arguments);

private:
  /// Returns memory in the frame of the current function.
  mlir::Value reserve(mlir::Type type, unsigned alignment);
  /// Reads the bytes of `value` as `type`, by way of memory of type `larger`.
  mlir::Value reinterpret(mlir::Value value, mlir::Type type, mlir::Type larger,
                          unsigned alignment);

  CodeBuilder &code;
  const Machine &machine;
  llvm::LLVMContext llvmContext;
};

} // namespace subtype

#endif // SUBTYPE_CONVERSION_EMIT_CCALLS_H
