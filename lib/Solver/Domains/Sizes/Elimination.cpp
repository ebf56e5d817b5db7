//===- Elimination.cpp - Least sizes as expressions -----------------------===//
//
// In a polymorphic definition, the least size that an op can run at depends on
// the sizes of the parameters. A variable that no caller can make greater is
// replaced by the greatest of its lower bounds, as in Gaussian elimination, so
// `m <= k, n <= k` gives `k = max(m, n)`. Feedback that may grow stays in the
// scheme, and is solved at each use.
//
//===----------------------------------------------------------------------===//

#include "lib/Solver/Domains/Sizes/Algebra.h"
#include "lib/Solver/Domains/Sizes/SizeDomain.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype;
using namespace subtype::solver;
using Sum = Algebra::Sum;

namespace {
class SizeEliminator {
public:
  SizeEliminator(SizeDomain &domain, Graph &graph)
      : domain(domain), graph(graph), terms(graph.terms),
        sizes(domain.getSizes()) {}

  /// Each returns whether it has changed anything.
  bool substituteEquations();
  bool lowerVariables();
  bool dropEntailed();

private:
  /// Notes the sizes in `type` that a value may yet flow into.
  void findInputs(Term type, Variance polarity);
  bool mentions(const Sum &sum, Term variable) {
    return llvm::any_of(sum.atoms, [&](auto entry) {
      return entry.first == variable || terms.occursIn(variable, entry.first);
    });
  }

  SizeDomain &domain;
  Graph &graph;
  TermStore &terms;
  SizeTerms &sizes;
  llvm::DenseSet<std::pair<Term, uint8_t>> visited;
  llvm::DenseSet<Term> inputs;
};
} // namespace

void SizeEliminator::findInputs(Term type, Variance polarity) {
  type = terms.resolve(type);
  if (terms.getLevel(type) < graph.getLevel() ||
      !visited.insert({type, uint8_t(polarity)}).second)
    return;
  if (terms.isVariable(type) && includes(polarity, Variance::Contravariant))
    inputs.insert(type);
  // A size that can be padded behaves like a type that can be coerced, and so
  // do the variables that it is computed from.
  bool isSize = sizes.getFunction(type).has_value();
  for (auto [index, child] : llvm::enumerate(terms.getChildren(type)))
    findInputs(
        child,
        isSize || (terms.isConstructed(type) && domain.isResizable(type, index))
            ? polarity
            : compose(polarity, terms.getChildVariance(type, index)));
}

bool SizeEliminator::substituteEquations() {
  bool changed = false;
  for (Graph::PredicateId id : domain.getPredicates(graph)) {
    const Constraint &predicate = graph.getPredicate(id);
    if (domain.getRelation(predicate) != SizeRelation::Equal ||
        graph.hasFailed())
      continue;
    for (Side side : {Upper, Lower}) {
      Term variable = terms.find(predicate.arguments[side]);
      Term value = sizes.fold(predicate.arguments[opposite(side)]);
      if (!graph.isLocal(variable) || value == variable ||
          terms.occursIn(variable, value))
        continue;
      Algebra algebra(sizes);
      changed |= graph.apply(Rule::Resolve, [&] {
        graph.bind(variable, algebra.getTerm(algebra.getSum(value)),
                   predicate.origin);
      });
      break;
    }
  }
  return changed;
}

bool SizeEliminator::lowerVariables() {
  for (Term type : graph.getTypes())
    findInputs(type, Variance::Covariant);
  llvm::MapVector<Term, SmallVector<std::pair<Term, Origin>, 2>> bounds;
  Algebra original(sizes);
  for (const Constraint &constraint : graph.getConstraints()) {
    if (constraint.isSubtype()) {
      for (Side side : bothSides)
        findInputs(constraint.arguments[side], getPolarity(side));
    } else if (constraint.kind == domain.getKind() &&
               domain.getRelation(constraint) == SizeRelation::AtMost) {
      if (auto bound = original.isolate(constraint.arguments[0],
                                        constraint.arguments[1]))
        bounds[bound->first].emplace_back(original.getTerm(bound->second),
                                          constraint.origin);
    } else if (constraint.kind != domain.getKind()) {
      Domain &other = graph.theory.domains.get(constraint);
      for (auto [index, argument] : llvm::enumerate(constraint.arguments))
        findInputs(argument,
                   other.getPolarity(graph.theory, constraint, index));
    }
  }

  bool changed = false;
  for (const auto &[variable, lowers] : bounds) {
    if (!graph.isLocal(variable) || terms.find(variable) != variable ||
        inputs.contains(variable))
      continue;
    // A bound that the variable meets whatever it is, as `n - 1` for `n`, is
    // what is left of feedback that does not grow.
    Algebra algebra(sizes);
    Sum itself = algebra.getSum(variable);
    SmallVector<Sum> cases;
    for (auto [lower, origin] : lowers)
      for (Sum &each : algebra.split(algebra.getSum(lower)))
        if (!mentions(each, variable) || !algebra.isAtMost(each, itself))
          cases.push_back(std::move(each));
    if (cases.empty() ||
        llvm::any_of(cases, [&, variable = variable](const Sum &each) {
          return mentions(each, variable);
        }))
      continue;
    changed |= graph.apply(
        Rule::EqDown, [&, variable = variable, origin = lowers.front().second] {
          graph.bind(variable, algebra.getTerm(algebra.getMax(cases)), origin);
        });
  }
  return changed;
}

bool SizeEliminator::dropEntailed() {
  Algebra algebra(sizes);
  bool changed = false;
  auto drop = [&](Graph::PredicateId id) {
    changed |= graph.apply(Rule::Entailed, [&] { graph.removePredicate(id); });
  };
  // Of those that differ only in their constant, the strictest stays.
  std::map<std::pair<Name, std::map<Term, int64_t>>,
           std::pair<int64_t, Graph::PredicateId>>
      kept;
  for (Graph::PredicateId id : domain.getPredicates(graph)) {
    const Constraint &predicate = graph.getPredicate(id);
    SizeRelation relation = domain.getRelation(predicate);
    Sum left = algebra.getSum(predicate.arguments[0]),
        slack = algebra.getSum(predicate.arguments[1]);
    if (left == slack ||
        (relation == SizeRelation::AtMost && algebra.isAtMost(left, slack))) {
      drop(id);
      continue;
    }
    if (relation == SizeRelation::Broadcasts)
      slack = {{{algebra.getTerm(left), 1}, {algebra.getTerm(slack), 1}}};
    else
      slack.add(left, -1);
    auto [entry, isNew] =
        kept.try_emplace({predicate.name, slack.atoms}, slack.constant, id);
    auto &[constant, other] = entry->second;
    if (isNew ||
        (relation != SizeRelation::AtMost && constant != slack.constant))
      continue;
    drop(slack.constant >= constant ? id : std::exchange(other, id));
    constant = std::min(constant, slack.constant);
  }
  return changed;
}

void SizeDomain::propagate(Graph &graph) {
  SmallVector<Graph::PredicateId> ids = getPredicates(graph);
  // Without a parameter or a signature, `settle` finds numbers, which is
  // quicker.
  bool isSymbolic = !ids.empty() && !graph.isChecking();
  for (Graph::PredicateId id : ids)
    if (!isSymbolic)
      graph.terms.walk(graph.getPredicate(id).arguments, 1, [&](Term part) {
        isSymbolic |= graph.terms.isRigid(part);
      });
  if (!isSymbolic)
    return;
  SizeEliminator eliminator(*this, graph);
  (void)(eliminator.substituteEquations() || eliminator.lowerVariables() ||
         eliminator.dropEntailed());
}
