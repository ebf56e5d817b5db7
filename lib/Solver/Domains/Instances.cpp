//===- Instances.cpp - Choosing among instances ---------------------------===//

#include "lib/Solver/Domains/Instances.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace subtype::solver;

static bool runsWithoutValues(const Relation &relation, unsigned index) {
  return index < relation.runsWithoutValues.size() &&
         relation.runsWithoutValues[index];
}

/// An instance whose argument `index` has the head `declared` serves `actual`.
static bool serves(Theory &theory, const Relation &relation, unsigned index,
                   Head declared, Head actual) {
  if (declared == Head::None || declared == actual)
    return true;
  return actual != Head::None && relation.serves(index) &&
         !theory.hierarchy.isAlone(actual) &&
         theory.hierarchy.isBelow(actual, declared);
}

/// The instances that the first argument leaves possible.
static SmallVector<const Instance *>
getCandidates(Theory &theory, const Constraint &predicate) {
  const Relation &relation = theory.getRelation(predicate.name);
  Head head = predicate.arguments.empty()
                  ? Head::None
                  : theory.terms.getHead(predicate.arguments.front());
  HeadSet declared = theory.getInstanceHeads(predicate.name, 0);
  if (head == Head::None || declared == HeadSet::All)
    return llvm::to_vector(llvm::make_pointer_range(relation.instances));
  SmallVector<const Instance *> candidates(
      theory.getInstances(predicate.name, 0, head));
  if (!relation.serves(0) ||
      (!candidates.empty() && predicate.arguments.size() == 1))
    return candidates;
  Hierarchy &hierarchy = theory.hierarchy;
  for (Head above : hierarchy.getMembers(
           hierarchy.intersect(declared, hierarchy.getCone(head, Upper))))
    if (above != head)
      llvm::append_range(candidates,
                         theory.getInstances(predicate.name, 0, above));
  return candidates;
}

Selection subtype::solver::selectInstance(Theory &theory,
                                          const Constraint &predicate) {
  TermStore &terms = theory.terms;
  const Relation &relation = theory.getRelation(predicate.name);
  Domain &domain = theory.domains.get(predicate);
  auto subjects = llvm::make_filter_range(
      llvm::seq<unsigned>(predicate.arguments.size()),
      [&](unsigned index) { return domain.isSubject(index); });
  auto getActual = [&](unsigned index) {
    return terms.getHead(predicate.arguments[index]);
  };
  auto getDeclared = [&](const Instance *instance, unsigned index) {
    return terms.getHead(instance->arguments[index]);
  };
  if (!predicate.arguments.empty() &&
      llvm::all_of(subjects, [&](unsigned index) {
        return getActual(index) == Head::None &&
               theory.getInstanceHeads(predicate.name, index) != HeadSet::All;
      }))
    return {nullptr, true};

  SmallVector<const Instance *> candidates = getCandidates(theory, predicate);
  llvm::erase_if(candidates, [&](const Instance *instance) {
    return llvm::any_of(subjects, [&](unsigned index) {
      return getActual(index) != Head::None &&
             !serves(theory, relation, index, getDeclared(instance, index),
                     getActual(index));
    });
  });
  for (const Instance *instance : candidates)
    for (unsigned index : subjects)
      if (getActual(index) == Head::None &&
          getDeclared(instance, index) != Head::None)
        return {nullptr, true};

  auto isNearer = [&](const Instance *first, const Instance *second) {
    return llvm::all_of(subjects, [&](unsigned index) {
      return serves(theory, relation, index, getDeclared(second, index),
                    getDeclared(first, index));
    });
  };
  SmallVector<const Instance *> nearest;
  for (const Instance *instance : candidates)
    if (llvm::none_of(candidates, [&](const Instance *other) {
          return other != instance && isNearer(other, instance);
        }))
      nearest.push_back(instance);
  if (nearest.size() == 1)
    return {nearest.front()};
  if (nearest.empty() && relation.fallback)
    return getActual(0) == Head::None ? Selection{nullptr, true}
                                      : Selection{&*relation.fallback};
  Selection selection;
  for (const Instance *instance : nearest)
    for (unsigned index : subjects)
      if (Head head = getDeclared(instance, index);
          head != Head::None && !llvm::is_contained(selection.rivals, head))
        selection.rivals.push_back(head);
  return selection;
}

