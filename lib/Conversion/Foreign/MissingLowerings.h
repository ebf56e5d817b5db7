//===- MissingLowerings.h - Ops that upstream cannot lower ------*- C++ -*-===//

#ifndef SUBTYPE_CONVERSION_FOREIGN_MISSINGLOWERINGS_H
#define SUBTYPE_CONVERSION_FOREIGN_MISSINGLOWERINGS_H

#include "mlir/IR/PatternMatch.h"

namespace subtype {

/// Adds patterns that turn `math.isinf`, `math.isnormal` and `complex.bitcast`
/// into ops that have a lowering. MLIR 22 has none for these.
void populateMissingLowerings(mlir::RewritePatternSet &patterns);

} // namespace subtype

#endif // SUBTYPE_CONVERSION_FOREIGN_MISSINGLOWERINGS_H
