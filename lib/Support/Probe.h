//===- Probe.h - Trying untrusted bytecode in a child -----------*- C++ -*-===//

#ifndef SUBTYPE_SUPPORT_PROBE_H
#define SUBTYPE_SUPPORT_PROBE_H

#include "llvm/ADT/STLFunctionalExtras.h"

namespace subtype {

/// Whether `read` ends by itself, in a time that suits `size` bytes of input.
///
/// MLIR's bytecode reader trusts some of the counts in its input, so a damaged
/// file can make it crash or fill memory. This runs it in a copy of the
/// process, which prints nothing. No other thread may be at work meanwhile.
bool isSafeToRead(size_t size, llvm::function_ref<void()> read);

} // namespace subtype

#endif // SUBTYPE_SUPPORT_PROBE_H
