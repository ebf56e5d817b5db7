//===- Decomposition.cpp - Splitting constraints --------------------------===//
//
// Normalisation of constraints that have no local variable at either end, after
// Nordlander's rules CDEPTH and CSUB (section 6.6) and Kagawa's cVar.
//
//===----------------------------------------------------------------------===//

#include "lib/Solver/Domains/Domain.h"
#include "lib/Solver/Engine/Rewrites.h"
#include "lib/Solver/Proof/Prover.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;

namespace {
/// The pairs of types that have been split. This is what keeps the work linear
/// in shared types, and finite in recursive ones.
struct SplitPairs : Graph::State {
  void clear() override {
    decomposed.clear();
    unified.clear();
  }
  llvm::DenseSet<std::pair<Term, Term>> decomposed, unified;
};

/// Copies a term so that the enclosing scope can use it in its place: each
/// local variable becomes an outer one that bounds it.
class Extruder {
public:
  Extruder(Graph &graph, Origin origin)
      : graph(graph), terms(graph.terms), origin(origin) {}

  /// Returns a term without variables of this scope on `side` of `term`.
  Term extrude(Term term, Side side);

private:
  Term extrudeRigid(Term rigid, Side side);
  Term extrudeChildren(Term term, Side side);

  Graph &graph;
  TermStore &terms;
  Origin origin;
  std::array<llvm::SmallDenseMap<Term, Term, 4>, 2> copies;
};
} // namespace

Term Extruder::extrude(Term term, Side side) {
  Term resolved = terms.resolve(term);
  if (terms.getLevel(resolved) < graph.getLevel())
    return term;
  auto [entry, isNew] = copies[side].try_emplace(resolved, Term::None);
  if (!isNew) {
    // Inside itself, a variable stands in for the copy.
    if (entry->second == Term::None) {
      entry->second = terms.makeVariable(graph.getLevel() - 1);
      // A cycle through a rigid variable's bound is in no binding, so the
      // occurs check would miss it.
      if (!graph.options.recursiveTypes)
        graph.report({Conflict::Infinite, origin, resolved});
    }
    return entry->second;
  }
  Term copy = Term::None;
  if (terms.isVariable(resolved)) {
    copy = terms.makeVariable(graph.getLevel() - 1, terms.getRank(resolved));
    graph.postBound(term, side, copy, origin);
  } else {
    copy = terms.isRigid(resolved) ? extrudeRigid(resolved, side)
                                   : extrudeChildren(resolved, side);
  }
  if (Term standIn = std::exchange(copies[side][resolved], copy);
      standIn != Term::None && standIn != copy)
    terms.bind(standIn, copy);
  return copy;
}

Term Extruder::extrudeRigid(Term rigid, Side side) {
  for (auto [bound, proof] : graph.prover.getBounds(rigid, side))
    if (!graph.isLocalRigid(bound))
      return extrude(bound, side);
  graph.report({Conflict::Escape, origin, rigid});
  return terms.makeVariable(graph.getLevel() - 1, terms.getRank(rigid));
}

Term Extruder::extrudeChildren(Term term, Side side) {
  SmallVector<Term, 4> children(terms.getChildren(term));
  for (auto [index, child] : llvm::enumerate(children)) {
    Variance variance = terms.getChildVariance(term, index);
    if (variance == Variance::Invariant)
      graph.demote(child, graph.getLevel() - 1, origin);
    else if (variance != Variance::Unused)
      child = extrude(child,
                      variance == Variance::Covariant ? side : opposite(side));
    else if (graph.mentionsScope(child))
      child = terms.makeDefault(terms.getRank(terms.resolve(child)));
  }
  return ArrayRef(children) == terms.getChildren(term)
             ? term
             : terms.makeLike(term, children);
}

void subtype::solver::reportMismatch(Graph &graph, Term lower, Term upper,
                                     Origin origin) {
  if (graph.isEnabled(Rule::Consistency))
    graph.report({Conflict::Mismatch, origin, lower, upper});
  else
    graph.keep(Constraint::getSubtype(lower, upper, origin));
}

