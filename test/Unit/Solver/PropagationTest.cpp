//===- PropagationTest.cpp - The fixed point of computed types ------------===//

#include "lib/Solver/Domains/Propagation.h"

#include "gtest/gtest.h"

using namespace subtype::solver;
using Cell = Propagation::Cell;
using Rule = Propagation::Rule;

namespace {
/// The types are the numbers from one, in their usual order.
class PropagationTest : public testing::Test, public HandleOrder {
protected:
  Handle number(unsigned value) const { return &numbers[value]; }
  unsigned read(Cell cell) const {
    Handle type = propagation.get(cell).type;
    return type ? static_cast<const char *>(type) - numbers.data() : 0;
  }
  Handle join(Handle left, Handle right) override {
    return std::max(left, right);
  }
  Handle narrow(Handle bound, Handle type) override {
    return std::min(bound, type);
  }
  bool hasFiniteHeight(Handle) override { return false; }

  /// Solves `x = start; loop { x = step(x) }`.
  unsigned solveLoop(unsigned start, Handle bound,
                     llvm::function_ref<unsigned(unsigned)> step) {
    Cell head = propagation.addCell(bound), next = propagation.addCell();
    propagation.watch(propagation.addRule(), head);
    propagation.addFlow(next, head);
    propagation.merge(head, {number(start)});
    propagation.solve(
        [&](Rule) { propagation.assign(next, {number(step(read(head)))}); });
    return read(head);
  }

  std::array<char, 1001> numbers = {};
  Propagation propagation{*this};
};
} // namespace

TEST_F(PropagationTest, FindsTheLeastFixedPoint) {
  EXPECT_EQ(solveLoop(1, number(1000),
                      [](unsigned x) { return std::min(x + 1, 5U); }),
            5U);
}

TEST_F(PropagationTest, EndsOnARuleThatIsNotMonotone) {
  EXPECT_EQ(solveLoop(1, number(1000), [](unsigned x) { return 8 - x; }), 7U);
}

TEST_F(PropagationTest, WidensToTheBound) {
  unsigned turns = 0;
  EXPECT_EQ(
      solveLoop(1, number(999), [&](unsigned x) { return ++turns, x + 1; }),
      999U);
  EXPECT_LT(turns, 20U);
  EXPECT_TRUE(propagation.getFailures().empty());
}

TEST_F(PropagationTest, FailsWithoutABound) {
  solveLoop(1, nullptr, [](unsigned x) { return x + 1; });
  ASSERT_EQ(propagation.getFailures().size(), 1U);
  EXPECT_TRUE(propagation.getFailures().front().diverges);
}

TEST_F(PropagationTest, DoesNotTakeManyBranchesForACycle) {
  Cell merged = propagation.addCell(number(1000));
  for (unsigned value = 1; value <= 100; ++value) {
    Cell branch = propagation.addCell();
    propagation.assign(branch, {number(value)});
    propagation.addFlow(branch, merged);
  }
  propagation.solve([](Rule) { FAIL(); });
  EXPECT_EQ(read(merged), 100U);
}

TEST_F(PropagationTest, KeepsAConstantWhileAllAgree) {
  Cell cell = propagation.addCell();
  propagation.merge(cell, {number(1), number(7)});
  propagation.merge(cell, {number(1), number(7)});
  EXPECT_EQ(propagation.get(cell).constant, number(7));
  propagation.merge(cell, {number(1), number(8)});
  propagation.merge(cell, {number(1), number(7)});
  EXPECT_EQ(propagation.get(cell).constant, nullptr);
}
