//===- OracleTest.cpp - The rules against enumeration ---------------------===//
//
// Random schemes over small hierarchies have few enough ground instances to
// list. A rule is right if it keeps the minimal ones (Dekker,
// definition 3.5.1).
//
//===----------------------------------------------------------------------===//

#include "test/Unit/Solver/Problem.h"

#include "llvm/ADT/StringExtras.h"
#include "gtest/gtest.h"

#include <random>
#include <set>

using namespace subtype::solver;
using test::Problem;

namespace {
constexpr unsigned numArguments = 3, numPositions = 6;
/// The type, by number, at each position of a scheme's type.
using GroundInstance = std::array<uint8_t, numPositions>;

/// A connected order on a few types, and one more type that is unrelated to
/// them, as every real program has.
struct World {
  World(std::mt19937 &random, bool isSemilattice) {
    // NOLINTNEXTLINE(*-do-while)
    do
      draw(random);
    while (!isConnected() ||
           (isSemilattice && !hasAllBounds(Lower) && !hasAllBounds(Upper)));
  }

  void draw(std::mt19937 &random) {
    size = 3 + (random() % 3);
    below = {};
    axioms.clear();
    for (unsigned upper = 0; upper <= size; ++upper) {
      below[upper][upper] = true;
      for (unsigned lower = 0; lower < upper && upper < size; ++lower) {
        if (random() % 2)
          continue;
        axioms.push_back(getName(lower) + " <: " + getName(upper));
        for (auto &row : below)
          row[upper] |= row[lower];
      }
    }
  }
  bool isBeyond(unsigned type, Side side, unsigned other) const {
    return side == Lower ? below[type][other] : below[other][type];
  }
  bool isConnected() const {
    std::set<unsigned> reached = {0};
    for (unsigned round = 0; round < size; ++round)
      for (unsigned type = 0; type < size; ++type)
        if (llvm::any_of(reached, [&](unsigned other) {
              return below[type][other] || below[other][type];
            }))
          reached.insert(type);
    return reached.size() == size;
  }
  bool hasAllBounds(Side side) const {
    auto types = llvm::seq(size);
    for (unsigned first : types)
      for (unsigned second : types) {
        auto isBound = [&](unsigned type) {
          return isBeyond(type, side, first) && isBeyond(type, side, second);
        };
        if (llvm::none_of(types, [&](unsigned best) {
              return isBound(best) && llvm::all_of(types, [&](unsigned type) {
                       return !isBound(type) || isBeyond(type, side, best);
                     });
            }))
          return false;
      }
    return true;
  }
  static std::string getName(unsigned type) {
    return "T" + std::to_string(type);
  }

  unsigned size = 0;
  std::array<std::array<bool, 6>, 6> below = {};
  std::vector<std::string> axioms;
};

struct Sample {
  Sample(std::mt19937 &random, bool isSemilattice)
      : world(random, isSemilattice), problem(llvm::join(world.axioms, ";")),
        numVariables(6 + (random() % 3)) {

    auto getVariable = [&] {
      return "v" + std::to_string(random() % numVariables);
    };
    for (unsigned left = numVariables + (random() % 4); left != 0; --left) {
      std::array ends = {getVariable(), getVariable()};
      if (random() % 3 == 0)
        ends[random() % 2] = World::getName(random() % world.size);
      constraints.push_back(ends[0] + " <: " + ends[1]);
    }
    for (unsigned position = 0; position < numPositions; ++position)
      body += (position % 3 ? ", " : position ? ") -> (" : "(") + getVariable();
    body += ")";
  }

  /// Bounds every variable by the top or the bottom of the semilattice.
  void confineToFamily() {
    for (unsigned index = 0; index < numVariables; ++index) {
      std::string variable = "v" + std::to_string(index);
      constraints.push_back(world.hasAllBounds(Upper)
                                ? variable +
                                      " <: " + World::getName(world.size - 1)
                                : World::getName(0) + " <: " + variable);
    }
  }

