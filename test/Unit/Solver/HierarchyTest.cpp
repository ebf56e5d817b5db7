//===- HierarchyTest.cpp - The order on heads -----------------------------===//

#include "test/Unit/Solver/Problem.h"

#include "gtest/gtest.h"

#include <random>

using namespace subtype::solver;
using test::Problem;

TEST(Hierarchy, FindsACycle) {
  EXPECT_EQ(Problem("A <: B; B <: C; C <: A; D <: A").cycle.size(), 3U);
  EXPECT_TRUE(Problem("A <: B; A <: C; B <: D; C <: D").cycle.empty());
}

TEST(Hierarchy, PrefersTheShortestPathAndThenTheEarliest) {
  Problem problem("A <: B; B <: C; C <: E; A <: D; D <: E; A <: F; F <: E");
  EXPECT_EQ(problem.theory.hierarchy.getPath(problem.getHead("A"),
                                             problem.getHead("E")),
            ArrayRef<unsigned>({3, 4}));
}

TEST(Hierarchy, KnowsWhichFamiliesHaveJoins) {
  Problem problem(
      "P <: N; P <: A; W <: N; W <: A; L <: X; L <: Y; X <: T; Y <: T");
  Hierarchy &hierarchy = problem.theory.hierarchy;
  EXPECT_FALSE(
      hierarchy.hasJoinsAndMeets(hierarchy.getSet(problem.getHead("P"))));
  EXPECT_TRUE(
      hierarchy.hasJoinsAndMeets(hierarchy.getSet(problem.getHead("L"))));
  EXPECT_FALSE(hierarchy.hasJoinsAndMeets(HeadSet::All));
}

TEST(Hierarchy, KnowsWhichFamiliesKeepTheirShape) {
  Problem problem(
      "type Maybe +a; Maybe a <: [a]; type Ok +a; type Result +a +e;"
      "Ok a <: Result a e");
  EXPECT_TRUE(problem.theory.hierarchy.isUniform(problem.getHead("Maybe")));
  EXPECT_FALSE(problem.theory.hierarchy.isUniform(problem.getHead("Ok")));
}

TEST(Hierarchy, SetsAgreeWithAMatrix) {
  constexpr unsigned size = 12;
  std::mt19937 random(1);
  for (unsigned round = 0; round < 50; ++round) {
    Theory theory;
    SmallVector<Head> heads;
    std::array<std::array<bool, size>, size> isBelow = {};
    for (unsigned upper = 0; upper < size; ++upper) {
      heads.push_back(theory.terms.getHead(theory.addConstant("T")));
      isBelow[upper][upper] = true;
      for (unsigned lower = 0; lower < upper; ++lower) {
        if (random() % 5 != 0)
          continue;
        theory.addAxiom(theory.terms.makeConstructed(heads[lower]),
                        theory.terms.makeConstructed(heads[upper]));
        for (auto &row : isBelow)
          row[upper] |= row[lower];
      }
    }
    Hierarchy &hierarchy = theory.hierarchy;
    ASSERT_TRUE(hierarchy.close().empty());

    SmallVector<unsigned> chosen;
    SmallVector<Head> members;
    for (unsigned index = 0; index < size; ++index)
      if (random() % 3 == 0) {
        chosen.push_back(index);
        members.push_back(heads[index]);
      }
    HeadSet set = hierarchy.getSet(members);
    for (Side side : bothSides)
      for (unsigned index = 0; index < size; ++index) {
        auto countOn = [&](Side where) {
          return llvm::count_if(chosen, [&](unsigned other) {
            return where == Lower ? isBelow[other][index]
                                  : isBelow[index][other];
          });
        };
        EXPECT_EQ(
            hierarchy.contains(hierarchy.getCone(set, side), heads[index]),
            countOn(opposite(side)) != 0);
        EXPECT_EQ(
            llvm::is_contained(hierarchy.getExtremes(set, side), heads[index]),
            llvm::is_contained(chosen, index) && countOn(side) == 1);
      }
  }
}
