//===- MonotoneSystem.h - Least solutions of cyclic bounds ------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_DOMAINS_SIZES_MONOTONESYSTEM_H
#define SUBTYPE_SOLVER_DOMAINS_SIZES_MONOTONESYSTEM_H

#include "lib/Solver/Core/Ids.h"

#include <deque>

namespace subtype::solver {

/// Finds the least solution of equations over the integers, in time that does
/// not depend on how large the numbers are. This is strategy iteration, after
/// Gawlitza and Seidl, "Precise fixpoint computation through strategy
/// iteration" (ESOP 2007).
///
/// Plain iteration would take a million rounds for
///
///   r = max(0, min(r + 1, 1000000))
///
/// A *strategy* picks one operand of each `max`, and changes a pick only for
/// one that is strictly greater. Any cycle of picks thus gains on each round,
/// so it keeps growing until a `min` stops it. That end is found from above:
/// start at infinity and evaluate until nothing changes, here in one round. A
/// cycle that stays at infinity has no solution. No strategy comes twice, so
/// this ends.
///
/// That argument needs each function but `max` and `min` to grow at least as
/// fast as its operands.
class MonotoneSystem {
public:
  using Node = unsigned;
  enum Kind : uint8_t { Constant, Max, Min, Add, Scale, Pow2 };
  static constexpr int64_t infinity = INT64_MAX;

  /// `number` is the value of a constant, or the positive factor of a scaling.
  Node add(Kind kind, ArrayRef<Node> operands, int64_t number = 0);
  /// A natural number that is at least each operand that it is given later.
  Node addVariable();
  void addOperand(Node node, Node operand);

  /// `order` has each node once. It is quickest if operands mostly come first.
  /// Returns false if some variable has no finite value.
  bool solve(ArrayRef<Node> order);
  int64_t getValue(Node node) const { return nodes[node].value; }
  bool isVariable(Node node) const { return nodes[node].isVariable; }
  /// After a failure, a cycle that grows for ever, each node before the one
  /// that it is an operand of. It is empty if a number only overflowed.
  ArrayRef<Node> getCycle() const { return cycle; }
  /// After a failure, how much greater `node` is than the variable `source`
  /// that it is computed from, with the values from before the cycle ran away.
  int64_t getGain(Node source, Node node);
  size_t size() const { return nodes.size(); }

private:
  struct Entry {
    Kind kind;
    int64_t number;
    int64_t value = -infinity;
    bool isVariable = false;
    /// For a `Max` with a value.
    Node pick = 0;
    SmallVector<Node, 2> operands, users;
  };

  /// The value that the operands of `node` give it.
  int64_t evaluate(Node node) const;
  /// Evaluates nodes until none changes, or `steps` operands have been read.
  /// Returns whether none changes.
  template <typename Update>
  bool iterate(ArrayRef<Node> order, size_t steps, Update update);
  void findCycle(Node start);

  std::deque<Entry> nodes;
  SmallVector<Node> cycle;
  size_t numOperands = 0;
};

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_DOMAINS_SIZES_MONOTONESYSTEM_H
