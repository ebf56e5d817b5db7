//===- Selection.cpp - Ops that have several schemes ----------------------===//

#include "lib/Solver/Domains/Selection.h"

#include "lib/Solver/Engine/Rewrites.h"
#include "lib/Solver/Explain/Printer.h"
#include "lib/Solver/Proof/Prover.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace subtype::solver;

ArrayRef<Term> subtype::solver::unpack(TermStore &terms, const Term &side,
                                       size_t count) {
  return count == 1 ? ArrayRef(side) : terms.getArguments(terms.resolve(side));
}

/// The types that an op of type `type` takes its `count` operands at.
static ArrayRef<Term> getParameters(TermStore &terms, const OpScheme &op,
                                    Term type, size_t count) {
  const Term &inputs = terms.getArguments(terms.resolve(type)).front();
  if (count == 0)
    return {};
  return unpack(terms, inputs, op.hasRegions ? count + 1 : count)
      .take_front(count);
}

//===----------------------------------------------------------------------===//
// InstanceFinder
//===----------------------------------------------------------------------===//

InstanceFinder::InstanceFinder(Theory &theory) : solver(theory, {}) {
  solver.options.onConflict = [this](const Conflict &found) {
    conflict = found;
  };
}

InstanceFinder::Answer InstanceFinder::find(ArrayRef<OpScheme> schemes,
                                            ArrayRef<Term> operands,
                                            ArrayRef<Term> results,
                                            ArrayRef<Constraint> facts) {
  TermStore &terms = solver.terms;
  Answer answer;
  SmallVector<Instance, 2> fitting;
  // What only the missing operands would decide makes no difference yet.
  solver.options.acceptsAmbiguity = llvm::is_contained(operands, Term::None);
  for (auto [index, op] : llvm::enumerate(schemes)) {
    solver.assume({{}, SmallVector<Constraint, 0>(facts)});
    Instance instance = {unsigned(index)};
    instance.type =
        solver.instantiate(op.scheme, Origin::None, &instance.typeArguments);
    for (auto [operand, parameter] :
         llvm::zip_equal(operands, getParameters(terms, op, instance.type,
                                                 operands.size())))
      if (operand != Term::None)
        solver.requireSubtype(operand, parameter, Origin::None);
    const Term &outputs =
        terms.getArguments(terms.resolve(instance.type)).back();
    for (auto [written, result] :
         llvm::zip(results, unpack(terms, outputs, results.size())))
      if (written != Term::None)
        solver.requireEqual(result, written, Origin::None);
    conflict.reset();
    if (solver.discharge())
      fitting.push_back(std::move(instance));
    else if (conflict && conflict->kind == Conflict::Ambiguous)
      answer.ambiguity = conflict;
  }

  Prover prover(solver.theory);
  prover.push(facts);
  auto isAtMost = [&](const Instance &left, const Instance &right) {
    return llvm::equal(
        getParameters(terms, schemes[left.index], left.type, operands.size()),
        getParameters(terms, schemes[right.index], right.type, operands.size()),
        [&](Term lower, Term upper) {
          return prover.proveSubtype(lower, upper);
        });
  };
  for (const Instance &instance : fitting)
    if (llvm::none_of(fitting, [&](const Instance &other) {
          return &other != &instance && isAtMost(other, instance) &&
                 !isAtMost(instance, other);
        }))
      answer.least.push_back(instance);
  // A scheme that is ambiguous matters unless the operands fit another exactly.
  if (answer.ambiguity && answer.least.size() == 1 &&
      llvm::equal(operands,
                  getParameters(terms, schemes[answer.least[0].index],
                                answer.least[0].type, operands.size()),
                  [&](Term operand, Term parameter) {
                    return operand == Term::None ||
                           terms.areEqual(operand, parameter);
                  }))
    answer.ambiguity.reset();
  if (answer.ambiguity)
    answer.least.clear();
  return answer;
}

//===----------------------------------------------------------------------===//
// SelectionDomain
//===----------------------------------------------------------------------===//

