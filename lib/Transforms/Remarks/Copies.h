//===- Copies.h - Conversions that copy a data structure --------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_REMARKS_COPIES_H
#define SUBTYPE_TRANSFORMS_REMARKS_COPIES_H

#include "mlir-dialect/Declarations/Declarations.h"

namespace subtype {

/// The category of these remarks, for the filters of MLIR's remark engine.
constexpr llvm::StringLiteral copyRemarkCategory = "subtype-copies";

/// Emits an analysis remark for each conversion that rebuilds a recursive data
/// structure, and so takes time in its size. Does nothing unless the context
/// has a remark engine.
void remarkOnCopies(mlir::ModuleOp module, const Declarations &declarations);

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_REMARKS_COPIES_H
