//===- DomainTest.cpp - A domain that the solver has never heard of -------===//

#include "test/Unit/Solver/Problem.h"

#include "lib/Solver/Domains/Domain.h"
#include "lib/Solver/Explain/Printer.h"
#include "gtest/gtest.h"

using namespace subtype::solver;
using test::Problem;

namespace {
/// `Flat t` holds if `t` has no arguments. It counts the types that pass.
class FlatDomain : public Domain {
public:
  bool resolve(Graph &graph, const Constraint &predicate) override {
    Term subject = predicate.arguments.front();
    if (!graph.terms.isConstructed(subject))
      return false;
    if (graph.terms.isConstant(subject))
      ++numPassed;
    else
      reportUnsatisfied(graph, predicate);
    return true;
  }
  bool allowsMove(Graph &, const Constraint &, unsigned, Side, Term) override {
    return true;
  }
  const Proof *prove(Prover &, const Constraint &) override { return nullptr; }

  unsigned numPassed = 0;
};
} // namespace

TEST(Domain, IsOneRegistration) {
  Problem problem("Nat <: Int");
  auto &flat = problem.theory.domains.add<FlatDomain>();
  auto solveFlat = [&](StringRef text) {
    Scheme scheme = problem.parse(text);
    scheme.constraints.push_back({flat.getKind(),
                                  problem.theory.terms.intern("Flat"),
                                  {scheme.variables.front()}});
    std::optional<Scheme> solved = problem.solve(scheme, RuleSet::getAll());
    return solved ? problem.print(*solved) : "conflict";
  };
  EXPECT_EQ(solveFlat("a -> a"), "(Flat a) => a -> a");
  EXPECT_EQ(flat.numPassed, 0U);
  EXPECT_EQ(solveFlat("(Nat <: a) => a"), "Nat");
  EXPECT_EQ(flat.numPassed, 1U);
  EXPECT_EQ(solveFlat("([Nat] <: a) => a"), "conflict");
}

TEST(TermStore, RollsBackBindings) {
  TermStore terms;
  Term first = terms.makeVariable(1), second = terms.makeVariable(1);
  Term unit = terms.makeTuple({});
  terms.bind(first, second);
  TermStore::Checkpoint checkpoint = terms.makeCheckpoint();
  terms.bind(second, unit);
  EXPECT_EQ(terms.find(first), unit);
  terms.rollBack(checkpoint);
  EXPECT_EQ(terms.find(first), second);
}
