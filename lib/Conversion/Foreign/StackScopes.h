//===- StackScopes.h - When stack memory is released ------------*- C++ -*-===//

#ifndef SUBTYPE_CONVERSION_FOREIGN_STACKSCOPES_H
#define SUBTYPE_CONVERSION_FOREIGN_STACKSCOPES_H

#include "mlir/IR/Operation.h"

namespace subtype {

/// Makes each erased function in `owner` release its `alloca`s just before it
/// yields, and replaces each `memref.alloca_scope` likewise.
///
/// The release is an op with an effect, so later steps need no rule of their
/// own: a call before it is not a tail call, and a function that is inlined
/// into a loop still gives its memory back each time.
void releaseStackMemory(mlir::Operation *owner);

} // namespace subtype

#endif // SUBTYPE_CONVERSION_FOREIGN_STACKSCOPES_H
