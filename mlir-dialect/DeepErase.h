//===- DeepErase.h - Erasing deeply nested IR -------------------*- C++ -*-===//

#ifndef SUBTYPE_DIALECT_DEEPERASE_H
#define SUBTYPE_DIALECT_DEEPERASE_H

#include "mlir/IR/Operation.h"

namespace subtype {

/// Erases the ops in `region` from the inside out. MLIR's destructors visit
/// what is below each level again, which is quadratic in the depth.
inline void eraseContents(mlir::Region &region) {
  region.dropAllReferences();
  region.walk([](mlir::Operation *op) { op->erase(); });
}

} // namespace subtype

#endif // SUBTYPE_DIALECT_DEEPERASE_H
