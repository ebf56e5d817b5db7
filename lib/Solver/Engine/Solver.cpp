//===- Solver.cpp - HM(X) with subtyping ----------------------------------===//

#include "lib/Solver/Engine/Solver.h"

#include "lib/Solver/Domains/Domain.h"
#include "lib/Solver/Engine/Components.h"
#include "lib/Solver/Engine/Rewrites.h"
#include "lib/Solver/Explain/Printer.h"
#include "lib/Solver/Proof/Prover.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/DebugLog.h"

#define DEBUG_TYPE "subtype-solver"

using namespace subtype::solver;

Solver::Solver(Theory &theory, SolverOptions options)
    : theory(theory), terms(theory.terms), options(std::move(options)),
      scopes({{0}}), prover(std::make_unique<Prover>(theory)),
      graph(std::make_unique<Graph>(theory, *prover, this->options,
                                    statistics)) {}

Solver::~Solver() = default;

void Solver::report(const Conflict &conflict) const {
  if (options.onConflict)
    options.onConflict(conflict);
}

void Solver::enterScope() { scopes.push_back({pending.size()}); }

void Solver::abandonScope() {
  Scope scope = scopes.pop_back_val();
  pending.resize(scope.firstConstraint);
  if (scope.hasAssumptions)
    prover->pop();
  if (scopes.empty())
    enterScope();
}

void Solver::assume(const Scheme &signature) {
  assert(!scopes.back().hasAssumptions && "a scope has one signature");
  scopes.back().hasAssumptions = true;
  prover->push(signature.constraints);
  prover->noteInputs(signature);
}

Term Solver::instantiate(const Scheme &scheme, Origin origin,
                         SmallVectorImpl<Term> *typeArguments) {
  if (scheme.variables.empty() && scheme.constraints.empty())
    return scheme.body;
  Scope &scope = scopes.back();
  size_t before = terms.size();
  Replacer replacer(terms, scheme.level, getLevel());
  for (Term variable : scheme.variables) {
    Term fresh = terms.makeVariableLike(variable, getLevel());
    replacer.map(variable, fresh);
    if (typeArguments)
      typeArguments->push_back(fresh);
  }
  // Solving will refuse this scope, so there is no point in copying more.
  if (scope.oversized != Origin::None)
    return freshVariable();
  for (const Constraint &constraint : scheme.constraints) {
    Constraint instance = constraint.replace(replacer);
    instance.origin = terms.origins.join(origin, constraint.origin);
    require(std::move(instance));
  }
  Term body = replacer.apply(scheme.body);
  if (size_t size = terms.size() - before;
      size > Limits::smallScheme &&
      (scope.instantiated += size) > Limits::instantiatedTerms)
    scope.oversized = origin;
  return body;
}

/// The types of a scope's bindings under `constraints`, for the log.
[[maybe_unused]] static std::string describe(Solver &solver,
                                             ArrayRef<Constraint> constraints,
                                             ArrayRef<Term> types) {
  Term body = types.size() == 1 ? types.front() : solver.terms.makeTuple(types);
  Scheme scheme = {
      {}, SmallVector<Constraint, 0>(constraints), body, solver.getLevel()};
  return Printer(solver.theory, Limits::schemeWidth, /*keepsNames=*/true)
      .print(scheme);
}

bool Solver::solveScope(ArrayRef<Term> types, RuleSet rules, Binding binding) {
  Scope scope = scopes.back();
  auto constraints =
      llvm::MutableArrayRef(pending).drop_front(scope.firstConstraint);
  bool needsGrounding = binding == Binding::Unconstrained;
  graph->reset(getLevel(), rules, binding,
               needsGrounding ? ArrayRef<Term>() : types, constraints.size());
  LDBG() << "solving level " << getLevel() << ": "
         << describe(*this, constraints, types);
  if (options.onStep)
    options.onStep(std::nullopt,
                   {{},
                    SmallVector<Constraint, 0>(constraints),
                    types.size() == 1 ? types.front() : terms.makeTuple(types),
                    getLevel()});
  if (scope.oversized != Origin::None)
    graph->report({Conflict::TooLarge, scope.oversized});
  if (rules.contains(Rule::Bypass))
    constraints = constraints.take_front(dropUnanchored(*graph, constraints));
  for (Constraint &constraint : constraints) {
    graph->post(std::move(constraint));
    graph->drain();
  }
  rewrite(*graph);
  if (!graph->hasFailed())
    checkBindings(*graph);
  if (needsGrounding)
    for (const Constraint &constraint : graph->getConstraints())
      if (!constraint.isSubtype())
        reportUnsatisfied(*graph, constraint);
  LDBG() << (graph->hasFailed()
                 ? "conflict"
                 : "solved: " +
                       describe(*this, graph->getConstraints(), types));

  abandonScope();
  if (graph->hasFailed())
    return false;
  llvm::append_range(pending, graph->getPostponed());
  return true;
}

