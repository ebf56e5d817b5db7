//===- Writes.h - Which parameters a function writes through ----*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_ANALYSIS_WRITES_H
#define SUBTYPE_QUALIFIERS_ANALYSIS_WRITES_H

#include "lib/Qualifiers/Checks/Checks.h"

namespace subtype::qualifiers {

enum class Writing : uint8_t {
  None,
  /// Through a pointer that is loaded from it, at any depth.
  Deep,
  Direct
};

/// What a body may do through one of its parameters, or its object.
struct Write {
  Id function;
  uint32_t parameter;
  Writing writing;
  /// Where, if that was asked for and is known.
  Id site;
};

/// Infers, for each parameter of each body outside system headers, whether the
/// function or one that it calls may write through it, whatever the declared
/// types say. Adds the lattice and any schemes to `result`.
std::vector<Write> inferWrites(const Summary &program, const CallGraph &graph,
                               CheckOptions options, bool wantsSites,
                               CheckResult &result);

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_ANALYSIS_WRITES_H
