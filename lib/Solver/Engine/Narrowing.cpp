//===- Narrowing.cpp - Keeping the heads of variables consistent ----------===//

#include "lib/Solver/Engine/Graph.h"
#include "lib/Solver/Engine/Rewrites.h"

using namespace subtype::solver;

bool Graph::checkConsistency(EdgeId id) {
  size_t mark = getTrailMark();
  for (Side side : bothSides) {
    Term subject = edges[id].ends[side];
    Term bound = edges[id].ends[opposite(side)];
    if (!isLocal(subject))
      continue;
    HeadSet heads = HeadSet::All;
    if (terms.isConstructed(bound))
      heads = hierarchy.getCone(terms.getHead(bound), side);
    else if (isLocal(bound))
      heads = hierarchy.getCone(getVariable(bound).heads, side);
    if (Variable *emptied = narrow(getVariable(subject), heads)) {
      report(explainInconsistency(*this, *emptied));
      undoNarrowing(mark);
      removeEdge(id);
      return true;
    }
  }
  bool hasNarrowed = trail.size() > mark;
  trail.resize(mark);
  return hasNarrowed;
}

Graph::Variable *Graph::narrow(Variable &variable, HeadSet heads) {
  size_t next = trail.size();
  auto restrict = [&](Variable &target, HeadSet allowed) {
    HeadSet remaining = hierarchy.intersect(target.heads, allowed);
    if (remaining != target.heads) {
      trail.emplace_back(&target, std::exchange(edit(target).heads, remaining));
      enqueue(target);
    }
    return remaining != HeadSet::Empty;
  };
  if (!restrict(variable, heads))
    return &variable;
  // Sets only shrink, so this ends.
  for (; next < trail.size(); ++next) {
    Variable &source = *trail[next].first;
    for (Side side : bothSides) {
      if (source.numOpenBounds[side] == 0)
        continue;
      HeadSet allowed = hierarchy.getCone(source.heads, side);
      for (EdgeId id : getEdges(source, side))
        if (Term bound = edges[id].ends[side];
            isLocal(bound) && !restrict(getVariable(bound), allowed))
          return &getVariable(bound);
    }
  }
  return nullptr;
}

void Graph::undoNarrowing(size_t mark) {
  for (; trail.size() > mark; trail.pop_back())
    edit(*trail.back().first).heads = trail.back().second;
}
