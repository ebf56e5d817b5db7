//===- Graph.h - The constraint graph of one scope --------------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_ENGINE_GRAPH_H
#define SUBTYPE_SOLVER_ENGINE_GRAPH_H

#include "lib/Solver/Engine/Limits.h"
#include "lib/Solver/Engine/Solver.h"

#include "llvm/ADT/DenseSet.h"

#include <deque>

namespace subtype::solver {

/// The constraints of the scope that is being closed, in the form that rules
/// rewrite.
///
/// A *local* variable is a flexible one of this scope, and an *outer* one is
/// any variable of an enclosing scope. An *edge* is a subtype constraint with a
/// local variable at one end or both; the other end is a *bound* of it. Any
/// other subtype constraint is split, proved or passed outwards on arrival. A
/// predicate that cannot be resolved yet hangs on its local *subjects*.
///
/// Rules change the graph by posting constraints, removing entailed ones, and
/// binding variables. After `drain`, these invariants hold:
///
/// - The ends of live edges and the subjects of live predicates are unbound.
/// - `Variable::heads` is arc consistent: each head in it is related as
///   required to some head of each bound.
/// - `Variable::uses` counts at least every occurrence in the scheme's type,
///   inside a bound, or inside a predicate.
///
/// Posting `[a] <: v` and `v <: [Int]` gives two edges and one positive use of
/// `a`. Nothing wants `v` large, so it can be bound to `[a]`. That posts its
/// edges again, and leaves the one edge `a <: Int`.
class Graph {
public:
  using EdgeId = uint32_t;
  using PredicateId = uint32_t;

  /// `ends[Lower] <: ends[Upper]`. A removed edge keeps its place and its id.
  struct Edge {
    std::array<Term, 2> ends;
    Origin origin;
    bool isLive = true;
  };

  /// Any other constraint, such as `Eq a`. It too stays once it is removed.
  struct Predicate {
    Constraint constraint;
    bool isLive = true;
  };

  /// What the graph knows of a local variable.
  struct VariableInfo {
    Term term = Term::None;
    /// The constructors that it can still have.
    HeadSet heads = HeadSet::All;
    /// For each side, how many of its occurrences would gain if it moved there.
    /// In `a -> b`, a lower `b` and a higher `a` make the type more useful.
    std::array<uint32_t, 2> uses = {};
    std::array<uint32_t, 2> numBounds = {};
    /// Of those, the bounds whose head is not known.
    std::array<uint32_t, 2> numOpenBounds = {};
    bool isBound = false;
    bool isQueued = false;
    /// It occurs inside its own bounds, as in `[v] <: v`, so giving it their
    /// shape would never end.
    bool isRecursive = false;
    /// How many heads around it the solver has guessed. If `v` becomes `[w]`
    /// for the sake of an instance, `w` is one deeper than `v`. Copying the
    /// head of a bound does not count, since bounds are finite.
    unsigned depth = 0;
    /// These may hold dead entries; use `getEdges` and `getPredicates`.
    std::array<SmallVector<EdgeId, 2>, 2> edges;
    SmallVector<PredicateId, 2> predicates;
    /// The predicates to try again once it is bound, although it is no subject
    /// of theirs; see `Domain::evaluates`. Some may be dead.
    SmallVector<PredicateId, 2> watchers;

    /// No occurrence pulls it the other way. A variable that is only a result
    /// is free towards `Lower`: a smaller result serves every caller.
    bool isFreeTowards(Side side) const { return uses[opposite(side)] == 0; }
    bool isInternal() const { return uses[Lower] == 0 && uses[Upper] == 0; }
  };

  /// Rules may read all of it, and only the graph changes it.
  using Variable = const VariableInfo;

  /// What a rule or a domain remembers while one scope is solved.
  struct State {
    virtual ~State() = default;
    virtual void clear() = 0;
  };

  Graph(Theory &theory, Prover &prover, const SolverOptions &options,
        llvm::MutableArrayRef<uint64_t> statistics);

  /// Empties the graph for a scope of level `level` whose bindings have the
  /// types `types`, and that starts with `numConstraints` constraints.
  void reset(unsigned level, RuleSet rules, Binding binding,
             ArrayRef<Term> types, size_t numConstraints);

  unsigned getLevel() const { return level; }
  Binding getBinding() const { return binding; }
  /// A body is being checked, perhaps against a signature, so each variable has
  /// to get a type.
  bool isChecking() const { return binding == Binding::Unconstrained; }
  ArrayRef<Term> getTypes() const { return types; }
  /// Grows with every change, so that loops can tell when to stop.
  uint64_t getNumChanges() const { return numChanges; }
  /// The origin of the last constraint taken in, for errors that have no other.
  Origin getLastOrigin() const { return lastOrigin; }
  /// The constraints that are left to the enclosing scope.
  ArrayRef<Constraint> getPostponed() const { return postponed; }
  /// The variables that were bound to terms with children.
  ArrayRef<Term> getBoundToCompounds() const { return boundToCompounds; }

