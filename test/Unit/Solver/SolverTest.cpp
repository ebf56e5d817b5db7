//===- SolverTest.cpp - Solving, one problem a line -----------------------===//

#include "test/Unit/Solver/Problem.h"

#include "lib/Solver/Explain/Printer.h"
#include "lib/Solver/Proof/Prover.h"
#include "gtest/gtest.h"

using namespace subtype::solver;
using test::Problem;

static constexpr llvm::StringLiteral numbers =
    "Nat <: Int; Int <: Float; type Ref a; class Num a; instance Num Nat;"
    "instance Num Int; instance Num Float; class consumer Eq a; instance Eq "
    "Float;"
    "instance Eq a => Eq [a]";
static constexpr llvm::StringLiteral crown =
    "Person <: Named; Person <: Aged; Wine <: Named; Wine <: Aged;"
    "class consumer Label a; instance Label Named; instance Label Aged";

TEST(Solver, SimplifiesTwice) {
  EXPECT_EQ(Problem().solve(
                "(f <: a -> b, x <: a, f <: c -> d, b <: c) => f -> x -> d"),
            "(b <: a) => (a -> b) -> a -> b");
}

TEST(Solver, JoinsAndMeets) {
  Problem problem(numbers);
  EXPECT_EQ(problem.solve("(Nat <: a, Int <: a) => a"), "Int");
  EXPECT_EQ(problem.solve("(a <: Float, a <: Int) => a -> ()"), "Int -> ()");
  EXPECT_EQ(problem.solve("(Float -> Nat <: a, Int -> Int <: a) => a"),
            "Int -> Int");
  EXPECT_EQ(problem.solve("(Ref Nat <: a, Ref Int <: a) => a"),
            "error: unequal Int, Nat");
}

TEST(Solver, ReportsConflicts) {
  Problem problem(numbers);
  EXPECT_EQ(problem.solve("(Float <: a, a <: b, b <: Int) => a"),
            "error: mismatch Float, Int");
  EXPECT_EQ(problem.solve("(Nat <: a, [b] <: a) => a"),
            "error: no supertype Nat, [a]");
  EXPECT_EQ(problem.solve("(a <: b, [a] <: b) => a -> b"), "error: infinite");
  EXPECT_EQ(problem.solve("(Num a, [b] <: a) => a"),
            "error: unsatisfied Num [a]");
}

TEST(Solver, CrossesArities) {
  Problem problem(
      "type Ok +a; type Bad +e; type Result +a +e; Ok a <: Result a e;"
      "Bad e <: Result a e; type Box +a; Box Tree <: Tree");
  EXPECT_EQ(problem.solve("(Ok a <: r, Bad b <: r) => a -> b -> r"),
            "a -> b -> Result a b");
  EXPECT_EQ(problem.solve("(Box a <: a) => ()"), "()");
}

TEST(Solver, NeverRaisesWhatSelectsCode) {
  Problem problem(numbers);
  EXPECT_EQ(problem.solve("(Num a, a <: Float) => a -> ()"),
            "(Num a, a <: Float) => a -> ()");
  EXPECT_EQ(problem.solve("(Num b, a <: b) => a -> (a, b)"),
            "Num a => a -> (a, a)");
  EXPECT_EQ(problem.solve("(Eq b, [a] <: b) => a -> ()"), "Eq a => a -> ()");
}

TEST(Solver, KeepsBoundsWithoutAJoin) {
  Problem problem(crown);
  EXPECT_EQ(problem.solve("(Person <: a, Wine <: a) => a"),
            "(Person <: a, Wine <: a) => a");
  EXPECT_EQ(problem.solve("(Person <: a, Wine <: a, a <: Aged) => a"), "Aged");
  EXPECT_EQ(problem.solve("(Person <: a, Wine <: a) => ()"), "()");
  EXPECT_EQ(problem.solve("(Label a, Person <: a, Wine <: a) => ()"),
            "error: ambiguous");
}

