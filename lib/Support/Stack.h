//===- Stack.h - Room for deep recursion ------------------------*- C++ -*-===//

#ifndef SUBTYPE_SUPPORT_STACK_H
#define SUBTYPE_SUPPORT_STACK_H

#include "llvm/ADT/STLFunctionalExtras.h"

namespace subtype {

/// How deep brackets may nest in IR.
inline constexpr unsigned maxIRNesting = 40000;

/// Runs `work` on a thread whose stack has room for the nesting limits, and
/// returns its result.
int runOnLargeStack(llvm::function_ref<int()> work);

/// Whether the current thread has little stack left. This protects code that
/// runs in someone else's tool, where the nesting limits may be out of reach.
bool isStackNearlyFull();

} // namespace subtype

#endif // SUBTYPE_SUPPORT_STACK_H
