//===- Rewrite.h - Writing what is known into the IR ------------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_REFINE_REWRITE_H
#define SUBTYPE_TRANSFORMS_REFINE_REWRITE_H

#include "lib/Transforms/Refine/Analysis.h"

namespace subtype::refine {

/// What `rewrite` has done.
struct Changes {
  unsigned numRefined = 0, numClones = 0;
  /// An op, a call or a merge has changed in a way that may teach another
  /// analysis more.
  bool mayEnableMore = false;
};

/// Makes a function of each version that is used, and gives each value its
/// type. `analysis` and its program are of no use afterwards.
Changes rewrite(Analysis &analysis, bool refinesPublicResults);

} // namespace subtype::refine

#endif // SUBTYPE_TRANSFORMS_REFINE_REWRITE_H