TEST(Solver, SolvesConstructorVariables) {
  Problem problem("type Table -a +b; Table a b <: a -> b");
  EXPECT_EQ(
      problem.solve("(Table <: f, f <: (->), Table A B <: f a b) => f a b"),
      "Table A B");
  EXPECT_EQ(problem.solve("(f <: g, g <: f, Table <: f) => f a a -> g a a"),
            "(Table <: a) => a b b -> a b b");
}

TEST(Solver, LocalModeLeavesNoSubtypeConstraint) {
  Problem problem(numbers);
  problem.options.local = true;
  EXPECT_EQ(problem.solve("(b <: a) => (a -> b) -> a -> b"),
            "(a -> a) -> a -> a");
  EXPECT_EQ(problem.solve("(a <: Int) => a -> a"), "Int -> Int");
  EXPECT_EQ(problem.solve("(a <: Nat, a <: b, Int <: b) => (a, b) -> (a, b)"),
            "(Nat, Int) -> (Nat, Int)");
}

TEST(Solver, AnImpliedBoundStaysOnTheFirstVariable) {
  Problem problem(numbers);
  for (StringRef text : {"(a <: Float, b <: Float, a <: b) => a -> b",
                         "(b <: Float, a <: Float, a <: b) => a -> b"})
    EXPECT_EQ(problem.print(
                  Solver(problem.theory, {}).omitImplied(problem.parse(text))),
              "(a <: Float, a <: b) => a -> b");
}

TEST(Solver, RecursiveTypes) {
  Problem problem;
  problem.options.recursiveTypes = problem.options.local = true;
  EXPECT_EQ(problem.solve("(a <: a -> b) => a -> b"), "mu a. a -> b");
}

TEST(Solver, ChecksSignatures) {
  Problem problem(numbers);
  EXPECT_TRUE(
      problem.subsumes("(b <: a) => (a -> b) -> a -> b", "(a -> a) -> a -> a"));
  EXPECT_FALSE(problem.subsumes("(a -> a) -> a -> a", "(a -> b) -> a -> b"));
  EXPECT_TRUE(problem.subsumes("(Nat <: a) => a -> a", "(a <: Int) => a -> a"));
  EXPECT_FALSE(
      problem.subsumes("(Int <: a) => a -> a", "(a <: Int) => a -> a"));
  EXPECT_TRUE(problem.subsumes("Eq a => a -> ()", "(a <: Int) => [a] -> ()"));
  EXPECT_TRUE(problem.subsumes("Num a => a -> a", "(a <: Int) => a -> Int"));
}

TEST(Solver, LeavesOuterVariablesAlone) {
  Problem problem(numbers);
  TermStore &terms = problem.theory.terms;
  Solver solver(problem.theory, {});
  solver.enterScope();
  Term outer = solver.freshVariable();
  solver.enterScope();
  Term inner = solver.freshVariable();
  solver.requireSubtype(outer, inner, Origin::None);
  solver.requireSubtype(inner, problem.parse("Int").body, Origin::None);
  auto let = solver.generalize(inner);
  ASSERT_TRUE(let);
  EXPECT_EQ(terms.find(outer), outer);
  EXPECT_EQ(terms.find(inner), outer);
  auto def = solver.generalize(terms.makeFunction(outer, terms.makeTuple({})));
  EXPECT_EQ(def ? problem.print(def->schemes.front()) : "", "Int -> ()");
}

TEST(Solver, OriginsSurviveSimplificationAndInstantiation) {
  Problem problem(numbers);
  TermStore &terms = problem.theory.terms;
  SmallVector<uint32_t> sites;
  Solver solver(problem.theory, {});
  solver.options.onConflict = [&](const Conflict &conflict) {
    sites = terms.origins.getFlow(conflict.origin).sites;
  };
  solver.enterScope();
  Term argument = solver.freshVariable(), middle = solver.freshVariable();
  solver.requireSubtype(argument, middle, OriginStore::getSite(1));
  solver.requireSubtype(middle, problem.parse("Int").body,
                        OriginStore::getSite(2));
  auto callee =
      solver.generalize(terms.makeFunction(argument, terms.makeTuple({})));
  solver.enterScope();
  Term use = callee ? solver.instantiate(callee->schemes.front(), Origin::None)
                    : Term::None;
  solver.requireSubtype(problem.parse("Float").body, terms.getArguments(use)[0],
                        OriginStore::getSite(3));
  EXPECT_FALSE(solver.discharge());
  EXPECT_EQ(sites, SmallVector<uint32_t>({3, 1, 2}));
}

