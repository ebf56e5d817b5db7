//===- Suggestion.cpp - "Did you mean" ------------------------------------===//

#include "lib/Support/Suggestion.h"

#include <algorithm>

using namespace subtype;
using llvm::StringRef;

/// Whether exchanging two neighbouring letters turns one name into the other.
static bool isTransposition(StringRef left, StringRef right) {
  if (left.size() != right.size())
    return false;
  size_t first = std::ranges::mismatch(left, right).in1 - left.begin();
  return first + 1 < left.size() && left[first] == right[first + 1] &&
         left[first + 1] == right[first] &&
         left.substr(first + 2) == right.substr(first + 2);
}

// One edit in three letters is a slip. More is a different name.
Suggestion::Suggestion(StringRef unknown)
    : unknown(unknown), bestDistance(std::min<size_t>(unknown.size() / 3, 4)) {}

void Suggestion::consider(StringRef candidate) {
  // The distance takes quadratic time, and nobody types a name this long.
  constexpr size_t maxLength = 256;
  if (candidate == unknown || candidate.empty() || unknown.size() > maxLength)
    return;
  unsigned distance =
      isTransposition(unknown, candidate)
          ? 1
          : unknown.edit_distance_insensitive(
                candidate, /*AllowReplacements=*/true, bestDistance + 1);
  if (distance < bestDistance ||
      (distance == bestDistance && (best.empty() || candidate < best))) {
    best = candidate.str();
    bestDistance = distance;
  }
}

std::string Suggestion::getHint() const {
  return best.empty() ? "" : "; did you mean '" + best + "'?";
}
