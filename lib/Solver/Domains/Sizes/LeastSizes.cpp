//===- LeastSizes.cpp - Least sizes as numbers ----------------------------===//

#include "lib/Solver/Domains/Sizes/Algebra.h"
#include "lib/Solver/Domains/Sizes/MonotoneSystem.h"
#include "lib/Solver/Domains/Sizes/SizeDomain.h"
#include "lib/Solver/Engine/Rewrites.h"
#include "lib/Solver/Explain/Printer.h"
#include "lib/Support/Dependencies.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype;
using namespace subtype::solver;
using Node = MonotoneSystem::Node;

namespace {
/// Gives variables the least numbers that meet their lower bounds. It takes
/// each set of variables that bound each other after those that they depend on,
/// so a size outside a cycle may be any function of earlier ones.
///
/// Binding a variable has its predicates checked, so upper bounds and equations
/// need no care here.
class LeastSizes {
public:
  LeastSizes(SizeDomain &domain, Graph &graph,
             ArrayRef<Graph::Variable *> hidden);
  void solve();

private:
  struct Bound {
    Term size;
    Origin origin;
  };
  struct Unknown {
    Term variable;
    SmallVector<Bound, 1> bounds = {};
    std::optional<int64_t> value = std::nullopt;
    /// More bounds may come.
    bool isWaiting = false;
    /// While its cycle is being solved.
    std::optional<Node> node = std::nullopt;
  };

  void addBounds(const Constraint &predicate);
  Unknown *find(Term variable);
  /// Nothing if it has no value, or has a variable that has none yet.
  std::optional<int64_t> getValue(Term size);
  void solveCycle(ArrayRef<unsigned> group);
  /// Nothing if `size` does not keep up with the variables of the cycle.
  std::optional<Node> translate(Term size, MonotoneSystem &system);
  void reportGrowth(MonotoneSystem &system,
                    const DenseMap<Node, const Bound *> &sources);

  SizeDomain &domain;
  Graph &graph;
  TermStore &terms;
  SizeTerms &sizes;
  std::vector<Unknown> unknowns;
  DenseMap<Term, unsigned> positions;
  /// For the compound terms, which may be shared.
  DenseMap<Term, std::optional<int64_t>> values;
  DenseMap<Term, std::optional<Node>> nodes;
};
} // namespace

LeastSizes::LeastSizes(SizeDomain &domain, Graph &graph,
                       ArrayRef<Graph::Variable *> hidden)
    : domain(domain), graph(graph), terms(graph.terms),
      sizes(domain.getSizes()), positions(hidden.size()) {
  for (Graph::Variable *variable : hidden) {
    positions[variable->term] = unknowns.size();
    unknowns.push_back({variable->term});
  }
  auto wait = [&](Term part) {
    if (Unknown *unknown = find(part))
      unknown->isWaiting = true;
  };
  for (Term awaited : findAwaited(graph, &domain))
    wait(awaited);
  for (Graph::Variable *variable : hidden)
    for (Graph::EdgeId id : graph.getEdges(*variable, Upper))
      terms.walk(graph.getEdge(id).ends[Upper], graph.getLevel(), wait);
  for (Graph::PredicateId id : domain.getPredicates(graph))
    addBounds(graph.getPredicate(id));
}

LeastSizes::Unknown *LeastSizes::find(Term variable) {
  auto found = positions.find(variable);
  return found == positions.end() ? nullptr : &unknowns[found->second];
}

void LeastSizes::addBounds(const Constraint &predicate) {
  SizeRelation relation = domain.getRelation(predicate);
  Term lower = terms.find(predicate.arguments[0]),
       upper = terms.find(predicate.arguments[1]);
  if (relation == SizeRelation::Equal && !terms.isVariable(upper))
    std::swap(lower, upper);
  if (relation == SizeRelation::AtMost && !terms.isVariable(upper)) {
    Algebra algebra(sizes);
    if (auto bound = algebra.isolate(lower, upper))
      std::tie(upper, lower) =
          std::pair(bound->first, algebra.getTerm(bound->second));
  }
  if (Unknown *unknown =
          relation == SizeRelation::Broadcasts ? nullptr : find(upper))
    unknown->bounds.push_back({sizes.fold(lower), predicate.origin});
}

std::optional<int64_t> LeastSizes::getValue(Term size) {
  size = terms.find(size);
  if (terms.isVariable(size)) {
    Unknown *unknown = find(size);
    return unknown ? unknown->value : std::nullopt;
  }
  std::optional<SizeFunction> function = sizes.getFunction(size);
  if (!function || terms.getChildren(size).empty())
    return sizes.getNumber(size);
  // A part without a value is asked for only once, since its whole then has
  // none.
  if (std::optional<int64_t> known = values.lookup(size))
    return known;
  SmallVector<int64_t, 4> operands;
  for (Term child : terms.getChildren(size)) {
    std::optional<int64_t> operand = getValue(child);
    if (!operand)
      return std::nullopt;
    operands.push_back(*operand);
  }
  return values[size] = evaluate(*function, operands);
}

