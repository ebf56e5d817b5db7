//===- Hierarchy.cpp - The declared order on constructors -----------------===//

#include "lib/Solver/Core/Hierarchy.h"

#include "lib/Solver/Engine/Limits.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/Hashing.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;

Hierarchy::Hierarchy(TermStore &terms) : terms(terms), sets(2) {
  setIds[Ranges()] = HeadSet::Empty;
}

unsigned Hierarchy::addAxiom(Axiom axiom) {
  assert(headAt.empty() && "the hierarchy is closed");
  heads.resize(terms.getNumHeads());
  unsigned index = axioms.size();
  axioms.push_back(std::move(axiom));
  if (axioms.back().isPromotion)
    markPromoted(getEnd(index, Lower));
  for (Side side : bothSides)
    heads[toIndex(getEnd(index, opposite(side)))].steps[side].push_back(index);
  return index;
}

Head Hierarchy::getEnd(unsigned axiom, Side side) const {
  return terms.getHead(side == Lower ? axioms[axiom].lower
                                     : axioms[axiom].upper);
}

ArrayRef<unsigned> Hierarchy::getSteps(Head head, Side side) const {
  if (toIndex(head) >= heads.size())
    return {};
  return heads[toIndex(head)].steps[side];
}

Hierarchy::HeadInfo &Hierarchy::getInfo(Head head) {
  head = terms.getRepresentative(head);
  if (toIndex(head) >= heads.size())
    heads.resize(terms.getNumHeads());
  HeadInfo &info = heads[toIndex(head)];
  if (info.position == noPosition) {
    info.position = headAt.size();
    info.subtreeEnd = info.chainEnd = info.position + 1;
    headAt.push_back(head);
    info.cones.fill(intern({info.position, info.position + 1}));
  }
  return info;
}

/// Returns the heads that axioms mention, each after all heads below it. Heads
/// on or above a cycle are missing.
SmallVector<Head> Hierarchy::sortUpwards() {
  SmallVector<Head> sorted;
  std::vector<unsigned> waiting(heads.size());
  for (auto [index, info] : llvm::enumerate(heads)) {
    waiting[index] = info.steps[Lower].size();
    if (waiting[index] == 0 && !info.steps[Upper].empty())
      sorted.push_back(Head(index));
  }
  for (unsigned next = 0; next < sorted.size(); ++next)
    for (unsigned axiom : getSteps(sorted[next], Upper))
      if (Head upper = getEnd(axiom, Upper); --waiting[toIndex(upper)] == 0)
        sorted.push_back(upper);
  return sorted;
}

SmallVector<unsigned> Hierarchy::findCycle(ArrayRef<Head> sorted) const {
  llvm::DenseSet<Head> isSorted(llvm::from_range, sorted);
  auto isStuck = [&](unsigned axiom) {
    return !isSorted.contains(getEnd(axiom, Lower));
  };
  auto indices = llvm::seq<unsigned>(axioms.size());
  auto start = llvm::find_if(indices, isStuck);
  if (start == indices.end())
    return {};
  // An unsorted head has an unsorted head below it, so going down must repeat.
  SmallVector<unsigned> path;
  DenseMap<Head, unsigned> depth;
  Head head = getEnd(*start, Lower);
  while (depth.try_emplace(head, path.size()).second) {
    path.push_back(*llvm::find_if(getSteps(head, Lower), isStuck));
    head = getEnd(path.back(), Lower);
  }
  return llvm::to_vector(llvm::reverse(ArrayRef(path).drop_front(depth[head])));
}

