//===- InferenceTest.cpp - Schemes keep exactly the flows of their bodies -===//

#include "lib/Qualifiers/Analysis/Inference.h"
#include "lib/Solver/Engine/Limits.h"

#include "gtest/gtest.h"

#include <random>

using namespace subtype::qualifiers;

namespace {
enum Qualifier : uint8_t { Clean, Dirty };

Lattice getLattice() { return {"test", {"clean", "dirty"}, {{Clean, Dirty}}}; }

/// A random function: nodes below `portCount` are its ports, and each edge's
/// site is its number.
struct Function {
  static constexpr unsigned portCount = 4;

  explicit Function(unsigned seed) {
    std::mt19937 random(seed);
    size = portCount + (random() % 60);
    for (unsigned count = random() % (3 * size); count > 0; --count) {
      unsigned from = random() % size;
      edges.emplace_back(from, random() % size);
    }
  }

  std::vector<bool> getReached(unsigned start) const {
    std::vector<bool> reached(size);
    reached[start] = true;
    for (unsigned round = 0; round < size; ++round)
      for (auto [from, to] : edges)
        reached[to] = reached[to] || reached[from];
    return reached;
  }

  unsigned size;
  std::vector<std::pair<unsigned, unsigned>> edges;
};
} // namespace

/// Returns a global that gets what `variable` has.
static Variable watch(Inference &inference, Variable variable) {
  Variable global = inference.addGlobal();
  inference.addFlow(variable, global);
  return global;
}

TEST(Inference, EachInstanceHasTheFlowsOfTheBodyAndNoOthers) {
  Lattice lattice = getLattice();
  for (unsigned seed = 0; seed < 300; ++seed) {
    Function function(seed);
    Inference inference(lattice);
    std::vector<Variable> nodes(function.size);
    for (Variable &node : nodes)
      node = inference.addVariable();
    for (auto [site, edge] : llvm::enumerate(function.edges))
      inference.addFlow(nodes[edge.first], nodes[edge.second], site);
    std::vector<Port> ports(Function::portCount);
    for (auto [port, node] : llvm::zip(ports, nodes))
      port = {node, true, true};
    Id scheme = inference.generalize(ports);

    // One call for each port, which makes only that port dirty.
    std::vector<std::vector<Variable>> sinks(Function::portCount);
    for (unsigned source = 0; source < Function::portCount; ++source) {
      std::vector<Variable> actuals(Function::portCount);
      for (Variable &actual : actuals) {
        actual = inference.addVariable();
        sinks[source].push_back(watch(inference, actual));
      }
      inference.addSource(Dirty, actuals[source]);
      inference.instantiate(scheme, actuals, noId);
    }
    inference.generalize({});
    inference.solve();

    for (unsigned source = 0; source < Function::portCount; ++source) {
      std::vector<bool> reached = function.getReached(source);
      for (auto [port, sink] : llvm::enumerate(sinks[source]))
        EXPECT_EQ(inference.findExcess(sink, Clean).has_value(), reached[port])
            << "seed " << seed << ", from " << source << " to " << port;
    }
  }
}

TEST(Inference, AGroupBeyondTheSolversLimitsKeepsItsFlows) {
  Lattice lattice = getLattice();
  Inference inference(lattice);
  std::vector<Port> ports(subtype::solver::Limits::schemeSize + 2);
  for (size_t index = 0; index < ports.size(); index += 2) {
    ports[index] = {inference.addVariable(), true, false};
    ports[index + 1] = {inference.addVariable(), false, true};
    inference.addFlow(ports[index].variable, ports[index + 1].variable, index);
  }
  Id scheme = inference.generalize(ports);

  std::vector<Variable> actuals(ports.size(), noVariable);
  for (unsigned index = 0; index < 4; ++index)
    actuals[index] = inference.addVariable();
  inference.addSource(Dirty, actuals[2]);
  Variable first = watch(inference, actuals[1]);
  Variable second = watch(inference, actuals[3]);
  inference.instantiate(scheme, actuals, noId);
  inference.generalize({});
  inference.solve();
  EXPECT_FALSE(inference.findExcess(first, Clean));
  ASSERT_TRUE(inference.findExcess(second, Clean));
  EXPECT_EQ(inference.getPath(second, Dirty), llvm::SmallVector<Id>{2});
}
