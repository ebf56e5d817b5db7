//===- Returns.h - Which arguments a function returns -----------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_ANALYSIS_RETURNS_H
#define SUBTYPE_QUALIFIERS_ANALYSIS_RETURNS_H

#include "lib/Qualifiers/Analysis/CallGraph.h"
#include "lib/Qualifiers/Models/Config.h"

namespace subtype::qualifiers {

/// Knows that the result of `strchr`, or of a function like it, points into an
/// argument. A pointer that passes through memory is not followed.
class Returns {
public:
  Returns(const Summary &program, const CallGraph &graph, const Config &config);

  bool mayReturn(Id function, uint32_t parameter) const;

private:
  /// A bit for each of the first parameters, and one for the object.
  using Origins = uint64_t;

  Origins findOrigins(const Body &body) const;

  const Summary &program;
  const Config &config;
  /// By symbol.
  std::vector<Origins> results;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_ANALYSIS_RETURNS_H
