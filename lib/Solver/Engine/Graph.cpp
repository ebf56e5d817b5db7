//===- Graph.cpp - The constraint graph of one scope ----------------------===//

#include "lib/Solver/Engine/Graph.h"

#include "lib/Solver/Domains/Domain.h"
#include "lib/Solver/Engine/Rewrites.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;

Graph::Graph(Theory &theory, Prover &prover, const SolverOptions &options,
             llvm::MutableArrayRef<uint64_t> statistics)
    : options(options), theory(theory), terms(theory.terms),
      hierarchy(theory.hierarchy), prover(prover), statistics(statistics) {}

void Graph::reset(unsigned newLevel, RuleSet newRules, Binding newBinding,
                  ArrayRef<Term> newTypes, size_t numConstraints) {
  level = newLevel;
  rules = newRules;
  binding = newBinding;
  types.assign(newTypes.begin(), newTypes.end());
  numVariables = numLive = queueStart = 0;
  compounds.clear();
  edges.clear();
  predicates.clear();
  inert.clear();
  deferred.clear();
  edgeIds.clear();
  resolved.clear();
  for (auto &[key, state] : states)
    state->clear();
  postponed.clear();
  boundToCompounds.clear();
  work.clear();
  released.clear();
  queue.clear();
  trail.clear();
  unshownRules.clear();
  lastOrigin = Origin::None;
  depth = 0;
  sawIrregularTerm = false;
  failed = false;
  size_t allowance =
      Limits::scopeSize + (Limits::termsPerConstraint * numConstraints);
  maxTerms = terms.size() + allowance;
  stepsLeft = Limits::stepsPerTerm * allowance;
  for (Term type : types)
    count(type, Variance::Covariant, 1);
}

bool Graph::mentionsScope(ArrayRef<Term> parts) {
  bool found = false;
  terms.walk(parts, level, [&](Term part) { found |= terms.isLeaf(part); });
  return found;
}

bool Graph::isClosed(ArrayRef<Term> parts) {
  bool found = false;
  terms.walk(parts, 1, [&](Term part) { found |= terms.isVariable(part); });
  return !found;
}

Term Graph::makeFresh(Head head, unsigned rank) {
  SmallVector<Term, 4> arguments;
  while (arguments.size() + rank < terms.getConstructor(head).getArity())
    arguments.push_back(terms.makeVariable(level));
  return terms.makeConstructed(head, arguments);
}

Graph::Variable &Graph::addVariable(Term local) {
  assert(isLocal(local) && terms.find(local) == local);
  if (numVariables == variables.size())
    variables.push_back(new (variableAllocator.Allocate()) VariableInfo);
  terms.getSlot(local) = numVariables;
  VariableInfo &variable = *variables[numVariables++];
  variable.term = local;
  variable.heads = HeadSet::All;
  variable.uses = variable.numBounds = variable.numOpenBounds = {};
  variable.isBound = variable.isQueued = variable.isRecursive = false;
  variable.depth = depth;
  variable.edges[Lower].clear();
  variable.edges[Upper].clear();
  variable.predicates.clear();
  variable.watchers.clear();
  return variable;
}

SmallVector<Graph::Variable *> Graph::getConstrainedVariables() {
  SmallVector<Variable *> result;
  for (Variable &variable :
       llvm::make_pointee_range(ArrayRef(variables).take_front(numVariables)))
    if (!variable.isBound &&
        (variable.numBounds[Lower] || variable.numBounds[Upper] ||
         !getPredicates(variable).empty()))
      result.push_back(&variable);
  return result;
}

ArrayRef<Graph::EdgeId> Graph::getEdges(Variable &variable, Side side) {
  if (variable.edges[side].size() != variable.numBounds[side])
    llvm::erase_if(edit(variable).edges[side],
                   [&](EdgeId id) { return !edges[id].isLive; });
  return variable.edges[side];
}

ArrayRef<Graph::PredicateId> Graph::getPredicates(Variable &variable) {
  if (!variable.predicates.empty())
    llvm::erase_if(edit(variable).predicates,
                   [&](PredicateId id) { return !predicates[id].isLive; });
  return variable.predicates;
}

SmallVector<Graph::PredicateId> Graph::getLivePredicates() const {
  SmallVector<PredicateId> result;
  for (auto [id, predicate] : llvm::enumerate(predicates))
    if (predicate.isLive)
      result.push_back(id);
  return result;
}

