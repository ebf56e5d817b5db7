//===- Elimination.cpp - Replacing variables ------------------------------===//
//
// The rules that replace a variable by one of its bounds (Dekker's EQUP and
// EQDOWN, section 3.5) or by the best head that its bounds allow. They remove
// nearly all variables of an ordinary program, so they run first, from a work
// list, and the costly rules see only what is left.
//
//===----------------------------------------------------------------------===//

#include "lib/Solver/Domains/Domain.h"
#include "lib/Solver/Engine/Rewrites.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;
using Variable = Graph::Variable;

bool subtype::solver::predicatesAllowMove(Graph &graph, Variable &variable,
                                          Side side, Term target) {
  if (!keepsMeaning(graph, variable, side, target))
    return false;
  for (Graph::PredicateId id : graph.getPredicates(variable)) {
    const Constraint &predicate = graph.getPredicate(id);
    Domain &domain = graph.theory.domains.get(predicate);
    for (auto [index, argument] : llvm::enumerate(predicate.arguments))
      if (argument == variable.term && domain.isSubject(index) &&
          !domain.allowsMove(graph, predicate, index, side, target))
        return false;
  }
  return true;
}

/// Replaces `variable` by the far end of `edge`.
static void bindAlong(Graph &graph, Variable &variable, Side side,
                      Graph::EdgeId id) {
  Graph::Edge edge = graph.getEdge(id);
  graph.removeEdge(id);
  Term bound = edge.ends[side];
  if (graph.isLocal(bound) &&
      variable.numBounds[opposite(side)] > Limits::movedEdges)
    graph.postEqual(variable.term, bound, edge.origin);
  else
    graph.bind(variable.term, bound, edge.origin);
}

/// Binding to a term that contains the variable would lose the solutions in
/// which a subtype has another shape.
static bool isSafeValue(Graph &graph, Variable &variable, Term value) {
  TermStore &terms = graph.terms;
  return terms.getChildren(value).empty() || !graph.hasIrregularTerms() ||
         variable.isInternal() || !terms.occursIn(variable.term, value);
}

static bool hasRecursiveVariable(Graph &graph, Term term) {
  bool found = false;
  graph.terms.walk(term, graph.getLevel(), [&](Term part) {
    found |= graph.isLocal(part) && graph.getVariable(part).isRecursive;
  });
  return found;
}

/// A predicate on `variable` is about its parts, as `r has x :: t` is. Giving
/// the variable a head uses such a predicate up.
static bool hasDependents(Graph &graph, Variable &variable) {
  return llvm::any_of(graph.getPredicates(variable),
                      [&](Graph::PredicateId id) {
                        const Constraint &predicate = graph.getPredicate(id);
                        Domain &domain = graph.theory.domains.get(predicate);
                        return predicate.arguments.size() > 1 &&
                               !domain.isSubject(1) && !domain.selectsCode();
                      });
}

static std::optional<Rule> getUniqueBoundRule(Graph &graph, Side side,
                                              bool isInternal) {
  if (isInternal && graph.isEnabled(Rule::Project))
    return Rule::Project;
  if (Rule rule = towards(side, Rule::EqDown, Rule::EqUp);
      graph.isEnabled(rule))
    return rule;
  return std::nullopt;
}

namespace {
class Eliminator {
public:
  explicit Eliminator(Graph &graph)
      : graph(graph), terms(graph.terms), hierarchy(graph.hierarchy) {}
  void run();

private:
  void visit(Variable &variable);
  bool replaceByUniqueBound(Variable &variable, Side side, bool onlyByVariable);
  bool replaceByBestHead(Variable &variable, Side side);
  bool replaceByClosedJoin(Variable &variable, Side side, Head head, Rule rule);
  bool replaceByOnlyHead(Variable &variable);
  bool replaceByApplication(Variable &variable);
  /// Returns false if the variable has to stay. One that gets arguments waits
  /// until no cheaper rule applies.
  bool giveHead(Variable &variable, Head head, std::optional<Side> side,
                std::initializer_list<Rule> rules);
  bool isReadyToExpand(Variable &variable);
  /// All that decides which value a variable gets.
  struct Surroundings {
    std::array<SmallVector<Term>, 2> bounds;
    std::array<bool, 2> isFree = {};
    SmallVector<Name> predicates;

