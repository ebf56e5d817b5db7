//===- ForeignOps.h - Typing the ops of other dialects ----------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_TYPING_FOREIGNOPS_H
#define SUBTYPE_TRANSFORMS_TYPING_FOREIGNOPS_H

#include "lib/Transforms/Typing/Generator.h"

namespace subtype {

/// The typing rule of any op that is not ours.
void visitForeignOp(Generator &generator, mlir::Operation *op);

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_TYPING_FOREIGNOPS_H