bool Graph::hasEdge(Term lower, Term upper) {
  // In a large graph, most lookups would miss the cache only to find nothing.
  if ((isLocal(lower) && getVariable(lower).numBounds[Upper] == 0) ||
      (isLocal(upper) && getVariable(upper).numBounds[Lower] == 0))
    return false;
  auto found = edgeIds.find({lower, upper});
  return found != edgeIds.end() && edges[found->second].isLive;
}

SmallVector<Constraint, 0> Graph::getConstraints() const {
  SmallVector<Constraint, 0> result;
  if (isEmpty())
    return result;
  // Pages that stay untouched cost nothing, whereas growing copies them all.
  result.reserve(predicates.size() + edges.size());
  for (const Predicate &predicate : predicates)
    if (predicate.isLive)
      result.push_back(predicate.constraint);
  for (const Edge &edge : edges)
    if (edge.isLive)
      result.push_back(Constraint::getSubtype(edge.ends[Lower],
                                              edge.ends[Upper], edge.origin));
  llvm::append_range(result, inert);
  llvm::append_range(result, deferred);
  return result;
}

Scheme Graph::getScheme(Term body) {
  Scheme scheme = {{}, getConstraints(), body, level};
  scheme.quantify(terms);
  return scheme;
}

void Graph::post(Constraint constraint) {
  work.push_back(std::move(constraint));
}

void Graph::postContext(const Fitter::Opened &opened, Origin origin) {
  for (Constraint needed : opened.context) {
    needed.origin = origin;
    post(std::move(needed));
  }
}

void Graph::postEqual(Term left, Term right, Origin origin) {
  post(Constraint::getEquality(left, right, origin));
}

void Graph::postRelated(Term lower, Term upper, Variance variance,
                        Origin origin) {
  if (variance == Variance::Covariant)
    post(lower, upper, origin);
  else if (variance == Variance::Contravariant)
    post(upper, lower, origin); // NOLINT(*-suspicious-call-argument)
  else if (variance == Variance::Invariant)
    postEqual(lower, upper, origin);
}

void Graph::drain() {
  // First in, first out, so that the earlier of two conflicts is reported.
  for (size_t next = 0; next < work.size() && !failed; ++next) {
    Constraint constraint = std::move(work[next]);
    if (constraint.origin != Origin::None)
      lastOrigin = constraint.origin;
    if (!spend(1))
      break;
    if (constraint.isEquality) {
      unify(*this, constraint.arguments[0], constraint.arguments[1],
            constraint.origin);
    } else if (constraint.isSubtype()) {
      takeSubtype(constraint.arguments[Lower], constraint.arguments[Upper],
                  constraint.origin);
    } else {
      takePredicate(std::move(constraint));
    }
  }
  work.clear();
  depth = 0;
  // A later binding may close a cycle through a predicate that was resolved.
  if (options.recursiveTypes)
    resolved.clear();
  for (auto [term, polarity] : released)
    count(term, polarity, -1);
  released.clear();
  if (!unshownRules.empty())
    showSteps();
}

void Graph::takeSubtype(Term lower, Term upper, Origin origin) {
  if (terms.find(lower) == terms.find(upper))
    return;
  lower = terms.resolve(lower, Lower, origin);
  upper = terms.resolve(upper, Upper, origin);
  if (lower == upper)
    return;
  if (isLocal(lower) || isLocal(upper))
    insertEdge(lower, upper, origin);
  else
    decompose(*this, lower, upper, origin);
}

void Graph::insertEdge(Term lower, Term upper, Origin origin) {
  if (isEnabled(Rule::Cycle) && hasEdge(upper, lower) &&
      apply(Rule::Cycle, [&] { postEqual(lower, upper, origin); }))
    return;
  EdgeId id = edges.size();
  auto [entry, isNew] = edgeIds.try_emplace({lower, upper}, id);
  if (!isNew && edges[entry->second].isLive)
    return;
  entry->second = id;
  Edge edge = {{lower, upper}, origin};
  edges.push_back(edge);
  ++numLive;
  for (Side side : bothSides) {
    Term bound = edge.ends[side], subject = edge.ends[opposite(side)];
    countBound(bound, side);
    if (!isLocal(subject))
      continue;
    VariableInfo &variable = edit(getVariable(subject));
    variable.edges[side].push_back(id);
    ++variable.numBounds[side];
    variable.numOpenBounds[side] += !terms.isConstructed(bound);
    if (unsigned rank = terms.getRank(bound))
      terms.setRank(subject, rank);
    enqueue(variable);
  }
  if (isLocal(upper) &&
      (terms.isVariable(lower) ? terms.getInflow(lower) == Inflow::Some
                               : terms.getInflow(upper) != Inflow::None))
    feed(upper);
  check(Rule::Consistency, [&] { return checkConsistency(id); });
}