static ArrayRef<Term> getOperands(TermStore &terms,
                                  const Constraint &predicate) {
  return terms.getArguments(
      terms.resolve(predicate.arguments[SelectionDomain::Operands]));
}

static Head getOp(TermStore &terms, const Constraint &predicate) {
  return terms.getHead(terms.resolve(predicate.arguments[SelectionDomain::Op]));
}

void SelectionDomain::declare(Head op, SmallVector<OpScheme, 2> schemes) {
  ops[op] = std::move(schemes);
}

ArrayRef<OpScheme>
SelectionDomain::getSchemes(const Constraint &predicate) const {
  return ops.at(getOp(theory.terms, predicate));
}

InstanceFinder &SelectionDomain::getFinder() {
  if (!finder)
    finder.emplace(theory);
  return *finder;
}

Conflict SelectionDomain::explain(const InstanceFinder::Answer &answer,
                                  StringRef opName, ArrayRef<Term> operands,
                                  Origin origin) {
  if (answer.ambiguity) {
    Conflict conflict = *answer.ambiguity;
    conflict.origin = origin;
    return conflict;
  }
  Printer printer(theory, Limits::messageWidth, true);
  std::string given;
  for (Term operand : operands)
    given += (given.empty() ? "" : ", ") +
             (operand == Term::None ? "a literal"
                                    : "'" + printer.print(operand) + "'");
  given = "'" + opName.str() + "' fit" + (answer.least.empty() ? "s " : " ") +
          (given.empty() ? "this op" : given);
  if (answer.least.empty())
    return Conflict::getWorded(origin, "no scheme of " + given);
  Conflict conflict = Conflict::getWorded(origin, "several schemes of " +
                                                      given + " equally well");
  for (const InstanceFinder::Instance &rival : answer.least)
    conflict.notes.emplace_back(
        Origin::None, "it could run at '" + printer.print(rival.type) + "'");
  return conflict;
}

bool SelectionDomain::isPossible(Graph &graph, const OpScheme &op,
                                 ArrayRef<Term> operands) {
  TermStore &terms = graph.terms;
  Hierarchy &hierarchy = graph.hierarchy;
  auto getBelow = [&](Term bound) {
    bound = terms.resolve(bound);
    return terms.isConstructed(bound)
               ? hierarchy.getCone(terms.getHead(bound), Lower)
               : HeadSet::All;
  };
  for (auto [given, parameter] :
       llvm::zip_equal(operands, getParameters(terms, op, op.scheme.body,
                                               operands.size()))) {
    Term operand = terms.resolve(given);
    HeadSet heads = getBelow(parameter);
    for (const Constraint &bound : op.scheme.constraints)
      if (bound.isSubtype() && bound.arguments[Lower] == parameter)
        heads = hierarchy.intersect(heads, getBelow(bound.arguments[Upper]));
    if (terms.isConstructed(operand)
            ? !hierarchy.contains(heads, terms.getHead(operand))
            : graph.isLocal(operand) &&
                  hierarchy.intersect(heads,
                                      graph.getVariable(operand).heads) ==
                      HeadSet::Empty)
      return false;
  }
  return true;
}

const InstanceFinder::Answer &
SelectionDomain::choose(Graph &graph, const Constraint &predicate,
                        ArrayRef<Term> operands) {
  TermStore &terms = graph.terms;
  SmallVector<Term, 4> key = {terms.resolve(predicate.arguments[Op])};
  bool isGround = true;
  for (Term operand : operands) {
    key.push_back(operand == Term::None ? operand : terms.resolve(operand));
    isGround &= operand == Term::None || terms.getLevel(key.back()) == 0;
  }
  if (auto known = answers.find(key); known != answers.end())
    return known->second;
  SmallVector<Constraint, 0> facts;
  if (!isGround)
    for (const Proof *fact : graph.prover.getAllFacts())
      if (fact->rule == ProofRule::Assumption)
        facts.push_back(fact->conclusion);
  return (isGround ? answers[key] : lastAnswer) =
             getFinder().find(getSchemes(predicate), operands, {}, facts);
}

