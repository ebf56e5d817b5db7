//===- Rewrites.h - The rules on a constraint graph -------------*- C++ -*-===//
//
// Each function applies a group of the rules in Rules.def, as far as they are
// enabled, and leaves the graph drained unless it says otherwise.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_SOLVER_ENGINE_REWRITES_H
#define SUBTYPE_SOLVER_ENGINE_REWRITES_H

#include "lib/Solver/Engine/Graph.h"

namespace subtype::solver {

// Phases.cpp

/// Runs the enabled rules on a drained graph until none applies.
void rewrite(Graph &graph);

// Decomposition.cpp. The first three run while the graph drains.

/// Splits, proves or postpones `lower <: upper`, where neither is local.
void decompose(Graph &graph, Term lower, Term upper, Origin origin);
void unify(Graph &graph, Term left, Term right, Origin origin);
/// Returns false if `predicate` has to stay in the graph.
bool normalizePredicate(Graph &graph, const Constraint &predicate);

/// `decompose` has already split this pair in this scope.
bool isDecomposed(Graph &graph, Term lower, Term upper);
/// One end is a variable of a signature. Returns the tightest of its assumed
/// bounds that could take its place: given `a <: [Int]`, the constraint
/// `a <: [v]` holds if `[Int] <: [v]` does.
SmallVector<Term, 2> getUsableBounds(Graph &graph, Term lower, Term upper);
/// Reports that `lower <: upper` cannot hold, unless `consistency` is off.
void reportMismatch(Graph &graph, Term lower, Term upper, Origin origin);

// Consistency.cpp

/// Finds the bounds that leave `variable` without a head.
Conflict explainInconsistency(Graph &graph, Graph::Variable &variable);
/// Binds the variables inside the types of `conflict` to their nearest bounds,
/// so that a message can say `[Nat]` rather than `[a]`. This ruins the graph.
void fillInVariables(Graph &graph, const Conflict &conflict);
/// A constructed bound that reaches `variable` from `side`, through variables.
std::optional<std::pair<Term, Origin>>
findDistantBound(Graph &graph, Graph::Variable &variable, Side side);
/// The heads of `variable` that its predicates admit too.
HeadSet getAdmissibleHeads(Graph &graph, Graph::Variable &variable);
void reportNoAdmissibleHead(Graph &graph, Graph::Variable &variable);
/// `start` and all local variables that edges connect it to.
SmallVector<Graph::Variable *> getNeighbourhood(Graph &graph,
                                                Graph::Variable &start);
/// Searches for one head for each variable connected to `variable`.
bool hasSolution(Graph &graph, Graph::Variable &variable);
/// Checking each edge by itself can leave every variable some heads although no
/// choice fits all edges at once. This searches for such conflicts.
void checkSatisfiable(Graph &graph);
/// Relates the constructed lower and upper bounds that variables connect.
void closeTransitively(Graph &graph);

// OccursCheck.cpp

/// Reports variables whose bounds force an infinite shape. With recursive
/// types, marks them instead, as it does those that may be infinite.
void checkShapes(Graph &graph);
/// Reports variables that were bound to terms that contain them.
void checkBindings(Graph &graph);

// Elimination.cpp

/// Replaces variables by bounds and by heads, for as long as looking at one
/// variable and its neighbours is enough. Takes amortised linear time.
void eliminate(Graph &graph);
/// The predicates on `variable` let it move towards `side`: onto `target`, or
/// to a head if there is none.
bool predicatesAllowMove(Graph &graph, Graph::Variable &variable, Side side,
                         Term target);
/// A predicate on `variable` can make a value of its type out of none.
bool isDecidedByUse(Graph &graph, Graph::Variable &variable);
/// Replaces a variable that a predicate determines, such as `t` in
/// `r has x :: t`, by its only bound.
void eliminateDependents(Graph &graph);

// Expansion.cpp

/// The first bound of `variable` that passes `test`, with its origin.
std::optional<std::pair<Term, Origin>>
findBound(Graph &graph, Graph::Variable &variable,
          llvm::function_ref<bool(Term)> test);
/// A term like `model` whose children are fresh variables.
Term makeSkeleton(Graph &graph, Term model);
/// Giving `head` to `variable` would make new variables, for its arguments.
bool takesArguments(Graph &graph, Graph::Variable &variable, Head head);
/// Those new variables may need a head with arguments in turn, without end.
/// That is so unless their bounds are smaller than those of `variable`.
bool deepens(Graph &graph, Graph::Variable &variable, Head head);
/// A type with `head` and fresh arguments, and the flow that it stands for.
std::pair<Term, Origin> makeExpansion(Graph &graph, Graph::Variable &variable,
                                      Head head);
/// Binds `variable` to such a type. Does not drain.
void expand(Graph &graph, Graph::Variable &variable, Head head);

// Joins.cpp

/// Whether `variable` may take `head`, the nearest of `heads` to its bounds on
/// `side`, without ruling out a solution. Above `Maybe a` and `Maybe b` it may
/// take `Maybe`. Above `Pet a` and `Pet b` it may not take `Pet`, since only
/// `Animal` is left if `a` and `b` turn out to have no join.
bool losesNothing(Graph &graph, Graph::Variable &variable, Side side, Head head,
                  HeadSet heads);
/// Relating a bound of `variable` to `head` takes an axiom that grows.
bool growsOnExpansion(Graph &graph, Graph::Variable &variable, Head head);
/// The least type with a given head above some lower bounds, or the greatest
/// below upper ones. If neither field is set, that cannot be told yet.
struct Join {
  Term type = Term::None;
  bool isImpossible = false;
};
/// Computes it for the bounds on `side`, if they have no variables.
Join findClosedJoin(Graph &graph, Graph::Variable &variable, Side side,
                    Head head);
/// Takes `head` out of those that `variable` can have. Returns false if they
/// are not known.
bool excludeHead(Graph &graph, Graph::Variable &variable, Head head);

// Cycles.cpp

/// Makes the variables on a cycle equal, as in `a <: b, b <: a`.
void eliminateCycles(Graph &graph);

// Standardization.cpp

/// The rule that puts the constant `head` on `side` of `variable`.
Rule getStandardizationRule(Graph &graph, Graph::Variable &variable, Side side,
                            Head head);
/// The constants that the hierarchy puts on `side` of `variable`.
SmallVector<Head, 1> getImpliedBounds(Graph &graph, Graph::Variable &variable,
                                      Side side);
/// Adds each bound that the hierarchy implies as an edge. If `Float` is the
/// greatest number, `Int <: a` adds `a <: Float`.
void standardize(Graph &graph);
/// Replaces several bounds with arguments by their join or meet.
void mergeBounds(Graph &graph);

// Reduction.cpp

/// Removes the bounds of `variable` that a neighbour makes redundant.
void dropDominatedBounds(Graph &graph, Graph::Variable &variable);
/// Applies the rules that need the whole order on a connected set of variables.
void reduce(Graph &graph);
/// Lets each domain simplify, and removes predicates that the rest entail.
void reducePredicates(Graph &graph);

// LeastTypes.cpp

/// What the program computes depends on `variable` having its least solution:
/// an op runs at it, or conversions through it need not commute.
bool mustStayLeast(Graph &graph, Graph::Variable &variable);
/// Moving `variable` towards `side` leaves each op at the type that its
/// operands give it. `target` is as for `predicatesAllowMove`.
bool keepsMeaning(Graph &graph, Graph::Variable &variable, Side side,
                  Term target);
/// The variables that a domain other than `asker` has yet to compute, such as a
/// width, and those that they may flow into. No rule may guess their types.
llvm::DenseSet<Term> findAwaited(Graph &graph, const Domain *asker = nullptr);

/// The variables that the scheme's type cannot reach, by how each gets its
/// type. Those that `findAwaited` gives are in neither list.
struct Readiness {
  /// They can take their least solution.
  SmallVector<Graph::Variable *> ready;
  /// No value flows into them, so they wait for the types of their uses.
  SmallVector<Graph::Variable *> sourceless;
};
Readiness sortByReadiness(Graph &graph, ArrayRef<Graph::Variable *> hidden);
/// Gives the lowest of `sourceless` the greatest types that their uses allow.
void settleByUse(Graph &graph, ArrayRef<Graph::Variable *> sourceless);

// Satisfaction.cpp

/// Gives some of the variables that the scheme's type cannot reach their least
/// solution, or hands them to the enclosing scope.
void satisfy(Graph &graph);
/// Hands the constraints that only describe a result to the enclosing scope.
void share(Graph &graph);

// Choices.cpp

/// Makes a variable of infinite shape equal to a bound, which loses solutions.
/// Returns false if it has no such bound.
bool equateWithBound(Graph &graph, Graph::Variable &variable);
/// Binds `variable` to its best head towards `side`, or reports why not.
void settle(Graph &graph, Graph::Variable &variable, Side side,
            bool needsBest = false);

// Bypass.cpp

/// Removes internal variables by joining their lower bounds to their upper
/// ones. It is only for variables and constants of a lattice, and takes the
/// place of all other rules.
void bypass(Graph &graph);
/// Saves `bypass` work before the graph is built. Only the constraints on a
/// chain between constants, outer variables and variables of the type matter.
/// Moves those to the front, and returns their number.
size_t dropUnanchored(Graph &graph,
                      llvm::MutableArrayRef<Constraint> constraints);

// Approximation.cpp

/// The local mode: removes edges by making their ends equal, which may make the
/// scheme less general.
void approximate(Graph &graph);

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_ENGINE_REWRITES_H
