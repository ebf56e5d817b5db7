//===- CheckedRewrites.h - Changes behind the rewriter ----------*- C++ -*-===//
//
// A pattern must tell its rewriter of every change, and make none if it fails.
// MLIR checks that only when it is built with expensive checks, which packaged
// libraries are not. Our tests set SUBTYPE_CHECK_REWRITES to have it checked
// here.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_TRANSFORMS_HOST_CHECKEDREWRITES_H
#define SUBTYPE_TRANSFORMS_HOST_CHECKEDREWRITES_H

#include "mlir/Transforms/GreedyPatternRewriteDriver.h"

#include <cstdlib>

namespace subtype {

/// As `applyOpPatternsGreedily`. With `isChecked`, it also reports each pattern
/// that breaks the rules above in or below `root`, and then fails.
mlir::LogicalResult
applyCheckedPatterns(mlir::Operation *root,
                     const mlir::FrozenRewritePatternSet &patterns,
                     mlir::GreedyRewriteConfig config,
                     bool isChecked = std::getenv("SUBTYPE_CHECK_REWRITES"));

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_HOST_CHECKEDREWRITES_H