void SelectionDomain::commit(Graph &graph, const Constraint &predicate,
                             unsigned index) {
  const Scheme &scheme = getSchemes(predicate)[index].scheme;
  Replacer replacer(graph.terms, scheme.level, graph.getLevel());
  for (Term variable : scheme.variables)
    replacer.map(variable,
                 graph.terms.makeVariableLike(variable, graph.getLevel()));
  graph.postEqual(replacer.apply(scheme.body), predicate.arguments[Instance],
                  predicate.origin);
  for (const Constraint &constraint : scheme.constraints) {
    Constraint needed = constraint.replace(replacer);
    needed.origin = predicate.origin;
    graph.post(std::move(needed));
  }
}

void SelectionDomain::decide(Graph &graph, const Constraint &predicate,
                             ArrayRef<Term> operands) {
  const InstanceFinder::Answer &answer = choose(graph, predicate, operands);
  if (answer.least.size() == 1)
    return commit(graph, predicate, answer.least.front().index);
  graph.report(explain(
      answer, graph.terms.getConstructor(getOp(graph.terms, predicate)).name,
      operands, predicate.origin));
}

bool SelectionDomain::resolve(Graph &graph, const Constraint &predicate) {
  TermStore &terms = graph.terms;
  for (const Proof *fact : graph.prover.getFacts(predicate)) {
    ArrayRef<Term> given = fact->conclusion.arguments;
    if (terms.areEqual(given[Op], predicate.arguments[Op]) &&
        terms.areEqual(given[Operands], predicate.arguments[Operands])) {
      graph.postEqual(given[Instance], predicate.arguments[Instance],
                      predicate.origin);
      return true;
    }
  }
  ArrayRef<Term> operands = getOperands(terms, predicate);
  if (graph.isClosed(operands)) {
    decide(graph, predicate, operands);
    return true;
  }
  // Every solution has the only scheme that is left, whatever the sizes are.
  SmallVector<unsigned, 2> possible;
  for (auto [index, op] : llvm::enumerate(getSchemes(predicate)))
    if (isPossible(graph, op, operands))
      possible.push_back(index);
  if (possible.size() == 1)
    commit(graph, predicate, possible.front());
  return possible.size() == 1;
}

void SelectionDomain::propagate(Graph &graph) {
  if (ops.empty())
    return;
  // Heads may have been ruled out without any variable being bound.
  for (Graph::PredicateId id : graph.getLivePredicates()) {
    if (!graph.isLive(id) || graph.getPredicate(id).kind != getKind() ||
        graph.hasFailed())
      continue;
    if (graph.apply(Rule::Resolve,
                    [&] { return resolve(graph, graph.getPredicate(id)); }))
      graph.removePredicate(id);
    graph.drain();
  }
}

namespace {
/// The results that `force` has let flow on, with where to.
struct Flows : Graph::State {
  void clear() override { posted.clear(); }
  llvm::DenseSet<std::pair<Term, Term>> posted;
};
} // namespace

/// The least type that `term` can still have, or none if no value of it, or of
/// some part of it, is known.
static Term approximateFromBelow(Graph &graph, Term term) {
  TermStore &terms = graph.terms;
  Replacer replacer(terms, 1, 1);
  bool isKnown = true;
  terms.walk(term, 1, [&](Term part) {
    if (!terms.isVariable(part))
      return;
    Head head =
        graph.isLocal(part) && terms.getInflow(part) == Inflow::Some
            ? graph.hierarchy.getBest(graph.getVariable(part).heads, Lower)
            : Head::None;
    isKnown &= head != Head::None && terms.getConstructor(head).getArity() == 0;
    if (isKnown)
      replacer.map(part, terms.makeConstructed(head));
  });
  return isKnown ? replacer.apply(term) : Term::None;
}

