//===- Parse.h - From text to a syntax tree ---------------------*- C++ -*-===//

#ifndef SUBTYPE_FRONTEND_SYNTAX_PARSE_H
#define SUBTYPE_FRONTEND_SYNTAX_PARSE_H

#include "lib/Frontend/Syntax/Tree.h"

#include <string>
#include <vector>

namespace subtype::frontend {

/// An error that the parser leaves to its caller to report.
struct SyntaxError {
  Position position;
  std::string message;
};

/// The syntax of one file, and what its errors have left out.
struct ParsedFile {
  /// The `Item`s after `module Name`, or null if everything is exported.
  const Node *exports = nullptr;
  std::vector<const Node *> declarations;
  /// At most one for each top-level declaration.
  std::vector<SyntaxError> errors;
  /// For each faulty instance, coercion, overloading, datatype or struct, the
  /// names in its head. Definitions use those without naming them.
  std::vector<llvm::SmallVector<Name *, 2>> lostDeclarations;
  bool lostImport = false;
};

/// Parses `text`, which is UTF-8. After an error, parsing goes on with the next
/// top-level declaration.
ParsedFile parseFile(llvm::StringRef text, uint32_t file, NameTable &names,
                     Arena &arena);

} // namespace subtype::frontend

#endif // SUBTYPE_FRONTEND_SYNTAX_PARSE_H