  /// Some type with a variable of this scope has a head whose family is not
  /// uniform, so a variable inside its own bound may still have a finite type.
  bool hasIrregularTerms() const { return sawIrregularTerm; }

  /// This graph's one object of a subclass of `State`. It is cleared for each
  /// scope.
  template <typename Own>
  Own &getState() {
    static char key;
    std::unique_ptr<State> &state = states[&key];
    if (!state)
      state = std::make_unique<Own>();
    return static_cast<Own &>(*state);
  }

  bool isLocal(Term term) const {
    return terms.isVariable(term) && terms.getLevel(term) >= level;
  }
  bool isOuter(Term term) const {
    return terms.isLeaf(term) && terms.getLevel(term) != 0 &&
           terms.getLevel(term) < level;
  }
  bool isLocalRigid(Term term) const {
    return terms.isRigid(term) && !isOuter(term);
  }
  /// Some part has a variable of this scope, rigid or not.
  bool mentionsScope(ArrayRef<Term> parts);
  /// No part has a flexible variable of any scope.
  bool isClosed(ArrayRef<Term> parts);

  /// `head` with fresh local variables for all but its last `rank` arguments.
  Term makeFresh(Head head, unsigned rank = 0);

  Variable &getVariable(Term local) {
    // A slot is valid only if it points back, so none needs clearing.
    uint32_t slot = terms.getSlot(local);
    return slot < numVariables && variables[slot]->term == local
               ? *variables[slot]
               : addVariable(local);
  }
  /// The unbound local variables that have an edge or a predicate.
  SmallVector<Variable *> getConstrainedVariables();
  /// The live edges to the bounds on `side`. Valid until the next change.
  ArrayRef<EdgeId> getEdges(Variable &variable, Side side);
  ArrayRef<PredicateId> getPredicates(Variable &variable);
  const Edge &getEdge(EdgeId id) const { return edges[id]; }
  const Constraint &getPredicate(PredicateId id) const {
    return predicates[id].constraint;
  }
  SmallVector<PredicateId> getLivePredicates() const;
  bool isLive(PredicateId id) const { return predicates[id].isLive; }
  /// Counts removed edges too.
  size_t getNumEdges() const { return edges.size(); }
  bool hasEdge(Term lower, Term upper);
  /// Every live constraint, in order of arrival.
  SmallVector<Constraint, 0> getConstraints() const;
  bool isEmpty() const {
    return numLive == 0 && inert.empty() && deferred.empty();
  }

  void post(Constraint constraint);
  void post(Term lower, Term upper, Origin origin) {
    post(Constraint::getSubtype(lower, upper, origin));
  }
  /// Posts that `bound` is on `side` of `term`.
  void postBound(Term term, Side side, Term bound, Origin origin) {
    side == Lower ? post(bound, term, origin) : post(term, bound, origin);
  }
  /// Posts what an axiom or an instance needs, as coming from `origin`.
  void postContext(const Fitter::Opened &opened, Origin origin);
  void postEqual(Term left, Term right, Origin origin);
  /// Relates two arguments as `variance` says.
  void postRelated(Term lower, Term upper, Variance variance, Origin origin);
  /// Takes in what has been posted.
  void drain();

  void removeEdge(EdgeId id);
  void removePredicate(PredicateId id);
  /// Binds a flexible variable and posts its constraints again.
  void bind(Term variable, Term value, Origin origin);
  /// Hands the variables in `term` to the enclosing scope of level `target`, so
  /// that they are not generalised here.
  void demote(Term term, unsigned target, Origin origin);
  /// Keeps a constraint as it is, because the rule for it is switched off.
  void keep(Constraint constraint);
  /// Keeps a subtype constraint that there are several ways to meet, until
  /// `refresh` tries it again or the search picks one.
  void defer(Constraint constraint);
  ArrayRef<Constraint> getDeferred() const { return deferred; }
  void dropDeferred() { deferred.erase(deferred.begin()); }
  /// Removes the constraints at those positions of `getConstraints` that
  /// `isTaken` holds for, so that another graph can solve `variables`.
  void takeOut(llvm::function_ref<bool(unsigned)> isTaken,
               ArrayRef<Variable *> variables);
  /// Leaves a constraint on outer variables to the enclosing scope.
  void postpone(Constraint constraint) {
    postponed.push_back(std::move(constraint));
  }

  /// Posts again the constraints that were waiting for a variable to be bound,
  /// and makes the counts of uses exact.
  void refresh();

  /// Restricts the heads of `variable`, and then those of its neighbours, until
  /// every head that is left fits some head of each bound. Returns a variable
  /// that is left with none, if any; the caller must then undo.
  Variable *narrow(Variable &variable, HeadSet heads);
  /// A state of the sets of heads that `undoNarrowing` can return to.
  size_t getTrailMark() const { return trail.size(); }
  void undoNarrowing(size_t mark);

  void setRecursive(Variable &variable, bool isRecursive) {
    edit(variable).isRecursive = isRecursive;
  }
  /// Sets the depth of the variables that the next `drain` comes upon.
  void setDepth(unsigned next) { depth = next; }

