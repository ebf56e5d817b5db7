//===- Inference.cpp - Qualifier constraints, for the solver --------------===//

#include "lib/Qualifiers/Analysis/Inference.h"

#include "llvm/ADT/DenseSet.h"

using namespace llvm;
using namespace subtype::qualifiers;
using namespace subtype::solver;

static Origin getOrigin(Id site) {
  return site == noId ? Origin::None : OriginStore::getSite(site);
}

Inference::Inference(const Lattice &lattice) : lattice(lattice) {
  for (StringRef name : lattice.qualifiers)
    entries[addGlobal()].term = theory.addConstant(name);
  for (auto [lower, upper] : lattice.order)
    theory.addAxiom(entries[lower].term, entries[upper].term);
  theory.hierarchy.close();
  SolverOptions options;
  options.rules = {Rule::Bypass};
  solver.emplace(theory, std::move(options));
}

//===----------------------------------------------------------------------===//
// Collecting constraints
//===----------------------------------------------------------------------===//

Variable Inference::addVariable() {
  entries.emplace_back();
  classes.grow(entries.size());
  return entries.size() - 1;
}

Variable Inference::addGlobal() {
  Variable variable = addVariable();
  entries[variable].isGlobal = true;
  return variable;
}

Variable Inference::find(Variable variable) {
  // Only `join` shortens the path to the leader, which the next search needs.
  return classes.join(variable, classes.findLeader(variable));
}

void Inference::unify(Variable first, Variable second) {
  // The older one is kept, and a variable that the solver has seen is older.
  auto [kept, merged] = std::minmax({find(first), find(second)});
  if (kept == merged)
    return;
  Entry &entry = entries[kept], &other = entries[merged];
  classes.join(kept, merged);
  entry.isGlobal |= other.isGlobal;
  if (other.term == Term::None)
    return;
  solver->requireSubtype(getTerm(kept), other.term, Origin::None);
  solver->requireSubtype(other.term, getTerm(kept), Origin::None);
}

void Inference::addFlow(Variable from, Variable to, Id site) {
  if (from != to)
    flows.push_back({from, to, site});
}

void Inference::addSource(unsigned qualifier, Variable to, Id site) {
  addFlow(qualifier, to, site);
}

void Inference::instantiate(Id scheme, ArrayRef<Variable> variables, Id site) {
  if (schemes[scheme].instance.empty())
    return;
  uses.push_back({scheme, site, actuals.size()});
  append_range(actuals, variables);
}

//===----------------------------------------------------------------------===//
// Schemes
//===----------------------------------------------------------------------===//

Term Inference::getTerm(Variable variable) {
  Entry &entry = entries[find(variable)];
  if (entry.term == Term::None)
    entry.term =
        theory.terms.makeVariable(entry.isGlobal ? 1 : solver->getLevel());
  return entry.term;
}

std::vector<Inference::PortTerms>
Inference::requireGroup(ArrayRef<Port> ports) {
  for (auto [from, to, site] : flows)
    solver->requireSubtype(getTerm(from), getTerm(to), getOrigin(site));
  for (Variable &actual : actuals)
    if (actual != noVariable)
      actual = find(actual);
  // A second instance on the same variables would say nothing new.
  DenseSet<std::pair<Id, ArrayRef<Variable>>> done;
  for (auto [scheme, site, firstActual] : uses) {
    const Generalized &callee = schemes[scheme];
    ArrayRef<Variable> own =
        ArrayRef(actuals).slice(firstActual, callee.ports.size());
    if (!done.insert({scheme, own}).second)
      continue;
    ArrayRef<Term> formals = theory.terms.getChildren(
        solver->instantiate(callee.scheme, Origin::None));
    for (auto [port, actual] : zip(callee.ports, own)) {
      if (actual != noVariable && port.input != noId)
        solver->requireSubtype(getTerm(actual), formals[port.input],
                               getOrigin(site));
      if (actual != noVariable && port.output != noId)
        solver->requireSubtype(formals[port.output], getTerm(actual),
                               Origin::None);
    }
  }

  // The scheme's type gets fresh variables, one for what enters a port and one
  // for what leaves it. The solver is then free to eliminate all others.
  std::vector<PortTerms> terms(ports.size());
  for (auto [port, own] : zip(ports, terms)) {
    if (port.isInput)
      solver->requireSubtype(own.first = solver->freshVariable(),
                             getTerm(port.variable), Origin::None);
    if (port.isOutput)
      solver->requireSubtype(getTerm(port.variable),
                             own.second = solver->freshVariable(),
                             Origin::None);
  }
  return terms;
}

