//===- AtomicBounds.cpp - The constants that bound each variable ----------===//

#include "lib/Solver/Rules/AtomicBounds.h"

using namespace subtype::solver;

ArrayRef<uint32_t> AtomicBounds::search(Term constant, Side side) {
  auto [entry, isNew] = searches.try_emplace({constant, side});
  std::vector<uint32_t> &arrivals = entry->second;
  if (!isNew)
    return arrivals;

  // The constraints that have each term on `side`, as linked lists.
  std::vector<uint32_t> first(terms.size(), none), next(constraints.size());
  for (size_t index = constraints.size(); index-- > 0;)
    next[index] = std::exchange(
        first[toIndex(constraints[index].arguments[side])], index);

  arrivals.assign(terms.size(), none);
  std::vector<Term> queue = {constant};
  for (size_t position = 0; position < queue.size(); ++position) {
    for (uint32_t index = first[toIndex(queue[position])]; index != none;
         index = next[index]) {
      Term end = constraints[index].arguments[opposite(side)];
      if (terms.isVariable(end) && arrivals[toIndex(end)] == none) {
        arrivals[toIndex(end)] = index;
        queue.push_back(end);
      }
    }
  }
  return arrivals;
}

bool AtomicBounds::hasBound(Term variable, Side side, Term constant) {
  return search(constant, side)[toIndex(variable)] != none;
}

Origin AtomicBounds::getOrigin(Term variable, Side side, Term constant) {
  ArrayRef<uint32_t> arrivals = search(constant, side);
  Origin origin = Origin::None;
  while (variable != constant) {
    assert(arrivals[toIndex(variable)] != none && "there is no such bound");
    const Constraint &step = constraints[arrivals[toIndex(variable)]];
    origin = terms.origins.extend(origin, side, step.origin);
    variable = step.arguments[side];
  }
  return origin;
}