bool subtype::solver::reportSelection(Graph &graph, const Constraint &predicate,
                                      const Selection &selection) {
  if (selection.isStuck)
    return false;
  if (selection.rivals.empty())
    reportUnsatisfied(graph, predicate);
  else
    graph.report({Conflict::Ambiguous,
                  predicate.origin,
                  Term::None,
                  Term::None,
                  predicate,
                  {},
                  selection.rivals});
  return true;
}

Fitter::Opened subtype::solver::openInstance(Theory &theory, Fitter &fitter,
                                             const Instance &instance,
                                             const Constraint &predicate) {
  SmallVector<Term, 4> parts(instance.arguments.begin(),
                             instance.arguments.end());
  if (instance.scheme.body != Term::None)
    parts.push_back(instance.scheme.body);
  Fitter::Opened opened = fitter.open(instance.scheme, parts);
  for (auto [actual, declared] : llvm::zip(
           predicate.arguments,
           ArrayRef(opened.parts).take_front(instance.arguments.size()))) {
    Head from = theory.terms.getHead(actual);
    Head to = theory.terms.getHead(declared);
    if (from == Head::None || to == Head::None ||
        theory.hierarchy.isAlone(from) || !theory.hierarchy.isBelow(from, to))
      fitter.fit(declared, actual);
    else
      fitter.openPath(actual, declared);
  }
  return opened;
}

SmallVector<Constraint, 2>
subtype::solver::getSupers(Theory &theory, const Constraint &predicate) {
  const Scheme &supers = theory.getRelation(predicate.name).supers;
  Replacer replacer(theory.terms, supers.level, supers.level);
  for (auto [parameter, argument] :
       llvm::zip(supers.variables, predicate.arguments))
    replacer.map(parameter, argument);
  return llvm::map_to_vector<2>(
      supers.constraints,
      [&](const Constraint &super) { return super.replace(replacer); });
}

static Constraint resolveArguments(TermStore &terms, Constraint predicate) {
  for (Term &argument : predicate.arguments)
    argument = terms.resolve(argument);
  return predicate;
}

unsigned InstanceDomain::getRank(Theory &theory, const Constraint &predicate,
                                 unsigned index) {
  ArrayRef<Term> parameters =
      theory.getRelation(predicate.name).supers.variables;
  return index < parameters.size() ? theory.terms.getRank(parameters[index])
                                   : 0;
}

bool InstanceDomain::resolve(Graph &graph, const Constraint &predicate) {
  Selection selection = selectInstance(graph.theory, predicate);
  if (!selection.instance)
    return reportSelection(graph, predicate, selection);
  Fitter fitter(graph.theory, graph.getLevel());
  Fitter::Opened opened =
      openInstance(graph.theory, fitter, *selection.instance, predicate);
  const Relation &relation = graph.theory.getRelation(predicate.name);
  bool servesSupertype = false;
  for (auto [index, actual] : llvm::enumerate(predicate.arguments)) {
    Term declared = opened.parts[index];
    // A subtype may leave arguments of the instance open, and a witness must
    // come to the same ones.
    if (graph.terms.isConstructed(actual) &&
        graph.terms.isConstructed(declared) &&
        graph.terms.getHead(actual) != graph.terms.getHead(declared)) {
      servesSupertype = true;
      fillOpenArguments(graph.prover, fitter, opened);
    }
    graph.postRelated(actual, declared,
                      relation.serves(index) ? Variance::Covariant
                                             : Variance::Invariant,
                      predicate.origin);
  }
  graph.postContext(opened, predicate.origin);
  // The instance of a supertype does not bring this type's own superclasses.
  if (servesSupertype)
    for (Constraint &super : getSupers(graph.theory, predicate))
      if (super.kind == predicate.kind &&
          selectInstance(graph.theory, resolveArguments(graph.terms, super))
              .instance) {
        super.origin = predicate.origin;
        graph.post(std::move(super));
      }
  return true;
}