std::optional<Node> LeastSizes::translate(Term size, MonotoneSystem &system) {
  size = terms.find(size);
  if (Unknown *unknown = terms.isVariable(size) ? find(size) : nullptr;
      unknown && unknown->node)
    return unknown->node;
  if (std::optional<int64_t> value = getValue(size))
    return system.add(MonotoneSystem::Constant, {}, *value);
  std::optional<SizeFunction> function = sizes.getFunction(size);
  if (auto [entry, isNew] = nodes.try_emplace(size); !isNew || !function)
    return entry->second;

  using enum SizeFunction;
  ArrayRef<Term> children = terms.getChildren(size);
  std::optional<int64_t> number;
  if (function == Multiply && (number = getValue(children[0])))
    children = children.drop_front();
  else if ((function == Multiply || function == Subtract) &&
           (number = getValue(children[1])))
    children = children.drop_back();
  if (function == Multiply && number == 0)
    return system.add(MonotoneSystem::Constant, {}, 0);
  SmallVector<Node, 2> operands;
  for (Term child : children) {
    std::optional<Node> operand = translate(child, system);
    if (!operand)
      return std::nullopt;
    operands.push_back(*operand);
  }
  std::optional<Node> node;
  if (function == Subtract && number)
    operands.push_back(system.add(MonotoneSystem::Constant, {}, -*number));
  if (function == Add || (function == Subtract && number))
    node = system.add(MonotoneSystem::Add, operands);
  else if (function == Multiply && number > 0)
    node = system.add(MonotoneSystem::Scale, operands, *number);
  else if (function == Max || function == Broadcast)
    node = system.add(MonotoneSystem::Max, operands);
  else if (function == Min || function == Pow2)
    node = system.add(
        function == Min ? MonotoneSystem::Min : MonotoneSystem::Pow2, operands);
  return nodes[size] = node;
}

void LeastSizes::reportGrowth(MonotoneSystem &system,
                              const DenseMap<Node, const Bound *> &sources) {
  Conflict conflict = Conflict::getWorded(
      graph.getLastOrigin(),
      "this size has no solution: it grows on each round of its feedback");
  ArrayRef<Node> cycle = system.getCycle();
  // Each step starts at a variable, and ends with a bound of the next.
  size_t start =
      llvm::find_if(cycle, [&](Node node) { return system.isVariable(node); }) -
      cycle.begin();
  for (size_t step = 1, last = start; step <= cycle.size(); ++step) {
    size_t position = (start + step) % cycle.size();
    if (!system.isVariable(cycle[position]))
      continue;
    Node bound = cycle[(position + cycle.size() - 1) % cycle.size()];
    int64_t gain = system.getGain(cycle[std::exchange(last, position)], bound);
    Origin origin = sources.at(bound)->origin;
    conflict.origin = conflict.notes.empty()
                          ? origin
                          : terms.origins.join(conflict.origin, origin);
    conflict.notes.emplace_back(
        origin, gain == 0 ? "this passes it on"
                          : (gain > 0 ? "this adds " : "this subtracts ") +
                                std::to_string(std::abs(gain)));
  }
  graph.report(conflict);
}

void LeastSizes::solveCycle(ArrayRef<unsigned> group) {
  MonotoneSystem system;
  nodes.clear();
  for (unsigned index : group)
    unknowns[index].node = system.addVariable();
  DenseMap<Node, const Bound *> sources;
  SmallVector<Node> order;
  for (unsigned index : group) {
    Node variable = unknowns[index].node.value_or(0), first = system.size();
    for (const Bound &bound : unknowns[index].bounds) {
      std::optional<Node> node = translate(bound.size, system);
      // A variable may cancel out.
      if (Algebra algebra(sizes); !node)
        node = translate(algebra.getTerm(algebra.getSum(bound.size)), system);
      if (!node)
        return graph.report(Conflict::getWorded(
            bound.origin, "feedback through the size '" +
                              Printer(graph.theory, Limits::messageWidth, true)
                                  .print(bound.size) +
                              "' cannot be solved; it must grow with what it "
                              "is computed from"));
      // A node of its own tells this bound from others with the same size.
      Node own = system.add(MonotoneSystem::Min, *node);
      system.addOperand(variable, own);
      sources[own] = &bound;
    }
    llvm::append_range(order, llvm::seq<Node>(first, system.size()));
    order.push_back(variable);
  }
  if (!system.solve(order))
    return reportGrowth(system, sources);
  for (unsigned index : group)
    unknowns[index].value =
        system.getValue(std::exchange(unknowns[index].node, {}).value_or(0));
}