    bool operator<(const Surroundings &other) const {
      return std::tie(bounds[Lower], bounds[Upper], isFree, predicates) <
             std::tie(other.bounds[Lower], other.bounds[Upper], other.isFree,
                      other.predicates);
    }
  };
  /// Nothing, if a predicate ties the variable to others.
  std::optional<Surroundings> getSurroundings(Variable &variable);

  Graph &graph;
  TermStore &terms;
  Hierarchy &hierarchy;
  bool mayExpand = false;
  SmallVector<Variable *> waiting;
  /// Expanding may go on until the store has this size before shapes are
  /// checked again.
  size_t checkedUntil = 0;
  size_t firstTerm = terms.size();
  /// By their bounds, the values of the variables just expanded. Without it the
  /// join of two shared types would be built as a tree.
  std::map<Surroundings, Term> expansions;
};
} // namespace

bool Eliminator::replaceByUniqueBound(Variable &variable, Side side,
                                      bool onlyByVariable) {
  if (variable.numBounds[side] != 1 || !variable.isFreeTowards(side) ||
      (onlyByVariable && variable.numOpenBounds[side] == 0))
    return false;
  std::optional<Rule> rule =
      getUniqueBoundRule(graph, side, variable.isInternal());
  Graph::EdgeId id = graph.getEdges(variable, side).front();
  Term bound = graph.getEdge(id).ends[side];
  if (!rule || !predicatesAllowMove(graph, variable, side, bound) ||
      !isSafeValue(graph, variable, bound))
    return false;
  return graph.apply(*rule, [&] { bindAlong(graph, variable, side, id); });
}

bool Eliminator::replaceByBestHead(Variable &variable, Side side) {
  if (variable.numOpenBounds[side] != 0 || !variable.isFreeTowards(side))
    return false;
  std::optional<Rule> substitution;
  for (Graph::PredicateId id : graph.getPredicates(variable))
    if (const Constraint &predicate = graph.getPredicate(id); !substitution)
      substitution = graph.theory.domains.get(predicate).getSubstitutionRule(
          graph.theory, predicate, side);
  if ((variable.heads == HeadSet::All && !substitution) ||
      !predicatesAllowMove(graph, variable, side, Term::None))
    return false;
  HeadSet heads = getAdmissibleHeads(graph, variable);
  Head head = hierarchy.getBest(heads, side);
  if (head == Head::None)
    return false;
  if (substitution)
    return giveHead(variable, head, side, {*substitution});
  std::optional<Rule> rule =
      getUniqueBoundRule(graph, side, variable.isInternal());
  if (!rule)
    return false;
  if (!losesNothing(graph, variable, side, head, heads))
    return replaceByClosedJoin(variable, side, head, *rule);
  if (variable.numBounds[side] == 1 &&
      terms.getHead(
          graph.getEdge(graph.getEdges(variable, side).front()).ends[side]) ==
          head)
    return giveHead(variable, head, side, {*rule});
  return giveHead(variable, head, side,
                  {getStandardizationRule(graph, variable, side, head), *rule});
}

bool Eliminator::replaceByClosedJoin(Variable &variable, Side side, Head head,
                                     Rule rule) {
  Rule joining = towards(side, Rule::Lub, Rule::Glb);
  if (!graph.isEnabled(joining))
    return false;
  Join join = findClosedJoin(graph, variable, side, head);
  if (join.isImpossible)
    return graph.apply(joining,
                       [&] { return excludeHead(graph, variable, head); });
  Origin origin =
      join.type == Term::None
          ? Origin::None
          : graph.getEdge(graph.getEdges(variable, side).front()).origin;
  return join.type != Term::None && graph.apply(joining, [] {}) &&
         graph.apply(rule,
                     [&] { graph.bind(variable.term, join.type, origin); });
}