TEST(Solver, SharedTypesStaySmall) {
  Problem problem(numbers);
  TermStore &terms = problem.theory.terms;
  Term small = problem.parse("Nat").body, large = problem.parse("Int").body;
  for (unsigned depth = 0; depth < 100; ++depth) {
    small = terms.makeTuple({small, small});
    large = terms.makeTuple({large, large});
  }
  Solver solver(problem.theory, {});
  solver.enterScope();
  Term join = solver.freshVariable();
  solver.requireSubtype(small, join, Origin::None);
  solver.requireSubtype(large, join, Origin::None);
  ASSERT_TRUE(solver.generalize(join));
  EXPECT_TRUE(terms.areEqual(join, large));
  EXPECT_LT(terms.size(), 2000U);
  EXPECT_NE(Prover(problem.theory).proveSubtype(small, large), nullptr);
  EXPECT_LT(
      Printer(problem.theory, Limits::messageWidth, false).print(join).size(),
      2000U);
}

TEST(Prover, LiftsAnAssumptionThroughAFunction) {
  Problem problem;
  Scheme scheme =
      problem.parse("(b <: a, a -> b <: b -> a, b -> a <: a -> b) => ()");
  Prover prover(problem.theory);
  prover.push(scheme.constraints[0]);
  const Proof *proof = prover.prove(scheme.constraints[1]);
  ASSERT_NE(proof, nullptr);
  EXPECT_EQ(proof->rule, ProofRule::Map);
  EXPECT_EQ(proof->premises[0]->rule, ProofRule::Assumption);
  EXPECT_EQ(prover.prove(scheme.constraints[2]), nullptr);
  prover.pop();
  EXPECT_EQ(prover.prove(scheme.constraints[1]), nullptr);
}

TEST(Solver, TakesAHeadOnlyIfNothingIsLost) {
  Problem problem(
      "Nat <: Int; type Pet +a; Pet a <: Animal; type Opt +a; None <: Opt a;"
      "type Cell a; type Source +a; Cell a <: Source a; Text <: [Text]");
  EXPECT_EQ(problem.solve("(Pet Nat <: a, Pet Text <: a) => a"), "Animal");
  EXPECT_EQ(problem.solve("(Pet Nat <: a, Pet Int <: a) => a"), "Pet Int");
  EXPECT_EQ(problem.solve("(Pet a <: c, Pet b <: c) => a -> b -> c"),
            "(Pet a <: c, Pet b <: c) => a -> b -> c");
  EXPECT_EQ(problem.solve("(Cell Nat <: a, Cell Int <: a) => a"), "Source Int");
  EXPECT_EQ(problem.solve("(a <: Opt Nat, a <: Opt Text) => a -> ()"),
            "None -> ()");
  EXPECT_EQ(problem.solve("(a <: [Nat]) => a"), "(a <: [Nat]) => a");
  EXPECT_EQ(problem.solve("(a <: [Nat]) => ()"), "()");
}

TEST(Solver, TellsInfiniteTypesFromCyclesThatASupertypeEnds) {
  Problem problem("type Pet +a; Pet a <: Animal; Text <: [Text]");
  EXPECT_EQ(problem.solve("([Pet a] <: a) => ()"), "()");
  EXPECT_EQ(problem.solve("(a <: [a]) => ()"), "()");
  EXPECT_EQ(problem.solve("([a] <: b, [b] <: a) => a"), "error: infinite");
}
