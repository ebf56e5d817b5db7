//===- Inliner.h - Making calls known ---------------------------*- C++ -*-===//

#ifndef SUBTYPE_CONVERSION_ERASE_INLINER_H
#define SUBTYPE_CONVERSION_ERASE_INLINER_H

#include "lib/Conversion/Erase/Eraser.h"
#include "lib/Conversion/Target/Positions.h"

namespace subtype {

/// Rewrites the erased code that `roots` reach so that as many calls as
/// possible name their function and pass all its arguments. LLVM cannot do this
/// later, since by then arities and closures are fixed. No effect is moved or
/// dropped.
///
/// Its rewrites are not folders of the ops, because they hold only in erased
/// IR. They drop ops, and with them constraints that inference has to see, and
/// they replace a value by one of another type.
void inlineCalls(llvm::ArrayRef<mlir::Operation *> roots,
                 const Definitions &definitions, const Layout &layout,
                 const Positions &positions);

} // namespace subtype

#endif // SUBTYPE_CONVERSION_ERASE_INLINER_H
