//===- ForeignOps.h - Typing the ops of other dialects ----------*- C++ -*-===//
//
// An op with a scheme is left to `OpRules`. Otherwise MLIR's interfaces and
// traits say which operands flow into which values: those of branches, loops,
// calls, returns and elementwise ops. Every other type must be written.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_TRANSFORMS_TYPING_RULES_FOREIGNOPS_H
#define SUBTYPE_TRANSFORMS_TYPING_RULES_FOREIGNOPS_H

#include "lib/Transforms/Typing/Rules/Generator.h"

namespace subtype {

/// The typing rule of any op that is not ours.
void visitForeignOp(Generator &generator, mlir::Operation *op);

/// Whether inference must enter `op`, a top-level op of another dialect.
/// A nested module is inferred by itself.
bool needsInference(Generator &generator, mlir::Operation *op);

/// Whether `op` is a function whose type leaves something to inference. It has
/// one type for all its calls, so its variables belong to the whole module.
bool isOpenFunction(mlir::Operation &op);

/// Gives function `op` its parameter types and then its result types.
void setSignature(mlir::Operation *op, mlir::TypeRange types);

/// Whether `op` is a `subtype.require` that an earlier run of inference left to
/// say which types the next op runs at. Inference ignores it, and writes a new
/// one.
bool isRecordOfNextOp(mlir::Operation *op, const Declarations &declarations);

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_TYPING_RULES_FOREIGNOPS_H
