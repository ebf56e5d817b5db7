//===- RigidChoice.cpp - Least solutions under a signature ----------------===//
//
// The variables of a signature are ordered by its constraints, and that order
// need have no joins. So the flexible variables between them are found by a
// search over the types that the signature and the bounds mention.
//
//===----------------------------------------------------------------------===//

#include "lib/Solver/Domains/Domain.h"
#include "lib/Solver/Engine/Rewrites.h"
#include "lib/Solver/Proof/Prover.h"
#include "lib/Solver/Rules/Search.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetVector.h"

using namespace subtype::solver;
using Variable = Graph::Variable;

namespace {
/// A flexible variable, and the types that it could be.
struct Unknown {
  Variable *variable;
  /// What its edges lead to, through any number of local variables.
  std::array<llvm::SetVector<Term>, 2> bounds = {};
  /// The types that fit those bounds, lower ones first.
  SmallVector<Term> candidates = {};
  Term value = Term::None;
};

/// Guesses types for a flexible variable and its neighbours.
class RigidChoice {
public:
  /// The best type for `variable` lies on `side`, and that for the others low.
  RigidChoice(Graph &graph, Variable &variable, Side side);

  /// The types for the variable: the best one that its neighbours allow, and
  /// then the others.
  SmallVector<Term> choose();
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
  int budget = Limits::guessSteps;
  Side bestSide;
};
} // namespace

RigidChoice::RigidChoice(Graph &graph, Variable &variable, Side side)
    : graph(graph), terms(graph.terms), bestSide(side) {
  SmallVector<Variable *> neighbourhood = getNeighbourhood(graph, variable);
  for (Variable *neighbour :
       ArrayRef(neighbourhood).take_front(Limits::guessedVariables)) {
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
  Variable &variable = *unknown.variable;
  SmallVector<Term> fitting;
  for (Term candidate : pool)
    if (terms.getRank(candidate) == terms.getRank(variable.term) &&
        fits(unknown, candidate))
      fitting.push_back(candidate);

  // The signature may stand for a scheme that was inferred. Then the variable
  // is the one that has its dictionary, and that no other values flow into.
  auto getRank = [&](Term candidate) {
    size_t numPassed = llvm::count_if(
        graph.getPredicates(variable), [&](Graph::PredicateId id) {
          const Constraint &predicate = graph.getPredicate(id);
          size_t index = llvm::find(predicate.arguments, variable.term) -
                         predicate.arguments.begin();
          return llvm::any_of(
              graph.prover.getFacts(predicate), [&](const Proof *fact) {
                return fact->conclusion.arguments[index] == candidate;
              });
        });
    size_t numSources = 0;
    if (terms.isRigid(candidate))
      for (auto [bound, proof] : graph.prover.getBounds(candidate, Lower))
        numSources += !terms.isRigid(bound) || graph.prover.isInput(bound);
    return std::pair(numPassed == 0, numPassed == 0 ? 0 : numSources);
  };
  sortByKey(fitting, getRank);

  // Each goes after all that are better, and otherwise keeps its place.
  Side side = &unknown == &unknowns.front() ? bestSide : Lower;
  auto isBetter = [&](Term first, Term second) {
    if (side == Upper)
      std::swap(first, second);
    return mayBeBelow(first, second) && !mayBeBelow(second, first);
  };
  for (Term candidate : fitting)
    unknown.candidates.insert(
        llvm::find_if(unknown.candidates,
                      [&](Term other) { return isBetter(candidate, other); }),
        candidate);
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

SmallVector<Term> RigidChoice::choose() {
  Unknown &first = unknowns.front();
  if (assignFrom(0)) {
    Term *best = llvm::find(first.candidates, first.value);
    std::rotate(first.candidates.begin(), best, best + 1);
  }
  if (!first.candidates.empty())
    return first.candidates;
  // Nothing fits, and a bound is the best way to a clear conflict.
  for (Side side : bothSides)
    for (Term bound : first.bounds[side])
      if (!terms.isVariable(bound))
        return {bound};
  return {};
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

SmallVector<Term> subtype::solver::listRigidCandidates(Graph &graph,
                                                       Variable &variable,
                                                       Side side) {
  RigidChoice choice(graph, variable, side);
  SmallVector<Term> candidates = choice.choose();
  if (candidates.empty() || !mustStayLeast(graph, variable))
    return candidates;
  // Any other type would change what an op computes.
  candidates.truncate(1);
  if (!choice.isAlwaysLeast(candidates.front()))
    graph.report({Conflict::Unnamed,
                  graph.getEdge(graph.getEdges(variable, Lower).front()).origin,
                  candidates.front()});
  return candidates;
}
