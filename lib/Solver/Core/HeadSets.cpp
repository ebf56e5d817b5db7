//===- HeadSets.cpp - Sets of heads, as ranges ----------------------------===//

#include "lib/Solver/Core/Hierarchy.h"

#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;

HeadSet Hierarchy::intern(Ranges ranges) {
  if (auto entry = setIds.find(ranges); entry != setIds.end())
    return entry->second;
  Ranges stored = ranges.copy(allocator);
  sets.push_back({stored});
  return setIds[stored] = HeadSet(sets.size() - 1);
}

void Hierarchy::appendRanges(
    HeadSet set, SmallVectorImpl<std::pair<uint32_t, uint32_t>> &ranges) {
  Ranges stored = sets[toIndex(set)].ranges;
  for (size_t index = 0; index < stored.size(); index += 2)
    ranges.emplace_back(stored[index], stored[index + 1]);
}

HeadSet
Hierarchy::unite(SmallVectorImpl<std::pair<uint32_t, uint32_t>> &ranges) {
  llvm::sort(ranges);
  SmallVector<uint32_t> merged;
  for (auto [begin, end] : ranges) {
    if (!merged.empty() && begin <= merged.back())
      merged.back() = std::max(merged.back(), end);
    else
      merged.append({begin, end});
  }
  return intern(merged);
}

HeadSet Hierarchy::getSet(ArrayRef<Head> members) {
  SmallVector<std::pair<uint32_t, uint32_t>> ranges;
  for (Head head : members) {
    uint32_t position = getInfo(head).position;
    ranges.emplace_back(position, position + 1);
  }
  return unite(ranges);
}

HeadSet Hierarchy::getCone(Head head, Side side) {
  return getInfo(head).cones[side];
}

HeadSet Hierarchy::getCone(HeadSet set, Side side) {
  if (set == HeadSet::All)
    return set;
  if (std::optional<HeadSet> known = sets[toIndex(set)].cones[side])
    return *known;
  SmallVector<std::pair<uint32_t, uint32_t>> ranges;
  for (Head head : getExtremes(set, opposite(side)))
    appendRanges(getCone(head, side), ranges);
  HeadSet cone = unite(ranges);
  sets[toIndex(cone)].cones[side] = cone;
  sets[toIndex(set)].cones[side] = cone;
  return cone;
}

HeadSet Hierarchy::intersect(HeadSet left, HeadSet right) {
  if (left == right || right == HeadSet::All)
    return left;
  if (left == HeadSet::All)
    return right;
  auto [entry, isNew] = intersections.try_emplace(std::minmax(left, right));
  if (!isNew)
    return entry->second;
  Ranges first = sets[toIndex(left)].ranges;
  Ranges second = sets[toIndex(right)].ranges;
  SmallVector<uint32_t> common;
  while (!first.empty() && !second.empty()) {
    if (first[1] > second[1])
      std::swap(first, second);
    if (uint32_t begin = std::max(first[0], second[0]); begin < first[1])
      common.append({begin, first[1]});
    first = first.drop_front(2);
  }
  return entry->second = intern(common);
}

bool Hierarchy::contains(HeadSet set, Head head) {
  if (set == HeadSet::All)
    return true;
  uint32_t position = getInfo(head).position;
  Ranges ranges = sets[toIndex(set)].ranges;
  return (llvm::upper_bound(ranges, position) - ranges.begin()) % 2 == 1;
}

SmallVector<Head> Hierarchy::getMembers(HeadSet set) const {
  assert(set != HeadSet::All);
  SmallVector<Head> members;
  Ranges ranges = sets[toIndex(set)].ranges;
  for (size_t index = 0; index < ranges.size(); index += 2)
    members.append(headAt.begin() + ranges[index],
                   headAt.begin() + ranges[index + 1]);
  llvm::sort(members);
  return members;
}

ArrayRef<Head> Hierarchy::getExtremes(HeadSet set, Side side) {
  assert(set != HeadSet::All);
  if (auto known = sets[toIndex(set)].extremes[side])
    return *known;
  SmallVector<Head> extremes;
  Ranges ranges = sets[toIndex(set)].ranges;
  for (size_t index = 0; index < ranges.size(); index += 2) {
    uint32_t end = ranges[index + 1];
    for (uint32_t position = ranges[index]; position < end;) {
      // Of a subtree only the root can be maximal, and of a chain of first
      // children only the last can be minimal.
      const HeadInfo &info = heads[toIndex(headAt[position])];
      uint32_t next =
          std::min(end, side == Upper ? info.subtreeEnd : info.chainEnd);
      Head candidate = headAt[side == Upper ? position : next - 1];
      if (getSteps(candidate, side).empty() ||
          getOnly(intersect(getCone(candidate, side), set)) == candidate)
        extremes.push_back(candidate);
      position = next;
    }
  }
  llvm::sort(extremes);
  ArrayRef<Head> stored = ArrayRef(extremes).copy(allocator);
  sets[toIndex(set)].extremes[side] = stored;
  return stored;
}

SmallVector<Head, 1> Hierarchy::getCommonBounds(HeadSet set, Side side,
                                                unsigned arity) {
  ArrayRef<Head> extremes = getExtremes(set, side);
  HeadSet common = HeadSet::All;
  for (Head head : extremes)
    if ((common = intersect(common, getCone(head, side))) == HeadSet::Empty)
      return {};
  if (extremes.empty() || terms.hasRepresentative(extremes.front()))
    return {};
  auto hasArity = [&](Head head) {
    return terms.getConstructor(head).getArity() == arity &&
           !terms.getConstructor(head).isHypothetical;
  };
  ArrayRef<Head> bounds = getExtremes(common, opposite(side));
  // Two constants may be in order only by way of arguments that do not fit.
  auto passesOnlyConstants = [&] {
    return arity == 0 &&
           llvm::all_of(
               getMembers(intersect(getCone(set, side),
                                    getCone(getSet(bounds), opposite(side)))),
               hasArity);
  };
  if (!llvm::all_of(bounds, hasArity) ||
      !(isUniform(bounds.front()) || passesOnlyConstants()))
    return {};
  return SmallVector<Head, 1>(bounds);
}

Head Hierarchy::getBest(HeadSet set, Side side) {
  if (set == HeadSet::All)
    return Head::None;
  ArrayRef<Head> extremes = getExtremes(set, side);
  return extremes.size() == 1 ? extremes.front() : Head::None;
}

Head Hierarchy::getOnly(HeadSet set) const {
  Ranges ranges = sets[toIndex(set)].ranges;
  return ranges.size() == 2 && ranges[0] + 1 == ranges[1] ? headAt[ranges[0]]
                                                          : Head::None;
}