/// The operands wait for each other, as in a loop, or for the op itself, as a
/// literal does. So the ops are run on what is known to flow in, and their
/// results flow on, until nothing grows. Each step raises a variable in a
/// finite order. Then the choice is made.
void SelectionDomain::force(Graph &graph, ArrayRef<Graph::Variable *> hidden) {
  if (ops.empty())
    return;
  TermStore &terms = graph.terms;
  llvm::DenseSet<Term> isHidden(
      llvm::from_range, llvm::map_range(hidden, [](Graph::Variable *variable) {
        return variable->term;
      }));
  SmallVector<Graph::PredicateId> waiting;
  for (Graph::PredicateId id : graph.getLivePredicates()) {
    const Constraint &predicate = graph.getPredicate(id);
    bool isOwn = predicate.kind == getKind();
    if (isOwn)
      terms.walk(predicate.arguments, 1, [&](Term part) {
        isOwn &= !terms.isVariable(part) || isHidden.contains(part);
      });
    if (isOwn)
      waiting.push_back(id);
  }
  llvm::DenseSet<Term> awaited = findAwaited(graph);
  // Returns false if an operand has yet to get its first value.
  auto getKnown = [&](const Constraint &predicate, SmallVector<Term> &known) {
    return llvm::all_of(getOperands(terms, predicate), [&](Term operand) {
      return known.emplace_back(approximateFromBelow(graph, operand)) !=
                 Term::None ||
             !awaited.contains(terms.resolve(operand));
    });
  };

  uint64_t before = graph.getNumChanges();
  for (Graph::PredicateId id : waiting) {
    SmallVector<Term> known;
    if (!graph.isLive(id) || graph.hasFailed() ||
        !getKnown(graph.getPredicate(id), known))
      continue;
    const Constraint &predicate = graph.getPredicate(id);
    const InstanceFinder::Answer &answer = choose(graph, predicate, known);
    if (answer.least.size() != 1)
      continue;
    auto getResults = [&](Term type) {
      return terms.resolve(terms.getArguments(terms.resolve(type)).back());
    };
    std::array<Term, 2> sides = {getResults(answer.least.front().type),
                                 getResults(predicate.arguments[Instance])};
    size_t count =
        terms.isLeaf(sides[Upper]) ? 1 : terms.getChildren(sides[Upper]).size();
    if (count != 1 &&
        terms.getHead(sides[Lower]) != terms.getHead(sides[Upper]))
      continue;
    for (auto [made, variable] : llvm::zip(unpack(terms, sides[Lower], count),
                                           unpack(terms, sides[Upper], count)))
      if (Term result = terms.resolve(made), target = terms.resolve(variable);
          terms.isConstant(result) && graph.isLocal(target) &&
          approximateFromBelow(graph, target) != result &&
          graph.getState<Flows>().posted.insert({result, target}).second)
        graph.apply(Rule::Satisfy,
                    [&] { graph.post(result, target, predicate.origin); });
    graph.drain();
  }
  if (graph.getNumChanges() != before)
    return;

  // If no op has all its operands, the first goes by those that it has.
  for (bool isLastResort : {false, true})
    for (Graph::PredicateId id : waiting) {
      if (graph.hasFailed() ||
          (isLastResort && graph.getNumChanges() != before))
        return;
      if (!graph.isLive(id))
        continue;
      const Constraint &predicate = graph.getPredicate(id);
      SmallVector<Term> known;
      if (!getKnown(predicate, known) && !isLastResort)
        continue;
      known =
          llvm::map_to_vector(getOperands(terms, predicate), [&](Term operand) {
            return approximateFromBelow(graph, operand);
          });
      graph.apply(Rule::Satisfy, [&] {
        decide(graph, predicate, known);
        graph.removePredicate(id);
      });
    }
}

/// Inference has made the choice, and the verifier checks its form.
const Proof *SelectionDomain::prove(Prover &prover, const Constraint &goal) {
  return prover.make({ProofRule::Declared, goal});
}

void SelectionDomain::print(Printer &printer, const Constraint &predicate) {
  printer.append(predicate.arguments[Operands], Printer::Top);
  printer.append(" selects ");
  printer.append(predicate.arguments[Op], Printer::Top);
  printer.append(" :: ");
  printer.append(predicate.arguments[Instance], Printer::Top);
}
