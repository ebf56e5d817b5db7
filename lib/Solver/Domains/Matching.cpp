//===- Matching.cpp - Matching, apart from subtyping ----------------------===//
//
// Kagawa, sections 2.4 to 2.7, and their lifting to constructors in section 3.
// Structs and record classes lie above what matches them, and datatypes and
// variant classes below, so each of his rules for records has its rule for
// variants as a dual.
//
//===----------------------------------------------------------------------===//

#include "lib/Solver/Domains/Instances.h"
#include "lib/Solver/Explain/Printer.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;

/// The type that `predicate` names, with its dependent arguments.
static Term getTarget(Theory &theory, const Constraint &predicate) {
  return theory.terms.makeConstructed(
      theory.getRelation(predicate.name).head,
      ArrayRef(predicate.arguments).drop_front());
}

/// What `subject` matches directly because it matches, or is, `type`.
static SmallVector<Constraint, 2> getInherited(Theory &theory, Term subject,
                                               Term type) {
  TermStore &terms = theory.terms;
  SmallVector<Constraint, 2> inherited;
  for (auto [name, instance] : theory.getMatchedBy(terms.getHead(type))) {
    Replacer replacer(terms, instance->scheme.level, instance->scheme.level);
    for (auto [parameter, argument] :
         llvm::zip(terms.getArguments(instance->arguments.front()),
                   terms.getArguments(type)))
      replacer.map(parameter, argument);
    Constraint match = {ConstraintKind::Match, name, instance->arguments};
    inherited.push_back(match.replace(replacer));
    inherited.back().arguments.front() = subject;
  }
  return inherited;
}

static SmallVector<Constraint, 2> getInherited(Theory &theory,
                                               const Constraint &match) {
  if (theory.getRelation(match.name).isClass)
    return getSupers(theory, match);
  return getInherited(theory, match.arguments.front(),
                      getTarget(theory, match));
}

/// Searches `matches`, and all that they imply, for a match of `name`.
static std::optional<Constraint>
findMatch(Theory &theory, SmallVector<Constraint, 2> matches, Name name) {
  llvm::SmallDenseSet<Name, 8> seen;
  while (!matches.empty()) {
    Constraint match = matches.pop_back_val();
    if (match.kind != ConstraintKind::Match || !seen.insert(match.name).second)
      continue;
    if (match.name == name)
      return match;
    matches.append(getInherited(theory, match));
  }
  return std::nullopt;
}

/// How the constructed subject of `goal` matches a struct or datatype.
static std::optional<Constraint> findDeclaredMatch(Theory &theory,
                                                   const Constraint &goal) {
  Term subject = goal.arguments.front();
  if (theory.terms.getRank(subject) != 0)
    return std::nullopt;
  if (theory.terms.getHead(subject) != theory.getRelation(goal.name).head)
    return findMatch(theory, getInherited(theory, subject, subject), goal.name);
  Constraint reflexive = {ConstraintKind::Match, goal.name, {subject}};
  llvm::append_range(reflexive.arguments, theory.terms.getArguments(subject));
  return reflexive;
}

namespace {
/// The bounds that have been related to a match, each with its variable.
struct CheckedBounds : Graph::State {
  void clear() override { known.clear(); }
  llvm::DenseSet<std::tuple<Term, Term, Name>> known;
};

class MatchDomain final : public InstanceDomain {
public:
  /// Instances of a class are taken to commute with the coercions between them.
  bool selectsCode() override { return false; }

  bool resolve(Graph &graph, const Constraint &predicate) override {
    if (graph.theory.getRelation(predicate.name).isClass)
      return InstanceDomain::resolve(graph, predicate);
    if (!graph.terms.isConstructed(predicate.arguments.front()))
      return false;
    if (auto declared = findDeclaredMatch(graph.theory, predicate))
      equateDependents(graph, *declared, predicate, predicate.origin);
    else
      reportUnsatisfied(graph, predicate);
    return true;
  }

  bool combine(Graph &graph, const Constraint &known,
               const Constraint &added) override {
    if (known.kind != ConstraintKind::Match)
      return false;
    Origin origin = graph.terms.origins.join(known.origin, added.origin);
    if (auto implied = findMatch(graph.theory, {known}, added.name))
      return graph.apply(Rule::Dependent, [&] {
        equateDependents(graph, *implied, added, origin);
      });
    if (auto implied = findMatch(graph.theory, {added}, known.name))
      equateDependents(graph, *implied, known, origin);
    return false;
  }

  bool allowsMove(Graph &graph, const Constraint &predicate, unsigned index,
                  Side side, Term target) override {
    if (target == Term::None)
      return true;
    if (graph.terms.isRigid(target))
      return llvm::any_of(graph.prover.getFacts(predicate),
                          [&](const Proof *fact) {
                            return fact->conclusion.arguments.front() == target;
                          }) &&
             dependentsCanFollow(graph, predicate, side);
    if (!graph.terms.isVariable(target))
      return false;
    bool matchesAlready = false;
    if (graph.isLocal(target) && target != predicate.arguments.front())
      for (Graph::PredicateId id :
           graph.getPredicates(graph.getVariable(target)))
        if (auto implied = findMatch(graph.theory, {graph.getPredicate(id)},
                                     predicate.name)) {
          implied->arguments.front() = predicate.arguments.front();
          if (isSamePredicate(graph.terms, *implied, predicate))
            return true;
          matchesAlready = true;
        }
    HeadSet heads = getAdmissibleHeads(graph, predicate, 0);
    const Relation &relation = graph.theory.getRelation(predicate.name);
    return (matchesAlready ||
            (graph.hierarchy.getCone(heads, side) == heads &&
             (side != relation.headSide || !relation.isClass))) &&
           dependentsCanFollow(graph, predicate, side);
  }

