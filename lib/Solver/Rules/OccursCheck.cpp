//===- OccursCheck.cpp - Finding infinite types ---------------------------===//
//
// Subtyping keeps the shape of a type, so `v <: w, [v] <: w` has no finite
// solution although no variable is bounded by a term that contains it. As in
// Fuh and Mishra's MATCH, the shapes are found by unifying the two ends of each
// constraint, without binding anything. Only uniform families take part: in the
// others, a subtype need not have the arguments of its supertype. A cycle
// through those is an error only if no axiom can end it, but its variables are
// not expanded either.
//
//===----------------------------------------------------------------------===//

#include "lib/Solver/Engine/Rewrites.h"
#include "lib/Support/Dependencies.h"
#include "llvm/ADT/IntEqClasses.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;

namespace {
/// The shapes that types would have if related ones had the same.
class UnifiedShapes {
public:
  UnifiedShapes(Graph &graph, ArrayRef<Constraint> constraints,
                bool takesAllFamilies)
      : terms(graph.terms), hierarchy(graph.hierarchy),
        takesAllFamilies(takesAllFamilies),
        // A recursive type of any age can make expansion go on forever.
        level(graph.options.recursiveTypes ? 0 : graph.getLevel()) {
    for (const Constraint &constraint : constraints)
      unify(constraint.arguments[Lower], constraint.arguments[Upper]);
    findCycles();
  }
  /// Its shape is on a cycle, or between two.
  bool isCyclic(Term term) {
    auto found = ids.find(terms.resolve(term));
    return found != ids.end() && cyclic[find(found->second)];
  }

private:
  static constexpr unsigned none = ~0U;

  void unify(Term left, Term right);
  void findCycles();
  unsigned add(Term term);
  /// Only `join` shortens the path to the leader, which the next search needs.
  unsigned find(unsigned id) {
    return classes.join(id, classes.findLeader(id));
  }
  bool hasShape(Term term) const {
    return !terms.getChildren(term).empty() &&
           (takesAllFamilies || terms.isApplied(term) ||
            hierarchy.isUniform(terms.getHead(term)));
  }
  /// The children that are part of the shape, with their positions.
  auto getParts(Term term) const {
    return llvm::make_filter_range(
        llvm::seq<unsigned>(terms.isApplied(term),
                            terms.getChildren(term).size()),
        [this, term](unsigned index) {
          return terms.getChildVariance(term, index) != Variance::Unused;
        });
  }

  TermStore &terms;
  Hierarchy &hierarchy;
  bool takesAllFamilies;
  unsigned level;
  DenseMap<Term, unsigned> ids;
  SmallVector<Term> members;
  llvm::IntEqClasses classes;
  /// For the root of a class, a member that shows its shape.
  SmallVector<Term> models;
  SmallVector<bool> cyclic;
};
} // namespace

unsigned UnifiedShapes::add(Term term) {
  term = terms.resolve(term);
  if (!terms.isLeaf(term) && (terms.getLevel(term) < level || !hasShape(term)))
    return none;
  auto [entry, isNew] = ids.try_emplace(term, members.size());
  if (isNew) {
    members.push_back(term);
    classes.grow(members.size());
    models.push_back(terms.isLeaf(term) ? Term::None : term);
  }
  return entry->second;
}

void UnifiedShapes::unify(Term left, Term right) {
  SmallVector<std::pair<Term, Term>> stack = {{left, right}};
  while (!stack.empty()) {
    auto [a, b] = stack.pop_back_val();
    unsigned first = add(a), second = add(b);
    if (first == none || second == none ||
        (first = find(first)) == (second = find(second)))
      continue;
    if (classes.join(first, second) != first)
      std::swap(first, second);
    Term model = models[first], other = models[second];
    if (model == Term::None)
      models[first] = other;
    else if (other != Term::None &&
             terms.getKind(model) == terms.getKind(other) &&
             terms.getChildren(model).size() ==
                 terms.getChildren(other).size() &&
             (!terms.hasRepresentative(terms.getHead(model)) ||
              terms.getHead(model) == terms.getHead(other)))
      for (unsigned index : getParts(model))
        if (terms.getChildVariance(other, index) != Variance::Unused)
          stack.emplace_back(terms.getChildren(model)[index],
                             terms.getChildren(other)[index]);
  }
}

void UnifiedShapes::findCycles() {
  std::vector<std::array<unsigned, 2>> arcs;
  for (unsigned id = 0; id < members.size(); ++id) {
    Term member = members[id];
    if (terms.isLeaf(member))
      continue;
    for (unsigned index : getParts(member))
      if (unsigned part = add(terms.getChildren(member)[index]); part != none)
        arcs.push_back({find(id), find(part)});
  }
  // Strip the shapes that nothing contains, then those that contain nothing.
  cyclic.assign(members.size(), true);
  for (unsigned from : {0, 1}) {
    std::vector<unsigned> numIncoming(members.size());
    std::vector<SmallVector<unsigned, 2>> targets(members.size());
    for (const auto &arc : arcs) {
      ++numIncoming[arc[1 - from]];
      targets[arc[from]].push_back(arc[1 - from]);
    }
    SmallVector<unsigned> stack;
    for (unsigned id = 0; id < members.size(); ++id)
      if (numIncoming[id] == 0)
        stack.push_back(id);
    while (!stack.empty()) {
      unsigned id = stack.pop_back_val();
      cyclic[id] = false;
      for (unsigned target : targets[id])
        if (--numIncoming[target] == 0)
          stack.push_back(target);
    }
  }
}

