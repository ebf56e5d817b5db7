//===- Computed.h - Types that the client's code computes -------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_DOMAINS_COMPUTED_H
#define SUBTYPE_SOLVER_DOMAINS_COMPUTED_H

#include "lib/Solver/Domains/Propagation.h"
#include "lib/Solver/Domains/Selection.h"

namespace subtype::solver {

/// How the solver asks the client which types an op returns, such as the shape
/// of a concatenation. The client has its own form of types, `Handle`, which
/// `lower` and `lift` convert to and from terms without variables.
class TypeComputer {
public:
  struct Answer {
    SmallVector<Handle, 1> results;
    /// Why the op has no results for these operands.
    std::optional<std::string> problem;
  };

  virtual Handle lower(Term concrete) = 0;
  virtual Term lift(Handle type) = 0;
  virtual const Answer &compute(Head op, ArrayRef<Handle> operands) = 0;
  /// Joins the types that the hierarchy does not.
  virtual HandleOrder &getOrder() = 0;

protected:
  ~TypeComputer() = default;
};

/// Asks the client for the result types of an op, once its operands are
/// concrete. Until then the question waits, in the scheme of a definition if
/// need be. Where results flow back into operands, `Propagation` finds the
/// fixed point.
///
/// A predicate has the arguments of a selection. Its instance is a function
/// from nothing to the results, as the operands are not converted.
class ComputedDomain final : public Domain {
public:
  ComputedDomain(SelectionDomain &selection, TypeComputer &computer)
      : selection(selection), computer(computer) {}

  bool isSubject(unsigned index) override { return false; }
  bool evaluates() override { return true; }
  bool decides(unsigned index) override { return selection.decides(index); }
  bool selectsCode() override { return true; }
  bool resolve(Graph &graph, const Constraint &predicate) override;
  void settle(Graph &graph, ArrayRef<Graph::Variable *> hidden) override;
  void force(Graph &graph, ArrayRef<Graph::Variable *> hidden) override;
  bool allowsMove(Graph &graph, const Constraint &predicate, unsigned index,
                  Side side, Term target) override {
    return selection.allowsMove(graph, predicate, index, side, target);
  }
  Variance getPolarity(Theory &theory, const Constraint &predicate,
                       unsigned index) override {
    return selection.getPolarity(theory, predicate, index);
  }
  const Proof *prove(Prover &prover, const Constraint &goal) override {
    return selection.prove(prover, goal);
  }
  void print(Printer &printer, const Constraint &predicate) override {
    selection.print(printer, predicate);
  }

private:
  /// Its predicates whose variables are all `hidden`.
  SmallVector<Graph::PredicateId>
  findWaiting(Graph &graph, ArrayRef<Graph::Variable *> hidden);
  /// Posts the results for `operands`, or reports why there are none.
  void decide(Graph &graph, const Constraint &predicate,
              ArrayRef<Handle> operands);

  SelectionDomain &selection;
  TypeComputer &computer;
};

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_DOMAINS_COMPUTED_H