SmallVector<Term, 2> subtype::solver::getUsableBounds(Graph &graph, Term lower,
                                                      Term upper) {
  TermStore &terms = graph.terms;
  Side side = terms.isRigid(lower) ? Upper : Lower;
  Head wanted = terms.getHead(side == Upper ? upper : lower);
  auto isTighter = [&](Term bound, Term than) {
    return side == Upper ? graph.prover.proveSubtype(bound, than)
                         : graph.prover.proveSubtype(than, bound);
  };
  SmallVector<Term, 2> usable;
  for (auto [bound, proof] :
       graph.prover.getBounds(side == Upper ? lower : upper, side)) {
    Head head = terms.getHead(bound);
    if (terms.isLeaf(bound) ||
        (head != Head::None && wanted != Head::None &&
         !graph.hierarchy.contains(graph.hierarchy.getCone(head, side),
                                   wanted)) ||
        llvm::any_of(usable,
                     [&](Term other) { return isTighter(other, bound); }))
      continue;
    llvm::erase_if(usable, [&](Term other) { return isTighter(bound, other); });
    usable.push_back(bound);
  }
  return usable;
}

/// One end is a variable of the signature being checked, so the constraint has
/// to follow from the signature's own.
static void decomposeRigid(Graph &graph, Term lower, Term upper,
                           Origin origin) {
  TermStore &terms = graph.terms;
  bool isClosed = graph.isClosed({lower, upper});
  if (isClosed && graph.prover.proveSubtype(lower, upper))
    return;
  SmallVector<Term, 2> bounds = getUsableBounds(graph, lower, upper);
  if (isClosed)
    llvm::erase_if(bounds, [&](Term bound) { return graph.isClosed(bound); });
  if (bounds.empty())
    return reportMismatch(graph, lower, upper, origin);
  if (bounds.size() > 1 && graph.isChecking())
    return graph.defer(Constraint::getSubtype(lower, upper, origin));
  if (terms.isRigid(lower))
    graph.post(bounds.front(), upper, origin);
  else
    graph.post(lower, bounds.front(), origin);
}

static void decomposeArguments(Graph &graph, Term lower, Term upper,
                               Origin origin) {
  TermStore &terms = graph.terms;
  Origin parts = terms.origins.decompose(origin, lower, upper);
  ArrayRef<Term> first = terms.getChildren(lower);
  ArrayRef<Term> second = terms.getChildren(upper);
  for (unsigned index = 0; index < first.size(); ++index)
    graph.postRelated(first[index], second[index],
                      terms.getChildVariance(lower, index), parts);
  postNeeds(graph, lower, origin);
}

static void decomposeByAxioms(Graph &graph, Term lower, Term upper,
                              Origin origin) {
  TermStore &terms = graph.terms;
  Origin parts = terms.origins.decompose(origin, lower, upper);
  // Two constructors are related if they are for any arguments.
  SmallVector<Term> anything =
      graph.prover.getArbitraryTypes(terms.getRank(lower));
  lower = terms.makeApplied(lower, anything);
  upper = terms.makeApplied(upper, anything);
  Fitter fitter(graph.theory, graph.getLevel());
  Term last = lower;
  for (Fitter::Opened &step : fitter.openPath(lower, upper)) {
    graph.post(last, step.parts[Lower], parts);
    last = step.parts[Upper];
    graph.postContext(step, origin);
  }
  graph.post(last, upper, parts);
}