bool Eliminator::replaceByOnlyHead(Variable &variable) {
  Head head = variable.heads == HeadSet::All
                  ? Head::None
                  : hierarchy.getOnly(variable.heads);
  // A variable waits for a bound of its own, which brings an origin along.
  if (head == Head::None || variable.numBounds == variable.numOpenBounds)
    return false;
  if (hierarchy.isAlone(head) ||
      terms.getConstructor(head).getArity() > terms.getRank(variable.term)) {
    bool isTooLarge = mayExpand && graph.getPredicates(variable).empty() &&
                      findBound(graph, variable, [&](Term bound) {
                        return terms.isLargerThan(bound, Limits::shapeSize);
                      });
    return !isTooLarge && giveHead(variable, head, std::nullopt, {Rule::Shape});
  }
  // The head is a bound on one side, and the hierarchy makes it one on the
  // other.
  Side side = variable.numBounds[Lower] == variable.numOpenBounds[Lower]
                  ? Lower
                  : Upper;
  return giveHead(
      variable, head, std::nullopt,
      {getStandardizationRule(graph, variable, side, head), Rule::Cycle});
}

bool Eliminator::replaceByApplication(Variable &variable) {
  if (!graph.isEnabled(Rule::Shape) ||
      variable.numBounds[Lower] + variable.numBounds[Upper] < 2 ||
      !terms.hasApplications())
    return false;
  auto model = findBound(graph, variable,
                         [&](Term bound) { return terms.isApplied(bound); });
  if (!model)
    return false;
  if (!isReadyToExpand(variable))
    return !mayExpand;
  if (variable.isRecursive)
    return false;
  Term skeleton = makeSkeleton(graph, model->first);
  terms.setRank(terms.getChildren(skeleton).front(),
                terms.getArguments(skeleton).size());
  return graph.apply(
      Rule::Shape, [&] { graph.bind(variable.term, skeleton, model->second); });
}

bool Eliminator::isReadyToExpand(Variable &variable) {
  if (!mayExpand) {
    waiting.push_back(&variable);
    return false;
  }
  // Checking again whenever the work has doubled costs a constant factor.
  if (terms.size() > checkedUntil) {
    checkShapes(graph);
    checkedUntil = terms.size() + (terms.size() - firstTerm) +
                   Limits::uncheckedTerms + graph.getNumEdges();
  }
  return !graph.hasFailed();
}

std::optional<Eliminator::Surroundings>
Eliminator::getSurroundings(Variable &variable) {
  Surroundings key;
  for (Side side : bothSides) {
    for (Graph::EdgeId id : graph.getEdges(variable, side))
      key.bounds[side].push_back(graph.getEdge(id).ends[side]);
    llvm::sort(key.bounds[side]);
    key.isFree[side] = variable.isFreeTowards(side);
  }
  for (Graph::PredicateId id : graph.getPredicates(variable)) {
    const Constraint &predicate = graph.getPredicate(id);
    if (predicate.arguments.size() != 1)
      return std::nullopt;
    key.predicates.push_back(predicate.name);
  }
  return key;
}

bool Eliminator::giveHead(Variable &variable, Head head,
                          std::optional<Side> side,
                          std::initializer_list<Rule> rules) {
  unsigned arity = terms.getConstructor(head).getArity();
  unsigned rank = terms.getRank(variable.term);
  bool isOpenEnded = terms.hasRepresentative(head);
  if (arity < rank || terms.getConstructor(head).isHypothetical ||
      (isOpenEnded && variable.numBounds == variable.numOpenBounds) ||
      !llvm::all_of(rules, [&](Rule rule) { return graph.isEnabled(rule); }))
    return false;

  std::optional<Surroundings> key;
  if (takesArguments(graph, variable, head)) {
    // With `Float <: [Float]`, each supertype of `Float` has a greater one.
    bool isEndless = growsOnExpansion(graph, variable, head);
    if (!isReadyToExpand(variable))
      return true;
    if (side && variable.numBounds[*side] > 1)
      key = getSurroundings(variable);
    // The join of recursive types is finite only if its parts are shared.
    isEndless |= variable.isRecursive && !(graph.options.recursiveTypes &&
                                           hasDependents(graph, variable));
    if (isEndless && (!key || !graph.options.recursiveTypes ||
                      findBound(graph, variable, [&](Term bound) {
                        return hasRecursiveVariable(graph, bound);
                      })))
      return false;
  }
  Term term = variable.term;
  if (auto known = key ? expansions.find(*key) : expansions.end();
      known != expansions.end())
    return graph.apply(Rule::Merge,
                       [&] { graph.bind(term, known->second, Origin::None); });
  // With two rules, the first adds the bound that the second moves it to.
  if ((rules.size() > 1 && !graph.apply(*rules.begin(), [] {})) ||
      !graph.apply(*std::rbegin(rules), [&] { expand(graph, variable, head); }))
    return false;
  if (key && variable.isBound && graph.isEnabled(Rule::Merge))
    expansions[*key] = term;
  return true;
}

