//===- InsertCoercions.h - Making witnesses explicit ------------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_INSERTCOERCIONS_INSERTCOERCIONS_H
#define SUBTYPE_TRANSFORMS_INSERTCOERCIONS_INSERTCOERCIONS_H

#include "mlir/IR/BuiltinOps.h"

namespace subtype {

/// The work of `--subtype-insert-coercions`, without nested modules.
mlir::LogicalResult insertCoercions(mlir::ModuleOp module);

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_INSERTCOERCIONS_INSERTCOERCIONS_H