void subtype::solver::decompose(Graph &graph, Term lower, Term upper,
                                Origin origin) {
  TermStore &terms = graph.terms;
  if (graph.isOuter(lower) || graph.isOuter(upper)) {
    Extruder extruder(graph, origin);
    return graph.postpone(Constraint::getSubtype(extruder.extrude(lower, Upper),
                                                 extruder.extrude(upper, Lower),
                                                 origin));
  }
  if (terms.isRigid(lower) || terms.isRigid(upper))
    return decomposeRigid(graph, lower, upper, origin);

  Head lowerHead = terms.getHead(lower), upperHead = terms.getHead(upper);
  bool isApplied = terms.isApplied(lower) || terms.isApplied(upper);
  Rule rule = Rule::Axiom;
  if (isApplied)
    rule = Rule::ConstructorVariable;
  else if (terms.getRepresentative(lowerHead) ==
           terms.getRepresentative(upperHead))
    rule = Rule::Decompose;
  if (graph.isEnabled(rule) && !isApplied &&
      (terms.getRank(lower) != terms.getRank(upper) ||
       !graph.hierarchy.isBelow(lowerHead, upperHead)))
    return reportMismatch(graph, lower, upper, origin);
  Domain *owner = graph.theory.domains.getOwner(terms, lower, upper);
  // For two constants, the order of their heads is all there is to check.
  bool isSettled = !owner && terms.getConstructor(lowerHead).getArity() == 0 &&
                   graph.hierarchy.isUniform(lowerHead);
  if (!isSettled && graph.isEnabled(rule) &&
      !graph.getState<SplitPairs>().decomposed.insert({lower, upper}).second)
    return;
  if (!graph.apply(rule,
                   [&] {
                     if (isSettled ||
                         (owner && owner->relate(graph, lower, upper, origin)))
                       return;
                     if (rule == Rule::Decompose)
                       decomposeArguments(graph, lower, upper, origin);
                     else
                       decomposeByAxioms(graph, lower, upper, origin);
                   }) &&
      !terms.areEqual(lower, upper))
    graph.keep(Constraint::getSubtype(lower, upper, origin));
}

bool subtype::solver::isDecomposed(Graph &graph, Term lower, Term upper) {
  return graph.getState<SplitPairs>().decomposed.contains({lower, upper});
}

static size_t getDegree(Graph &graph, Term local) {
  Graph::Variable &variable = graph.getVariable(local);
  return variable.numBounds[Lower] + variable.numBounds[Upper];
}

static void unifyVariable(Graph &graph, Term variable, Term value,
                          Origin origin) {
  TermStore &terms = graph.terms;
  if (!graph.isLocal(variable)) {
    if (!graph.options.recursiveTypes && terms.occursIn(variable, value))
      return graph.report({Conflict::Infinite, origin, value});
    graph.demote(value, terms.getLevel(variable), origin);
  }
  if (!graph.hasFailed())
    graph.bind(variable, value, origin);
}

void subtype::solver::unify(Graph &graph, Term left, Term right,
                            Origin origin) {
  TermStore &terms = graph.terms;
  left = terms.resolve(left, Lower, origin);
  right = terms.resolve(right, Upper, origin);
  if (left == right)
    return;
  for (Term end : {left, right})
    if (Domain *owner = graph.theory.domains.getOwner(terms, end);
        owner && owner->isComputation(terms, end) &&
        owner->equate(graph, left, right, origin))
      return;
  // Of two variables the younger goes, or the one with fewer edges to move.
  if (terms.isVariable(right) &&
      (!terms.isVariable(left) ||
       terms.getLevel(right) > terms.getLevel(left) ||
       (graph.isLocal(left) && graph.isLocal(right) &&
        getDegree(graph, right) <= getDegree(graph, left))))
    return unifyVariable(graph, right, left, origin);
  if (terms.isVariable(left))
    return unifyVariable(graph, left, right, origin);

  auto fail = [&] { graph.report({Conflict::Unequal, origin, left, right}); };
  if (terms.isRigid(left) || terms.isRigid(right))
    return fail();
  if (!graph.getState<SplitPairs>().unified.insert({left, right}).second)
    return;
  if (Domain *owner = graph.theory.domains.getOwner(terms, left, right);
      owner && owner->equate(graph, left, right, origin))
    return;
  if (terms.getHead(left) != terms.getHead(right) ||
      terms.getRank(left) != terms.getRank(right))
    return fail();
  Origin parts = terms.origins.decompose(origin, left, right);
  for (auto [first, second] :
       llvm::zip_equal(terms.getArguments(left), terms.getArguments(right)))
    graph.postEqual(first, second, parts);
}

