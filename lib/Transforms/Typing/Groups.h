//===- Groups.h - Definitions in dependency order ---------------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_TYPING_GROUPS_H
#define SUBTYPE_TRANSFORMS_TYPING_GROUPS_H

#include "mlir-dialect/Declarations/Declarations.h"

namespace subtype {

/// Calls `visit` on each set of mutually recursive definitions among `defs`,
/// after those that it uses, and otherwise in order. A use of a definition that
/// is not among `defs`, such as one with a signature, is no dependency.
void forEachGroup(
    llvm::ArrayRef<DefOp> defs,
    llvm::function_ref<void(llvm::ArrayRef<DefOp>, bool isRecursive)> visit);

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_TYPING_GROUPS_H
