//===- EntryPoint.h - Where a program starts --------------------*- C++ -*-===//

#ifndef SUBTYPE_DIALECT_ENTRYPOINT_H
#define SUBTYPE_DIALECT_ENTRYPOINT_H

#include "subtype/Dialect.h"

namespace subtype {

/// Returns the symbol `subtype.entry`, or else `main`, if it has a body.
inline mlir::Operation *findEntryPoint(mlir::ModuleOp module) {
  for (llvm::StringRef name : {"subtype.entry", "main"}) {
    mlir::Operation *op = mlir::SymbolTable::lookupSymbolIn(module, name);
    if (op && op->getNumRegions() == 1 && !op->getRegion(0).empty() &&
        !llvm::isa<DataOp, StructOp, CoercionOp, mlir::ModuleOp>(op))
      return op;
  }
  return nullptr;
}

} // namespace subtype

#endif // SUBTYPE_DIALECT_ENTRYPOINT_H
