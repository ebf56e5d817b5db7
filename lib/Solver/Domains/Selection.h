//===- Selection.h - Ops that have several schemes --------------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_DOMAINS_SELECTION_H
#define SUBTYPE_SOLVER_DOMAINS_SELECTION_H

#include "lib/Solver/Domains/Domain.h"

#include <map>

namespace subtype::solver {

/// The scheme of an op of the client's. Its body is a function from the inputs
/// to the results, and each side is a tuple unless it has exactly one entry.
/// The inputs are the operands, and then one function for each region.
struct OpScheme {
  Scheme scheme;
  bool hasRegions = false;
};

/// The `count` entries of one side of the type of an op.
ArrayRef<Term> unpack(TermStore &terms, const Term &side, size_t count);

/// Finds the instance at which an op runs, given the types of its operands and
/// nothing of its uses. Each question is a small problem for a solver of its
/// own, so it may be asked while another solver is at work.
class InstanceFinder {
public:
  explicit InstanceFinder(Theory &theory);

  /// One scheme of the op, with a type for each of its variables.
  struct Instance {
    /// The position of its scheme.
    unsigned index = 0;
    Term type = Term::None;
    SmallVector<Term, 2> typeArguments;
  };
  struct Answer {
    /// The least instances that fit. There should be one.
    SmallVector<Instance, 1> least;
    /// Set if the operands fit a scheme, but have no least instance of it.
    std::optional<Conflict> ambiguity;
  };

  /// `operands` and `results` have no flexible variable. None stands for one
  /// that may be anything, and a result is exact. `facts` are what is known of
  /// the rigid variables.
  Answer find(ArrayRef<OpScheme> schemes, ArrayRef<Term> operands,
              ArrayRef<Term> results, ArrayRef<Constraint> facts = {});

private:
  Solver solver;
  std::optional<Conflict> conflict;
};

/// Chooses among the schemes of an op once its operands are solved. Until then
/// the choice waits, in the scheme of a definition if need be.
///
/// A predicate has three arguments: the tuple of the operands' types, a
/// constant that stands for the op, and the type that the op runs at.
class SelectionDomain final : public Domain {
public:
  enum Argument : uint8_t { Operands, Op, Instance };

  explicit SelectionDomain(Theory &theory) : theory(theory) {}

  /// Lets the constant `op` stand for an op with these schemes.
  void declare(Head op, SmallVector<OpScheme, 2> schemes);
  /// Says why `answer` does not have exactly one instance.
  Conflict explain(const InstanceFinder::Answer &answer, StringRef opName,
                   ArrayRef<Term> operands, Origin origin);
  InstanceFinder &getFinder();

  bool isSubject(unsigned index) override { return false; }
  bool evaluates() override { return true; }
  bool decides(unsigned index) override { return index == Instance; }
  bool selectsCode() override { return true; }
  bool resolve(Graph &graph, const Constraint &predicate) override;
  void propagate(Graph &graph) override;
  void force(Graph &graph, ArrayRef<Graph::Variable *> hidden) override;
  bool allowsMove(Graph &graph, const Constraint &predicate, unsigned index,
                  Side side, Term target) override {
    return side == Lower;
  }
  Variance getPolarity(Theory &theory, const Constraint &predicate,
                       unsigned index) override {
    return index == Operands ? Variance::Covariant : Variance::Invariant;
  }
  const Proof *prove(Prover &prover, const Constraint &goal) override;
  void print(Printer &printer, const Constraint &predicate) override;

private:
  ArrayRef<OpScheme> getSchemes(const Constraint &predicate) const;
  /// Whether the heads that the operands can still have leave `op` possible.
  bool isPossible(Graph &graph, const OpScheme &op, ArrayRef<Term> operands);
  const InstanceFinder::Answer &
  choose(Graph &graph, const Constraint &predicate, ArrayRef<Term> operands);
  /// Replaces `predicate` by the scheme that `operands` choose, or reports.
  void decide(Graph &graph, const Constraint &predicate,
              ArrayRef<Term> operands);
  void commit(Graph &graph, const Constraint &predicate, unsigned index);

  Theory &theory;
  std::optional<InstanceFinder> finder;
  DenseMap<Head, SmallVector<OpScheme, 2>> ops;
  /// By the op and then its operands, if those have no variables at all.
  std::map<SmallVector<Term, 4>, InstanceFinder::Answer> answers;
  InstanceFinder::Answer lastAnswer;
};

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_DOMAINS_SELECTION_H
