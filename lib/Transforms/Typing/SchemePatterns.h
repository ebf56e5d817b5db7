//===- SchemePatterns.h - The rules, as rewrite patterns --------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_TYPING_SCHEMEPATTERNS_H
#define SUBTYPE_TRANSFORMS_TYPING_SCHEMEPATTERNS_H

#include "lib/Solver/Engine/Solver.h"
#include "mlir/IR/BuiltinOps.h"

namespace subtype {

/// What `--subtype-normalize` and `--subtype-simplify` ask of `rewriteSchemes`.
struct RewriteOptions {
  /// The rules that were chosen, and those that run unless they are disabled.
  solver::RuleSet rules, required;
  llvm::ArrayRef<std::string> disabledPatterns, enabledPatterns;
  bool recursiveTypes = false;
  /// Rewrite the schemes of externs too.
  bool externs = false;
  /// If not empty, print statistics under this title.
  llvm::StringRef statistics;
};

/// Collects the constraints of each group of definitions and each let, copying
/// in the rewritten schemes of those that it uses, and rewrites them by one
/// pattern for each rule.
mlir::LogicalResult rewriteSchemes(mlir::ModuleOp module,
                                   const RewriteOptions &options);

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_TYPING_SCHEMEPATTERNS_H
