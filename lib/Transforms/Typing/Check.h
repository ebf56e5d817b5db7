//===- Check.h - Type checking without annotating the IR --------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_TYPING_CHECK_H
#define SUBTYPE_TRANSFORMS_TYPING_CHECK_H

#include "mlir/IR/BuiltinOps.h"

#include <string>
#include <vector>

namespace subtype {

/// What the flags of `subtypec check` ask of `checkModule`.
struct CheckOptions {
  bool local = false;
  bool recursiveTypes = false;
  /// As the option of `--subtype-infer`.
  std::vector<std::string> rules;
  /// If not empty, print how this definition's scheme was found instead.
  std::string explain;
  /// For each declaration that a front end has dropped for an error, the names
  /// in its head. An error that it might have prevented is not reported.
  std::vector<llvm::SmallVector<mlir::Attribute, 2>> lost;
};

/// Whether `op` is a public definition or extern.
bool isListed(mlir::Operation &op);

/// Infers `module` and prints `name :: scheme` for each public definition and
/// extern, in order; prints nothing if there is an error. It is faster than
/// `--subtype-infer`, since it makes no MLIR type.
mlir::LogicalResult checkModule(mlir::ModuleOp module,
                                const CheckOptions &options,
                                llvm::raw_ostream &os);

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_TYPING_CHECK_H
