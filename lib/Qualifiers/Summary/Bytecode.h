//===- Bytecode.h - Summaries as MLIR bytecode ------------------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_SUMMARY_BYTECODE_H
#define SUBTYPE_QUALIFIERS_SUMMARY_BYTECODE_H

#include "lib/Qualifiers/Summary/Summary.h"

#include "llvm/Support/Error.h"
#include "llvm/Support/LogicalResult.h"

namespace subtype::qualifiers {

/// What the plugin appends to the name of an object file.
inline constexpr llvm::StringLiteral summaryExtension = ".qual.mlirbc";

/// Writes the file whole or not at all, and prints why if it cannot.
llvm::LogicalResult writeSummary(Summary &summary, llvm::StringRef path);

/// Reads a summary and checks every number in it. The message of an error is a
/// whole diagnostic. No other thread may be at work meanwhile.
llvm::Expected<Summary> readSummary(llvm::StringRef path);

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_SUMMARY_BYTECODE_H