void Eliminator::visit(Variable &variable) {
  if (variable.numBounds[Lower] == 0 && variable.numBounds[Upper] == 0 &&
      variable.predicates.empty() && variable.heads == HeadSet::All)
    return;
  if (replaceByUniqueBound(variable, Lower, false))
    return;
  dropDominatedBounds(graph, variable);
  // Lowering comes before raising to a type, since a variable that nothing
  // else decides takes its least solution.
  (void)(replaceByUniqueBound(variable, Lower, false) ||
         replaceByUniqueBound(variable, Upper, true) ||
         (variable.numBounds[Lower] == 0 &&
          replaceByUniqueBound(variable, Upper, false)) ||
         replaceByBestHead(variable, Lower) ||
         replaceByUniqueBound(variable, Upper, false) ||
         replaceByBestHead(variable, Upper) || replaceByOnlyHead(variable) ||
         replaceByApplication(variable));
}

void Eliminator::run() {
  // Each visit binds a variable or removes edges, and only expansion makes new
  // ones. That goes one layer deeper into shapes that are known to be finite.
  do {
    while (Variable *variable = graph.dequeue()) {
      visit(*variable);
      graph.drain();
    }
    mayExpand = true;
    for (Variable *variable : std::exchange(waiting, {})) {
      if (variable->isBound || graph.hasFailed())
        continue;
      visit(*variable);
      graph.drain();
    }
    mayExpand = false;
    if (!graph.options.recursiveTypes)
      expansions.clear();
  } while (graph.hasQueuedVariables());
}

void subtype::solver::eliminate(Graph &graph) { Eliminator(graph).run(); }

/// Moves `dependent`, a parameter of a predicate on `subject`, to its bound.
static bool eliminateDependent(Graph &graph, Variable &subject,
                               Variable &dependent, Variance variance) {
  for (Side side : bothSides) {
    // The dependent is a part of the subject, which moves along.
    Side subjectSide = variance == Variance::Covariant ? side : opposite(side);
    std::optional<Rule> rule = getUniqueBoundRule(graph, side, false);
    if (!rule || dependent.uses[opposite(side)] != 1 ||
        dependent.numBounds[side] != 1 || !subject.isFreeTowards(subjectSide) ||
        subject.numBounds[subjectSide] != 0 ||
        llvm::any_of(graph.getPredicates(subject), [&](Graph::PredicateId id) {
          return graph.theory.domains.get(graph.getPredicate(id)).selectsCode();
        }))
      continue;
    Graph::EdgeId id = graph.getEdges(dependent, side).front();
    Term bound = graph.getEdge(id).ends[side];
    if (!predicatesAllowMove(graph, dependent, side, bound) ||
        graph.terms.occursIn(subject.term, bound) ||
        !isSafeValue(graph, dependent, bound))
      continue;
    graph.apply(*rule, [&] { bindAlong(graph, dependent, side, id); });
    graph.drain();
    return true;
  }
  return false;
}

void subtype::solver::eliminateDependents(Graph &graph) {
  for (Graph::PredicateId id : graph.getLivePredicates()) {
    const Constraint &predicate = graph.getPredicate(id);
    Domain &domain = graph.theory.domains.get(predicate);
    for (auto [index, argument] : llvm::enumerate(predicate.arguments)) {
      Term dependent = graph.terms.find(argument);
      if (domain.isSubject(index) || !graph.isLive(id) || graph.hasFailed() ||
          !graph.isLocal(predicate.arguments.front()) ||
          !graph.isLocal(dependent))
        continue;
      Variance variance = domain.getDependence(graph.theory, predicate, index);
      if (variance == Variance::Covariant ||
          variance == Variance::Contravariant)
        eliminateDependent(graph,
                           graph.getVariable(predicate.arguments.front()),
                           graph.getVariable(dependent), variance);
    }
  }
}
