//===- Recovery.h - Going on after faulty declarations ----------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_TYPING_ERRORS_RECOVERY_H
#define SUBTYPE_TRANSFORMS_TYPING_ERRORS_RECOVERY_H

#include "lib/Transforms/Typing/Rules/Generator.h"

namespace subtype {

/// Returns the bridge for inferring `module`. If its declarations have errors,
/// reports those, and then the errors of the definitions that can be checked
/// without the faulty ones, and returns null.
std::unique_ptr<Bridge> prepareInference(mlir::ModuleOp module,
                                         GeneratorOptions options);

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_TYPING_ERRORS_RECOVERY_H
