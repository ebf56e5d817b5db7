//===- Propagation.h - The fixed point of computed types --------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_DOMAINS_PROPAGATION_H
#define SUBTYPE_SOLVER_DOMAINS_PROPAGATION_H

#include "lib/Solver/Core/Ids.h"

#include "llvm/ADT/STLFunctionalExtras.h"

#include <queue>

namespace subtype::solver {

/// A type without variables, or a constant, in the client's own form. Equal
/// things have equal handles, and null stands for none.
using Handle = const void *;

/// Tells `Propagation` which of the client's types are subtypes of which, as
/// `tensor<2xf32>` is of `tensor<?xf32>`.
class HandleOrder {
public:
  /// The least type above both, or null.
  virtual Handle join(Handle left, Handle right) = 0;
  /// What `bound` becomes for a value that is also known to have `type`. Null
  /// if no value has both.
  virtual Handle narrow(Handle bound, Handle type) = 0;
  /// Whether a chain of ever larger types that starts at `type` must end.
  virtual bool hasFiniteHeight(Handle type) = 0;

protected:
  ~HandleOrder() = default;
};

/// What is known of a value. Without a type, no value has arrived yet.
struct Fact {
  Handle type = nullptr;
  Handle constant = nullptr;

  explicit operator bool() const { return type != nullptr; }
  bool operator==(const Fact &) const = default;
};

/// Solves constraints whose types only the client's code can compute, from the
/// leaves up. A *cell* holds a fact. A *rule* reads cells and writes others,
/// and runs again whenever one that it reads changes. A *flow* is the rule of a
/// subtype constraint: it merges one cell into another.
///
/// For `x = a; loop { x = concat(x, a) }`, with `a` a 2x3 tensor:
///
///   a: 2x3  --flow-->  x: 2x3  --rule-->  y: 4x3  --flow-->  x: ?x3
///                              --rule-->  y: ?x3  --flow-->  no change
///
/// A rule need not be monotone. Solving ends as long as every cycle passes
/// through a `merge`, since a merged cell only rises, and does so finitely
/// often: where the order would let it rise for ever, it is widened to its
/// bound.
class Propagation {
public:
  enum class Cell : uint32_t {};
  enum class Rule : uint32_t { None = ~0U };

  explicit Propagation(HandleOrder &order) : order(order) {}

  /// Adds an empty cell that `merge` keeps below `bound`, if there is one.
  /// Cells, like rules, are numbered consecutively from zero.
  Cell addCell(Handle bound = nullptr);
  /// Adds a rule, which first runs when a cell that it watches has a fact.
  /// Waiting rules run in the order in which they were added.
  Rule addRule();
  Rule addFlow(Cell source, Cell target);
  /// Lets the rules that are added from now on run before all earlier ones, as
  /// the body of a function does before what follows the call. Makes room for
  /// about as many cells, rules and calls of `watch`.
  void startGroup(size_t numCells, size_t numRules, size_t numWatches);
  void watch(Rule rule, Cell cell);
  void schedule(Rule rule);

  Fact get(Cell cell) const { return cells[toIndex(cell)].fact; }
  unsigned getNumCells() const { return cells.size(); }
  unsigned getNumRules() const { return rules.size(); }
  /// The rule that last changed the type in `cell`.
  Rule getCause(Cell cell) const { return cells[toIndex(cell)].cause; }

  /// Replaces the fact of a cell that only one rule writes.
  void assign(Cell cell, Fact fact);
  /// Raises a cell until it covers `fact`, or else to its bound.
  void merge(Cell cell, Fact fact);

  /// Runs the rules until none waits. `run` stands for all but the flows, and
  /// may add cells and rules.
  void solve(llvm::function_ref<void(Rule)> run);

  /// A merge that found no type, in a cell without a bound. The cell keeps the
  /// fact that it had.
  struct Failure {
    Cell cell;
    Rule rule;
    Handle added;
    /// There was a join, but the cell had risen too often.
    bool diverges;
  };
  ArrayRef<Failure> getFailures() const { return failures; }

private:
  static constexpr uint32_t noWatcher = ~0U;
  struct CellState {
    Fact fact;
    Handle bound;
    uint32_t firstWatcher = noWatcher;
    Rule cause = Rule::None;
  };
  struct RuleState {
    uint32_t group;
    bool isWaiting = false, isFlow = false;
    Cell source = {}, target = {};
  };
  /// One link in the list of the rules that read a cell.
  struct Watcher {
    Rule rule;
    uint32_t next;
  };

  HandleOrder &order;
  SmallVector<CellState, 0> cells;
  SmallVector<RuleState, 0> rules;
  SmallVector<Watcher, 0> watchers;
  /// A group, and the complement of a rule.
  std::priority_queue<std::pair<uint32_t, uint32_t>> waiting;
  /// How often a rule has raised a cell. Counting for each rule tells a cycle
  /// from a merge of many branches.
  DenseMap<std::pair<uint32_t, uint32_t>, unsigned> rises;
  SmallVector<Failure, 0> failures;
  uint32_t group = 0;
  Rule running = Rule::None;
};

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_DOMAINS_PROPAGATION_H
