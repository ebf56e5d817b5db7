//===- Solver.h - HM(X) with subtyping --------------------------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_ENGINE_SOLVER_H
#define SUBTYPE_SOLVER_ENGINE_SOLVER_H

#include "lib/Solver/Core/Theory.h"
#include "lib/Solver/Engine/Rules.h"
#include "lib/Solver/Explain/Conflict.h"

#include <functional>
#include <memory>

namespace subtype::solver {

class Graph;
class Prover;

/// What a client may choose about solving, and how it hears of the outcome.
struct SolverOptions {
  RuleSet rules = RuleSet::getAll();
  /// Leave no subtype constraint in an inferred scheme.
  bool local = false;
  bool recursiveTypes = false;
  /// Take the first of several least solutions, even if that selects code.
  bool acceptsAmbiguity = false;
  std::function<void(const Conflict &)> onConflict;
  /// Sees the scheme before solving, with no rule, and after each rule.
  std::function<void(std::optional<Rule>, const Scheme &)> onStep;
  /// If set, it is handed each change that a rule is about to try, and makes it
  /// by calling it. A rule that it refuses is off for the rest of the scope.
  std::function<void(Rule, llvm::function_ref<bool()>)> aroundRule;
};

/// How a binding is used, which decides what becomes of its variables.
enum class Binding : uint8_t {
  /// Generalise all that can be.
  Polymorphic,
  /// A value that takes work to compute. Constraints that only describe its
  /// result go to the enclosing scope, so that it is computed once.
  Computed,
  /// Generalise only the variables that nothing constrains.
  Unconstrained
};

/// The schemes of bindings that are inferred together.
struct Generalization {
  SmallVector<Scheme, 1> schemes;
  /// The constraints of the group that some member's scheme lacks, because its
  /// type shares no variable with them.
  SmallVector<Constraint, 0> separate;
};

/// Finds the most general type of each binding, with the constraints that its
/// uses must meet. It is let-polymorphism as in ML, with constraints in place
/// of equations: HM(X), by Sulzmann, Odersky and Wehr (sections 4 and 7).
///
/// The client opens a *scope* for each binding, requires constraints, and
/// closes the scope, which solves them. Constraints on this scope's variables
/// form the scheme, and those on older variables alone move to the enclosing
/// scope. Every rule works by binding variables, so afterwards each term of the
/// client stands for its final type, and the scheme entails every constraint
/// that was required.
///
/// For `twice f x = f (f x)`:
///
///   solver.enterScope();
///   // ... make variables f, x, a, b, c, d ...
///   solver.requireSubtype(f, terms.makeFunction(a, b), site0);
///   solver.requireSubtype(x, a, site1);
///   solver.requireSubtype(f, terms.makeFunction(c, d), site2);
///   solver.requireSubtype(b, c, site3);
///   solver.generalize(/* f -> x -> d */);
///
/// gives `(b <: a) => (a -> b) -> a -> b`.
class Solver {
public:
  Solver(Theory &theory, SolverOptions options);
  ~Solver();

  /// The outermost scope, which is open from the start, has level one.
  unsigned getLevel() const { return scopes.size(); }
  void enterScope();
  Term freshVariable(unsigned rank = 0) {
    return terms.makeVariable(getLevel(), rank);
  }

  void require(Constraint constraint) {
    pending.push_back(std::move(constraint));
  }
  void requireSubtype(Term lower, Term upper, Origin origin) {
    require(Constraint::getSubtype(lower, upper, origin));
  }
  void requireEqual(Term first, Term second, Origin origin) {
    require(Constraint::getEquality(first, second, origin));
  }

  /// What the open scopes have been required, or left by inner ones, to solve.
  ArrayRef<Constraint> getPendingConstraints() const { return pending; }

  /// Returns the body of `scheme` for fresh variables, which are appended to
  /// `typeArguments`, and requires its constraints.
  Term instantiate(const Scheme &scheme, Origin origin,
                   SmallVectorImpl<Term> *typeArguments = nullptr);

  /// Closes the scope, and returns one scheme for each of `types`, or nothing
  /// after a conflict.
  std::optional<Generalization>
  generalize(ArrayRef<Term> types, Binding binding = Binding::Polymorphic);
  /// Closes the scope by finding a type for each of its variables. Closing the
  /// outermost scope opens it again.
  bool discharge();
  /// Closes the scope and forgets its constraints.
  void abandonScope();

  /// Solves the constraints that the members of `group` do not share, for the
  /// members that lack them. Returns a type for each of their variables.
  DenseMap<Term, Term> findDefaults(const Generalization &group);

  /// Finds the ranks of the constructor variables of a written scheme, and how
  /// their applications vary.
  void inferKinds(const Scheme &scheme);
  /// Makes a written scheme ready to check a body against: its constraints are
  /// split, and its variables become rigid. Its level must be that of the next
  /// scope.
  bool complete(Scheme &signature, Origin origin);
  /// Lets the current scope rely on the constraints of `signature`.
  void assume(const Scheme &signature);

  /// Simplifies a copy of a closed scheme.
  Scheme simplify(const Scheme &scheme);
  /// The bounds that follow from `scheme` only because no more types can be
  /// declared. With just `Nat <: Int <: Float`, `Int <: a` implies
  /// `a <: Float`. A body that converts `a` to `Float` needs that as a
  /// constraint of its own, so that callers pass the conversion.
  SmallVector<Constraint, 0> findImpliedBounds(const Scheme &scheme);
  /// Drops the constraints that `findImpliedBounds` would bring back.
  Scheme omitImplied(const Scheme &scheme);

  /// `forall a. a`, which stands for a faulty definition.
  Scheme getAnyScheme();

  Theory &theory;
  TermStore &terms;
  SolverOptions options;
  /// How often each rule has fired.
  std::array<uint64_t, numRules> statistics = {};

private:
  /// An open scope. Its constraints are those of `pending` from the first on.
  struct Scope {
    size_t firstConstraint;
    /// The terms that instantiation has made here.
    size_t instantiated = 0;
    /// The instantiation that made them too many.
    Origin oversized = Origin::None;
    bool hasAssumptions = false;
  };

  /// Solves and closes the scope. The graph then holds what remains.
  bool solveScope(ArrayRef<Term> types, RuleSet rules, Binding binding);
  /// The heads that each variable of a closed scheme can have.
  std::optional<DenseMap<Term, HeadSet>>
  findHeads(const Scheme &scheme, ArrayRef<Constraint> constraints);
  void report(const Conflict &conflict) const;

  std::vector<Constraint> pending;
  SmallVector<Scope> scopes;
  std::unique_ptr<Prover> prover;
  std::unique_ptr<Graph> graph;
};

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_ENGINE_SOLVER_H