Inference::Generalized Inference::keepUsedPorts(Scheme scheme,
                                                ArrayRef<PortTerms> ports) {
  // What enters a port also leaves it, and callers need not be told so.
  DenseSet<PortTerms> trivial(from_range, ports);
  erase_if(scheme.constraints, [&](const Constraint &constraint) {
    return trivial.contains(
        {constraint.arguments[Lower], constraint.arguments[Upper]});
  });
  DenseSet<Term> mentioned;
  for (const Constraint &constraint : scheme.constraints)
    mentioned.insert_range(constraint.arguments);
  // Without variables, the constraints on the ports are in the outermost scope.
  bool isMonomorphic = scheme.variables.empty();
  erase_if(scheme.variables,
           [&](Term variable) { return !mentioned.contains(variable); });

  Generalized result;
  SmallVector<Term> elements;
  auto place = [&](Term term) -> Id {
    if (term == Term::None || !(isMonomorphic || mentioned.contains(term)))
      return noId;
    elements.push_back(term);
    return elements.size() - 1;
  };
  for (auto [input, output] : ports)
    result.ports.push_back({place(input), place(output)});
  scheme.body = theory.terms.makeTuple(elements);
  result.instance =
      theory.terms.getChildren(solver->instantiate(scheme, Origin::None));
  result.scheme = std::move(scheme);
  return result;
}

Id Inference::generalize(ArrayRef<Port> ports) {
  // Flows between globals have no part in the scheme.
  erase_if(flows, [&](const Flow &flow) {
    if (!entries[find(flow.from)].isGlobal || !entries[find(flow.to)].isGlobal)
      return false;
    solver->requireSubtype(getTerm(flow.from), getTerm(flow.to),
                           getOrigin(flow.site));
    return true;
  });
  solver->enterScope();
  std::vector<PortTerms> terms = requireGroup(ports);
  SmallVector<Term> all;
  for (auto [input, output] : terms)
    for (Term term : {input, output})
      if (term != Term::None)
        all.push_back(term);
  std::optional<Generalization> group =
      solver->generalize(theory.terms.makeTuple(all));

  // A group beyond the solver's limits stays monomorphic.
  if (!group) {
    for (Entry &entry : drop_begin(entries, firstVariable))
      if (!std::exchange(entry.isGlobal, true))
        entry.term = Term::None;
    terms = requireGroup(ports);
  }
  schemes.push_back(keepUsedPorts(
      group ? std::move(group->schemes.front()) : Scheme(), terms));
  flows.clear();
  uses.clear();
  actuals.clear();
  firstVariable = entries.size();
  return schemes.size() - 1;
}

bool Inference::isUsed(Id scheme, Id port) const {
  Places places = schemes[scheme].ports[port];
  return places.input != noId || places.output != noId;
}

Variable Inference::observe(Id scheme, Id port) {
  Variable variable = addGlobal();
  if (Id place = schemes[scheme].ports[port].output; place != noId)
    entries[variable].term = schemes[scheme].instance[place];
  return variable;
}

//===----------------------------------------------------------------------===//
// The solution
//===----------------------------------------------------------------------===//

void Inference::solve() {
  requireGroup({});
  bounds.emplace(theory.terms, solver->getPendingConstraints());
}

std::optional<unsigned> Inference::findExcess(Variable global,
                                              unsigned allowed) {
  Term term = entries[find(global)].term;
  if (term == Term::None)
    return std::nullopt;
  auto getHead = [&](unsigned qualifier) {
    return theory.terms.getHead(entries[qualifier].term);
  };
  for (unsigned qualifier = 0; qualifier < lattice.qualifiers.size();
       ++qualifier)
    if (!theory.hierarchy.isBelow(getHead(qualifier), getHead(allowed)) &&
        bounds->hasBound(term, Lower, entries[qualifier].term))
      return qualifier;
  return std::nullopt;
}

SmallVector<Id> Inference::getPath(Variable global, unsigned qualifier) {
  return theory.terms.origins
      .getFlow(bounds->getOrigin(getTerm(global), Lower, getTerm(qualifier)))
      .sites;
}

void Inference::describe(Id number, FunctionScheme &description) {
  const Generalized &generalized = schemes[number];
  TermStore &terms = theory.terms;
  DenseMap<Term, unsigned> numbers;
  auto getNumber = [&](Term term) {
    return numbers.try_emplace(term, numbers.size()).first->second;
  };
  ArrayRef<Term> elements = terms.getChildren(generalized.scheme.body);
  for (auto [input, output] : generalized.ports)
    description.ports.emplace_back(
        input == noId ? noId : getNumber(elements[input]),
        output == noId ? noId : getNumber(elements[output]));

  auto getAtoms = [&](Term term, Side side) {
    SmallVector<FunctionScheme::Atom> atoms;
    if (terms.getLevel(term) > 1)
      atoms.push_back({false, getNumber(term)});
    else
      for (unsigned index = 0; index < lattice.qualifiers.size(); ++index)
        if (term == getTerm(index) ||
            (terms.isVariable(term) &&
             bounds->hasBound(term, side, getTerm(index))))
          atoms.push_back({true, index});
    return atoms;
  };
  for (const Constraint &constraint : generalized.scheme.constraints)
    for (FunctionScheme::Atom lower :
         getAtoms(constraint.arguments[Lower], Lower))
      for (FunctionScheme::Atom upper :
           getAtoms(constraint.arguments[Upper], Upper))
        description.constraints.emplace_back(lower, upper);
  description.variableCount = numbers.size();
}