void Hierarchy::assignPositions(ArrayRef<Head> sorted) {
  // Taking the tallest child first keeps long chains in one range.
  std::vector<unsigned> height(heads.size());
  for (Head head : sorted)
    for (unsigned axiom : getSteps(head, Upper)) {
      unsigned &above = height[toIndex(getEnd(axiom, Upper))];
      above = std::max(above, height[toIndex(head)] + 1);
    }

  SmallVector<std::pair<Head, bool>> stack;
  for (Head head : sorted)
    if (getSteps(head, Upper).empty())
      stack.emplace_back(head, false);
  while (!stack.empty()) {
    auto [head, isLeaving] = stack.pop_back_val();
    HeadInfo &info = heads[toIndex(head)];
    if (isLeaving) {
      info.chainEnd = info.subtreeEnd = headAt.size();
      if (info.subtreeEnd > info.position + 1)
        info.chainEnd = heads[toIndex(headAt[info.position + 1])].chainEnd;
      continue;
    }
    if (info.position != noPosition)
      continue;
    info.position = headAt.size();
    headAt.push_back(head);
    stack.emplace_back(head, true);
    size_t firstChild = stack.size();
    for (unsigned axiom : info.steps[Lower])
      stack.emplace_back(getEnd(axiom, Lower), false);
    std::sort(stack.begin() + firstChild, stack.end(), [&](auto a, auto b) {
      return std::pair(height[toIndex(a.first)], a.first) <
             std::pair(height[toIndex(b.first)], b.first);
    });
  }
}

void Hierarchy::findFamilies() {
  for (Head start : headAt) {
    if (heads[toIndex(start)].family != 0)
      continue;
    Family family;
    auto enter = [&](Head head) {
      if (std::exchange(heads[toIndex(head)].family, families.size()) == 0)
        family.members.push_back(head);
    };
    enter(start);
    for (unsigned next = 0; next < family.members.size(); ++next)
      for (Side side : bothSides)
        for (unsigned axiom : getSteps(family.members[next], side))
          enter(getEnd(axiom, side));
    family.set = getSet(family.members);
    families.push_back(std::move(family));
  }
  for (const Axiom &axiom : axioms) {
    ArrayRef<Term> arguments = terms.getArguments(axiom.lower);
    if (arguments != terms.getArguments(axiom.upper) ||
        arguments.size() != axiom.scheme.variables.size() ||
        !llvm::all_of(arguments, [&](Term term) { return terms.isLeaf(term); }))
      families[getInfo(terms.getHead(axiom.lower)).family].isUniform = false;
  }
}

SmallVector<unsigned> Hierarchy::close() {
  SmallVector<Head> sorted = sortUpwards();
  if (SmallVector<unsigned> cycle = findCycle(sorted); !cycle.empty())
    return cycle;
  assignPositions(sorted);
  for (Side side : bothSides) {
    for (Head head : sorted) {
      HeadInfo &info = heads[toIndex(head)];
      SmallVector<std::pair<uint32_t, uint32_t>> ranges = {
          {info.position, info.position + 1}};
      for (unsigned axiom : info.steps[side])
        appendRanges(getCone(getEnd(axiom, side), side), ranges);
      HeadSet cone = unite(ranges);
      info.cones[side] = cone;
      sets[toIndex(cone)].cones[side] = cone;
    }
    std::reverse(sorted.begin(), sorted.end());
  }
  findFamilies();
  return {};
}

bool Hierarchy::isBelow(Head lower, Head upper) {
  return lower == upper || contains(getCone(lower, Upper), upper);
}

ArrayRef<unsigned> Hierarchy::getPath(Head lower, Head upper) {
  assert(isBelow(lower, upper));
  auto [entry, isNew] = paths.try_emplace({lower, upper});
  if (!isNew)
    return entry->second;
  DenseMap<Head, unsigned> arrival;
  SmallVector<Head> queue = {lower};
  for (unsigned next = 0; queue[next] != upper; ++next)
    for (unsigned axiom : getSteps(queue[next], Upper))
      if (Head head = getEnd(axiom, Upper);
          isBelow(head, upper) && arrival.try_emplace(head, axiom).second)
        queue.push_back(head);
  SmallVector<unsigned> path;
  for (Head head = upper; head != lower; head = getEnd(path.back(), Lower))
    path.push_back(arrival[head]);
  std::reverse(path.begin(), path.end());
  return entry->second = ArrayRef(path).copy(allocator);
}

