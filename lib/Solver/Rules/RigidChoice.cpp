//===- RigidChoice.cpp - Least solutions under a signature ----------------===//
//
// The variables of a signature are ordered by its constraints, and that order
// need have no joins. So the flexible variables between them are found by a
// search over the types that the signature and the bounds mention.
//
//===----------------------------------------------------------------------===//

#include "lib/Solver/Engine/Rewrites.h"
#include "lib/Solver/Proof/Prover.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetVector.h"

using namespace subtype::solver;
using Variable = Graph::Variable;

namespace {
struct Unknown {
  Variable *variable;
  /// What its edges lead to, through any number of local variables.
  std::array<llvm::SetVector<Term>, 2> bounds = {};
  /// The types that fit those bounds, lower ones first.
  SmallVector<Term> candidates = {};
  Term value = Term::None;
};

class RigidChoice {
public:
  RigidChoice(Graph &graph, Variable &variable);

  /// The best type for the variable, or none.
  Term choose();
  /// Whether `best` is the least solution in every instance of the signature,
  /// and not only the least type that the signature can name.
  bool isAlwaysLeast(Term best);

private:
  Unknown makeUnknown(Variable &variable);
  void addToPool(const Unknown &unknown);
  void addHeadsToPool(ArrayRef<Head> heads, unsigned rank);
  void findCandidates(Unknown &unknown);
  /// False only if `lower <: upper` cannot hold, whatever the flexible
  /// variables in them become.
  bool mayBeBelow(Term lower, Term upper);
  bool fits(const Unknown &unknown, Term candidate);
  bool assignFrom(size_t next);

  Graph &graph;
  TermStore &terms;
  /// The variable, and then its nearest neighbours.
  SmallVector<Unknown, 4> unknowns;
  llvm::SetVector<Term> pool;
  llvm::SmallDenseSet<std::pair<Head, unsigned>> pooledHeads;
  int budget = 10000;
};
} // namespace

RigidChoice::RigidChoice(Graph &graph, Variable &variable)
    : graph(graph), terms(graph.terms) {
  constexpr size_t maxUnknowns = 16;
  SmallVector<Variable *> neighbourhood = getNeighbourhood(graph, variable);
  for (Variable *neighbour : ArrayRef(neighbourhood).take_front(maxUnknowns)) {
    unknowns.push_back(makeUnknown(*neighbour));
    addToPool(unknowns.back());
  }
  pool.insert_range(graph.prover.getAssumedVariables());
  for (Unknown &unknown : unknowns)
    findCandidates(unknown);
}

Unknown RigidChoice::makeUnknown(Variable &variable) {
  Unknown unknown = {&variable};
  for (Side side : bothSides) {
    llvm::SetVector<Term> reached;
    reached.insert(variable.term);
    for (unsigned next = 0; next < reached.size(); ++next)
      for (Graph::EdgeId id :
           graph.getEdges(graph.getVariable(reached[next]), side)) {
        Term bound = graph.getEdge(id).ends[side];
        (graph.isLocal(bound) ? reached : unknown.bounds[side]).insert(bound);
      }
  }
  return unknown;
}

void RigidChoice::addHeadsToPool(ArrayRef<Head> heads, unsigned rank) {
  for (Head head : heads) {
    const Constructor &constructor = terms.getConstructor(head);
    if (terms.hasRepresentative(head) || constructor.isHypothetical ||
        !pooledHeads.insert({head, rank}).second)
      continue;
    pool.insert(graph.makeFresh(head, rank));
  }
}

void RigidChoice::addToPool(const Unknown &unknown) {
  Hierarchy &hierarchy = graph.hierarchy;
  HeadSet admissible = getAdmissibleHeads(graph, *unknown.variable);
  unsigned rank = terms.getRank(unknown.variable->term);
  for (Side side : bothSides)
    for (Term bound : unknown.bounds[side])
      for (auto [beyond, proof] :
           graph.prover.getBounds(bound, opposite(side))) {
        if (!terms.isVariable(beyond))
          pool.insert(beyond);
        if (terms.isConstructed(beyond))
          addHeadsToPool(
              hierarchy.getMembers(hierarchy.intersect(
                  admissible,
                  hierarchy.getCone(terms.getHead(beyond), opposite(side)))),
              rank);
      }
  if (admissible != HeadSet::All)
    addHeadsToPool(hierarchy.getExtremes(admissible, Lower), rank);
}

bool RigidChoice::mayBeBelow(Term lower, Term upper) {
  if (terms.isVariable(lower) || terms.isVariable(upper))
    return true;
  if (graph.isClosed({lower, upper}))
    return graph.prover.proveSubtype(lower, upper);
  for (auto [above, first] : graph.prover.getBounds(lower, Upper))
    for (auto [below, second] : graph.prover.getBounds(upper, Lower))
      if (!terms.isLeaf(above) && !terms.isLeaf(below) &&
          (terms.isApplied(above) || terms.isApplied(below) ||
           graph.hierarchy.isBelow(terms.getHead(above), terms.getHead(below))))
        return true;
  return false;
}

