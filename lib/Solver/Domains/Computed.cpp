//===- Computed.cpp - Types that the client's code computes ---------------===//

#include "lib/Solver/Domains/Computed.h"

#include "lib/Solver/Engine/Rewrites.h"
#include "lib/Solver/Explain/Printer.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace subtype::solver;
using Cell = Propagation::Cell;

static ArrayRef<Term> getOperands(TermStore &terms,
                                  const Constraint &predicate) {
  return terms.getArguments(
      terms.resolve(predicate.arguments[SelectionDomain::Operands]));
}

static Head getOp(TermStore &terms, const Constraint &predicate) {
  return terms.getHead(terms.resolve(predicate.arguments[SelectionDomain::Op]));
}

static ArrayRef<Term> getResults(TermStore &terms, const Constraint &predicate,
                                 size_t count) {
  Term instance = terms.resolve(predicate.arguments[SelectionDomain::Instance]);
  return unpack(terms, terms.getArguments(instance).back(), count);
}

static std::string quoteOp(TermStore &terms, const Constraint &predicate) {
  return "'" + terms.getConstructor(getOp(terms, predicate)).name + "'";
}

namespace {
/// The least types that the variables of a graph can have, found from the
/// leaves. Each variable is a cell, and each edge and predicate a rule.
class Network final : HandleOrder {
public:
  Network(Graph &graph, SelectionDomain &selection, TypeComputer &computer,
          ConstraintKind kind);

  /// `term` with the types that have been found, or null if one is missing.
  Handle evaluate(Term term);
  /// The same for the operands of `predicate`.
  std::optional<SmallVector<Handle>> evaluate(const Constraint &predicate);
  /// Reports a merge that found no type, if there is one.
  bool reportFailure();

private:
  Handle join(Handle left, Handle right) override;
  Handle narrow(Handle bound, Handle type) override {
    return computer.getOrder().narrow(bound, type);
  }
  bool hasFiniteHeight(Handle type) override {
    return computer.getOrder().hasFiniteHeight(type);
  }

  Cell getCell(Term variable);
  /// Lets a value of the type `concrete` flow into the variables of `target`.
  void pour(Term concrete, Term target);
  void run(const Constraint &constraint);

  Graph &graph;
  TermStore &terms;
  SelectionDomain &selection;
  TypeComputer &computer;
  Propagation propagation{*this};
  DenseMap<Term, Cell> cells;
  /// By rule.
  SmallVector<Constraint, 0> constraints;
};
} // namespace

Network::Network(Graph &graph, SelectionDomain &selection,
                 TypeComputer &computer, ConstraintKind kind)
    : graph(graph), terms(graph.terms), selection(selection),
      computer(computer), constraints(graph.getConstraints()) {
  llvm::erase_if(constraints, [&](const Constraint &constraint) {
    return !constraint.isSubtype() && constraint.kind != kind;
  });
  // The first argument is the lower end of an edge, or else the operands.
  for (const Constraint &constraint : constraints) {
    Propagation::Rule rule = propagation.addRule();
    terms.walk(constraint.arguments.front(), 1, [&](Term part) {
      if (terms.isLeaf(part))
        propagation.watch(rule, getCell(part));
    });
    propagation.schedule(rule);
  }
  propagation.solve(
      [&](Propagation::Rule rule) { run(constraints[toIndex(rule)]); });
}

Cell Network::getCell(Term variable) {
  auto [entry, isNew] = cells.try_emplace(variable);
  if (isNew)
    entry->second = propagation.addCell();
  return entry->second;
}

Handle Network::evaluate(Term term) {
  SmallVector<Term> variables;
  terms.walk(term, 1, [&](Term part) {
    if (terms.isLeaf(part))
      variables.push_back(part);
  });
  Replacer replacer(terms, 1, 1);
  for (Term variable : variables) {
    Fact fact = propagation.get(getCell(variable));
    if (!fact)
      return nullptr;
    replacer.map(variable, computer.lift(fact.type));
  }
  return computer.lower(replacer.apply(term));
}

std::optional<SmallVector<Handle>>
Network::evaluate(const Constraint &predicate) {
  SmallVector<Handle> operands;
  for (Term operand : getOperands(terms, predicate))
    if (!operands.emplace_back(evaluate(operand)))
      return std::nullopt;
  return operands;
}