SmallVector<Hierarchy::Tie> Hierarchy::findTies() {
  llvm::DenseSet<uint32_t> writtenFamilies;
  for (const Axiom &axiom : axioms)
    if (axiom.isWritten)
      writtenFamilies.insert(getInfo(terms.getHead(axiom.lower)).family);

  struct Arrival {
    unsigned distance, axiom;
    /// Of the written coercions on the way.
    llvm::hash_code hash;
  };
  SmallVector<Tie> ties;
  llvm::DenseSet<std::pair<unsigned, unsigned>> reported;
  for (Head start : headAt) {
    const HeadInfo &info = heads[toIndex(start)];
    if (info.steps[Upper].size() < 2 || !writtenFamilies.contains(info.family))
      continue;
    DenseMap<Head, Arrival> arrivals = {{start, {0, 0, 0}}};
    SmallVector<Head> queue = {start};
    for (unsigned next = 0; next < queue.size(); ++next) {
      Arrival from = arrivals[queue[next]];
      for (unsigned axiom : getSteps(queue[next], Upper)) {
        Arrival here = {from.distance + 1, axiom, from.hash};
        if (axioms[axiom].isWritten)
          here.hash = llvm::hash_combine(from.hash, axiom);
        Head head = getEnd(axiom, Upper);
        auto [entry, isNew] = arrivals.try_emplace(head, here);
        const Arrival &first = entry->second;
        if (isNew)
          queue.push_back(head);
        else if (first.distance == here.distance && first.hash != here.hash &&
                 reported.insert(std::minmax(first.axiom, axiom)).second)
          ties.push_back({start, head, first.axiom, axiom});
      }
    }
  }
  return ties;
}

bool Hierarchy::isAlone(Head head) const {
  return toIndex(head) >= heads.size() || heads[toIndex(head)].family == 0;
}

HeadSet Hierarchy::getFamily(Head head) {
  return isAlone(head) ? getCone(head, Upper)
                       : families[getInfo(head).family].set;
}

bool Hierarchy::isUniform(Head head) const {
  return isAlone(head) || families[heads[toIndex(head)].family].isUniform;
}

bool Hierarchy::mayBePromoted(HeadSet set) {
  if (promoted.empty() || set == HeadSet::All)
    return !promoted.empty();
  if (std::optional<bool> known = sets[toIndex(set)].mayBePromoted)
    return *known;
  bool result =
      llvm::any_of(promoted,
                   [&](Head head) {
                     return intersect(set, getFamily(head)) != HeadSet::Empty;
                   }) ||
      llvm::any_of(getMembers(set), [&](Head head) {
        return terms.hasRepresentative(head) ||
               terms.getConstructor(head).getArity() != 0;
      });
  sets[toIndex(set)].mayBePromoted = result;
  return result;
}

bool Hierarchy::isExtremeOfFamily(Head head, Side side) {
  return isAlone(head) || getCone(head, opposite(side)) == getFamily(head);
}

/// A finite order with a top and a bottom added is a lattice if any two heads
/// just above a common one have a join. Joins then give meets too.
bool Hierarchy::hasJoins(Family &family) {
  if (family.hasJoins)
    return *family.hasJoins;
  for (Side side : bothSides)
    if (llvm::all_of(family.members, [&](Head head) {
          return getSteps(head, side).size() <= 1;
        }))
      return *(family.hasJoins = true);

  // Past this many pairs the answer is no, which only leaves schemes larger.
  int64_t budget = Limits::joinPairs;
  auto pairsHaveJoins = [&](ArrayRef<Head> group) {
    for (auto [index, first] : llvm::enumerate(group))
      for (Head second : group.take_front(index)) {
        HeadSet above =
            intersect(getCone(first, Upper), getCone(second, Upper));
        if (--budget < 0 || getExtremes(above, Lower).size() > 1)
          return false;
      }
    return true;
  };
  family.hasJoins = pairsHaveJoins(getExtremes(family.set, Lower)) &&
                    llvm::all_of(family.members, [&](Head head) {
                      return pairsHaveJoins(llvm::to_vector(llvm::map_range(
                          getSteps(head, Upper), [&](unsigned axiom) {
                            return getEnd(axiom, Upper);
                          })));
                    });
  return *family.hasJoins;
}

bool Hierarchy::hasJoinsAndMeets(HeadSet set) {
  if (set != HeadSet::All)
    return llvm::all_of(getExtremes(set, Upper), [&](Head head) {
      return hasJoins(families[getInfo(head).family]);
    });
  if (!allHaveJoins)
    allHaveJoins = llvm::all_of(
        families, [&](Family &family) { return hasJoins(family); });
  return *allHaveJoins;
}