/// Gives each of several bindings the constraints that its type is connected
/// to, and those on outer variables, which have no default solution.
static Generalization splitGroup(TermStore &terms, const Scheme &whole,
                                 ArrayRef<Term> types) {
  Components components(terms, whole.level, whole.constraints);
  std::vector<SmallVector<unsigned, 2>> members(components.getNumIds());
  SmallVector<Components::Id> shared;
  for (unsigned index = 0; index < whole.constraints.size(); ++index) {
    Components::Id id = components.getComponentOfConstraint(index);
    if (members[id].empty() &&
        (id == Components::none || components.touchesOuter(id)))
      shared.push_back(id);
    members[id].push_back(index);
  }

  Generalization group;
  std::vector<unsigned> numUsers(components.getNumIds());
  for (Term type : types) {
    SmallVector<Components::Id> ids = shared;
    terms.walk(type, whole.level, [&](Term term) {
      if (terms.isVariable(term))
        ids.push_back(components.getComponent(term));
    });
    llvm::sort(ids);
    ids.erase(llvm::unique(ids), ids.end());
    Scheme scheme = {{}, {}, type, whole.level};
    for (Components::Id id : ids) {
      ++numUsers[id];
      for (unsigned index : members[id])
        scheme.constraints.push_back(whole.constraints[index]);
    }
    scheme.quantify(terms);
    group.schemes.push_back(std::move(scheme));
  }
  for (auto [id, indices] : llvm::enumerate(members))
    if (numUsers[id] != types.size())
      for (unsigned index : indices)
        group.separate.push_back(whole.constraints[index]);
  return group;
}

/// The IR does not say how an application `m a` varies, so one that was read
/// from it is invariant until the constraints on `m` are known. Returns whether
/// they have now freed any, so that more can be simplified.
static bool learnsVariances(Solver &solver, Scheme whole,
                            ArrayRef<Term> types) {
  TermStore &terms = solver.terms;
  if (!terms.hasApplications() || whole.constraints.empty())
    return false;
  whole.body = terms.makeTuple(types);
  SmallVector<std::pair<Term, Name>> applications;
  terms.walk(whole.getRoots(), whole.level, [&](Term term) {
    if (terms.isApplied(term))
      applications.emplace_back(term, terms.getName(term));
  });
  if (!llvm::is_contained(llvm::make_second_range(applications), Name::None))
    return false;
  whole.quantify(terms);
  solver.inferKinds(whole);
  bool hasLearnt = false;
  for (auto [term, before] : applications) {
    if (before != Name::None)
      terms.setName(term, before);
    hasLearnt |= terms.getName(term) != before;
  }
  return hasLearnt;
}

std::optional<Generalization> Solver::generalize(ArrayRef<Term> types,
                                                 Binding binding) {
  assert(getLevel() > 1 && "the outermost scope has no scheme");
  RuleSet rules = options.rules;
  if (binding == Binding::Unconstrained)
    rules = rules | RuleSet::getNormalization() | RuleSet{Rule::Satisfy};
  if (options.local)
    rules = rules | RuleSet{Rule::Approximate};
  if (!solveScope(types, rules, binding))
    return std::nullopt;
  Scheme whole = {{}, graph->getConstraints(), Term::None, graph->getLevel()};
  if (learnsVariances(*this, whole, types)) {
    enterScope();
    for (const Constraint &constraint : whole.constraints)
      require(constraint);
    if (!solveScope(types, rules, binding))
      return std::nullopt;
    whole.constraints = graph->getConstraints();
  }
  SmallVector<Term> roots = whole.getRoots();
  llvm::append_range(roots, types);
  terms.tightenLevels(roots, whole.level);
  if (terms.countParts(roots, whole.level) >
      Limits::schemeSize * types.size()) {
    report({Conflict::TooLarge, graph->getLastOrigin()});
    return std::nullopt;
  }
  if (types.size() != 1)
    return splitGroup(terms, whole, types);
  whole.body = types.front();
  whole.quantify(terms);
  return Generalization{{std::move(whole)}, {}};
}

bool Solver::discharge() {
  // Which rules simplify a scheme has no bearing on whether a signature holds.
  return solveScope({}, RuleSet::getAll(), Binding::Unconstrained);
}

DenseMap<Term, Term> Solver::findDefaults(const Generalization &group) {
  DenseMap<Term, Term> defaults;
  if (group.separate.empty())
    return defaults;
  Scheme separate = {
      {}, group.separate, terms.makeTuple({}), group.schemes.front().level};
  separate.quantify(terms);
  // No value of these types reaches the members that lack them.
  bool wasAccepting = std::exchange(options.acceptsAmbiguity, true);
  enterScope();
  SmallVector<Term> values;
  instantiate(separate, Origin::None, &values);
  if (discharge())
    for (auto [variable, value] : llvm::zip_equal(separate.variables, values))
      defaults[variable] = value;
  options.acceptsAmbiguity = wasAccepting;
  return defaults;
}

Scheme Solver::simplify(const Scheme &scheme) {
  enterScope();
  std::optional<Generalization> result =
      generalize(instantiate(scheme, Origin::None));
  return result ? result->schemes.front() : scheme;
}

Scheme Solver::getAnyScheme() {
  Term variable = terms.makeVariable(1);
  return {{variable}, {}, variable, 1};
}
