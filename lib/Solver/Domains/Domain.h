//===- Domain.h - What a kind of predicate means ----------------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_DOMAINS_DOMAIN_H
#define SUBTYPE_SOLVER_DOMAINS_DOMAIN_H

#include "lib/Solver/Engine/Graph.h"

namespace subtype::solver {

class Printer;
struct Proof;

/// Says what one kind of predicate means, such as `Eq a` or `r lacks x`. The
/// engine and the rules know predicates only through this interface; it is the
/// X of HM(X). A domain is registered in `Theory::domains` and lives as long as
/// the theory, so it may hold state. State for one scope belongs in
/// `Graph::getState`.
///
/// The *subjects* of a predicate are the arguments whose heads decide it. The
/// others are *dependent*: the subjects determine them, as `r` determines `t`
/// in `r has x :: t`. Unless it says otherwise, a method is asked about a
/// predicate whose arguments are resolved.
///
/// A domain may also *own* constructors, by `Constructor::owner`, and then has
/// a say in how their types relate.
class Domain {
public:
  virtual ~Domain() = default;

  /// The kind that it was registered for; the first, if there are several.
  ConstraintKind getKind() const { return kind; }

  virtual bool isSubject(unsigned index) { return index == 0; }
  /// Its predicates compute some types from others, and have no subjects. Each
  /// is resolved anew whenever a variable anywhere inside it is bound.
  virtual bool evaluates() { return false; }
  /// The types of the subjects decide which code runs, as in `Show a`, so
  /// replacing one by a supertype could change what the program prints.
  virtual bool selectsCode() { return false; }
  /// The number of arguments that argument `index` lacks, if that is known.
  virtual unsigned getRank(Theory &theory, const Constraint &predicate,
                           unsigned index) {
    return 0;
  }

  // Normalisation.

  /// Replaces `predicate` by posting simpler constraints or reporting a
  /// conflict. Returns false if too little is known.
  virtual bool resolve(Graph &graph, const Constraint &predicate) = 0;
  /// Posts what follows from two predicates on one variable, where `added` is
  /// of this domain. Returns true if `added` then says nothing new.
  virtual bool combine(Graph &graph, const Constraint &known,
                       const Constraint &added);
  /// Draws conclusions from all of its predicates together. It is a phase of
  /// each round, and must change nothing when it has nothing new.
  virtual void propagate(Graph &graph) {}

  // Simplification.

  /// A superset of the heads that subject `index` can have.
  virtual HeadSet getAdmissibleHeads(Graph &graph, const Constraint &predicate,
                                     unsigned index) {
    return HeadSet::All;
  }
  /// Whether subject `index` may be replaced by `target`, which lies on its
  /// `side`, without changing what checks or what runs. No target means the
  /// best admissible head, and the subject itself means any variable.
  virtual bool allowsMove(Graph &graph, const Constraint &predicate,
                          unsigned index, Side side, Term target) = 0;
  /// How the variables in argument `index` occur, unless that is a subject and
  /// itself a variable.
  virtual Variance getPolarity(Theory &theory, const Constraint &predicate,
                               unsigned index) {
    return Variance::Invariant;
  }
  /// The rule, if any, that may replace the subject by a type that the
  /// predicate names, as `z # Stream a` lets a parameter's `z` become `Stream
  /// a`.
  virtual std::optional<Rule>
  getSubstitutionRule(Theory &theory, const Constraint &predicate, Side side) {
    return std::nullopt;
  }
  /// How the subject varies with dependent argument `index`.
  virtual Variance getDependence(Theory &theory, const Constraint &predicate,
                                 unsigned index) {
    return Variance::Invariant;
  }
  /// Adds the constants that the predicate puts on `side` of its only subject.
  virtual void addImpliedBounds(Theory &theory, const Constraint &predicate,
                                Side side, SmallVectorImpl<Term> &bounds) {}
  /// Applies the domain's own rules to a predicate on a local variable.
  virtual void simplify(Graph &graph, Graph::PredicateId id) {}

  // Solving the variables that no scheme mentions.

