//===- Suggestion.h - "Did you mean" ----------------------------*- C++ -*-===//

#ifndef SUBTYPE_SUPPORT_SUGGESTION_H
#define SUBTYPE_SUPPORT_SUGGESTION_H

#include "llvm/ADT/StringRef.h"

#include <string>

namespace subtype {

/// Finds the candidate that an unknown name is most likely a slip for. The
/// answer does not depend on the order of the candidates.
class Suggestion {
public:
  explicit Suggestion(llvm::StringRef unknown);

  void consider(llvm::StringRef candidate);

  /// Empty if no candidate was near.
  llvm::StringRef getBest() const { return best; }
  /// Returns `; did you mean 'x'?`, or nothing if no candidate was near.
  std::string getHint() const;

private:
  llvm::StringRef unknown;
  std::string best;
  unsigned bestDistance;
};

} // namespace subtype

#endif // SUBTYPE_SUPPORT_SUGGESTION_H