/// Solves `predicate` by a constraint of an enclosing signature.
static bool resolveByAssumption(Graph &graph, const Constraint &predicate) {
  Domain &domain = graph.theory.domains.get(predicate);
  for (const Proof *fact : graph.prover.getFacts(predicate)) {
    ArrayRef<Term> given = fact->conclusion.arguments;
    bool hasSameSubjects = true;
    for (auto [index, argument] : llvm::enumerate(predicate.arguments))
      hasSameSubjects &= !domain.isSubject(index) ||
                         graph.terms.areEqual(argument, given[index]);
    if (!hasSameSubjects)
      continue;
    for (auto [argument, value] : llvm::zip_equal(predicate.arguments, given))
      graph.postEqual(argument, value, predicate.origin);
    return true;
  }
  return false;
}

/// Instances make goals smaller, unless a type is infinite or gives way to a
/// supertype that has it as an argument.
static bool mayNeedItself(Graph &graph, const Constraint &predicate) {
  TermStore &terms = graph.terms;
  Passages &passages = graph.theory.getPassages();
  Origin ignored = Origin::None;
  return (passages.hasGrowingAxioms() &&
          llvm::any_of(
              predicate.arguments,
              [&](Term argument) {
                return terms.isConstructed(argument) &&
                       passages.get(terms.getHead(argument), Upper).grows;
              })) ||
         (graph.options.recursiveTypes &&
          terms.findCycle(predicate.arguments, 0, ignored) != Term::None);
}

bool subtype::solver::normalizePredicate(Graph &graph,
                                         const Constraint &predicate) {
  Domain &domain = graph.theory.domains.get(predicate);
  ArrayRef<Term> arguments = predicate.arguments;
  if (domain.evaluates()) {
    if (graph.apply(Rule::Resolve,
                    [&] { return domain.resolve(graph, predicate); }))
      return true;
    if (graph.getLevel() == 1 || graph.mentionsScope(arguments))
      return false;
    graph.postpone(predicate);
    return true;
  }
  bool hasRigidSubject = false, hasOnlyOuterSubjects = !arguments.empty();
  for (auto [index, argument] : llvm::enumerate(arguments)) {
    if (!domain.isSubject(index))
      continue;
    Term subject =
        graph.terms.isApplied(argument)
            ? graph.terms.resolve(graph.terms.getChildren(argument)[0])
            : argument;
    hasRigidSubject |= graph.isLocalRigid(subject);
    hasOnlyOuterSubjects &= graph.isOuter(argument);
  }

  if (graph.isEnabled(Rule::Resolve)) {
    if (mayNeedItself(graph, predicate) &&
        graph.prover.needsItself(predicate)) {
      graph.report({Conflict::Circular, predicate.origin, Term::None,
                    Term::None, predicate});
      return true;
    }
    if (hasRigidSubject && graph.isClosed(arguments)) {
      if (!graph.prover.prove(predicate) &&
          !resolveByAssumption(graph, predicate))
        reportUnsatisfied(graph, predicate);
      return true;
    }
    if (graph.apply(Rule::Resolve, [&] {
          return resolveByAssumption(graph, predicate) ||
                 domain.resolve(graph, predicate);
        }))
      return true;
  }

  // The subjects determine the other arguments, so those are as old.
  if (hasOnlyOuterSubjects)
    for (Term argument : arguments)
      graph.demote(argument, graph.getLevel() - 1, predicate.origin);
  if (hasOnlyOuterSubjects ||
      (graph.getLevel() > 1 && graph.isEnabled(Rule::Resolve) &&
       !graph.mentionsScope(arguments))) {
    graph.postpone(predicate);
    return true;
  }

  const Term *subject = llvm::find_if(
      arguments, [&](Term argument) { return graph.isLocal(argument); });
  if (subject == arguments.end() ||
      !graph.spend(graph.getPredicates(graph.getVariable(*subject)).size()))
    return false;
  for (Graph::PredicateId id :
       graph.getPredicates(graph.getVariable(*subject))) {
    const Constraint &known = graph.getPredicate(id);
    if (isSamePredicate(graph.terms, known, predicate) ||
        (graph.isEnabled(Rule::Dependent) &&
         known.arguments.front() == arguments.front() &&
         domain.combine(graph, known, predicate)))
      return true;
  }
  return false;
}