void LeastSizes::solve() {
  Dependencies dependencies(unknowns.size());
  for (auto [index, unknown] : llvm::enumerate(unknowns)) {
    if (!unknown.bounds.empty())
      dependencies.addRoot(index);
    for (const Bound &bound : unknown.bounds)
      terms.walk(bound.size, 1, [&, index = index](Term part) {
        if (Unknown *used = terms.isVariable(part) ? find(part) : nullptr)
          dependencies.addUse(index, used - unknowns.data());
      });
  }
  dependencies.forEachGroup([&](llvm::MutableArrayRef<unsigned> group,
                                bool isCycle) {
    // All that the bounds mention, but for the group itself, must have a value.
    bool isReady = !graph.hasFailed(), hasInput = false, isDynamic = false;
    for (unsigned index : group)
      unknowns[index].node = 0;
    for (unsigned index : group) {
      isReady &= !unknowns[index].isWaiting;
      for (const Bound &bound : unknowns[index].bounds)
        terms.walk(bound.size, 0, [&](Term part) {
          Unknown *unknown = terms.isVariable(part) ? find(part) : nullptr;
          if (std::optional<SizeFunction> function = sizes.getFunction(part)) {
            isReady &= getInfo(*function).result != 's' &&
                       getInfo(*function).operands[0] != 's';
          } else if (!unknown || !unknown->node) {
            std::optional<int64_t> input = getValue(part);
            isReady &= input.has_value();
            hasInput = true;
            isDynamic |= input == dynamicSize;
          }
        });
    }
    for (unsigned index : group)
      unknowns[index].node.reset();
    if (!isReady || !hasInput)
      return;
    if (isCycle && !isDynamic)
      return solveCycle(group);
    for (unsigned index : group) {
      int64_t value = isDynamic ? dynamicSize : 0;
      for (const Bound &bound : unknowns[index].bounds) {
        std::optional<int64_t> lower =
            isDynamic ? dynamicSize : getValue(bound.size);
        // The predicate reports a bound that has no value.
        value = std::max(value, lower.value_or(0));
      }
      unknowns[index].value = value;
    }
  });
  for (const Unknown &unknown : unknowns)
    if (unknown.value && !graph.hasFailed())
      graph.apply(Rule::Satisfy, [&] {
        graph.bind(unknown.variable, sizes.makeNumber(*unknown.value),
                   unknown.bounds.front().origin);
      });
}

void SizeDomain::settle(Graph &graph, ArrayRef<Graph::Variable *> hidden) {
  if (!hidden.empty() && !getPredicates(graph).empty())
    LeastSizes(*this, graph, hidden).solve();
}

/// Nothing flows into the sizes that are left. That of a literal takes the size
/// of its use, and any other stays open.
void SizeDomain::force(Graph &graph, ArrayRef<Graph::Variable *> hidden) {
  TermStore &terms = graph.terms;
  SmallVector<Graph::PredicateId> ids = getPredicates(graph);
  if (ids.empty())
    return;
  llvm::DenseSet<Term> open, bounded;
  for (Graph::Variable *variable : hidden)
    open.insert(variable->term);
  for (Graph::Variable *variable : hidden)
    for (Graph::EdgeId id : graph.getEdges(*variable, Upper))
      terms.walk(graph.getEdge(id).ends[Upper], graph.getLevel(),
                 [&](Term part) { open.erase(part); });
  for (Graph::PredicateId id : ids)
    terms.walk(graph.getPredicate(id).arguments[1], graph.getLevel(),
               [&](Term part) { bounded.insert(part); });

  uint64_t before = graph.getNumChanges();
  for (Graph::PredicateId id : ids) {
    const Constraint &predicate = graph.getPredicate(id);
    Term literal = terms.find(predicate.arguments[0]);
    if (getRelation(predicate) == SizeRelation::AtMost &&
        open.contains(literal) && !bounded.contains(literal) &&
        !terms.occursIn(literal, predicate.arguments[1]))
      graph.apply(Rule::Satisfy, [&] {
        graph.bind(literal, sizes.fold(predicate.arguments[1]),
                   predicate.origin);
      });
  }
  if (graph.getNumChanges() != before ||
      llvm::any_of(hidden, [](Graph::Variable *variable) {
        return variable->numBounds[Lower] + variable->numBounds[Upper] != 0;
      }))
    return;
  for (Graph::PredicateId id : ids) {
    const Constraint &predicate = graph.getPredicate(id);
    Term found = Term::None;
    terms.walk(predicate.arguments, graph.getLevel(), [&](Term part) {
      if (found == Term::None && open.contains(part))
        found = part;
    });
    if (found == Term::None)
      continue;
    if (!graph.options.acceptsAmbiguity)
      return graph.report(Conflict::getWorded(
          predicate.origin,
          "a size here stays open: nothing decides it; write the type"));
    graph.apply(Rule::Satisfy,
                [&] { graph.bind(found, sizes.makeNumber(1), Origin::None); });
    return;
  }
}
