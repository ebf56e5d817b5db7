//===- SizeDomain.h - Widths and dimensions in types ------------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_DOMAINS_SIZES_SIZEDOMAIN_H
#define SUBTYPE_SOLVER_DOMAINS_SIZES_SIZEDOMAIN_H

#include "lib/Solver/Domains/Domain.h"
#include "lib/Solver/Domains/Sizes/SizeTerms.h"

namespace subtype::solver {

/// Relates the numbers in types: `m <= n`, `m == n + 1` and `s broadcasts t`.
///
/// A size is an invariant argument of its type, so most are simply unified. A
/// predicate arises where one is computed, or where a *resizing*, such as
/// `(m <= n) => ui<m> <: ui<n>`, lets a value change its size.
///
/// Sizes take their least solution. In a polymorphic definition that is an
/// expression in the sizes of the parameters (Elimination.cpp); elsewhere it is
/// a number (LeastSizes.cpp).
class SizeDomain final : public Domain {
public:
  /// Whether predicates of this domain imply another, for all natural numbers.
  using Entailment =
      std::function<bool(ArrayRef<Constraint>, const Constraint &)>;

  SizeDomain(Theory &theory, Entailment entails);

  SizeTerms &getSizes() {
    sizes.owner = getKind();
    return sizes;
  }
  Constraint makePredicate(SizeRelation relation, Term left, Term right,
                           Origin origin = Origin::None) const {
    return {getKind(), relations[size_t(relation)], {left, right}, origin};
  }
  SizeRelation getRelation(const Constraint &predicate) const {
    return SizeRelation(llvm::find(relations, predicate.name) -
                        relations.begin());
  }

  /// Says that the first `numSizes` arguments of `head` are sizes, or one
  /// shape. Its name has a zero byte in the place of each argument.
  void addSizedHead(Head head, unsigned numSizes, bool isShaped);
  /// Says that the invariant arguments of `head` may be sizes.
  void addDeclaredHead(Head head) { theory.terms.setOwner(head, getKind()); }
  /// Declares a subtyping within one head, whose arguments on both sides are
  /// variables. Proofs name it by `tag`. Returns false if the head has one.
  bool addResizing(Axiom axiom, unsigned tag);

  bool isSubject(unsigned index) override { return false; }
  bool evaluates() override { return true; }
  bool decides(unsigned index) override { return true; }
  bool resolve(Graph &graph, const Constraint &predicate) override;
  void propagate(Graph &graph) override;
  void settle(Graph &graph, ArrayRef<Graph::Variable *> hidden) override;
  void force(Graph &graph, ArrayRef<Graph::Variable *> hidden) override;
  bool allowsMove(Graph &graph, const Constraint &predicate, unsigned index,
                  Side side, Term target) override {
    return false;
  }
  const Proof *prove(Prover &prover, const Constraint &goal) override;
  void print(Printer &printer, const Constraint &predicate) override;

  bool isComputation(TermStore &terms, Term type) override;
  bool relate(Graph &graph, Term lower, Term upper, Origin origin) override;
  bool equate(Graph &graph, Term left, Term right, Origin origin) override;
  std::optional<const Proof *> proveSubtype(Prover &prover, Term lower,
                                            Term upper) override;
  void printType(Printer &printer, Term type) override;

  /// Says in words that `predicate` does not hold.
  Conflict explain(const Constraint &predicate);
  /// The live predicates of this domain.
  SmallVector<Graph::PredicateId> getPredicates(Graph &graph);
  /// Whether argument `index` of `type` can change by a resizing.
  bool isResizable(Term type, unsigned index) const;

private:
  /// What `addResizing` was told.
  struct Resizing {
    Axiom axiom;
    unsigned tag;
  };
  struct SizedHead {
    unsigned numSizes = 0;
    bool isShaped = false;
  };

  /// Solves `left == right` if that binds a variable. Returns whether it does.
  bool solveEquation(Graph &graph, const Constraint &predicate, Term left,
                     Term right);
  /// The constraints that `resizing` needs between these two types.
  SmallVector<Constraint, 0> getContext(const Resizing &resizing, Term lower,
                                        Term upper, Origin origin);
  const Proof *proveResize(Prover &prover, Term lower, Term upper);
  void printSize(Printer &printer, Term size, char sort);

  Theory &theory;
  SizeTerms sizes;
  Entailment entails;
  std::array<Name, 3> relations;
  DenseMap<Head, Resizing> resizings;
  DenseMap<Head, SizedHead> sizedHeads;
  /// A predicate has been seen, so the phases may have work to do.
  bool isUsed = false;
};

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_DOMAINS_SIZES_SIZEDOMAIN_H
