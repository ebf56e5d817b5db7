//===- Places.h - Pointers that are certainly equal, in one body *- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_ANALYSIS_PLACES_H
#define SUBTYPE_QUALIFIERS_ANALYSIS_PLACES_H

#include "lib/Qualifiers/Summary/Summary.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/SmallVector.h"

namespace subtype::qualifiers {

/// Numbers the values of a body by how they are written, so that each mention
/// of `job->command` is the same *place*. To overwrite or validate one is to do
/// so for all.
class Places {
public:
  /// How a place comes from its parent: by the field of that number, or by one
  /// of these.
  static constexpr Id loaded = noId - 2, moved = noId - 3;

  struct Place {
    Id parent = noId, step = noId;
    /// The instruction that first gives it a value, unless it is a parameter.
    Id definition = noId;
    /// The body also points to other elements of the same array.
    bool isArray = false;
    /// An annotation or a model gives it a qualifier.
    bool isSource = false;
  };

  Places(const Summary &program, const Body &body);

  Id get(Value value) const { return places[value]; }
  /// The last load on the way to `value`, or `noId`. Two values of one place
  /// are the same pointer if this is, and otherwise unless it was replaced.
  Id getLoad(Value value) const { return loads[value]; }
  const Place &operator[](Id place) const { return entries[place]; }
  size_t size() const { return entries.size(); }
  /// `noId` if the body does not mention it.
  Id find(Id parent, Id step) const {
    return children.lookup_or({parent, step}, noId);
  }
  Id getChild(Id parent, Id step, Id definition = noId);
  /// Whether `place` is `object`, or lies within it.
  bool isWithin(Id place, Id object) const;

private:
  Id add(Place place);

  std::vector<Id> places, loads;
  std::vector<Place> entries;
  llvm::DenseMap<std::pair<Id, Id>, Id> children;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_ANALYSIS_PLACES_H