bool RigidChoice::fits(const Unknown &unknown, Term candidate) {
  Variable &variable = *unknown.variable;
  const auto &bounds = unknown.bounds;
  if (terms.occursIn(variable.term, candidate) ||
      !llvm::all_of(bounds[Lower],
                    [&](Term bound) { return mayBeBelow(bound, candidate); }) ||
      !llvm::all_of(bounds[Upper],
                    [&](Term bound) { return mayBeBelow(candidate, bound); }))
    return false;
  if (terms.isConstructed(candidate))
    return graph.hierarchy.contains(getAdmissibleHeads(graph, variable),
                                    terms.getHead(candidate));
  return llvm::all_of(
      graph.getPredicates(variable), [&](Graph::PredicateId id) {
        Constraint goal = graph.getPredicate(id);
        llvm::replace(goal.arguments, variable.term, candidate);
        if (graph.isClosed(goal.arguments))
          return graph.prover.prove(goal) != nullptr;
        return llvm::any_of(
            graph.prover.getFacts(goal), [&](const Proof *fact) {
              return llvm::all_of(
                  llvm::zip_equal(goal.arguments, fact->conclusion.arguments),
                  [&](auto pair) {
                    auto [wanted, given] = pair;
                    return !graph.isClosed(wanted) ||
                           terms.areEqual(wanted, given);
                  });
            });
      });
}

void RigidChoice::findCandidates(Unknown &unknown) {
  for (Term candidate : pool) {
    if (terms.getRank(candidate) != terms.getRank(unknown.variable->term) ||
        !fits(unknown, candidate))
      continue;
    auto *firstAbove = llvm::find_if(unknown.candidates, [&](Term other) {
      return mayBeBelow(candidate, other) && !mayBeBelow(other, candidate);
    });
    unknown.candidates.insert(firstAbove, candidate);
  }
}

bool RigidChoice::assignFrom(size_t next) {
  if (next == unknowns.size())
    return true;
  Unknown &unknown = unknowns[next];
  Term term = unknown.variable->term;
  for (Term candidate : unknown.candidates) {
    unknown.value = candidate;
    if (--budget > 0 &&
        llvm::all_of(ArrayRef(unknowns).take_front(next),
                     [&](const Unknown &other) {
                       return (!graph.hasEdge(term, other.variable->term) ||
                               mayBeBelow(candidate, other.value)) &&
                              (!graph.hasEdge(other.variable->term, term) ||
                               mayBeBelow(other.value, candidate));
                     }) &&
        assignFrom(next + 1))
      return true;
  }
  return false;
}

Term RigidChoice::choose() {
  const Unknown &first = unknowns.front();
  if (assignFrom(0))
    return first.value;
  if (!first.candidates.empty())
    return first.candidates.front();
  // Nothing fits, and a bound is the best way to a clear conflict.
  for (Side side : bothSides)
    for (Term bound : first.bounds[side])
      if (!terms.isVariable(bound))
        return bound;
  return Term::None;
}

bool RigidChoice::isAlwaysLeast(Term best) {
  const Unknown &unknown = unknowns.front();
  const auto &lowers = unknown.bounds[Lower];
  if (lowers.contains(best) ||
      llvm::none_of(lowers, [&](Term bound) { return terms.isRigid(bound); }))
    return true;
  if (!terms.isRigid(best)) {
    HeadSet heads = getAdmissibleHeads(graph, *unknown.variable);
    return heads != HeadSet::All &&
           graph.hierarchy.getBest(heads, Lower) == terms.getHead(best);
  }
  // A use takes the least solution for `best`, which is the same if nothing
  // else is below it.
  return llvm::all_of(llvm::drop_begin(graph.prover.getBounds(best, Lower)),
                      [&](auto below) {
                        return !terms.isRigid(below.first) ||
                               llvm::any_of(lowers, [&](Term bound) {
                                 return mayBeBelow(below.first, bound);
                               });
                      });
}

bool subtype::solver::chooseAmongRigid(Graph &graph, Variable &variable) {
  TermStore &terms = graph.terms;
  RigidChoice choice(graph, variable);
  Term best = choice.choose();
  // Fresh arguments would put a recursive variable's cycle one layer down.
  if (best == Term::None ||
      (variable.isRecursive && terms.isConstructed(best) &&
       !graph.isClosed(best)))
    return false;
  if (mustStayLeast(graph, variable) && !choice.isAlwaysLeast(best)) {
    Graph::Edge edge = graph.getEdge(graph.getEdges(variable, Lower).front());
    graph.report({Conflict::Unnamed, edge.origin, best});
    return true;
  }
  // Only the head has been chosen; the arguments are yet to be solved.
  if (terms.isConstructed(best) && !terms.isConstant(best) &&
      !variable.isRecursive && !terms.hasRepresentative(terms.getHead(best)) &&
      graph.hierarchy.contains(variable.heads, terms.getHead(best))) {
    expand(graph, variable, terms.getHead(best));
    return true;
  }
  Side side = variable.numBounds[Lower] != 0 ? Lower : Upper;
  graph.bind(
      variable.term, best,
      variable.numBounds[side] == 0
          ? Origin::None
          : graph.getEdge(graph.getEdges(variable, side).front()).origin);
  return true;
}