  /// May bind some of `hidden`, the variables that the scheme's type cannot
  /// reach. The engine settles them only once no domain does.
  virtual void settle(Graph &graph, ArrayRef<Graph::Variable *> hidden) {}
  /// The domain computes argument `index`, as it does a width. The engine then
  /// picks no type for the variables in it, nor for those that they flow into.
  virtual bool decides(unsigned index) { return false; }
  /// As `settle`, when the engine has nothing left that it may settle itself.
  virtual void force(Graph &graph, ArrayRef<Graph::Variable *> hidden) {}
  /// The selected code can make a value of subject `index` without being given
  /// one, as `unit :: a` does. If no value flows into that subject, it takes
  /// the type that its use expects rather than the least one.
  virtual bool isDecidedByUse(Theory &theory, const Constraint &predicate,
                              unsigned index) {
    return false;
  }
  /// Whether it matters which of `candidates` `subject` becomes. `hasValues`
  /// tells if the program makes any value of that type.
  virtual bool dependsOnChoice(Theory &theory, const Constraint &predicate,
                               Term subject, ArrayRef<Head> candidates,
                               bool hasValues) {
    return false;
  }

  // Entailment.

  /// Adds the facts that follow directly from `fact`.
  virtual void derive(Prover &prover, const Proof *fact) {}
  /// Proves a goal that is not among the facts, or returns null.
  virtual const Proof *prove(Prover &prover, const Constraint &goal) = 0;

  // Printing.

  /// By default its name and then its arguments, as in `Less a b`.
  virtual void print(Printer &printer, const Constraint &predicate);
  /// Alone before `=>`, it is written in parentheses.
  virtual bool needsParentheses() { return true; }
  /// A printed scheme leaves it out, and a signature gets it back.
  virtual bool isImplicit() { return false; }

  // The types that it owns. All terms are resolved.

  /// It owns the applications of constructor variables.
  virtual bool ownsApplications() { return false; }
  /// Replaces `lower <: upper` by posting constraints or reporting a conflict.
  /// Returns false to leave it to the axioms and the variances.
  virtual bool relate(Graph &graph, Term lower, Term upper, Origin origin) {
    return false;
  }
  /// The same for two types that must be equal.
  virtual bool equate(Graph &graph, Term left, Term right, Origin origin) {
    return false;
  }
  /// `type` is a computation, such as `n + 1`, rather than a constructor. So
  /// `equate` is asked even if the other side is a variable.
  virtual bool isComputation(TermStore &terms, Term type) { return false; }
  /// Prints a type whose notation is `Owned`.
  virtual void printType(Printer &printer, Term type) {}
  /// Proves `lower <: upper` or gives null. Returns nothing to leave it to the
  /// axioms and the variances.
  virtual std::optional<const Proof *> proveSubtype(Prover &prover, Term lower,
                                                    Term upper) {
    return std::nullopt;
  }
  /// Adds the predicates without which `type` cannot be coerced, such as that
  /// the `m` of `m a` is covariant.
  virtual void addNeeds(TermStore &terms, Term type,
                        SmallVectorImpl<Constraint> &needs) {}
  /// Binding `variable` to `type` would give no type, not even a recursive one.
  virtual bool isEndless(TermStore &terms, Term variable, Term type) {
    return false;
  }
  /// A type with fresh arguments for `variable`, which is to have the
  /// representative `head` although no bound has.
  virtual Term makeType(Graph &graph, Graph::Variable &variable, Head head) {
    return graph.makeFresh(head, graph.terms.getRank(variable.term));
  }
  /// How `fact` says that applications of its subject vary, or none.
  virtual Name getVariances(const Constraint &fact) { return Name::None; }

protected:
  /// Whether the subject may move towards `side` as far as its dependents go.
  /// They are parts of it, so they have to be free to move along.
  bool dependentsCanFollow(Graph &graph, const Constraint &predicate,
                           Side side);

private:
  friend class DomainRegistry;
  ConstraintKind kind = ConstraintKind::Subtype;
};

bool isSamePredicate(TermStore &terms, const Constraint &left,
                     const Constraint &right);
/// Makes all arguments but the first equal.
void equateDependents(Graph &graph, const Constraint &known,
                      const Constraint &wanted, Origin origin);
void reportUnsatisfied(Graph &graph, const Constraint &predicate);
/// Posts what the owner of the resolved `type`, if it has one, needs of it.
void postNeeds(Graph &graph, Term type, Origin origin);

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_DOMAINS_DOMAIN_H
