//===- Propagation.cpp - The fixed point of computed types ----------------===//

#include "lib/Solver/Domains/Propagation.h"

#include "lib/Solver/Engine/Limits.h"

using namespace subtype::solver;

Propagation::Cell Propagation::addCell(Handle bound) {
  cells.push_back({Fact(), bound});
  return Cell(cells.size() - 1);
}

Propagation::Rule Propagation::addRule() {
  rules.push_back({group});
  return Rule(rules.size() - 1);
}

Propagation::Rule Propagation::addFlow(Cell source, Cell target) {
  Rule rule = addRule();
  rules.back().isFlow = true;
  rules.back().source = source;
  rules.back().target = target;
  watch(rule, source);
  return rule;
}

void Propagation::startGroup(size_t numCells, size_t numRules,
                             size_t numWatches) {
  ++group;
  cells.reserve(cells.size() + numCells);
  rules.reserve(rules.size() + numRules);
  watchers.reserve(watchers.size() + numWatches);
}

void Propagation::watch(Rule rule, Cell cell) {
  CellState &state = cells[toIndex(cell)];
  watchers.push_back({rule, state.firstWatcher});
  state.firstWatcher = watchers.size() - 1;
  if (state.fact)
    schedule(rule);
}

void Propagation::schedule(Rule rule) {
  RuleState &state = rules[toIndex(rule)];
  if (!std::exchange(state.isWaiting, true))
    waiting.emplace(state.group, ~toIndex(rule));
}

void Propagation::assign(Cell cell, Fact fact) {
  CellState &state = cells[toIndex(cell)];
  if (state.fact == fact)
    return;
  if (state.fact.type != fact.type)
    state.cause = running;
  state.fact = fact;
  for (uint32_t index = state.firstWatcher; index != noWatcher;
       index = watchers[index].next)
    schedule(watchers[index].rule);
}

void Propagation::merge(Cell cell, Fact fact) {
  Fact old = get(cell);
  Handle bound = cells[toIndex(cell)].bound;
  auto limit = [&](Handle type) {
    return type && bound && type != bound ? order.narrow(bound, type) : type;
  };

  Handle type = limit(fact.type);
  if (type && old && type != old.type)
    type = limit(order.join(old.type, type));
  bool diverges =
      type && old && type != old.type && !order.hasFiniteHeight(type) &&
      ++rises[{toIndex(running), toIndex(cell)}] > Limits::cycleTurns;
  if (!type || diverges) {
    if (!bound)
      return failures.push_back({cell, running, fact.type, diverges});
    type = bound;
  }

  bool staysConstant = type == fact.type && (!old || old == fact);
  assign(cell, {type, staysConstant ? fact.constant : nullptr});
}

void Propagation::solve(llvm::function_ref<void(Rule)> run) {
  while (!waiting.empty()) {
    running = Rule(~waiting.top().second);
    waiting.pop();
    RuleState &state = rules[toIndex(running)];
    state.isWaiting = false;
    if (state.isFlow)
      merge(state.target, get(state.source));
    else
      run(running);
  }
  running = Rule::None;
}
