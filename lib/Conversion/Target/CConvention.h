//===- CConvention.h - How C passes arguments and results -------*- C++ -*-===//
//
// LLVM follows C's convention for numbers and pointers, but passes each member
// of a struct as if it were an argument by itself. C does not: on x86-64, both
// parts of a `complex<f32>` share one register, and a struct of three words is
// copied to the stack.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_CONVERSION_TARGET_CCONVENTION_H
#define SUBTYPE_CONVERSION_TARGET_CCONVENTION_H

#include "lib/Conversion/Target/Machine.h"
#include "mlir/Target/LLVMIR/TypeToLLVM.h"
#include "llvm/IR/LLVMContext.h"

namespace subtype {

/// How one argument or result travels between generated code and C.
struct CPassing {
  enum Kind : uint8_t {
    /// As the LLVM value that it is.
    Direct,
    /// Its bytes, read as the types in `parts`. An argument becomes one
    /// argument for each part, and a result a struct of them.
    Reinterpreted,
    /// By address: `byval` for an argument, and `sret` for a result.
    InMemory
  } kind = Direct;
  llvm::SmallVector<mlir::Type, 2> parts;
  /// The alignment of the memory that it goes through, unless it is `Direct`.
  unsigned alignment = 0;
};

/// Decides how the values of one call are passed. Give it the result first, and
/// then each argument in order, since they compete for registers. Types are
/// those of the LLVM dialect. No answer means that the type is not supported.
class CConvention {
public:
  CConvention(const Machine &machine, llvm::LLVMContext &context)
      : machine(machine), translator(context) {}

  std::optional<CPassing> passResult(mlir::Type type);
  std::optional<CPassing> passArgument(mlir::Type type);

private:
  std::optional<CPassing> classify(mlir::Type type);
  bool takeRegisters(mlir::TypeRange parts);

  const Machine &machine;
  mlir::LLVM::TypeToLLVMIRTranslator translator;
  /// The argument registers of x86-64 that are still free.
  unsigned integerRegisters = 6, floatRegisters = 8;
};

} // namespace subtype

#endif // SUBTYPE_CONVERSION_TARGET_CCONVENTION_H
