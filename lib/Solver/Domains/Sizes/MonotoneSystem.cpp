//===- MonotoneSystem.cpp - The least numbers that meet cyclic bounds -----===//

#include "lib/Solver/Domains/Sizes/MonotoneSystem.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Support/CheckedArithmetic.h"

#include <deque>

using namespace subtype::solver;

MonotoneSystem::Node MonotoneSystem::add(Kind kind, ArrayRef<Node> operands,
                                         int64_t number) {
  nodes.push_back({kind, number});
  for (Node operand : operands)
    addOperand(nodes.size() - 1, operand);
  return nodes.size() - 1;
}

MonotoneSystem::Node MonotoneSystem::addVariable() {
  Node variable = add(Max, add(Constant, {}));
  nodes[variable].isVariable = true;
  return variable;
}

void MonotoneSystem::addOperand(Node node, Node operand) {
  nodes[node].operands.push_back(operand);
  nodes[operand].users.push_back(node);
  ++numOperands;
}

int64_t MonotoneSystem::evaluate(Node node) const {
  const Entry &entry = nodes[node];
  if (entry.kind == Constant)
    return entry.number;
  int64_t least = infinity, greatest = -infinity;
  for (Node operand : entry.operands) {
    least = std::min(least, nodes[operand].value);
    greatest = std::max(greatest, nodes[operand].value);
  }
  if (entry.kind == Max)
    return greatest;
  if (entry.kind == Min || least == -infinity)
    return least;
  if (greatest == infinity)
    return infinity;
  if (entry.kind == Pow2)
    return least >= std::numeric_limits<int64_t>::digits
               ? infinity
               : int64_t{1} << std::max<int64_t>(least, 0);
  std::optional<int64_t> value = entry.kind == Add
                                     ? llvm::checkedAdd(least, greatest)
                                     : llvm::checkedMul(least, entry.number);
  return value.value_or(greatest > 0 ? infinity : -infinity);
}

template <typename Update>
bool MonotoneSystem::iterate(ArrayRef<Node> order, size_t steps,
                             Update update) {
  std::deque<Node> queue(order.begin(), order.end());
  std::vector<bool> isQueued(nodes.size(), true);
  for (size_t taken = 0; !queue.empty() && taken <= steps; queue.pop_front()) {
    Node node = queue.front();
    isQueued[node] = false;
    taken += nodes[node].operands.size();
    if (!update(node))
      continue;
    for (Node user : nodes[node].users)
      if (!isQueued[user]) {
        isQueued[user] = true;
        queue.push_back(user);
      }
  }
  return queue.empty();
}

void MonotoneSystem::findCycle(Node start) {
  DenseMap<Node, size_t> positions;
  SmallVector<Node> path;
  for (Node node = start; positions.try_emplace(node, path.size()).second;) {
    const Entry &entry = nodes[path.emplace_back(node)];
    const Node *next = llvm::find_if(entry.operands, [&](Node operand) {
      return nodes[operand].value == infinity &&
             (entry.kind != Max || operand == entry.pick);
    });
    if (next == entry.operands.end())
      return;
    node = *next;
    if (positions.contains(node))
      cycle = llvm::to_vector(
          llvm::reverse(ArrayRef(path).drop_front(positions[node])));
  }
}

int64_t MonotoneSystem::getGain(Node source, Node node) {
  // The parts of a bound may lag behind its variables. Each comes after its
  // own.
  llvm::SetVector<Node> parts;
  parts.insert(node);
  for (size_t next = 0; next < parts.size(); ++next)
    for (Node operand : nodes[parts[next]].operands)
      if (!isVariable(operand))
        parts.insert(operand);
  SmallVector<Node> order(parts.begin(), parts.end());
  llvm::sort(order);
  for (Node part : order)
    nodes[part].value = evaluate(part);
  return llvm::checkedSub(nodes[node].value, nodes[source].value)
      .value_or(infinity);
}

bool MonotoneSystem::solve(ArrayRef<Node> order) {
  auto rise = [&](Node node) {
    Entry &entry = nodes[node];
    int64_t value = evaluate(node);
    if (value <= entry.value)
      return false;
    // Among equals the old pick stays, so that each change is a strict gain.
    if (entry.kind == Max &&
        (entry.value == -infinity || nodes[entry.pick].value != value))
      entry.pick = *llvm::find_if(entry.operands, [&](Node operand) {
        return nodes[operand].value == value;
      });
    entry.value = value;
    return true;
  };
  auto fall = [&](Node node) {
    Entry &entry = nodes[node];
    if (entry.value == -infinity)
      return false;
    int64_t value =
        entry.kind == Max ? nodes[entry.pick].value : evaluate(node);
    return std::exchange(entry.value, value) != value;
  };
  auto isInfinite = [&](Node node) {
    return nodes[node].isVariable && nodes[node].value == infinity;
  };

  // Plain iteration improves the strategy, and mostly finishes the job. It is
  // given about the time that the leap after it takes.
  while (!iterate(order, 4 * numOperands, rise)) {
    std::vector<int64_t> before;
    for (Entry &entry : nodes) {
      before.push_back(entry.value);
      if (entry.value != -infinity)
        entry.value = infinity;
    }
    iterate(order, SIZE_MAX, fall);
    const Node *infinite = llvm::find_if(order, isInfinite);
    if (infinite == order.end())
      continue;
    findCycle(*infinite);
    for (auto [entry, value] : llvm::zip_equal(nodes, before))
      entry.value = value;
    return false;
  }
  const Node *overflowed = llvm::find_if(order, isInfinite);
  if (overflowed != order.end())
    findCycle(*overflowed);
  return overflowed == order.end();
}
