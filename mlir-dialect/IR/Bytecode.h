//===- Bytecode.h - Refusing damaged bytecode -------------------*- C++ -*-===//

#ifndef SUBTYPE_DIALECT_IR_BYTECODE_H
#define SUBTYPE_DIALECT_IR_BYTECODE_H

#include "mlir/IR/DialectRegistry.h"
#include "llvm/Support/Error.h"
#include "llvm/Support/MemoryBufferRef.h"

namespace subtype {

/// Fails, with a whole diagnostic, if `input` is bytecode that MLIR's reader
/// would not survive. It is for tools: see `isSafeToRead`.
llvm::Error screenBytecode(llvm::MemoryBufferRef input,
                           const mlir::DialectRegistry &registry);

} // namespace subtype

#endif // SUBTYPE_DIALECT_IR_BYTECODE_H
