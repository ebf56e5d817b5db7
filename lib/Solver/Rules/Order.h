//===- Order.h - The order on a few connected variables ---------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_RULES_ORDER_H
#define SUBTYPE_SOLVER_RULES_ORDER_H

#include "lib/Solver/Engine/Graph.h"

#include <bitset>

namespace subtype::solver {

/// Answers whether one variable or bound is below another, directly or through
/// others: from `a <: b` and `b <: Int` it knows `a <: Int`, and by the
/// hierarchy `a <: Float`. Rules use it to find redundant constraints. It is a
/// snapshot: removing edges keeps it valid, and any other change does not.
class Order {
public:
  /// The rules that use an order take cubic time, so it has a fixed capacity.
  static constexpr unsigned capacity = Limits::orderSize;
  using Nodes = std::bitset<capacity>;

  /// One reason why a node is below another.
  struct Step {
    enum Kind : uint8_t {
      /// The edge `edge`.
      Edge,
      /// The hierarchy, a predicate or a signature proves it.
      Fact,
      /// A standardisation could add it.
      Implied
    };
    Kind kind;
    unsigned lower, upper;
    Graph::EdgeId edge = 0;
  };

  /// Returns nothing if there are too many nodes.
  static std::optional<Order> build(Graph &graph,
                                    ArrayRef<Graph::Variable *> variables);

  /// The first nodes are the variables, in the given order.
  unsigned size() const { return nodes.size(); }
  Term getTerm(unsigned node) const { return nodes[node]; }
  ArrayRef<Step> getSteps() const { return steps; }
  /// The other nodes on `side` of `node`.
  const Nodes &getBeyond(unsigned node, Side side) const {
    return beyond[side][node];
  }
  Nodes getAtOrBeyond(unsigned node, Side side) const {
    return Nodes(beyond[side][node]).set(node);
  }

  /// A path that makes `edge` redundant, with no step of a kind after `worst`.
  SmallVector<Step> findDetour(const Step &edge, Step::Kind worst) const;

private:
  explicit Order(Graph &graph) : graph(graph) {}
  unsigned add(Term term);
  void addBound(Step::Kind kind, unsigned node, Side side, Term bound);
  void addFacts();
  void close();

  Graph &graph;
  SmallVector<Term> nodes;
  llvm::SmallDenseMap<Term, unsigned, 16> numbers;
  SmallVector<Step> steps;
  /// For each node, the steps that lead up from it.
  SmallVector<SmallVector<unsigned, 4>> upward;
  std::array<SmallVector<Nodes>, 2> beyond;
};

/// `lower <: upper` holds whatever the local variables are. Looks only at
/// constants and rigid variables.
bool isKnownBelow(Graph &graph, Term lower, Term upper);

/// The constants that the predicates of `variable` put on its `side`.
SmallVector<Term, 1> getPredicateBounds(Graph &graph, Graph::Variable &variable,
                                        Side side);

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_RULES_ORDER_H