  std::optional<Rule> getSubstitutionRule(Theory &theory,
                                          const Constraint &predicate,
                                          Side side) override {
    const Relation &relation = theory.getRelation(predicate.name);
    if (side != relation.headSide || !relation.impliesSubtyping)
      return std::nullopt;
    return towards(side, Rule::VarSubst, Rule::RecSubst);
  }

  Variance getDependence(Theory &theory, const Constraint &predicate,
                         unsigned index) override {
    return theory.terms.getConstructor(theory.getRelation(predicate.name).head)
        .variances[index - 1];
  }

  void simplify(Graph &graph, Graph::PredicateId id) override {
    const Constraint &predicate = graph.getPredicate(id);
    const Relation &relation = graph.theory.getRelation(predicate.name);
    if (!relation.impliesSubtyping)
      return;
    Graph::Variable &subject = graph.getVariable(predicate.arguments.front());
    Term target = getTarget(graph.theory, predicate);
    Side side = relation.headSide;
    Hierarchy &hierarchy = graph.hierarchy;

    // The subject reaches a bound beyond the target through the target.
    if (Rule rule = towards(side, Rule::Variant1, Rule::Record1);
        graph.isEnabled(rule))
      for (Graph::EdgeId edgeId :
           SmallVector<Graph::EdgeId>(graph.getEdges(subject, side))) {
        const Graph::Edge &edge = graph.getEdge(edgeId);
        Head head = graph.terms.getHead(edge.ends[side]);
        if (head == Head::None ||
            !hierarchy.contains(hierarchy.getCone(relation.head, side), head))
          continue;
        graph.apply(rule, [&] {
          graph.postBound(target, side, edge.ends[side], edge.origin);
          graph.removeEdge(edgeId);
        });
      }

    // A bound on the other side reaches the target through the subject.
    if (Rule rule = towards(side, Rule::Variant2, Rule::Record2);
        graph.isEnabled(rule))
      for (Graph::EdgeId edgeId : graph.getEdges(subject, opposite(side))) {
        const Graph::Edge &edge = graph.getEdge(edgeId);
        Term bound = edge.ends[opposite(side)];
        if (!graph.terms.isConstructed(bound) ||
            !graph.getState<CheckedBounds>()
                 .known.insert({bound, subject.term, predicate.name})
                 .second)
          continue;
        graph.apply(rule, [&] {
          graph.postBound(
              bound, side, target,
              graph.terms.origins.join(edge.origin, predicate.origin));
        });
      }
  }

  bool dependsOnChoice(Theory &theory, const Constraint &predicate,
                       Term subject, ArrayRef<Head> candidates,
                       bool hasValues) override {
    return theory.getRelation(predicate.name).isClass;
  }

  void derive(Prover &prover, const Proof *fact) override {
    Theory &theory = prover.theory;
    const Constraint &match = fact->conclusion;
    const Relation &relation = theory.getRelation(match.name);
    Term subject = match.arguments.front(), target = getTarget(theory, match);
    if (relation.impliesSubtyping)
      prover.addFact(prover.make({ProofRule::Matched,
                                  relation.headSide == Upper
                                      ? Constraint::getSubtype(subject, target)
                                      : Constraint::getSubtype(target, subject),
                                  {fact}}));
    if (!relation.isClass) {
      for (const Constraint &inherited : getInherited(theory, match))
        prover.addFact(prover.make({ProofRule::Inherit, inherited, {fact}}));
      return;
    }
    InstanceDomain::derive(prover, fact);
    ArrayRef<Variance> variances =
        theory.terms.getConstructor(relation.head).variances;
    Name name = theory.terms.internVariances(
        variances.take_back(theory.terms.getRank(target)));
    prover.addFact(prover.make({ProofRule::Inherit,
                                {ConstraintKind::Varies, name, {subject}},
                                {fact}}));
  }

  void print(Printer &printer, const Constraint &predicate) override {
    Constraint target = predicate;
    target.arguments.erase(target.arguments.begin());
    printer.append(predicate.arguments.front(), Printer::Operand);
    printer.append(" # ");
    Domain::print(printer, target);
  }

  const Proof *prove(Prover &prover, const Constraint &goal) override {
    if (prover.theory.getRelation(goal.name).isClass)
      return InstanceDomain::prove(prover, goal);
    if (!prover.terms.isConstructed(goal.arguments.front()))
      return nullptr;
    auto declared = findDeclaredMatch(prover.theory, goal);
    if (!declared || !isSamePredicate(prover.terms, *declared, goal))
      return nullptr;
    return prover.make({ProofRule::Declared, goal});
  }
};
} // namespace

void subtype::solver::registerMatching(DomainRegistry &registry) {
  registry.insert(std::make_unique<MatchDomain>(), {ConstraintKind::Match});
}
