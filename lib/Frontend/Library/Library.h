//===- Library.h - The .sub files that are built into the tool --*- C++ -*-===//

#ifndef SUBTYPE_FRONTEND_LIBRARY_LIBRARY_H
#define SUBTYPE_FRONTEND_LIBRARY_LIBRARY_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"

namespace subtype::frontend {

/// One source file of the prelude or of a shipped module.
struct LibraryFile {
  /// A module may have several files.
  llvm::StringLiteral module;
  /// What diagnostics call it.
  llvm::StringLiteral path;
  llvm::StringLiteral text;
};

llvm::ArrayRef<LibraryFile> getLibraryFiles();

} // namespace subtype::frontend

#endif // SUBTYPE_FRONTEND_LIBRARY_LIBRARY_H
