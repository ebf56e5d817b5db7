//===- Infer.h - Inference in one pass --------------------------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_INFER_INFER_H
#define SUBTYPE_TRANSFORMS_INFER_INFER_H

#include "mlir/IR/BuiltinOps.h"
#include "subtype/Passes.h"

namespace subtype {

/// The work of `--subtype-infer`, without nested modules. If `isFinal`, the
/// module is about to leave the dialect, so every type must be decided.
mlir::LogicalResult inferModule(mlir::ModuleOp module,
                                const InferOptions &options, bool isFinal);

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_INFER_INFER_H
