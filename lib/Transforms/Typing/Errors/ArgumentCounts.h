//===- ArgumentCounts.h - Calls with too many or too few arguments *- C++
//-*-===//

#ifndef SUBTYPE_TRANSFORMS_TYPING_ERRORS_ARGUMENTCOUNTS_H
#define SUBTYPE_TRANSFORMS_TYPING_ERRORS_ARGUMENTCOUNTS_H

#include "lib/Transforms/Typing/Errors/Diagnostics.h"

namespace subtype {

/// If `conflict` is that of a function with another type, and a call on its
/// flow has the wrong number of arguments, says so: `'f' takes 2 arguments, but
/// is given 1`. Otherwise returns nothing.
std::string describeArgumentCount(solver::TermStore &terms,
                                  const solver::Conflict &conflict,
                                  llvm::ArrayRef<Site> sites,
                                  TypeLookup getType);

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_TYPING_ERRORS_ARGUMENTCOUNTS_H