HeadSet InstanceDomain::getAdmissibleHeads(Graph &graph,
                                           const Constraint &predicate,
                                           unsigned index) {
  Theory &theory = graph.theory;
  Hierarchy &hierarchy = graph.hierarchy;
  const Relation &relation = theory.getRelation(predicate.name);
  HeadSet heads = theory.getInstanceHeads(predicate.name, index);
  if (heads != HeadSet::All && isSubject(1) && predicate.arguments.size() > 1) {
    // Only the instances that the other arguments leave possible count.
    auto isPossible = [&](const Instance &instance, unsigned other) {
      Term actual = graph.terms.resolve(predicate.arguments[other]);
      Head declared = graph.terms.getHead(instance.arguments[other]);
      if (graph.terms.isConstructed(actual))
        return serves(theory, relation, other, declared,
                      graph.terms.getHead(actual));
      if (!graph.isLocal(actual) || declared == Head::None)
        return true;
      return hierarchy.intersect(graph.getVariable(actual).heads,
                                 relation.serves(other)
                                     ? hierarchy.getCone(declared, Lower)
                                     : hierarchy.getSet(declared)) !=
             HeadSet::Empty;
    };
    SmallVector<Head> possible;
    for (const Instance &instance : relation.instances)
      if (llvm::all_of(
              llvm::seq<unsigned>(predicate.arguments.size()),
              [&](unsigned other) { return isPossible(instance, other); }))
        possible.push_back(graph.terms.getHead(instance.arguments[index]));
    heads = hierarchy.getSet(possible);
  }
  return relation.serves(index) ? hierarchy.getCone(heads, Lower) : heads;
}

bool InstanceDomain::allowsMove(Graph &graph, const Constraint &predicate,
                                unsigned index, Side side, Term target) {
  // The least solution selects the code, so raising would change what runs.
  if (side == Upper)
    return false;
  TermStore &terms = graph.terms;
  if (target != Term::None && terms.isRigid(target)) {
    Constraint moved = predicate;
    moved.arguments[index] = target;
    return graph.prover.prove(moved) != nullptr;
  }
  if (graph.theory.getRelation(predicate.name).serves(index))
    return true;
  // It has to stay open while it is not known whether anything flows into it.
  if (isDecidedByUse(graph.theory, predicate, index) &&
      (target != Term::None ||
       graph.getVariable(predicate.arguments[index]).numBounds[Lower] == 0))
    return false;
  bool hasOtherUnknowns = false;
  for (auto [other, argument] : llvm::enumerate(predicate.arguments))
    hasOtherUnknowns |= other != index && isSubject(other) &&
                        !terms.isConstructed(terms.resolve(argument));
  if (hasOtherUnknowns || (target != Term::None && terms.isConstructed(target)))
    return false;
  // An unknown lower type has an instance if all subtypes of instances do.
  HeadSet heads = getAdmissibleHeads(graph, predicate, index);
  return target == Term::None || graph.hierarchy.getCone(heads, Lower) == heads;
}

Variance InstanceDomain::getPolarity(Theory &theory,
                                     const Constraint &predicate,
                                     unsigned index) {
  return theory.getRelation(predicate.name).serves(index) ? Variance::Covariant
                                                          : Variance::Invariant;
}

bool InstanceDomain::isDecidedByUse(Theory &theory, const Constraint &predicate,
                                    unsigned index) {
  const Relation &relation = theory.getRelation(predicate.name);
  return !relation.serves(index) && runsWithoutValues(relation, index);
}

bool InstanceDomain::dependsOnChoice(Theory &theory,
                                     const Constraint &predicate, Term subject,
                                     ArrayRef<Head> candidates,
                                     bool hasValues) {
  unsigned index =
      llvm::find(predicate.arguments, subject) - predicate.arguments.begin();
  HeadSet declared = theory.getInstanceHeads(predicate.name, index);
  if (declared == HeadSet::All && predicate.arguments.size() == 1)
    return false;
  if (!theory.getRelation(predicate.name).serves(index))
    return true;
  Hierarchy &hierarchy = theory.hierarchy;
  return (hasValues ||
          runsWithoutValues(theory.getRelation(predicate.name), index)) &&
         !llvm::all_equal(llvm::map_range(candidates, [&](Head head) {
           return hierarchy.intersect(declared, hierarchy.getCone(head, Upper));
         }));
}
