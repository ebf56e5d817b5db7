//===- Applications.cpp - Applied constructor variables -------------------===//
//
// `f a <: g b` is split into `f <: g` and `a <: b`, after Kagawa's rule cVar.
// To turn `f a` into `f b`, generated code needs a function that maps over `f`,
// and the predicate of this domain asks for it. That is never printed: the
// bounds of `f`, or a class that it matches, tell the reader how it varies.
//
//===----------------------------------------------------------------------===//

#include "lib/Solver/Domains/Domain.h"
#include "lib/Solver/Engine/Rewrites.h"
#include "lib/Solver/Explain/Printer.h"
#include "lib/Solver/Proof/Prover.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;

/// `term` can be read as a constructor that is applied to its last arguments.
static bool canSplit(TermStore &terms, Term term) {
  return !terms.hasRepresentative(terms.getHead(term));
}

/// How many last arguments two terms are compared by, if one of them or both
/// apply a constructor variable.
static unsigned countSharedArguments(TermStore &terms, Term left, Term right) {
  size_t count = ~0U;
  for (Term term : {left, right})
    if (terms.isApplied(term))
      count = std::min(count, terms.getArguments(term).size());
  return count;
}

/// The constructor that gives `term` when applied to its last `count`
/// arguments.
static Term dropArguments(TermStore &terms, Term term, unsigned count) {
  ArrayRef<Term> kept = terms.getArguments(term).drop_back(count);
  if (terms.isConstructed(term))
    return terms.makeConstructed(terms.getHead(term), kept);
  return terms.makeApplied(terms.getChildren(term).front(), kept);
}

/// The nearest head on `side` of `head` with `arity` arguments or more.
static Head findHeadWithArity(Theory &theory, Head head, Side side,
                              unsigned arity) {
  Hierarchy &hierarchy = theory.hierarchy;
  SmallVector<Head> heads = hierarchy.getMembers(hierarchy.getCone(head, side));
  llvm::erase_if(heads, [&](Head candidate) {
    return theory.terms.getConstructor(candidate).getArity() < arity;
  });
  return hierarchy.getBest(hierarchy.getSet(heads), opposite(side));
}

static void decomposeApplied(Graph &graph, Term lower, Term upper,
                             Origin origin) {
  TermStore &terms = graph.terms;
  std::array<Term, 2> ends = {lower, upper};
  unsigned count = countSharedArguments(terms, lower, upper);
  for (Side side : bothSides) {
    Term end = ends[side];
    if (terms.isApplied(end) &&
        !terms.isLeaf(terms.resolve(terms.getChildren(end).front())))
      return reportMismatch(graph, lower, upper, origin);
    if (terms.getArguments(end).size() >= count)
      continue;
    // As in `Action <: m a`: go to a related head that has enough arguments.
    Head head = findHeadWithArity(graph.theory, terms.getHead(end),
                                  opposite(side), count);
    if (head == Head::None)
      return reportMismatch(graph, lower, upper, origin);
    Term middle = graph.makeFresh(head);
    graph.post(lower, middle, origin);
    return graph.post(middle, upper, origin);
  }
  if (!canSplit(terms, lower) || !canSplit(terms, upper))
    return reportMismatch(graph, lower, upper, origin);

  // The arguments are converted under the constructor that we know most about.
  Term carrier =
      terms.isConstructed(upper) ||
              (terms.isApplied(lower) && terms.getName(lower) == Name::None)
          ? upper
          : lower;
  Origin parts = terms.origins.decompose(origin, lower, upper);
  graph.post(dropArguments(terms, lower, count),
             dropArguments(terms, upper, count), parts);
  SmallVector<Variance> variances;
  bool needsLifting = false;
  for (auto [first, second] :
       llvm::zip_equal(terms.getArguments(lower).take_back(count),
                       terms.getArguments(upper).take_back(count))) {
    variances.push_back(terms.getChildVariance(
        carrier, terms.getChildren(carrier).size() - count + variances.size()));
    graph.postRelated(first, second, variances.back(), parts);
    needsLifting |= variances.back() != Variance::Invariant &&
                    terms.resolve(first) != terms.resolve(second);
  }
  if (needsLifting && terms.isApplied(carrier))
    graph.post({ConstraintKind::Varies,
                terms.internVariances(variances),
                {dropArguments(terms, carrier, count)},
                origin});
}

