//===- Prover.h - Entailment, with witnesses --------------------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_PROOF_PROVER_H
#define SUBTYPE_SOLVER_PROOF_PROVER_H

#include "lib/Solver/Core/Theory.h"

namespace subtype::solver {

/// The rules of `WitnessAttr` in the dialect, which documents their premises.
enum class ProofRule : uint8_t {
  /// The assumption numbered `index`, counting through all that are pushed.
  Assumption,
  Identity,
  Compose,
  /// The axiom numbered `index`, with one premise for each of its constraints.
  Axiom,
  Map,
  MapRow,
  MapVariable,
  Saturate,
  Abstract,
  Fix,
  Recur,
  Matched,
  /// `index` is the tag of the instance.
  Instance,
  Super,
  Transport,
  Declared,
  Inherit,
  Overload,
  /// A step within one constructor; `index` is the client's number for it.
  Promotion,
  Arithmetic,
  Resize
};

/// Why a constraint holds: one rule, applied to the proofs of its premises.
/// Coercion insertion turns it into code, which the IR calls a *witness*.
struct Proof {
  ProofRule rule;
  Constraint conclusion;
  SmallVector<const Proof *, 2> premises = {};
  SmallVector<Term, 0> typeArguments = {};
  unsigned index = 0;
};

/// Decides whether assumptions entail a constraint, and says how.
///
/// It binds no variable: flexible and rigid ones alike are unknown types. The
/// solver asks it about signatures, and coercion insertion turns its proofs
/// into witnesses. From `b <: a` it proves `(a -> b) <: (b -> a)` as a `Map`
/// with that assumption for both premises. Proofs live as long as the prover.
class Prover {
public:
  explicit Prover(Theory &theory) : theory(theory), terms(theory.terms) {}

  void push(ArrayRef<Constraint> assumptions);
  void pop();
  /// Drops the remembered proofs, which bindings that were undone may have led
  /// to.
  void forgetProofs() { cache.clear(); }

  /// Each returns null if there is no proof.
  const Proof *prove(const Constraint &goal);
  const Proof *proveSubtype(Term lower, Term upper);

  /// Whether a proof of `predicate` would rest on itself, even if
  /// all predicates on flexible variables hold.
  bool needsItself(const Constraint &predicate);
  /// Prepares `isInput` for the signature whose constraints were just pushed.
  void noteInputs(const Scheme &signature);
  /// The caller passes values of this type, as it does of `a` in `a -> b`.
  bool isInput(Term rigid) const {
    return includes(polarities.lookup(rigid), Variance::Contravariant);
  }

  /// The last proof was given up at one of the `Limits`.
  bool hasReachedLimit() const { return reachedLimit; }

  /// `term` itself and, if it is a variable, all that the assumptions put on
  /// its `side`, nearest first.
  SmallVector<std::pair<Term, const Proof *>> getBounds(Term term, Side side);
  /// The known predicates with the kind and the name of `goal`.
  SmallVector<const Proof *, 2> getFacts(const Constraint &goal) const;
  ArrayRef<const Proof *> getAllFacts() const { return facts; }
  /// The variables that assumptions have as arguments.
  SmallVector<Term> getAssumedVariables() const;
  /// Types of which nothing is known; always the same ones.
  SmallVector<Term> getArbitraryTypes(unsigned count);

  // For the domains.

  const Proof *make(Proof proof);
  const Proof *makeIdentity(Term term);
  /// Null if either is.
  const Proof *compose(const Proof *first, const Proof *second);
  /// Both have the same head. `lifting` is null unless that is a variable.
  const Proof *proveArguments(Term lower, Term upper, const Proof *lifting);
  /// Adds a consequence of the assumptions that were pushed last.
  void addFact(const Proof *fact);
  /// Appends a proof of each goal, or returns false.
  bool proveAll(ArrayRef<Constraint> goals,
                SmallVectorImpl<const Proof *> &proofs);
  /// A fitter whose holes have a level above that of every variable, so that
  /// filling them binds none of the program's.
  Fitter getFitter() { return {theory, holeLevel}; }

  Theory &theory;
  TermStore &terms;

private:
  static constexpr unsigned holeLevel = 1U << 30U;

  const Proof *proveThroughBounds(Term lower, Term upper);
  const Proof *proveCompound(Term lower, Term upper);
  const Proof *proveByAxioms(Term lower, Term upper);
  const Proof *proveConstructors(Term lower, Term upper);
  const Proof *provePredicate(const Constraint &goal);
  /// Guards against goals that grow forever.
  template <typename Body>
  const Proof *descend(Body body);

  /// What `pop` returns to.
  struct Frame {
    size_t numFacts;
    unsigned numAssumptions;
  };
  SmallVector<Frame> frames;
  unsigned numAssumptions = 0;
  std::vector<const Proof *> facts;
  /// The subtype facts, by the variable that they bound on each side.
  std::array<DenseMap<Term, SmallVector<const Proof *, 2>>, 2> bounds;
  /// The predicates by name; under no name, subtype facts without a variable
  /// at either end.
  DenseMap<Name, SmallVector<const Proof *, 2>> named;

  /// Results under the current assumptions, for goals of up to two arguments.
  using Goal = std::tuple<ConstraintKind, Name, Term, Term>;
  DenseMap<Goal, const Proof *> cache;
  /// The goals being proved, with their depth.
  DenseMap<std::pair<Term, Term>, unsigned> open;
  /// The least depth of an open goal that the proof in hand has referred to.
  unsigned lowestRecursion = ~0U;
  unsigned depth = 0;
  size_t stepsLeft = 0;
  bool reachedLimit = false;
  /// While `needsItself` runs: the predicates being proved, and its answer.
  std::optional<SmallVector<Constraint, 0>> openPredicates;
  bool foundCircle = false;
  DenseMap<Term, Variance> polarities;

  SmallVector<Term> arbitraryTypes;
  llvm::SpecificBumpPtrAllocator<Proof> allocator;
};

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_PROOF_PROVER_H
