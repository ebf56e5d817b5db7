//===- MonotoneSystemTest.cpp - Least solutions of cycles -----------------===//

#include "lib/Solver/Domains/Sizes/MonotoneSystem.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Sequence.h"
#include "gtest/gtest.h"

using namespace subtype::solver;
using Node = MonotoneSystem::Node;

namespace {
struct MonotoneSystemTest : testing::Test {
  Node constant(int64_t value) {
    return system.add(MonotoneSystem::Constant, {}, value);
  }
  Node plus(Node node, int64_t value) {
    return system.add(MonotoneSystem::Add, {node, constant(value)});
  }
  Node atMost(Node node, int64_t value) {
    return system.add(MonotoneSystem::Min, {node, constant(value)});
  }
  bool solve() {
    return system.solve(llvm::to_vector(llvm::seq<Node>(system.size())));
  }

  MonotoneSystem system;
  Node first = system.addVariable(), second = system.addVariable();
};
} // namespace

TEST_F(MonotoneSystemTest, JumpsToAFarLimit) {
  constexpr int64_t limit = int64_t{1} << 60U;
  system.addOperand(first, atMost(plus(second, 1), limit));
  system.addOperand(second, first);
  ASSERT_TRUE(solve());
  EXPECT_EQ(system.getValue(first), limit);
  EXPECT_EQ(system.getValue(second), limit);
}

TEST_F(MonotoneSystemTest, ACycleThatGainsNothingStaysLow) {
  system.addOperand(first, constant(3));
  system.addOperand(first, atMost(plus(second, -2), 100));
  system.addOperand(second, plus(first, 2));
  ASSERT_TRUE(solve());
  EXPECT_EQ(system.getValue(first), 3);
  EXPECT_EQ(system.getValue(second), 5);
}

TEST_F(MonotoneSystemTest, DoublingGrowsOnlyAboveItsFixedPoint) {
  for (auto [variable, start] : {std::pair(first, 5), std::pair(second, 6)}) {
    system.addOperand(variable, constant(start));
    system.addOperand(
        variable,
        atMost(plus(system.add(MonotoneSystem::Scale, variable, 2), -5), 1000));
  }
  ASSERT_TRUE(solve());
  EXPECT_EQ(system.getValue(first), 5);
  EXPECT_EQ(system.getValue(second), 1000);
}

TEST_F(MonotoneSystemTest, NamesTheCycleThatGrows) {
  Node step = plus(second, 7);
  system.addOperand(first, second);
  system.addOperand(second, step);
  ASSERT_FALSE(solve());
  EXPECT_TRUE(llvm::is_contained(system.getCycle(), second));
  EXPECT_FALSE(llvm::is_contained(system.getCycle(), first));
  EXPECT_EQ(system.getGain(second, step), 7);
}
