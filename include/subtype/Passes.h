//===- Passes.h - The passes of Subtype -------------------------*- C++ -*-===//

#ifndef SUBTYPE_PASSES_H
#define SUBTYPE_PASSES_H

#include "mlir/Pass/Pass.h"

namespace subtype {

#define GEN_PASS_DECL
#include "subtype/Passes.h.inc"

/// Adds the passes that take untyped IR to the LLVM dialect.
void buildToLLVMPipeline(mlir::OpPassManager &manager,
                         const InferOptions &options = {});

/// Registers every pass and `--subtype-to-llvm-pipeline`.
void registerPasses();

} // namespace subtype

#endif // SUBTYPE_PASSES_H