/// Some axioms drop arguments, but where those on `side` of a head do not, a
/// type is no deeper than what lies on that side of it. Returns the constraints
/// that would make a type deeper than itself.
static SmallVector<const Constraint *>
findDeepeningCycle(Graph &graph, ArrayRef<Constraint> constraints, Side side) {
  TermStore &terms = graph.terms;
  SmallVector<Term> roots;
  for (const Constraint &constraint : constraints)
    roots.append(constraint.arguments);
  SmallVector<Term> parts;
  DenseMap<Term, unsigned> numbers;
  terms.walk(roots, graph.getLevel(), [&](Term part) {
    numbers[part] = parts.size();
    parts.push_back(part);
  });
  subtype::Dependencies depths(parts.size());
  auto addUse = [&](Term deeper, Term part) {
    auto user = numbers.find(terms.resolve(deeper)),
         used = numbers.find(terms.resolve(part));
    if (user != numbers.end() && used != numbers.end())
      depths.addUse(user->second, used->second);
  };
  for (auto [number, part] : llvm::enumerate(parts)) {
    depths.addRoot(number);
    if (terms.isConstructed(part) &&
        graph.theory.getPassages().get(terms.getHead(part), side).keepsDepth)
      for (auto [index, child] : llvm::enumerate(terms.getChildren(part)))
        if (includes(terms.getChildVariance(part, index), Variance::Covariant))
          addUse(part, child);
  }
  for (const Constraint &constraint : constraints)
    if (terms.isVariable(constraint.arguments[side]))
      addUse(constraint.arguments[side], constraint.arguments[opposite(side)]);

  std::vector<unsigned> groups = depths.getGroupNumbers();
  SmallVector<const Constraint *> cycle;
  for (const Constraint &constraint : constraints) {
    auto variable = numbers.find(constraint.arguments[side]);
    auto bound = numbers.find(constraint.arguments[opposite(side)]);
    if (variable != numbers.end() && bound != numbers.end() &&
        terms.isVariable(variable->first) &&
        terms.isConstructed(bound->first) &&
        groups[variable->second] == groups[bound->second])
      cycle.push_back(&constraint);
  }
  return cycle;
}

void subtype::solver::checkShapes(Graph &graph) {
  TermStore &terms = graph.terms;
  SmallVector<Constraint, 0> constraints = graph.getConstraints();
  llvm::erase_if(constraints, [](const Constraint &constraint) {
    return !constraint.isSubtype();
  });
  auto hasChildren = [&](Term term) {
    return !terms.getChildren(term).empty();
  };
  if (llvm::none_of(constraints, [&](const Constraint &constraint) {
        return llvm::any_of(constraint.arguments, hasChildren);
      }))
    return;

  UnifiedShapes shapes(graph, constraints, /*takesAllFamilies=*/false);
  std::optional<UnifiedShapes> suspected;
  if (graph.hasIrregularTerms())
    suspected.emplace(graph, constraints, /*takesAllFamilies=*/true);
  for (Graph::Variable *variable : graph.getConstrainedVariables())
    graph.setRecursive(*variable,
                       shapes.isCyclic(variable->term) ||
                           (suspected && suspected->isCyclic(variable->term)));
  if (graph.options.recursiveTypes)
    return;

  Conflict conflict = {Conflict::Infinite};
  for (const Constraint &constraint : constraints)
    for (Term end : constraint.arguments)
      if (shapes.isCyclic(end)) {
        conflict.origin =
            terms.origins.join(conflict.origin, constraint.origin);
        if (conflict.first == Term::None || hasChildren(end))
          conflict.first = end;
      }
  for (Side side : bothSides)
    if (suspected && conflict.first == Term::None)
      for (const Constraint *step :
           findDeepeningCycle(graph, constraints, side)) {
        conflict.origin = terms.origins.join(conflict.origin, step->origin);
        conflict.first = step->arguments[opposite(side)];
      }
  graph.check(Rule::Occurs, [&] {
    if (conflict.first != Term::None)
      graph.report(conflict);
    return true;
  });
}

void subtype::solver::checkBindings(Graph &graph) {
  if (graph.options.recursiveTypes)
    return;
  Origin origin = Origin::None;
  Term cycle = graph.terms.findCycle(graph.getBoundToCompounds(),
                                     graph.getLevel(), origin);
  if (cycle != Term::None)
    graph.report({Conflict::Infinite,
                  origin == Origin::None ? graph.getLastOrigin() : origin,
                  cycle});
}