void Network::pour(Term concrete, Term target) {
  concrete = terms.resolve(concrete);
  target = terms.resolve(target);
  if (graph.isLocal(target))
    return propagation.merge(getCell(target), {computer.lower(concrete)});
  // Whether two heads are in order is for the graph to say, afterwards.
  if (terms.getLevel(target) == 0 || !terms.isConstructed(target) ||
      terms.getHead(concrete) != terms.getHead(target))
    return;
  for (auto [index, part, slot] : llvm::enumerate(terms.getArguments(concrete),
                                                  terms.getArguments(target)))
    if (includes(terms.getChildVariance(target, index), Variance::Covariant))
      pour(part, slot);
}

void Network::run(const Constraint &constraint) {
  if (constraint.isSubtype()) {
    if (Handle type = evaluate(constraint.arguments[Lower]))
      pour(computer.lift(type), constraint.arguments[Upper]);
    return;
  }
  std::optional<SmallVector<Handle>> operands = evaluate(constraint);
  if (!operands)
    return;
  // An op that fails makes no value, so the failure is met again at the end.
  const TypeComputer::Answer &answer =
      computer.compute(getOp(terms, constraint), *operands);
  if (!answer.problem)
    for (auto [type, result] :
         llvm::zip_equal(answer.results,
                         getResults(terms, constraint, answer.results.size())))
      pour(computer.lift(type), result);
}

/// The type that an op of scheme `(a, a) -> a` would run at.
Handle Network::join(Handle left, Handle right) {
  Term merged = terms.makeVariable(1);
  terms.pin(merged);
  OpScheme merge = {
      {{merged},
       {},
       terms.makeFunction(terms.makeTuple({merged, merged}), merged)}};
  InstanceFinder::Answer answer = selection.getFinder().find(
      merge, {computer.lift(left), computer.lift(right)}, {});
  return answer.least.size() == 1
             ? computer.lower(answer.least.front().typeArguments.front())
             : computer.getOrder().join(left, right);
}

bool Network::reportFailure() {
  if (propagation.getFailures().empty())
    return false;
  const Propagation::Failure &failure = propagation.getFailures().front();
  Origin origin = constraints[toIndex(failure.rule)].origin;
  Term known = computer.lift(propagation.get(failure.cell).type);
  Term added = computer.lift(failure.added);
  if (!failure.diverges) {
    graph.report({Conflict::NoSupertype, origin, known, added});
    return true;
  }
  Printer printer(graph.theory, Limits::messageWidth, true);
  graph.report(Conflict::getWorded(
      origin, "this type keeps growing, from '" + printer.print(known) +
                  "' to '" + printer.print(added) +
                  "', and has no written type to widen to"));
  return true;
}

void ComputedDomain::decide(Graph &graph, const Constraint &predicate,
                            ArrayRef<Handle> operands) {
  TermStore &terms = graph.terms;
  const TypeComputer::Answer &answer =
      computer.compute(getOp(terms, predicate), operands);
  if (!answer.problem) {
    for (auto [type, result] :
         llvm::zip_equal(answer.results,
                         getResults(terms, predicate, answer.results.size())))
      graph.postEqual(computer.lift(type), result, predicate.origin);
    return;
  }

  Conflict conflict = Conflict::getWorded(
      predicate.origin,
      quoteOp(terms, predicate) +
          " has no result for its operands: " + *answer.problem);
  Printer printer(graph.theory, Limits::messageWidth, true);
  for (auto [index, operand, type] :
       llvm::enumerate(getOperands(terms, predicate), operands)) {
    Origin flow = Origin::None;
    terms.resolve(operand, Lower, flow);
    conflict.notes.emplace_back(
        flow, "operand #" + std::to_string(index) + " has its type '" +
                  printer.print(computer.lift(type)) + "' from here");
  }
  graph.report(conflict);
}

