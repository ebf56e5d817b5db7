//===- Joins.cpp - When a variable may take its best head -----------------===//
//
// `Pet String` and `Pet Nat` are both `Animal`s, although they are not both any
// one `Pet`. So the least head above some bounds need not be that of their
// least supertype. A variable takes a head only if every solution with another
// head has one with this head that is as good.
//
//===----------------------------------------------------------------------===//

#include "lib/Solver/Engine/Rewrites.h"
#include "lib/Solver/Engine/Sandbox.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;
using Variable = Graph::Variable;

static SmallVector<Term> getConstructedBounds(Graph &graph, Variable &variable,
                                              Side side) {
  SmallVector<Term> bounds;
  for (Graph::EdgeId id : graph.getEdges(variable, side))
    if (Term bound = graph.getEdge(id).ends[side];
        graph.terms.isConstructed(bound))
      bounds.push_back(bound);
  return bounds;
}

bool subtype::solver::losesNothing(Graph &graph, Variable &variable, Side side,
                                   Head head, HeadSet heads) {
  if (graph.hierarchy.getOnly(heads) == head ||
      (graph.hierarchy.isUniform(head) &&
       !takesArguments(graph, variable, head) &&
       graph.terms.getRank(variable.term) == 0))
    return true;
  Passages &passages = graph.theory.getPassages();
  SmallVector<Term> bounds = getConstructedBounds(graph, variable, side);
  if (bounds.empty())
    return passages.get(head, opposite(side), heads).reachesAll;
  // With `Box Nat <: Small`, not every box gets as far as that head.
  if (!llvm::all_of(bounds, [&](Term bound) {
        Head own = graph.terms.getRepresentative(graph.terms.getHead(bound));
        return own == head ||
               passages.get(head, side, graph.hierarchy.getSet(own)).reachesAll;
      }))
    return false;
  // One bound has a best image under any head that it reaches.
  return bounds.size() == 1 ||
         graph.terms.getConstructor(head).getArity() == 0 ||
         passages.get(head, opposite(side), heads).keepsArguments;
}

bool subtype::solver::growsOnExpansion(Graph &graph, Variable &variable,
                                       Head head) {
  Passages &passages = graph.theory.getPassages();
  return passages.hasGrowingAxioms() && llvm::any_of(bothSides, [&](Side side) {
           return llvm::any_of(
               getConstructedBounds(graph, variable, side), [&](Term bound) {
                 return passages.growsBetween(graph.terms.getHead(bound), head);
               });
         });
}

namespace {
/// The joins and meets of closed types that have been computed. Without them,
/// that of two shared types would be built as a tree.
struct KnownJoins : Graph::State {
  void clear() override {
    own.clear();
    shared = &own;
  }
  using Table = std::map<std::tuple<Side, Head, std::vector<Term>>, Join>;
  Table own;
  /// A sandbox uses the table of the graph that it serves.
  Table *shared = &own;
};
} // namespace

Join subtype::solver::findClosedJoin(Graph &graph, Variable &variable,
                                     Side side, Head head) {
  TermStore &terms = graph.terms;
  SmallVector<Term> bounds = getConstructedBounds(graph, variable, side);
  // The sandbox recurses into the arguments, so those must get smaller.
  if (bounds.empty() || graph.options.recursiveTypes ||
      terms.getRank(variable.term) != 0 ||
      growsOnExpansion(graph, variable, head))
    return {};
  bool isGround = true;
  terms.walk(bounds, 1, [&](Term part) { isGround &= !terms.isLeaf(part); });
  if (!isGround)
    return {};
  llvm::sort(bounds);
  KnownJoins::Table &table = *graph.getState<KnownJoins>().shared;
  KnownJoins::Table::key_type key = {
      side, head, {bounds.begin(), bounds.end()}};
  if (auto known = table.find(key); known != table.end())
    return known->second;

  Term type = graph.makeFresh(head);
  Graph &sandbox = Sandbox::open(
      graph,
      side == Lower ? type : terms.makeFunction(type, terms.makeTuple({})),
      bounds.size());
  sandbox.getState<KnownJoins>().shared = &table;
  for (Term bound : bounds)
    sandbox.postBound(type, side, bound, Origin::None);
  sandbox.drain();
  rewrite(sandbox);
  Join join;
  if (sandbox.hasFailed())
    join.isImpossible = !sandbox.getConflict().isLimit();
  else if (sandbox.isEmpty())
    join.type = type;
  // A free argument must not be shared between two variables.
  if (join.type == Term::None || graph.isClosed(type))
    table[key] = join;
  return join;
}

bool subtype::solver::excludeHead(Graph &graph, Variable &variable, Head head) {
  if (variable.heads == HeadSet::All)
    return false;
  SmallVector<Head> others = graph.hierarchy.getMembers(variable.heads);
  llvm::erase(others, head);
  size_t mark = graph.getTrailMark();
  // If no head is left, expanding finds the conflict and can explain it.
  if (graph.narrow(variable, graph.hierarchy.getSet(others))) {
    graph.undoNarrowing(mark);
    expand(graph, variable, head);
  }
  return true;
}