  std::string getText() const {
    return "(" + llvm::join(constraints, ", ") + ") => " + body;
  }
  std::string describe() const {
    return llvm::join(world.axioms, "; ") + "\n" + getText();
  }

  std::set<GroundInstance> enumerate(const Scheme &scheme) {
    TermStore &terms = problem.theory.terms;
    // Slots hold the variables, and then the constants.
    std::vector<uint8_t> slots(scheme.variables.size());
    auto getSlot = [&](Term term) -> size_t {
      term = terms.resolve(term);
      if (!terms.isConstant(term))
        return llvm::find(scheme.variables, term) - scheme.variables.begin();
      slots.push_back(terms.getConstructor(terms.getHead(term)).name.back() -
                      '0');
      return slots.size() - 1;
    };
    std::vector<std::pair<size_t, size_t>> edges;
    for (const Constraint &constraint : scheme.constraints)
      edges.emplace_back(getSlot(constraint.arguments[0]),
                         getSlot(constraint.arguments[1]));
    std::vector<size_t> positions;
    for (Term tuple : terms.getArguments(terms.resolve(scheme.body)))
      for (Term element : terms.getArguments(terms.resolve(tuple)))
        positions.push_back(getSlot(element));

    std::set<GroundInstance> instances;
    std::function<void(size_t)> assign = [&](size_t next) {
      auto isAssigned = [&](size_t slot) {
        return slot < next || slot >= scheme.variables.size();
      };
      for (auto [lower, upper] : edges)
        if (isAssigned(lower) && isAssigned(upper) &&
            !world.below[slots[lower]][slots[upper]])
          return;
      if (next == scheme.variables.size()) {
        GroundInstance instance = {};
        llvm::transform(positions, instance.begin(),
                        [&](size_t slot) { return slots[slot]; });
        instances.insert(instance);
        return;
      }
      for (slots[next] = 0; slots[next] <= world.size; ++slots[next])
        assign(next + 1);
    };
    assign(0);
    return instances;
  }

  std::set<GroundInstance> getMinimalInstances(const Scheme &scheme) {
    // Types are numbered upwards, so a subtype comes earlier in this order.
    auto getHeight = [](const GroundInstance &instance) {
      int height = 0;
      for (auto [position, type] : llvm::enumerate(instance))
        height += position < numArguments ? -type : type;
      return height;
    };
    std::multimap<int, GroundInstance> sorted;
    for (const GroundInstance &instance : enumerate(scheme))
      sorted.emplace(getHeight(instance), instance);
    std::set<GroundInstance> minimal;
    for (const auto &[height, instance] : sorted)
      if (llvm::none_of(minimal, [&](const GroundInstance &other) {
            for (unsigned position = 0; position < numPositions; ++position)
              if (!world.isBeyond(other[position],
                                  position < numArguments ? Upper : Lower,
                                  instance[position]))
                return false;
            return true;
          }))
        minimal.insert(instance);
    return minimal;
  }

  World world;
  Problem problem;
  unsigned numVariables;
  std::vector<std::string> constraints;
  std::string body;
};
} // namespace

/// Scales the number of samples, for a longer search by hand.
static unsigned getNumSamples(unsigned usual) {
  unsigned factor = 1;
  if (const char *text = std::getenv("SUBTYPE_ORACLE_FACTOR"))
    llvm::to_integer(text, factor);
  return usual * factor;
}

TEST(Oracle, EachRuleKeepsTheMinimalInstances) {
  std::mt19937 random(1);
  for (unsigned round = 0; round < getNumSamples(150); ++round) {
    Sample sample(random, false);
    SCOPED_TRACE(sample.describe());
    Scheme raw = sample.problem.parse(sample.getText());
    std::set<GroundInstance> expected = sample.getMinimalInstances(raw);
    std::set<std::string> checked;
    auto check = [&](std::optional<Rule> rule, const Scheme &scheme) {
      std::string text = sample.problem.print(scheme);
      if (rule && checked.insert(text).second)
        EXPECT_EQ(sample.getMinimalInstances(scheme), expected)
            << "after " << getName(*rule).str() << ": " << text;
    };
    for (unsigned index = 0; index < numRules; ++index)
      if (RuleSet::getSimplification().contains(Rule(index)))
        if (auto scheme = sample.problem.solve(
                raw, RuleSet::getNormalization() | RuleSet{Rule(index)}))
          check(Rule(index), *scheme);

    std::optional<Scheme> result = sample.problem.solve(raw, RuleSet::getAll());
    ASSERT_EQ(result.has_value(), !expected.empty());
    if (result)
      check(Rule::Satisfy, *result);
  }
}