static const Proof *proveApplied(Prover &prover, Term lower, Term upper) {
  TermStore &terms = prover.terms;
  if (terms.areEqual(lower, upper))
    return prover.makeIdentity(lower);
  std::array<Term, 2> ends = {lower, upper};
  unsigned count = countSharedArguments(terms, lower, upper);
  for (Side side : bothSides) {
    Term end = ends[side];
    if (!canSplit(terms, end))
      return nullptr;
    if (terms.getArguments(end).size() >= count)
      continue;
    Head head = findHeadWithArity(prover.theory, terms.getHead(end),
                                  opposite(side), count);
    if (head == Head::None)
      return nullptr;
    // Only the head of `bare` matters: the axioms decide the arguments.
    Fitter fitter = prover.getFitter();
    Term bare = terms.makeConstructed(head);
    Term middle = side == Lower
                      ? fitter.openPath(end, bare).back().parts[Upper]
                      : fitter.openPath(bare, end).front().parts[Lower];
    fitter.fillRest();
    return prover.compose(prover.proveSubtype(lower, middle),
                          prover.proveSubtype(middle, upper));
  }

  std::array<Term, 2> heads = {dropArguments(terms, lower, count),
                               dropArguments(terms, upper, count)};
  const Proof *constructors = prover.proveSubtype(heads[Lower], heads[Upper]);
  if (!constructors)
    return nullptr;
  // Convert the arguments under either constructor, and then change that.
  for (Side carrier : bothSides) {
    ArrayRef<Term> arguments =
        terms.getArguments(ends[opposite(carrier)]).take_back(count);
    Term middle = terms.makeApplied(heads[carrier], arguments);
    Term from = carrier == Lower ? lower : middle;
    Term to = carrier == Lower ? middle : upper;
    const Proof *mapped = nullptr;
    if (terms.isConstructed(middle) || terms.areEqual(from, to))
      mapped = terms.areEqual(from, to) ? prover.makeIdentity(from)
                                        : prover.proveSubtype(from, to);
    else
      for (const Proof *fact : SmallVector<const Proof *>(prover.getAllFacts()))
        if (!mapped && fact->conclusion.kind == ConstraintKind::Varies &&
            terms.areEqual(fact->conclusion.arguments.front(),
                           heads[carrier]) &&
            terms.getText(fact->conclusion.name).size() == count)
          mapped = prover.proveArguments(from, to, fact);
    if (!mapped)
      continue;
    if (constructors->rule == ProofRule::Identity)
      return mapped;
    const Proof *changed =
        prover.make({ProofRule::Saturate,
                     carrier == Lower ? Constraint::getSubtype(middle, upper)
                                      : Constraint::getSubtype(lower, middle),
                     {constructors}});
    return carrier == Lower ? prover.compose(mapped, changed)
                            : prover.compose(changed, mapped);
  }
  return nullptr;
}

/// The constructed subject varies at least as freely as `predicate` says.
static bool variesAsRequired(TermStore &terms, const Constraint &predicate) {
  Term subject = predicate.arguments.front();
  StringRef required = terms.getText(predicate.name);
  if (terms.getRank(subject) != required.size())
    return false;
  ArrayRef<Variance> actual =
      terms.getConstructor(terms.getHead(subject)).variances;
  return llvm::equal(required, actual.take_back(required.size()),
                     [](char sign, Variance variance) {
                       return sign == '=' ||
                              includes(getPolarity(sign == '+' ? Lower : Upper),
                                       variance);
                     });
}

namespace {
class ApplicationDomain final : public Domain {
public:
  bool resolve(Graph &graph, const Constraint &predicate) override {
    if (!graph.terms.isConstructed(predicate.arguments.front()))
      return false;
    if (!variesAsRequired(graph.terms, predicate))
      reportUnsatisfied(graph, predicate);
    return true;
  }

  bool allowsMove(Graph &graph, const Constraint &predicate, unsigned index,
                  Side side, Term target) override {
    return true;
  }

  const Proof *prove(Prover &prover, const Constraint &goal) override {
    if (!prover.terms.isConstructed(goal.arguments.front()) ||
        !variesAsRequired(prover.terms, goal))
      return nullptr;
    return prover.make({ProofRule::Declared, goal});
  }

  void print(Printer &printer, const Constraint &predicate) override {
    printer.append(predicate.arguments[0], Printer::Operand);
    printer.append(" varies ");
    printer.append(printer.terms.getText(predicate.name));
  }
  bool isImplicit() override { return true; }

  bool ownsApplications() override { return true; }

  bool relate(Graph &graph, Term lower, Term upper, Origin origin) override {
    decomposeApplied(graph, lower, upper, origin);
    return true;
  }

  bool equate(Graph &graph, Term left, Term right, Origin origin) override {
    TermStore &terms = graph.terms;
    unsigned count = countSharedArguments(terms, left, right);
    if (llvm::any_of(std::array{left, right}, [&](Term end) {
          return !canSplit(terms, end) ||
                 terms.getArguments(end).size() < count;
        })) {
      graph.report({Conflict::Unequal, origin, left, right});
      return true;
    }
    graph.postEqual(dropArguments(terms, left, count),
                    dropArguments(terms, right, count), origin);
    Origin parts = terms.origins.decompose(origin, left, right);
    for (auto [first, second] :
         llvm::zip_equal(terms.getArguments(left).take_back(count),
                         terms.getArguments(right).take_back(count)))
      graph.postEqual(first, second, parts);
    return true;
  }

  std::optional<const Proof *> proveSubtype(Prover &prover, Term lower,
                                            Term upper) override {
    return proveApplied(prover, lower, upper);
  }

  void addNeeds(TermStore &terms, Term type,
                SmallVectorImpl<Constraint> &needs) override {
    Name variances = terms.getName(type);
    if (terms.getText(variances).find_first_of("+-") != StringRef::npos)
      needs.push_back({ConstraintKind::Varies,
                       variances,
                       {terms.getChildren(type).front()}});
  }

  Name getVariances(const Constraint &fact) override { return fact.name; }
};
} // namespace

void subtype::solver::registerApplications(DomainRegistry &registry) {
  registry.insert(std::make_unique<ApplicationDomain>(),
                  {ConstraintKind::Varies});
}
