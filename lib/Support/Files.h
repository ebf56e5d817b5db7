//===- Files.h - Reading input and writing output ---------------*- C++ -*-===//
//
// The message of each error here is a whole diagnostic, `file:1:2: error: ...`,
// for a tool to print as it is.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_SUPPORT_FILES_H
#define SUBTYPE_SUPPORT_FILES_H

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/Support/Error.h"
#include "llvm/Support/LogicalResult.h"
#include "llvm/Support/MemoryBuffer.h"

namespace subtype {

using BufferOrError = llvm::Expected<std::unique_ptr<llvm::MemoryBuffer>>;

/// Returns text as UTF-8 with `\n` for line ends, no byte-order mark, and a
/// `#!` line left empty. It may be in UTF-8, UTF-16 or UTF-32.
BufferOrError decodeSource(std::unique_ptr<llvm::MemoryBuffer> buffer);

/// Like `decodeSource`, for MLIR. Bytecode stays as it is. Refuses text that
/// nests so deeply that MLIR's parser would overflow even a large stack.
BufferOrError decodeIR(std::unique_ptr<llvm::MemoryBuffer> buffer);

/// Reads a file, or standard input for `-`.
BufferOrError readBytes(llvm::StringRef path);

/// Each reads a file and decodes it.
BufferOrError readSourceFile(llvm::StringRef path);
BufferOrError readIRFile(llvm::StringRef path);

/// Lets `write` fill a file, which appears whole or not at all; `-` is standard
/// output. Fails if `write` does, or after printing why it cannot be written.
/// A file that it replaces keeps its permissions, unless it is an executable.
llvm::LogicalResult writeFileAtomically(
    llvm::StringRef path,
    llvm::function_ref<llvm::LogicalResult(llvm::raw_ostream &)> write,
    bool isExecutable = false);

} // namespace subtype

#endif // SUBTYPE_SUPPORT_FILES_H