void Graph::feed(Term variable) {
  for (SmallVector<Term, 8> stack = {variable}; !stack.empty();) {
    Term term = stack.pop_back_val();
    if (!terms.isVariable(term) || terms.getInflow(term) == Inflow::Some)
      continue;
    terms.setInflow(term, Inflow::Some);
    if (isLocal(term))
      for (EdgeId id : getEdges(getVariable(term), Upper))
        stack.push_back(edges[id].ends[Upper]);
  }
}

void Graph::removeEdge(EdgeId id) {
  Edge &edge = edges[id];
  assert(edge.isLive);
  edge.isLive = false;
  --numLive;
  for (Side side : bothSides) {
    Term bound = edge.ends[side], subject = edge.ends[opposite(side)];
    if (!isLocal(bound) && terms.getLevel(bound) >= level)
      released.emplace_back(bound, getPolarity(side));
    if (!isLocal(subject))
      continue;
    VariableInfo &variable = edit(getVariable(subject));
    --variable.numBounds[side];
    variable.numOpenBounds[side] -= !terms.isConstructed(bound);
    enqueue(variable);
  }
}

void Graph::takePredicate(Constraint predicate) {
  SmallVectorImpl<Term> &arguments = predicate.arguments;
  // The flow of a comparison runs from the source of one side to the other's.
  bool isComparison =
      arguments.size() == 2 && theory.domains.get(predicate).evaluates();
  for (auto [index, argument] : llvm::enumerate(arguments))
    argument = terms.resolve(argument, isComparison ? Side(index) : Lower,
                             predicate.origin);
  // Shared types ask the same question many times, and recursive ones forever.
  bool isRemembered = (arguments.size() == 1 || arguments.size() == 2) &&
                      !terms.getChildren(arguments[0]).empty();
  std::tuple<ConstraintKind, Name, Term, Term> key;
  if (isRemembered) {
    key = {predicate.kind, predicate.name, arguments[0],
           arguments.size() == 2 ? arguments[1] : Term::None};
    if (resolved.contains(key))
      return;
  }
  if (!normalizePredicate(*this, predicate))
    insertPredicate(std::move(predicate));
  else if (isRemembered)
    resolved.insert(key);
}

void Graph::insertPredicate(Constraint predicate) {
  countUses(predicate);
  Domain &domain = theory.domains.get(predicate);
  PredicateId id = predicates.size();
  for (auto [index, argument] : llvm::enumerate(predicate.arguments)) {
    if (!domain.isSubject(index) || !isLocal(argument))
      continue;
    VariableInfo &variable = edit(getVariable(argument));
    if (variable.predicates.empty() || variable.predicates.back() != id)
      variable.predicates.push_back(id);
    enqueue(variable);
  }
  if (domain.evaluates())
    terms.walk(predicate.arguments, level, [&](Term part) {
      if (!terms.isVariable(part))
        return;
      auto &watchers = edit(getVariable(part)).watchers;
      while (!watchers.empty() && !isLive(watchers.back()))
        watchers.pop_back();
      watchers.push_back(id);
    });
  predicates.push_back({std::move(predicate)});
  ++numLive;
}

void Graph::removePredicate(PredicateId id) {
  Predicate &predicate = predicates[id];
  assert(predicate.isLive);
  predicate.isLive = false;
  --numLive;
  Domain &domain = theory.domains.get(predicate.constraint);
  for (auto [index, argument] :
       llvm::enumerate(predicate.constraint.arguments)) {
    if (domain.isSubject(index) && isLocal(argument))
      enqueue(getVariable(argument));
    else if (terms.getLevel(argument) >= level)
      released.emplace_back(
          argument, domain.getPolarity(theory, predicate.constraint, index));
  }
}

