//===- Domain.h - A kind of predicate ---------------------------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_DOMAINS_DOMAIN_H
#define SUBTYPE_SOLVER_DOMAINS_DOMAIN_H

#include "lib/Solver/Engine/Graph.h"

namespace subtype::solver {

struct Proof;

/// The X of HM(X): what one kind of predicate means. The engine knows
/// predicates only through this interface.
///
/// The *subjects* of a predicate are the arguments whose heads decide it. The
/// others are *dependent*: the subjects determine them. Unless it says
/// otherwise, a method is asked about a predicate whose arguments are resolved.
class Domain {
public:
  static const Domain &get(ConstraintKind kind);

  virtual bool isSubject(unsigned index) const { return index == 0; }
  /// Its witness is code that depends on the subjects.
  virtual bool selectsCode() const { return false; }

  // Normalisation.

  /// Replaces `predicate` by posting simpler constraints or reporting a
  /// conflict. Returns false if too little is known.
  virtual bool resolve(Graph &graph, const Constraint &predicate) const = 0;
  /// Posts what follows from two predicates on one variable, where `added` is
  /// of this domain. Returns true if `added` then says nothing new.
  virtual bool combine(Graph &graph, const Constraint &known,
                       const Constraint &added) const;

  // Simplification.

  /// A superset of the heads that subject `index` can have.
  virtual HeadSet getAdmissibleHeads(Graph &graph, const Constraint &predicate,
                                     unsigned index) const {
    return HeadSet::All;
  }
  /// Whether subject `index` may be replaced by `target`, which lies on its
  /// `side`, without changing what checks or what runs. No target means the
  /// best admissible head, and the subject itself means any variable.
  virtual bool allowsMove(Graph &graph, const Constraint &predicate,
                          unsigned index, Side side, Term target) const = 0;
  /// How the variables in argument `index` occur, unless that is a subject and
  /// itself a variable.
  virtual Variance getPolarity(Theory &theory, const Constraint &predicate,
                               unsigned index) const {
    return Variance::Invariant;
  }
  /// The rule, if any, by which the predicate alone bounds its subject.
  virtual std::optional<Rule> getSubstitutionRule(Theory &theory,
                                                  const Constraint &predicate,
                                                  Side side) const {
    return std::nullopt;
  }
  /// How the subject varies with dependent argument `index`.
  virtual Variance getDependence(Theory &theory, const Constraint &predicate,
                                 unsigned index) const {
    return Variance::Invariant;
  }
  /// Adds the constants that the predicate puts on `side` of its only subject.
  virtual void addImpliedBounds(Theory &theory, const Constraint &predicate,
                                Side side,
                                SmallVectorImpl<Term> &bounds) const {}
  /// Applies the domain's own rules to a predicate on a local variable.
  virtual void simplify(Graph &graph, Graph::PredicateId id) const {}
  /// Whether it matters which of `candidates` `subject` becomes. `hasValues`
  /// tells if the program makes any value of that type.
  virtual bool dependsOnChoice(Theory &theory, const Constraint &predicate,
                               Term subject, ArrayRef<Head> candidates,
                               bool hasValues) const {
    return false;
  }

  // Entailment.

  /// Adds the facts that follow directly from `fact`.
  virtual void derive(Prover &prover, const Proof *fact) const {}
  /// Proves a goal that is not among the facts, or returns null.
  virtual const Proof *prove(Prover &prover, const Constraint &goal) const = 0;

protected:
  ~Domain() = default;

  /// Whether each dependent argument can follow its subject towards `side`.
  bool dependentsCanFollow(Graph &graph, const Constraint &predicate,
                           Side side) const;
};

const Domain &getClassDomain();
const Domain &getColourDomain();
const Domain &getMatchDomain();
const Domain &getRowDomain();
const Domain &getOverloadDomain();
const Domain &getVarianceDomain();

bool isSamePredicate(TermStore &terms, const Constraint &left,
                     const Constraint &right);
/// Makes all arguments but the first equal.
void equateDependents(Graph &graph, const Constraint &known,
                      const Constraint &wanted, Origin origin);
void reportUnsatisfied(Graph &graph, const Constraint &predicate);

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_DOMAINS_DOMAIN_H
