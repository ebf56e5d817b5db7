//===- Positions.h - Where run-time errors are reported ---------*- C++ -*-===//
//
// An error inside the prelude, such as `head []`, is reported at the user's
// call. Where the prelude's code is inlined, a call-site location names that
// call. Elsewhere the user's code stores its position in a variable before each
// call that may enter the prelude.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_CONVERSION_TARGET_POSITIONS_H
#define SUBTYPE_CONVERSION_TARGET_POSITIONS_H

#include "subtype/Dialect.h"
#include "llvm/ADT/DenseSet.h"

#include <string>

namespace subtype {

/// Picks the source position to blame for an op, and packs it for the runtime.
class Positions {
public:
  explicit Positions(mlir::ModuleOp module);

  bool hasPrelude() const { return !preludeFiles.empty(); }

  /// Returns the innermost position in `location` that is outside the prelude,
  /// or null.
  mlir::FileLineColRange findUserPosition(mlir::Location location) const;

  /// Packs a position, which may be null, as `subtype_fail` takes it.
  uint64_t encode(mlir::FileLineColRange position);
  /// The names that encoded positions refer to, each ended by a zero.
  llvm::StringRef getFileTable() const { return fileTable; }

  /// Returns `file:line:column`.
  std::string describe(mlir::Location location) const;

private:
  llvm::DenseSet<mlir::StringAttr> preludeFiles;
  llvm::DenseMap<mlir::StringAttr, uint64_t> fileOffsets;
  std::string fileTable;
};

} // namespace subtype

#endif // SUBTYPE_CONVERSION_TARGET_POSITIONS_H