bool ComputedDomain::resolve(Graph &graph, const Constraint &predicate) {
  TermStore &terms = graph.terms;
  ArrayRef<Term> operands = getOperands(terms, predicate);
  if (!graph.isClosed(operands))
    return false;
  bool isConcrete = true;
  terms.walk(operands, 1,
             [&](Term part) { isConcrete &= !terms.isLeaf(part); });
  if (isConcrete)
    decide(graph, predicate, llvm::map_to_vector(operands, [&](Term operand) {
             return computer.lower(operand);
           }));
  else
    graph.report(Conflict::getWorded(
        predicate.origin,
        quoteOp(terms, predicate) +
            " computes its types from concrete ones, and the signature leaves "
            "them open; leave the signature out"));
  return true;
}

SmallVector<Graph::PredicateId>
ComputedDomain::findWaiting(Graph &graph, ArrayRef<Graph::Variable *> hidden) {
  SmallVector<Graph::PredicateId> waiting = graph.getLivePredicates();
  llvm::erase_if(waiting, [&](Graph::PredicateId id) {
    return graph.getPredicate(id).kind != getKind();
  });
  if (waiting.empty())
    return waiting;
  llvm::DenseSet<Term> isHidden;
  for (Graph::Variable *variable : hidden)
    isHidden.insert(variable->term);
  llvm::erase_if(waiting, [&](Graph::PredicateId id) {
    bool isVisible = false;
    graph.terms.walk(graph.getPredicate(id).arguments, 1, [&](Term part) {
      isVisible |= graph.terms.isVariable(part) && !isHidden.contains(part);
    });
    return isVisible;
  });
  return waiting;
}

namespace {
/// The results that `settle` has let flow on, with where to.
struct Flows : Graph::State {
  void clear() override { posted.clear(); }
  llvm::DenseSet<std::pair<Handle, Term>> posted;
};
} // namespace

/// A cycle may also pass through ops that choose among schemes. They go by what
/// is known to flow in, so they must hear of the results so far.
void ComputedDomain::settle(Graph &graph, ArrayRef<Graph::Variable *> hidden) {
  SmallVector<Graph::PredicateId> waiting = findWaiting(graph, hidden);
  if (waiting.empty() ||
      llvm::none_of(graph.getLivePredicates(), [&](Graph::PredicateId id) {
        return graph.getPredicate(id).kind == selection.getKind();
      }))
    return;
  TermStore &terms = graph.terms;
  Network network(graph, selection, computer, getKind());
  for (Graph::PredicateId id : waiting) {
    const Constraint &predicate = graph.getPredicate(id);
    auto operands = network.evaluate(predicate);
    const TypeComputer::Answer *answer =
        operands ? &computer.compute(getOp(terms, predicate), *operands)
                 : nullptr;
    if (!answer || answer->problem)
      continue;
    for (auto [type, result] :
         llvm::zip_equal(answer->results,
                         getResults(terms, predicate, answer->results.size())))
      if (graph.getState<Flows>().posted.insert({type, result}).second)
        graph.apply(Rule::Satisfy, [&] {
          graph.post(computer.lift(type), result, predicate.origin);
        });
  }
}

/// The operands wait for each other, as in a loop or a recursion.
void ComputedDomain::force(Graph &graph, ArrayRef<Graph::Variable *> hidden) {
  SmallVector<Graph::PredicateId> waiting = findWaiting(graph, hidden);
  if (waiting.empty())
    return;
  Network network(graph, selection, computer, getKind());
  if (network.reportFailure())
    return;

  bool hasDecided = false;
  for (Graph::PredicateId id : waiting) {
    const Constraint &predicate = graph.getPredicate(id);
    auto operands = network.evaluate(predicate);
    if (!operands || graph.hasFailed())
      continue;
    hasDecided |= graph.apply(Rule::Satisfy, [&] {
      decide(graph, predicate, *operands);
      for (auto [type, operand] :
           llvm::zip_equal(*operands, getOperands(graph.terms, predicate)))
        graph.postEqual(computer.lift(type), operand, predicate.origin);
      graph.removePredicate(id);
    });
  }
  // A literal among the operands may still get a type from its use.
  if (hasDecided || !sortByReadiness(graph, hidden).sourceless.empty())
    return;
  const Constraint &predicate = graph.getPredicate(waiting.front());
  graph.report(Conflict::getWorded(predicate.origin,
                                   "nothing gives a type to the operands of " +
                                       quoteOp(graph.terms, predicate)));
}
