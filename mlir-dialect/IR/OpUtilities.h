//===- OpUtilities.h - Questions that every stage asks of ops ---*- C++ -*-===//

#ifndef SUBTYPE_DIALECT_IR_OPUTILITIES_H
#define SUBTYPE_DIALECT_IR_OPUTILITIES_H

#include "subtype/Dialect.h"

#include "mlir/IR/BuiltinOps.h"

namespace subtype {

inline bool isOwnOp(mlir::Operation *op) {
  return llvm::isa_and_present<SubtypeDialect>(op->getDialect());
}

/// Whether `op`, which may be null, declares a variant or record class.
bool isConstructorClass(mlir::Operation *op);

/// The strings in an array that may be null.
llvm::SmallVector<mlir::StringAttr, 2> getNames(mlir::ArrayAttr names);

/// The operands or block arguments before the trailing witnesses.
mlir::ValueRange dropWitnesses(mlir::ValueRange values);

/// The trailing witnesses among operands or block arguments.
mlir::ValueRange takeWitnesses(mlir::ValueRange values);

/// Returns the symbol `subtype.entry`, or else `main`, if it has a body.
mlir::Operation *findEntryPoint(mlir::ModuleOp module);

/// Erases the ops in `region` from the inside out. MLIR's destructors visit
/// what is below each level again, which is quadratic in the depth.
void eraseContents(mlir::Region &region);

} // namespace subtype

#endif // SUBTYPE_DIALECT_IR_OPUTILITIES_H
