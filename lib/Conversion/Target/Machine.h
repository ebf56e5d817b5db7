//===- Machine.h - The machine that code is made for ------------*- C++ -*-===//

#ifndef SUBTYPE_CONVERSION_TARGET_MACHINE_H
#define SUBTYPE_CONVERSION_TARGET_MACHINE_H

#include "mlir/IR/BuiltinOps.h"
#include "llvm/IR/DataLayout.h"
#include "llvm/TargetParser/Triple.h"

namespace subtype {

/// The processor that a module is compiled for, and the sizes of its types.
struct Machine {
  /// Takes what the attributes of `module` say, and this machine for the rest.
  /// Writes both attributes, since translation to LLVM IR turns sizes into
  /// numbers, and would otherwise use a layout that no real machine has.
  static mlir::FailureOr<Machine> settle(mlir::ModuleOp module);

  llvm::Triple triple;
  llvm::DataLayout dataLayout;
};

} // namespace subtype

#endif // SUBTYPE_CONVERSION_TARGET_MACHINE_H