void Graph::bind(Term term, Term value, Origin origin) {
  ++numChanges;
  Term type = terms.resolve(value);
  if (Domain *owner = theory.domains.getOwner(terms, type);
      owner && owner->isEndless(terms, term, type))
    return report({Conflict::Infinite,
                   origin == Origin::None ? lastOrigin : origin, type});
  if (terms.getInflow(term) == Inflow::Some)
    feed(type);
  if (!isLocal(term))
    return terms.bind(term, value, origin);
  VariableInfo &variable = edit(getVariable(term));
  variable.isBound = true;
  for (Side side : bothSides)
    for (EdgeId id : variable.edges[side])
      if (const Edge &edge = edges[id]; edge.isLive) {
        post(edge.ends[Lower], edge.ends[Upper], edge.origin);
        removeEdge(id);
      }
  for (PredicateId id : getPredicates(variable)) {
    post(getPredicate(id));
    removePredicate(id);
  }
  for (PredicateId id : variable.watchers)
    if (isLive(id)) {
      post(getPredicate(id));
      removePredicate(id);
    }
  terms.bind(term, value, origin);
  for (Side side : bothSides)
    if (variable.uses[side] != 0)
      countTowards(value, side, int(variable.uses[side]));
  if (!terms.getChildren(terms.find(value)).empty())
    boundToCompounds.push_back(term);
}

void Graph::demote(Term term, unsigned target, Origin origin) {
  SmallVector<Term> leaves;
  terms.walk(term, target + 1, [&](Term part) {
    if (terms.isLeaf(part))
      leaves.push_back(part);
  });
  for (Term leaf : leaves) {
    if (terms.isRigid(leaf))
      return report({Conflict::Escape, origin, leaf});
    bind(leaf, terms.makeVariableLike(leaf, target), Origin::None);
  }
}

void Graph::keep(Constraint constraint) {
  for (Side side : bothSides)
    countTowards(constraint.arguments[side], side, 1);
  inert.push_back(std::move(constraint));
}

void Graph::defer(Constraint constraint) {
  countUses(constraint);
  deferred.push_back(std::move(constraint));
}

void Graph::takeOut(llvm::function_ref<bool(unsigned)> isTaken,
                    ArrayRef<Variable *> taken) {
  unsigned position = 0;
  for (PredicateId id : getLivePredicates())
    if (isTaken(position++))
      removePredicate(id);
  for (auto [id, edge] : llvm::enumerate(edges))
    if (edge.isLive && isTaken(position++))
      removeEdge(id);
  for (std::vector<Constraint> *kept : {&inert, &deferred})
    for (Constraint &constraint : std::exchange(*kept, {}))
      if (!isTaken(position++))
        kept->push_back(std::move(constraint));
  drain();
  for (Variable *variable : taken) {
    edit(*variable).isBound = true;
    edit(*variable).term = Term::None;
  }
}

void Graph::refresh() {
  for (Constraint &constraint : std::exchange(deferred, {}))
    post(std::move(constraint));
  auto isStale = [&](Term term) { return terms.resolve(term) != term; };
  for (auto [id, edge] : llvm::enumerate(edges))
    if (edge.isLive && llvm::any_of(edge.ends, isStale)) {
      post(edge.ends[Lower], edge.ends[Upper], edge.origin);
      removeEdge(id);
    }
  for (PredicateId id : getLivePredicates()) {
    const Constraint &predicate = getPredicate(id);
    if (!theory.domains.get(predicate).evaluates() &&
        (predicate.arguments.size() > 1 ||
         llvm::any_of(predicate.arguments,
                      [&](Term term) { return !isLocal(term); }))) {
      post(predicate);
      removePredicate(id);
    }
  }
  drain();

  // Counting keeps cycles alive, and knows nothing of applications that have
  // become concrete since.
  compounds.clear();
  for (size_t index = 0; index < numVariables; ++index)
    variables[index]->uses = {};
  for (Term type : types)
    count(type, Variance::Covariant, 1);
  for (const Constraint &constraint : getConstraints())
    countUses(constraint);
  for (Variable *variable : getConstrainedVariables())
    enqueue(*variable);
}

void Graph::enqueue(Variable &variable) {
  if (!variable.isBound && !std::exchange(edit(variable).isQueued, true))
    queue.push_back(&variable);
}

Graph::Variable *Graph::dequeue() {
  while (queueStart < queue.size() && !failed) {
    Variable *variable = queue[queueStart++];
    edit(*variable).isQueued = false;
    if (!variable->isBound)
      return variable;
  }
  queue.clear();
  queueStart = 0;
  return nullptr;
}
