//===- HierarchyTest.cpp - Hierarchy against a transitive closure ---------===//

#include "mlir-dialect/Declarations/Hierarchy.h"

#include "gtest/gtest.h"

#include <random>

using subtype::detail::Hierarchy;

TEST(HierarchyTest, AgreesWithTheClosureOfRandomGraphs) {
  constexpr unsigned size = 12;
  std::mt19937 random(1);
  for (int round = 0; round < 200; ++round) {
    Hierarchy hierarchy(size);
    // The set of nodes that each extends.
    unsigned above[size];
    for (unsigned node = size; node--;) {
      above[node] = 1U << node;
      for (unsigned count = node + 1 < size ? random() % 4 : 0; count;
           --count) {
        unsigned parent = node + 1 + random() % (size - node - 1);
        hierarchy.addParent(node, parent);
        above[node] |= above[parent];
      }
    }
    ASSERT_TRUE(hierarchy.finish().empty());

    for (unsigned a = 0; a < size; ++a) {
      ASSERT_EQ(hierarchy.getAncestors(a).size(),
                size_t(std::popcount(above[a])));
      for (unsigned b = 0; b < size; ++b) {
        ASSERT_EQ(hierarchy.extends(a, b), bool(above[a] >> b & 1));
        unsigned common = 0, least = 0;
        for (unsigned node = 0; node < size; ++node)
          common |= (above[node] >> a & above[node] >> b & 1) << node;
        for (unsigned node = 0; node < size; ++node)
          least |= unsigned((above[node] & common) == 1U << node) << node;
        for (unsigned node : hierarchy.getLeastExtensions({a, b}))
          least ^= 1U << node;
        ASSERT_EQ(least, 0U);
      }
    }
  }
}
