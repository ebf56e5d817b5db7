//===- Variance.cpp - Lifting coercions through constructors --------------===//
//
// To turn `f a` into `f b`, generated code needs a function that maps over `f`.
// This predicate asks for it. It is never printed: the bounds of `f`, or a
// class that it matches, tell the reader how it varies.
//
//===----------------------------------------------------------------------===//

#include "lib/Solver/Domains/Domain.h"
#include "lib/Solver/Proof/Prover.h"

using namespace subtype::solver;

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
class VarianceDomain final : public Domain {
public:
  bool resolve(Graph &graph, const Constraint &predicate) const override {
    if (!graph.terms.isConstructed(predicate.arguments.front()))
      return false;
    if (!variesAsRequired(graph.terms, predicate))
      reportUnsatisfied(graph, predicate);
    return true;
  }

  bool allowsMove(Graph &graph, const Constraint &predicate, unsigned index,
                  Side side, Term target) const override {
    return true;
  }

  const Proof *prove(Prover &prover, const Constraint &goal) const override {
    if (!prover.terms.isConstructed(goal.arguments.front()) ||
        !variesAsRequired(prover.terms, goal))
      return nullptr;
    return prover.make({ProofRule::Declared, goal});
  }
};
} // namespace

const Domain &subtype::solver::getVarianceDomain() {
  static const VarianceDomain domain;
  return domain;
}