  void enqueue(Variable &variable);
  /// The next variable whose surroundings have changed, or null.
  Variable *dequeue();
  bool hasQueuedVariables() const { return !failed && !queue.empty(); }

  bool isEnabled(Rule rule) const { return rules.contains(rule); }
  RuleSet getRules() const { return rules; }
  void setRules(RuleSet newRules) { rules = newRules; }
  /// Every rule changes the graph through this. It calls `change` if `rule` is
  /// enabled, and returns whether it did. `change` may return false to say that
  /// it found nothing to do.
  template <typename Change>
  bool apply(Rule rule, Change change) {
    auto run = [&] {
      if constexpr (std::is_void_v<decltype(change())>) {
        change();
        return true;
      } else {
        return change();
      }
    };
    if (!isEnabled(rule) || !(options.aroundRule ? offer(rule, run) : run()))
      return false;
    note(rule);
    return true;
  }
  /// As `apply`, for a rule that only checks, and so changes nothing.
  bool check(Rule rule, llvm::function_ref<bool()> test);
  void report(const Conflict &conflict);
  /// There was a conflict, and solving should stop.
  bool hasFailed() const { return failed; }
  const Conflict &getConflict() const {
    assert(failed && "there is no conflict");
    return firstConflict;
  }
  /// As `report`, for a conflict that the client has heard of already.
  void fail(const Conflict &conflict);
  /// Counts work against the scope's limit. Returns false once that is reached.
  bool spend(size_t steps);

  /// The scheme that the graph now stands for, with the type `body`.
  Scheme getScheme(Term body);

  const SolverOptions &options;
  Theory &theory;
  TermStore &terms;
  Hierarchy &hierarchy;
  /// Knows the constraints of the enclosing signatures.
  Prover &prover;

private:
  Variable &addVariable(Term local);

  /// The uses of a term with children, which it passes on to them only once.
  struct Compound {
    Term term;
    /// Its flattened form when it was first counted.
    Term flat;
    std::array<uint32_t, 2> uses = {};
  };

  VariableInfo &edit(Variable &variable) {
    return const_cast<VariableInfo &>(variable); // NOLINT(*-const-cast)
  }
  /// Hands `change` to `SolverOptions::aroundRule`.
  bool offer(Rule rule, llvm::function_ref<bool()> change);
  void note(Rule rule);
  void takeSubtype(Term lower, Term upper, Origin origin);
  void takePredicate(Constraint predicate);
  void insertEdge(Term lower, Term upper, Origin origin);
  void insertPredicate(Constraint predicate);
  /// Records that some value flows into `variable`, and so into all above it.
  void feed(Term variable);
  /// Returns whether the edge has ruled out any head.
  bool checkConsistency(EdgeId id);
  /// Adds `amount` to the uses of the variables in `term`.
  void count(Term term, Variance polarity, int amount);
  void countTowards(Term term, Side side, int amount);
  /// Counts the variables inside a bound, as `a` in `[a] <: v`. A bound that is
  /// itself a local variable is not counted, since the edge already shows it.
  void countBound(Term bound, Side side) {
    if (!isLocal(bound))
      countTowards(bound, side, 1);
  }
  void countUses(const Constraint &constraint);
  void showSteps();

  llvm::MutableArrayRef<uint64_t> statistics;
  unsigned level = 0;
  RuleSet rules;
  Binding binding = Binding::Polymorphic;
  SmallVector<Term, 1> types;
  std::vector<Constraint> postponed;
  SmallVector<Term> boundToCompounds;
  llvm::SmallDenseMap<const void *, std::unique_ptr<State>, 8> states;
  uint64_t numChanges = 0;
  Origin lastOrigin = Origin::None;
  unsigned depth = 0;
  bool sawIrregularTerm = false;

  /// The first `numVariables` are in use; the rest keep their allocations.
  std::vector<VariableInfo *> variables;
  llvm::SpecificBumpPtrAllocator<VariableInfo> variableAllocator;
  size_t numVariables = 0;
  std::vector<Compound> compounds;
  std::vector<Edge> edges;
  std::deque<Predicate> predicates;
  size_t numLive = 0;
  std::vector<Constraint> inert, deferred;
  DenseMap<std::pair<Term, Term>, EdgeId> edgeIds;
  llvm::DenseSet<std::tuple<ConstraintKind, Name, Term, Term>> resolved;

  std::vector<Constraint> work;
  /// Uses are given up only after `drain`, so that a type that moves from one
  /// constraint to another is not counted down and up again.
  std::vector<std::pair<Term, Variance>> released;
  std::vector<Variable *> queue;
  size_t queueStart = 0;
  std::vector<std::pair<Variable *, HeadSet>> trail;

  SmallVector<Rule> unshownRules;
  size_t maxTerms = 0, stepsLeft = 0;
  bool failed = false;
  Conflict firstConflict;
};

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_ENGINE_GRAPH_H