TEST(Oracle, TheResultIsStableAndChecksAsASignature) {
  std::mt19937 random(2);
  for (unsigned round = 0; round < getNumSamples(1000); ++round) {
    Sample sample(random, false);
    SCOPED_TRACE(sample.describe());
    Problem &problem = sample.problem;
    Scheme raw = problem.parse(sample.getText());
    std::optional<Scheme> result = problem.solve(raw, RuleSet::getAll());
    if (!result)
      continue;
    std::string text = problem.print(*result);
    EXPECT_EQ(problem.solve(text), text);
    std::string shown =
        problem.print(Solver(problem.theory, {}).omitImplied(*result));
    EXPECT_TRUE(problem.subsumes(raw, problem.parse(shown))) << shown;
  }
}

TEST(Oracle, TheOrderOfTheInputDoesNotMatter) {
  std::mt19937 random(3);
  for (unsigned round = 0; round < getNumSamples(1000); ++round) {
    Sample sample(random, false);
    SCOPED_TRACE(sample.describe());
    auto solve = [&] {
      Problem problem(llvm::join(sample.world.axioms, ";"));
      auto result =
          problem.solve(problem.parse(sample.getText()), RuleSet::getAll());
      if (!result)
        return std::string("error");
      // Where two bounds imply each other, either may be the one that remains.
      Solver solver(problem.theory, {});
      result->constraints.append(solver.findImpliedBounds(*result));
      return problem.print(solver.omitImplied(*result));
    };
    std::string expected = solve();
    llvm::shuffle(sample.constraints.begin(), sample.constraints.end(), random);
    llvm::shuffle(sample.world.axioms.begin(), sample.world.axioms.end(),
                  random);
    EXPECT_EQ(solve(), expected) << sample.getText();
  }
}

/// No equivalent scheme has fewer variables than there are different columns
/// that vary among the minimal instances. Returns the percentage of satisfiable
/// schemes that are simplified to that floor.
static double measureFloor(bool isConfined) {
  std::mt19937 random(4);
  unsigned numSamples = getNumSamples(300), numAtFloor = 0;
  for (unsigned round = 0; round < numSamples;) {
    Sample sample(random, true);
    if (isConfined)
      sample.confineToFamily();
    Scheme raw = sample.problem.parse(sample.getText());
    std::optional<Scheme> result = sample.problem.solve(raw, RuleSet::getAll());
    if (!result)
      continue;
    ++round;
    std::array<std::vector<uint8_t>, numPositions> columns;
    for (const GroundInstance &instance : sample.getMinimalInstances(raw))
      for (auto [column, type] : llvm::zip_equal(columns, instance))
        column.push_back(type);
    std::set<std::vector<uint8_t>> varying;
    for (const std::vector<uint8_t> &column : columns)
      if (!llvm::all_equal(column))
        varying.insert(column);
    EXPECT_GE(result->variables.size(), varying.size()) << sample.describe();
    numAtFloor += result->variables.size() == varying.size();
  }
  std::cout << numAtFloor << " of " << numSamples
            << " schemes reach the floor\n";
  return 100.0 * numAtFloor / numSamples;
}

TEST(Oracle, SchemesOverASemilatticeReachTheFloor) {
  EXPECT_GE(measureFloor(true), 97);
}

/// A variable that no constant is connected to may belong to any family, so the
/// solver cannot use the top or the bottom that enumeration finds for it.
TEST(Oracle, SchemesOverAnyFamilyComeNearTheFloor) {
  EXPECT_GE(measureFloor(false), 95);
}
